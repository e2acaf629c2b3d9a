// What a crash leaves. Pebble's own partial CrashClone goes by the order of a Go map, and marks all
// that it keeps as synced. So we start from its clone of what was synced, and add the rest here.

package main

import (
	"bytes"
	"io"
	"math/rand/v2"
	"path"
	"slices"

	"github.com/cockroachdb/pebble/v2/vfs"
)

// The memory file system fails only when it is misused.
func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		exitWithOwnFault(err)
	}
}

func sortedNames(fs vfs.FS, dir string) []string {
	return slices.Sorted(slices.Values(must(fs.List(dir))))
}

func exists(fs vfs.FS, name string) bool {
	_, err := fs.Stat(name)
	return err == nil
}

func contents(fs vfs.FS, name string) []byte {
	file := must(fs.Open(name))
	defer file.Close()
	return must(io.ReadAll(file))
}

func syncDirectories(fs vfs.FS, dir string) {
	handle := must(fs.OpenDir(dir))
	check(handle.Sync())
	check(handle.Close())
	for _, name := range sortedNames(fs, dir) {
		if child := path.Join(dir, name); must(fs.Stat(child)).IsDir() {
			syncDirectories(fs, child)
		}
	}
}

// wholeClone has every name and byte of fs, and also the names whose removal is not synced.
func wholeClone(fs *vfs.MemFS) *vfs.MemFS {
	return fs.CrashClone(vfs.CrashCloneCfg{UnsyncedDataPercent: 100, RNG: rand.New(rand.NewPCG(0, 0))})
}

type crash struct {
	fault
	now    *vfs.MemFS
	synced *vfs.MemFS // the names of now, with the bytes that were synced
	kept   *vfs.MemFS
	tear   *rand.Rand // nil for a kill, which keeps everything and syncs nothing
}

func survivorOf(fs *vfs.MemFS, f fault) *vfs.MemFS {
	c := crash{fault: f, now: fs, kept: fs.CrashClone(vfs.CrashCloneCfg{})}
	if f.Kind == "power-loss" {
		if f.Tear == 0 {
			return c.kept
		}
		c.tear = rand.New(rand.NewPCG(f.Tear, 0))
	}
	syncDirectories(fs, "/")
	c.synced = fs.CrashClone(vfs.CrashCloneCfg{})
	c.carryDirectory("/")
	if c.tear == nil {
		return c.kept
	}
	syncDirectories(c.kept, "/")
	return wholeClone(c.kept)
}

// A torn directory keeps all its changes, or none. With AnyNames, the latter keeps some new names.
func (c crash) carryDirectory(dir string) {
	whole := c.tear == nil || c.tear.IntN(2) == 0
	for _, name := range sortedNames(c.now, dir) {
		child := path.Join(dir, name)
		if !whole && !exists(c.kept, child) && (!c.AnyNames || c.tear.IntN(2) == 0) {
			continue
		}
		if must(c.now.Stat(child)).IsDir() {
			check(c.kept.MkdirAll(child, 0o755))
			c.carryDirectory(child)
		} else {
			c.carryFile(child)
		}
	}
	for _, name := range sortedNames(c.kept, dir) {
		if child := path.Join(dir, name); whole && !exists(c.now, child) {
			check(c.kept.RemoveAll(child))
		}
	}
}

func (c crash) carryFile(name string) {
	synced, now := contents(c.synced, name), contents(c.now, name)
	if !exists(c.kept, name) || !bytes.Equal(contents(c.kept, name), synced) {
		file := must(c.kept.Create(name, vfs.WriteCategoryUnspecified))
		must(file.Write(slices.Clone(synced)))
		check(file.Sync())
		check(file.Close())
	}
	if c.tear != nil {
		now = c.torn(synced, now)
	}
	file := must(c.kept.OpenReadWrite(name, vfs.WriteCategoryUnspecified))
	must(file.WriteAt(now, 0))
	check(file.Close())
}

// torn keeps some prefix of what was written since the last sync, or any of its sectors.
func (c crash) torn(synced, now []byte) []byte {
	same := 0
	for same < min(len(synced), len(now)) && synced[same] == now[same] {
		same++
	}
	if c.tear.IntN(3) > 0 {
		now = now[:same+c.tear.IntN(len(now)-same+1)]
	}
	for start := 0; c.Sector > 0 && start < len(now); start += c.Sector {
		if sector := now[start:min(start+c.Sector, len(now))]; c.tear.IntN(3) == 0 {
			clear(sector)
			copy(sector, synced[min(start, len(synced)):])
		}
	}
	return now
}
