package main

import (
	"cmp"
	"errors"
	"strings"
)

// Pebble retries failed background work without end, so every error must pass.
const failuresOfAnError = 8

var errInjected = errors.New("injected I/O error")

type fault struct {
	Kind     string  `json:"kind"` // kill, power-loss, io-error or read-error
	After    *uint64 `json:"after"`
	Times    uint64  `json:"times"`
	Tear     uint64  `json:"tear"`
	AnyNames bool    `json:"any-names"`
	Sector   int     `json:"sector"`
}

func isCrash(kind string) bool { return kind == "kill" || kind == "power-loss" }

func (d *disk) strikeLocked(f fault) {
	if isCrash(f.Kind) {
		d.down, d.survivor = f.Kind, survivorOf(d.memory, f)
	} else {
		d.failing, d.failures = f.Kind, cmp.Or(f.Times, failuresOfAnError)
	}
}

func (d *disk) countLocked(operation, name string) {
	switch {
	case d.down != "":
	case *d.armed.After > 0:
		*d.armed.After--
	default:
		d.strikeLocked(*d.armed)
		d.armed, d.struck = nil, "the fault "+d.armed.Kind+" at: "+operation+" "+name
	}
}

// change locks the disk for one operation, and returns the function that unlocks it.
func (d *disk) change(operation, name string) func() {
	d.mu.Lock()
	d.changes++
	if d.armed != nil && isCrash(d.armed.Kind) {
		d.countLocked(operation, name)
	}
	return d.mu.Unlock
}

// Of all files, errors strike only tables and blob files. On its log or its manifest, Pebble exits
// by design.
func (d *disk) failsLocked(kind, operation, name string) bool {
	return isData(name) && d.meetsErrorLocked(kind, operation, name)
}

func (d *disk) failsNameLocked(operation, name string) bool {
	return d.failsNames && d.meetsErrorLocked("io-error", operation, name)
}

// So it does where it syncs a directory for a new log or a marker.
func exitsIfSyncFails() bool {
	return isCalledFrom("/pebble/v2/wal.") || isCalledFrom("/vfs/atomicfs.")
}

func (d *disk) meetsErrorLocked(kind, operation, name string) bool {
	if d.armed != nil && d.armed.Kind == kind {
		d.countLocked(operation, name)
	}
	if d.failing != kind || d.failures == 0 {
		return false
	}
	d.failures--
	return true
}

// Pebble does not always wrap an error so that errors.Is finds it.
func isInjected(err error) bool {
	return err != nil && strings.Contains(err.Error(), errInjected.Error())
}

// goDownIfInjected ends the process after an error that reached a caller. One that background work
// absorbed does not, so that the checks see how the store goes on from it.
func (d *disk) goDownIfInjected(err error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if isInjected(err) && d.down == "" {
		d.down = d.failing
	}
}

// struckBy returns the kind of fault that ends this process, if there is one.
func (d *disk) struckBy() string {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.down
}

func (w *world) fault(req *request, _ *answer) error {
	w.disk.mu.Lock()
	defer w.disk.mu.Unlock()
	if req.After == nil {
		w.disk.strikeLocked(req.fault)
	} else {
		w.disk.armed = &req.fault
	}
	return nil
}

func (w *world) disarm(*request, *answer) error {
	w.disk.mu.Lock()
	defer w.disk.mu.Unlock()
	w.disk.armed, w.disk.failures = nil, 0
	return nil
}
