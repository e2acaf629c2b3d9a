// What any answer may carry: how the tree, the files and the background work stand now.

package main

import (
	"errors"
	"slices"

	"github.com/cockroachdb/pebble/v2"
)

// report is what the harness has been told, and is not told again.
type report struct {
	changes  uint64
	tables   []table
	files    []string
	alsoUses []string
}

func ifChanged[T comparable](told *[]T, now []T) []T {
	if slices.Equal(*told, now) {
		return nil
	}
	*told = now
	return now
}

func tablesOf(db *pebble.DB) ([]table, error) {
	levels, err := db.SSTables()
	tables := []table{}
	for level, infos := range levels {
		for _, info := range infos {
			to := text(info.Largest.UserKey)
			if !info.Largest.IsExclusiveSentinel() {
				to += "\x00"
			}
			tables = append(tables, table{level, uint64(info.FileNum),
				info.BackingSSTNum.String() + ".sst", info.Virtual, text(info.Smallest.UserKey), to,
				[2]uint64{uint64(info.SmallestSeqNum), uint64(info.LargestSeqNum)}, info.Size})
		}
	}
	return tables, err
}

func (w *world) reportTree(reply *answer) error {
	tables, err := tablesOf(w.db)
	reply.Tables = ifChanged(&w.reported.tables, tables)
	reply.AlsoUses = ifChanged(&w.reported.alsoUses, blobFiles(w.db))
	files := []string{}
	for _, name := range sortedNames(w.disk.memory, storeDir) {
		if isData(name) {
			files = append(files, name)
		}
	}
	reply.Files = ifChanged(&w.reported.files, files)
	return err
}

func (w *world) report(reply *answer) error {
	var err error
	if w.ingesting != nil && w.ingesting.task.done.Load() {
		err = w.finishIngestion(reply)
		w.disk.goDownIfInjected(err)
	}
	if w.manual != nil && w.manual.done.Load() {
		if !isInjected(w.manual.err) {
			err = errors.Join(err, w.manual.err)
		}
		w.manual = nil
	}
	if cause := w.backgroundError.Swap(nil); cause != nil {
		err = errors.Join(err, *cause)
	}
	reply.Notes = w.sched.takeNotes()

	w.disk.mu.Lock()
	reply.Down, reply.Struck, reply.ReadDeleted = w.disk.down, w.disk.struck, w.disk.readDeleted
	w.disk.struck = ""
	changes := w.disk.changes
	w.disk.mu.Unlock()
	if reply.Down != "" {
		return nil // the fault explains these errors, and they are not the request's
	}
	if w.db == nil {
		return err
	}
	if w.sched.isParked(flushJob) {
		reply.Busy = append(reply.Busy, flushJob)
	}
	if w.sched.isParked(compactionJob) || w.manual != nil {
		reply.Busy = append(reply.Busy, compactionJob)
	}
	if changes != w.reported.changes {
		w.reported.changes = changes
		err = errors.Join(err, w.reportTree(reply))
	}
	return err
}
