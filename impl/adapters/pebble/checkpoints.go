package main

import (
	"errors"
	"fmt"

	"github.com/cockroachdb/pebble/v2"
)

func (w *world) checkpointCall(req *request) func() error {
	w.serial++
	dir := fmt.Sprintf("/checkpoint-%d", w.serial)
	w.checkpoints[req.Name] = dir
	options := []pebble.CheckpointOption{pebble.WithFlushedWAL()}
	if keys := req.keyRange(); req.From != "" || req.To != nil {
		spans := []pebble.CheckpointSpan{{Start: keys.Start, End: keys.End}}
		options = append(options, pebble.WithRestrictToSpans(spans))
	}
	return func() error { return w.db.Checkpoint(dir, options...) }
}

func (w *world) checkpoint(req *request, reply *answer) error {
	return w.inTurn(reply, w.checkpointCall(req))
}

// The disk looks for this function on the stack, and parks it at the first file that it creates.
func runPreparedCheckpoint(call func() error) error { return call() }

func (w *world) prepareCheckpoint(req *request, reply *answer) error {
	if err := w.finishIngestion(reply); err != nil {
		return err
	}
	call := w.checkpointCall(req)
	w.copying = w.sched.start(func() error { return runPreparedCheckpoint(call) })
	return nil
}

func (w *world) finishCheckpoint() error {
	if w.copying == nil {
		return nil
	}
	defer func() { w.copying = nil }()
	w.sched.resume(checkpointJob)
	return w.sched.finish(w.copying)
}

// On a copy, as any checkpoint is read.
func (w *world) openRemains(req *request, _ *answer) error {
	return w.sched.run(func() error {
		files, dir := wholeClone(w.disk.memory), lookUp(w.checkpoints, req.Name)
		if !exists(files, dir) {
			return nil
		}
		db, _, err := w.openStore(files, dir)
		if errors.Is(err, pebble.ErrDBDoesNotExist) {
			return nil
		} else if err != nil {
			return err
		}
		return errors.Join(scanBothWays(db, span{}, new(answer)), db.Close())
	})
}

func (w *world) deleteCheckpoint(req *request, _ *answer) error {
	check(w.disk.memory.RemoveAll(lookUp(w.checkpoints, req.Name)))
	delete(w.checkpoints, req.Name)
	return nil
}
