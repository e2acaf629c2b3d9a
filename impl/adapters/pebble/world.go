package main

import (
	"errors"
	"fmt"
	"io"
	"sync/atomic"

	"github.com/cockroachdb/pebble/v2"
	"github.com/cockroachdb/pebble/v2/vfs"
)

const storeDir = "/store"

var errEmptyRange = errors.New("the range is empty")

// world is one store on one disk, across its restarts.
type world struct {
	settings        settings
	sched           *scheduler
	disk            *disk
	created         bool
	checkpoints     map[text]string // their directories
	serial          int             // keeps the names of files and directories apart
	backgroundError atomic.Pointer[error]
	reported        report

	// These end with the process.
	db        *pebble.DB
	options   *pebble.Options
	snapshots map[text]pebble.Reader
	iterators map[text]*pebble.Iterator
	prepared  []func() error // ingestions that have not begun, oldest first
	ingesting *ingestion     // the one before them
	manual    *task          // a manual compaction
	copying   *task          // a prepared checkpoint
}

func newWorld(s settings) *world {
	sched := new(scheduler)
	return &world{settings: s, sched: sched, disk: newDisk(vfs.NewCrashableMem(), sched, nil, s),
		checkpoints: map[text]string{}}
}

var operations = map[string]func(*world, *request, *answer) error{
	"write":              (*world).write,
	"ingest":             (*world).ingest,
	"prepare":            (*world).prepare,
	"get":                (*world).get,
	"scan":               (*world).scan,
	"snapshot":           (*world).snapshot,
	"delete-snapshot":    (*world).deleteSnapshot,
	"iterator":           (*world).openIterator,
	"bounds":             (*world).setBounds,
	"move":               (*world).move,
	"close":              (*world).closeIterator,
	"checkpoint":         (*world).checkpoint,
	"prepare-checkpoint": (*world).prepareCheckpoint,
	"delete-checkpoint":  (*world).deleteCheckpoint,
	"open-remains":       (*world).openRemains,
	"flush":              (*world).flush,
	"start-compaction":   (*world).startCompaction,
	"step":               (*world).step,
	"fault":              (*world).fault,
	"disarm":             (*world).disarm,
	"restart":            (*world).restart,
}

func (w *world) handle(req *request) *answer {
	operation, known := operations[req.Op]
	if !known {
		return &answer{Error: fmt.Sprintf("unknown op %q", req.Op)}
	}
	if w.db == nil && req.Op != "restart" {
		return &answer{Error: req.Op + " came while the store is closed"}
	}
	reply := new(answer)
	err := operation(w, req, reply)
	if errors.Is(err, errEmptyRange) {
		reply.Refused, err = true, nil
	}
	w.disk.goDownIfInjected(err)
	if w.sched.crashed() == "" {
		err = errors.Join(err, w.report(reply))
	}
	if cause := w.sched.crashed(); cause != "" {
		return &answer{Crash: cause}
	}
	if err != nil {
		reply.StorageError = err.Error()
	}
	return reply
}

// closeStore lets all that is under way end first, as Pebble asks of its callers.
func (w *world) closeStore(reply *answer) error {
	if w.db == nil {
		return nil
	}
	err := w.finishIngestion(reply)
	if w.manual != nil {
		err = errors.Join(err, w.sched.finish(w.manual))
	}
	err = errors.Join(err, w.finishCheckpoint())
	var open []io.Closer
	for _, iterator := range w.iterators {
		open = append(open, iterator)
	}
	for _, snapshot := range w.snapshots {
		open = append(open, snapshot)
	}
	for _, closer := range append(open, w.db) {
		if w.sched.crashed() == "" {
			err = errors.Join(err, w.sched.run(closer.Close))
		}
	}
	w.db, w.prepared, w.manual = nil, nil, nil
	return err
}

func (w *world) restart(_ *request, reply *answer) error {
	wasDown := w.disk.struckBy() != ""
	err := w.closeStore(reply)
	if wasDown {
		if w.disk.survivor == nil {
			w.disk.survivor = survivorOf(w.disk.memory, fault{Kind: "kill"})
		}
		w.disk = newDisk(w.disk.survivor, w.sched, w.disk.armed, w.settings)
		w.reported.changes = 0
		w.backgroundError.Store(nil)
		w.sched.takeNotes()
	} else if err != nil || w.disk.struckBy() != "" {
		return err
	}
	w.snapshots, w.iterators = map[text]pebble.Reader{}, map[text]*pebble.Iterator{}
	err = w.sched.run(func() (err error) {
		w.db, w.options, err = w.openStore(w.disk, storeDir)
		return err
	})
	w.created = true
	return err
}

func (w *world) discard() {
	if w.sched.crashed() == "" {
		_ = w.disarm(nil, nil)
		_ = w.closeStore(new(answer))
	}
}
