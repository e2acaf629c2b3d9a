package main

import (
	"errors"
	"fmt"
	"os"
	"strconv"

	"github.com/cockroachdb/pebble/v2"
	"github.com/cockroachdb/pebble/v2/bloom"
	"github.com/cockroachdb/pebble/v2/vfs"
)

// An empty memtable takes about half of this.
const leastMemtableBytes = 2048

// Pebble rewrites its manifest by size.
const bytesPerManifestEdit = 100

type settings map[string]string

func settingNames() []string {
	return append([]string{"memtable-bytes", "table-bytes", "block-bytes", "manifest-edits",
		"level0-tables", "level1-bytes", "level-growth", "max-splits", "queued-memtables",
		"queued-ingests", "compactions", "table-stats", "filter-bits", "cache-bytes", "format",
		"snapshots"}, releaseSettings...)
}

func (s settings) number(name string) int {
	number, err := strconv.Atoi(s[name])
	if err != nil {
		exitWithOwnFault(fmt.Errorf("the setting %s: %w", name, err))
	}
	return number
}

func always[T any](value T) func() T { return func() T { return value } }

type logger struct{ sched *scheduler }

func (logger) Infof(string, ...any) {}

func (logger) Errorf(format string, args ...any) { fmt.Fprintf(os.Stderr, format+"\n", args...) }

func (l logger) Fatalf(format string, args ...any) {
	l.Errorf(format, args...)
	l.sched.recordCrash("fatal: " + fmt.Sprintf(format, args...))
	select {}
}

func (s settings) levelOptions() pebble.LevelOptions {
	level := pebble.LevelOptions{BlockSize: s.number("block-bytes")}
	if bits := s.number("filter-bits"); bits > 0 {
		level.FilterPolicy = bloom.FilterPolicy(bits)
	}
	return level
}

// openStore opens the store in dir, and returns the options that it runs with.
func (w *world) openStore(fs vfs.FS, dir string) (*pebble.DB, *pebble.Options, error) {
	s := w.settings
	o := &pebble.Options{
		FS:                          fs,
		Logger:                      logger{w.sched},
		Cache:                       pebble.NewCache(int64(s.number("cache-bytes"))),
		FormatMajorVersion:          pebble.FormatNewest,
		MemTableSize:                uint64(leastMemtableBytes + s.number("memtable-bytes")),
		MemTableStopWritesThreshold: s.number("queued-memtables"),
		MaxManifestFileSize:         int64(1 + bytesPerManifestEdit*s.number("manifest-edits")),
		L0CompactionThreshold:       s.number("level0-tables"),
		L0StopWritesThreshold:       1 << 30,
		LBaseMaxBytes:               int64(s.number("level1-bytes")),
		DisableAutomaticCompactions: s.number("compactions") == 0 || dir != storeDir,
		DisableTableStats:           s["table-stats"] == "off",
		ErrorIfNotExists:            w.created,
		EventListener:               w.listener(),
	}
	defer o.Cache.Unref()
	switch s["format"] {
	case "row-blocks":
		o.FormatMajorVersion = pebble.FormatFlushableIngestExcises
	case "oldest":
		o.FormatMajorVersion = pebble.FormatVirtualSSTables
	}
	if s["audit"] == "full" {
		o.DebugCheck = func(db *pebble.DB) error {
			if err := pebble.DebugCheckLevels(db); !isInjected(err) {
				return err
			}
			return nil
		}
	}
	o.Experimental.LevelMultiplier = max(2, s.number("level-growth"))
	o.Experimental.IngestSplit = always(s.number("max-splits") > 0)
	o.Experimental.DisableIngestAsFlushable = always(s["queued-ingests"] == "off")
	o.Experimental.EnableColumnarBlocks = always(true)
	o.Experimental.EnableDeleteOnlyCompactionExcises = always(s["table-stats"] == "excise")
	o.Experimental.ReadSamplingMultiplier = -1 // it samples at random
	defer setReleaseOptions(o, s)()
	o.EnsureDefaults()
	db, err := pebble.Open(dir, o)
	return db, o, err
}

func (w *world) listener() *pebble.EventListener {
	return &pebble.EventListener{
		BackgroundError: func(err error) {
			if !errors.Is(err, pebble.ErrCancelledCompaction) && !isInjected(err) {
				w.backgroundError.CompareAndSwap(nil, &err)
			}
		},
		CompactionEnd: func(info pebble.CompactionInfo) {
			if isInjected(info.Err) {
				w.sched.note("fails a compaction")
			} else if info.Err != nil {
				w.sched.note("cancels a compaction")
			} else if info.Reason != "default" {
				w.sched.note("ends a compaction of the kind %s", info.Reason)
			}
		},
	}
}
