package main

import (
	"errors"
	"maps"
	"strings"

	"github.com/dgraph-io/badger/v4"

	"reclaimsim/wire"
)

type store struct {
	db        *badger.DB
	directory string
	settings  settings
	log       notes
	snapshots map[wire.Text]*view
	iterators map[wire.Text]*cursor
}

func (s *store) closeDatabase() error {
	if s.db == nil {
		return nil
	}
	for _, iterator := range s.iterators {
		iterator.close()
	}
	for _, snapshot := range s.snapshots {
		snapshot.release()
	}
	db := s.db
	s.db = nil
	return db.Close()
}

func (s *store) openDatabase() error {
	s.snapshots, s.iterators = map[wire.Text]*view{}, map[wire.Text]*cursor{}
	db, err := badger.Open(s.settings.options(s.directory, &s.log))
	if err == nil {
		s.db = db
	}
	return err
}

func (s *store) restart(req *request, _ *answer) error {
	if err := s.closeDatabase(); err != nil && req.Op == "restart" {
		return err
	}
	s.directory, s.settings = req.Directory, req.Settings
	return s.openDatabase()
}

// It never answers `stopped`, since goroutines may outlive a failed Open. The harness then kills it.
func (s *store) stop(*request, *answer) error { return s.closeDatabase() }

func (s *store) write(req *request, reply *answer) error {
	err := s.db.Update(func(txn *badger.Txn) (err error) {
		for _, each := range req.Mutations {
			if each.Value == nil {
				err = txn.Delete([]byte(each.Key))
			} else {
				err = txn.Set([]byte(each.Key), []byte(*each.Value))
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
	if reply.TooLarge = errors.Is(err, badger.ErrTxnTooBig); reply.TooLarge {
		return nil
	}
	return err
}

// Every write is durable already, and only Close flushes a memtable that is not full.
func (s *store) flush(*request, *answer) error {
	if len(s.snapshots)+len(s.iterators) > 0 {
		return nil
	}
	if err := s.closeDatabase(); err != nil {
		return err
	}
	return s.openDatabase()
}

func (s *store) compact(req *request, reply *answer) error {
	if req.Emptied {
		if err := s.compactUnderNewDeletes(); err != nil {
			return err
		}
	}
	reply.Did = "flattened"
	return s.db.Flatten(1)
}

// Flatten leaves a lone level alone, and a table is compacted only when a newer one overlaps it.
func (s *store) compactUnderNewDeletes() error {
	usual := s.settings
	s.settings = maps.Clone(usual)
	s.settings["compact-on-close"] = "on"
	err := s.flush(nil, nil)
	s.settings = usual
	for _, key := range []wire.Text{"\x00", "\xff\xff\xff\xff"} {
		if err == nil {
			err = s.write(&request{Mutations: []wire.Mutation{{Key: key}}}, new(answer))
		}
	}
	if err != nil {
		return err
	}
	return s.flush(nil, nil)
}

func (s *store) collectValueLog(_ *request, reply *answer) error {
	err := s.db.RunValueLogGC(float64(s.settings.number("discard-percent")) / 100)
	// It picks a file again whose removal waits for an iterator, and then declines.
	if errors.Is(err, badger.ErrNoRewrite) || err != nil && strings.Contains(err.Error(), "already marked") {
		return nil
	}
	reply.Did = "rewrote a file"
	return err
}
