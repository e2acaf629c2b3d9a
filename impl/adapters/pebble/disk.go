// Pebble's memory file system, wrapped to count changes, strike at one, and park background work.
// As on our own disk, a crash sets aside what survives, and lets the dead process run on.

package main

import (
	"os"
	"path"
	"strings"
	"sync"

	"github.com/cockroachdb/pebble/v2/vfs"
)

type disk struct {
	vfs.FS
	memory *vfs.MemFS
	sched  *scheduler
	// Whether errors also strike links and directories.
	failsNames bool

	mu          sync.Mutex
	changes     uint64
	armed       *fault
	down        string // the kind of fault that ends this process
	struck      string // the operation that a fault has just struck
	failing     string // the kind of the latest error
	failures    uint64 // that it has yet to cause
	survivor    *vfs.MemFS
	deleted     map[string]bool
	readDeleted string
}

func newDisk(memory *vfs.MemFS, sched *scheduler, armed *fault, s settings) *disk {
	return &disk{FS: memory, memory: memory, sched: sched, armed: armed, deleted: map[string]bool{},
		failsNames: s["errors-strike"] == "names"}
}

func isData(name string) bool {
	return strings.HasSuffix(name, ".sst") || strings.HasSuffix(name, ".blob")
}

func (d *disk) wrap(name string, file vfs.File, err error) (vfs.File, error) {
	if err != nil {
		return nil, err
	}
	return &diskFile{File: file, disk: d, name: name}, nil
}

func (d *disk) Create(name string, category vfs.DiskWriteCategory) (vfs.File, error) {
	if strings.HasSuffix(name, ".sst") && category == "pebble-memtable-flush" {
		d.sched.park(flushJob, "create "+path.Base(name))
	} else if isData(name) && (category == "pebble-compaction" || category == "pebble-blob-file-rewrite") {
		d.sched.park(compactionJob, "create "+path.Base(name))
	}
	if strings.Contains(name, "OPTIONS") && isCalledFrom("runPreparedCheckpoint") {
		d.sched.park(checkpointJob, "create "+name)
	}
	defer d.change("create", name)()
	if d.failsLocked("io-error", "create", name) {
		return nil, errInjected
	}
	delete(d.deleted, name)
	file, err := d.FS.Create(name, category)
	return d.wrap(name, file, err)
}

func (d *disk) ReuseForWrite(old, name string, category vfs.DiskWriteCategory) (vfs.File, error) {
	defer d.change("rename "+old+" to", name)()
	file, err := d.FS.ReuseForWrite(old, name, category)
	return d.wrap(name, file, err)
}

func (d *disk) Open(name string, options ...vfs.OpenOption) (vfs.File, error) {
	file, err := d.FS.Open(name, options...)
	return d.wrap(name, file, err)
}

func (d *disk) OpenDir(name string) (vfs.File, error) {
	file, err := d.FS.OpenDir(name)
	if err != nil {
		return nil, err
	}
	return &diskFile{File: file, disk: d, name: name, isDirectory: true}, nil
}

func (d *disk) MkdirAll(name string, mode os.FileMode) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	if !exists(d.FS, name) && d.failsNameLocked("mkdir", name) {
		return errInjected
	}
	return d.FS.MkdirAll(name, mode)
}

func (d *disk) Link(old, name string) error {
	defer d.change("link", name)()
	if d.failsNameLocked("link", name) {
		return errInjected
	}
	delete(d.deleted, name)
	return d.FS.Link(old, name)
}

func (d *disk) Rename(old, name string) error {
	defer d.change("rename "+old+" to", name)()
	return d.FS.Rename(old, name)
}

func (d *disk) Remove(name string) error {
	defer d.change("remove", name)()
	d.deleted[name] = isData(name)
	return d.FS.Remove(name)
}

type diskFile struct {
	vfs.File
	disk        *disk
	name        string
	isDirectory bool
}

// A deleted file stays readable while it is open, which would hide the mistake.
func (f *diskFile) ReadAt(bytes []byte, offset int64) (int, error) {
	f.disk.mu.Lock()
	defer f.disk.mu.Unlock()
	if f.disk.failsLocked("read-error", "read", f.name) {
		return 0, errInjected
	}
	if f.disk.deleted[f.name] {
		f.disk.readDeleted = path.Base(f.name)
	}
	return f.File.ReadAt(bytes, offset)
}

func (f *diskFile) Write(bytes []byte) (int, error) {
	defer f.disk.change("append to", f.name)()
	if f.disk.failsLocked("io-error", "append to", f.name) {
		return 0, errInjected
	}
	return f.File.Write(bytes)
}

func (f *diskFile) Sync() error {
	if base := path.Base(f.name); strings.HasPrefix(base, "MANIFEST") && isCalledFrom("runPreparedIngestion") {
		f.disk.sched.park(ingestJob, "sync "+base)
	}
	defer f.disk.change("sync", f.name)()
	if f.disk.failsLocked("io-error", "sync", f.name) ||
		f.isDirectory && !exitsIfSyncFails() && f.disk.failsNameLocked("sync", f.name) {
		return errInjected
	}
	return f.File.Sync()
}

func (f *diskFile) SyncData() error { return f.Sync() }
