package main

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/cockroachdb/pebble/v2"
)

// Pebble's ranges must end, and no key of a trace is this long.
var pastAllKeys = bytes.Repeat([]byte{0xff}, 4097)

func (s span) isEmpty() bool { return s.To != nil && *s.To <= s.From }

func (s span) keyRange() pebble.KeyRange {
	if s.To == nil {
		return pebble.KeyRange{Start: []byte(s.From), End: pastAllKeys}
	}
	return pebble.KeyRange{Start: []byte(s.From), End: []byte(*s.To)}
}

// Pebble does not say what inverted bounds mean, so they become empty ones.
func (s span) bounds() *pebble.IterOptions {
	bounds := new(pebble.IterOptions)
	if s.From != "" {
		bounds.LowerBound = []byte(s.From)
	}
	if s.To != nil {
		bounds.UpperBound = []byte(max(s.From, *s.To))
	}
	return bounds
}

func lookUp[T any](handles map[text]T, name text) T {
	handle, found := handles[name]
	if !found {
		exitWithOwnFault(fmt.Errorf("nothing is called %q", name))
	}
	return handle
}

func (w *world) reader(req *request) pebble.Reader {
	if req.Snapshot == "" {
		return w.db
	}
	return lookUp(w.snapshots, req.Snapshot)
}

func (w *world) get(req *request, reply *answer) error {
	return w.sched.run(func() error {
		reply.Values = make([]*text, len(req.Keys))
		for i, key := range req.Keys {
			value, closer, err := w.reader(req).Get([]byte(key))
			if err == nil {
				reply.Values[i] = new(text(value))
				err = closer.Close()
			}
			if err != nil && !errors.Is(err, pebble.ErrNotFound) {
				return err
			}
		}
		return nil
	})
}

func currentRow(iterator *pebble.Iterator) *row {
	if !iterator.Valid() {
		return nil
	}
	return &row{text(iterator.Key()), text(iterator.Value())}
}

func scanBothWays(reader pebble.Reader, keys span, reply *answer) error {
	iterator, err := reader.NewIter(keys.bounds())
	if err != nil {
		return err
	}
	for iterator.First(); iterator.Valid(); iterator.Next() {
		reply.Rows = append(reply.Rows, currentRow(iterator))
	}
	err = iterator.Error()
	for iterator.Last(); iterator.Valid(); iterator.Prev() {
		reply.Backward = append(reply.Backward, currentRow(iterator))
	}
	return errors.Join(err, iterator.Close())
}

func (w *world) scan(req *request, reply *answer) error {
	return w.sched.run(func() error {
		if req.Checkpoint == "" {
			return scanBothWays(w.reader(req), req.span, reply)
		}
		// On a copy, so that the checkpoint stays as it was taken.
		db, _, err := w.openStore(wholeClone(w.disk.memory), lookUp(w.checkpoints, req.Checkpoint))
		if err != nil {
			return err
		}
		return errors.Join(scanBothWays(db, req.span, reply), db.Close())
	})
}

func (w *world) snapshot(req *request, _ *answer) error {
	return w.sched.run(func() error {
		if w.settings["snapshots"] == "plain" {
			w.snapshots[req.Name] = w.db.NewSnapshot()
		} else {
			w.snapshots[req.Name] = w.db.NewEventuallyFileOnlySnapshot([]pebble.KeyRange{req.keyRange()})
		}
		return nil
	})
}

func (w *world) deleteSnapshot(req *request, _ *answer) error {
	defer delete(w.snapshots, req.Name)
	return w.sched.run(lookUp(w.snapshots, req.Name).Close)
}

func (w *world) openIterator(req *request, _ *answer) error {
	return w.sched.run(func() error {
		iterator, err := w.reader(req).NewIter(req.bounds())
		if err == nil {
			w.iterators[req.Name] = iterator
		}
		return err
	})
}

func (w *world) setBounds(req *request, _ *answer) error {
	return w.sched.run(func() error {
		bounds := req.bounds()
		lookUp(w.iterators, req.Name).SetBounds(bounds.LowerBound, bounds.UpperBound)
		return nil
	})
}

func (w *world) move(req *request, reply *answer) error {
	iterator := lookUp(w.iterators, req.Name)
	return w.sched.run(func() error {
		for _, m := range req.Moves {
			switch m.To {
			case "first":
				iterator.First()
			case "last":
				iterator.Last()
			case "next":
				iterator.Next()
			case "prev":
				iterator.Prev()
			case "at-or-after":
				iterator.SeekGE([]byte(m.Key))
			case "before":
				iterator.SeekLT([]byte(m.Key))
			default:
				exitWithOwnFault(fmt.Errorf("unknown move %q", m.To))
			}
			reply.Rows = append(reply.Rows, currentRow(iterator))
			if err := iterator.Error(); err != nil {
				return err
			}
		}
		return nil
	})
}

func (w *world) closeIterator(req *request, _ *answer) error {
	defer delete(w.iterators, req.Name)
	return w.sched.run(lookUp(w.iterators, req.Name).Close)
}
