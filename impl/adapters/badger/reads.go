package main

import (
	"errors"

	"github.com/dgraph-io/badger/v4"

	"reclaimsim/wire"
)

// view is a read-only transaction, which a snapshot shares with its iterators.
type view struct {
	txn   *badger.Txn
	users int
}

func (s *store) acquire(snapshot *wire.Text) *view {
	if snapshot == nil {
		return &view{s.db.NewTransaction(false), 1}
	}
	shared := s.snapshots[*snapshot]
	shared.users++
	return shared
}

func (v *view) release() {
	if v.users--; v.users == 0 {
		v.txn.Discard()
	}
}

func (s *store) takeSnapshot(req *request, _ *answer) error {
	s.snapshots[req.Name] = s.acquire(nil)
	return nil
}

func (s *store) deleteSnapshot(req *request, _ *answer) error {
	s.snapshots[req.Name].release()
	delete(s.snapshots, req.Name)
	return nil
}

func (s *store) get(req *request, reply *answer) error {
	source := s.acquire(req.Snapshot)
	defer source.release()
	reply.Values = make([]*wire.Text, len(req.Keys))
	for index, key := range req.Keys {
		item, err := source.txn.Get([]byte(key))
		if errors.Is(err, badger.ErrKeyNotFound) {
			continue
		} else if err != nil {
			return err
		}
		value, err := item.ValueCopy(nil)
		if err != nil {
			return err
		}
		reply.Values[index] = new(wire.Text(value))
	}
	return nil
}

// cursor has one of Badger's iterators for each direction, since those cannot turn round.
type cursor struct {
	source            *view
	forward, backward *badger.Iterator
	bounds            wire.Span
	moving            *badger.Iterator // the one that made the last move
	row               *wire.Row        // nil off the end that it moves to
}

func (s *store) newCursor(req *request) *cursor {
	source := s.acquire(req.Snapshot)
	return &cursor{source: source, bounds: req.Span,
		forward:  source.txn.NewIterator(badger.IteratorOptions{}),
		backward: source.txn.NewIterator(badger.IteratorOptions{Reverse: true})}
}

func (c *cursor) close() {
	c.forward.Close()
	c.backward.Close()
	c.source.release()
}

func (c *cursor) seekAtOrAfter(key wire.Text) {
	c.moving = c.forward
	c.moving.Seek([]byte(max(key, c.bounds.From)))
}

// With no key, from the end.
func (c *cursor) seekBefore(key *wire.Text) {
	if end := c.bounds.To; key == nil || (end != nil && *end < *key) {
		key = end
	}
	c.moving = c.backward
	if key == nil {
		c.moving.Rewind()
	} else if c.moving.Seek([]byte(*key)); c.moving.Valid() && string(c.moving.Item().Key()) == string(*key) {
		c.moving.Next()
	}
}

func (c *cursor) move(step wire.Move) (*wire.Row, error) {
	goesOn := step.To == "next" && c.moving == c.forward || step.To == "prev" && c.moving == c.backward
	switch {
	case goesOn && c.row == nil:
		return nil, nil
	case goesOn:
		c.moving.Next()
	case step.To == "next" && c.row != nil:
		c.seekAtOrAfter(c.row[0] + "\x00")
	case step.To == "prev" && c.row != nil:
		c.seekBefore(&c.row[0])
	case step.To == "before":
		c.seekBefore(&step.Key)
	case step.To == "last" || step.To == "prev":
		c.seekBefore(nil)
	default:
		c.seekAtOrAfter(step.Key)
	}
	c.row = nil
	if !c.moving.Valid() {
		return nil, nil
	}
	key := wire.Text(c.moving.Item().Key())
	if key < c.bounds.From || (c.bounds.To != nil && key >= *c.bounds.To) {
		return nil, nil
	}
	value, err := c.moving.Item().ValueCopy(nil)
	c.row = &wire.Row{key, wire.Text(value)}
	return c.row, err
}

func (c *cursor) all(start, step string) (rows []*wire.Row, err error) {
	row, err := c.move(wire.Move{To: start})
	for ; row != nil && err == nil; row, err = c.move(wire.Move{To: step}) {
		rows = append(rows, row)
	}
	return rows, err
}

func (s *store) scan(req *request, reply *answer) (err error) {
	rows := s.newCursor(req)
	defer rows.close()
	if reply.Rows, err = rows.all("first", "next"); err == nil {
		reply.Backward, err = rows.all("last", "prev")
	}
	return err
}

func (s *store) openIterator(req *request, _ *answer) error {
	s.iterators[req.Name] = s.newCursor(req)
	return nil
}

func (s *store) setBounds(req *request, _ *answer) error {
	s.iterators[req.Name].bounds = req.Span
	return nil
}

func (s *store) move(req *request, reply *answer) error {
	for _, step := range req.Moves {
		row, err := s.iterators[req.Name].move(step)
		if err != nil {
			return err
		}
		reply.Rows = append(reply.Rows, row)
	}
	return nil
}

func (s *store) closeIterator(req *request, _ *answer) error {
	s.iterators[req.Name].close()
	delete(s.iterators, req.Name)
	return nil
}
