package main

import (
	"cmp"
	"errors"
)

// Pebble retries failed background work without end, so every error must pass.
const failuresOfAnError = 8

var errInjected = errors.New("injected I/O error")

type fault struct {
	kind  string // kill, power-loss, io-error or read-error
	after uint64
	tear  uint64
	times uint64
}

func isCrash(kind string) bool { return kind == "kill" || kind == "power-loss" }

func (d *disk) strikeLocked(f fault) {
	if d.down = f.kind; isCrash(f.kind) {
		d.survivor = survivorOf(d.memory, f)
	} else {
		d.failures = cmp.Or(f.times, failuresOfAnError)
	}
}

func (d *disk) countLocked(operation, name string) {
	switch {
	case d.down != "":
	case d.armed.after > 0:
		d.armed.after--
	default:
		d.strikeLocked(*d.armed)
		d.armed, d.struck = nil, operation+" "+name
	}
}

// change locks the disk for one operation, and returns the function that unlocks it.
func (d *disk) change(operation, name string) func() {
	d.mu.Lock()
	d.changes++
	if d.armed != nil && isCrash(d.armed.kind) {
		d.countLocked(operation, name)
	}
	return d.mu.Unlock
}

// Errors strike only tables and blob files. On its log or its manifest, Pebble exits by design.
func (d *disk) failsLocked(kind, operation, name string) bool {
	if !isData(name) {
		return false
	}
	if d.armed != nil && d.armed.kind == kind {
		d.countLocked(operation, name)
	}
	if d.down != kind || d.failures == 0 {
		return false
	}
	d.failures--
	return true
}

// struckBy returns the kind of fault that has struck since the last restart, if any.
func (d *disk) struckBy() string {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.down
}

func (w *world) fault(req *request, _ *answer) error {
	w.disk.mu.Lock()
	defer w.disk.mu.Unlock()
	if req.After == nil {
		w.disk.strikeLocked(fault{kind: req.Kind, tear: req.Tear})
	} else {
		w.disk.armed = &fault{req.Kind, *req.After, req.Tear, req.Times}
	}
	return nil
}

func (w *world) disarm(*request, *answer) error {
	w.disk.mu.Lock()
	defer w.disk.mu.Unlock()
	w.disk.armed = nil
	return nil
}
