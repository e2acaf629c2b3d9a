// Writes, ingestions and excises.

package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/cockroachdb/pebble/v2"
	"github.com/cockroachdb/pebble/v2/objstorage/objstorageprovider"
	"github.com/cockroachdb/pebble/v2/sstable"
	"github.com/cockroachdb/pebble/v2/vfs"
)

// Pebble leaves it to its caller to pass no empty range.
func hasEmptyRange(m mutation) bool { return m.End != nil && *m.End <= m.Key }

// inTurn makes a change. Pebble publishes changes in order, so an ingestion under way goes first.
func (w *world) inTurn(reply *answer, change func() error) error {
	if err := w.finishIngestion(reply); err != nil {
		return err
	}
	return w.sched.run(change)
}

func (w *world) write(req *request, reply *answer) error {
	if slices.ContainsFunc(req.Mutations, hasEmptyRange) {
		return errEmptyRange
	}
	return w.inTurn(reply, func() (err error) {
		batch := w.db.NewBatch()
		for _, m := range req.Mutations {
			switch {
			case m.Value != nil:
				err = errors.Join(err, batch.Set([]byte(m.Key), []byte(*m.Value), nil))
			case m.End != nil:
				err = errors.Join(err, batch.DeleteRange([]byte(m.Key), []byte(*m.End), nil))
			default:
				err = errors.Join(err, batch.Delete([]byte(m.Key), nil))
			}
		}
		return errors.Join(err, batch.Commit(&pebble.WriteOptions{Sync: req.Sync}), batch.Close())
	})
}

// buildFile plays the client, whose own file operations no fault strikes.
func (w *world) buildFile(mutations []mutation) string {
	w.serial++
	name := fmt.Sprintf("/incoming-%d", w.serial)
	file := must(w.disk.memory.Create(name, vfs.WriteCategoryUnspecified))
	writer := sstable.NewWriter(objstorageprovider.NewFileWritable(file),
		w.options.MakeWriterOptions(0, w.db.TableFormat()))
	for _, m := range mutations {
		switch {
		case m.Value != nil:
			check(writer.Set([]byte(m.Key), []byte(*m.Value)))
		case m.End != nil:
			check(writer.DeleteRange([]byte(m.Key), []byte(*m.End)))
		default:
			check(writer.Delete([]byte(m.Key)))
		}
	}
	check(writer.Close())
	return name
}

func (w *world) ingestionCall(req *request) (func() error, error) {
	if req.Excise != nil && req.Excise.isEmpty() {
		return nil, errEmptyRange
	}
	var paths []string
	for _, mutations := range req.Files {
		paths = append(paths, w.buildFile(mutations))
	}
	return func() error {
		if req.Excise == nil {
			return w.db.Ingest(context.Background(), paths)
		}
		if len(paths) == 0 {
			return excise(w.db, req.Excise.keyRange())
		}
		_, err := w.db.IngestAndExcise(context.Background(), paths, nil, nil, req.Excise.keyRange())
		return err
	}, nil
}

func (w *world) ingest(req *request, reply *answer) error {
	call, err := w.ingestionCall(req)
	if err != nil {
		return err
	}
	return w.inTurn(reply, call)
}

// ingestion is a prepared one that has begun.
type ingestion struct {
	task         *task
	acknowledged bool // it returned before any fault struck
}

func (w *world) prepare(req *request, _ *answer) error {
	call, err := w.ingestionCall(req)
	if err != nil {
		return err
	}
	if w.prepared = append(w.prepared, call); w.ingesting == nil {
		w.beginIngestion()
	}
	return nil
}

func (w *world) beginIngestion() {
	call, begun := w.prepared[0], new(ingestion)
	w.prepared, w.ingesting = w.prepared[1:], begun
	begun.task = w.sched.start(func() error {
		err := runPreparedIngestion(call)
		begun.acknowledged = err == nil && !isCrash(w.disk.struckBy())
		return err
	})
}

func (w *world) finishIngestion(reply *answer) error {
	if w.ingesting == nil {
		return nil
	}
	err := w.sched.finish(w.ingesting.task)
	if w.ingesting.acknowledged {
		reply.Applied++
	} else {
		reply.Unsure++
	}
	w.ingesting = nil
	return err
}

// The disk looks for this function on the stack.
func runPreparedIngestion(call func() error) error { return call() }
