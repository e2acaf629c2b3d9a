//go:build !pebble_v2_0

package main

import (
	"context"

	"github.com/cockroachdb/pebble/v2"
)

var (
	releaseCan      = []string{"excise"}
	releaseSettings = []string{"open-readers", "blob-bytes", "blob-garbage-percent"}
)

// setReleaseOptions returns what to call once the store has been opened.
func setReleaseOptions(o *pebble.Options, s settings) func() {
	for level := range o.Levels {
		o.Levels[level] = s.levelOptions()
		o.TargetFileSizes[level] = int64(s.number("table-bytes"))
	}
	atOnce := max(1, s.number("compactions"))
	o.CompactionConcurrencyRange = func() (int, int) { return atOnce, atOnce }
	if least := s.number("blob-bytes"); least > 0 {
		o.Experimental.ValueSeparationPolicy = always(pebble.ValueSeparationPolicy{
			Enabled: true, MinimumSize: least, MaxBlobReferenceDepth: 3,
			TargetGarbageRatio: float64(s.number("blob-garbage-percent")) / 100})
	}
	// The error of a rewrite does not reach BackgroundError by itself.
	listener := o.EventListener
	listener.BlobFileRewriteEnd = func(info pebble.BlobFileRewriteInfo) {
		if info.Err != nil {
			listener.BackgroundError(info.Err)
		}
	}
	o.FileCache = pebble.NewFileCache(1, max(1, s.number("open-readers")))
	return o.FileCache.Unref
}

func compact(db *pebble.DB, first, last []byte) error {
	return db.Compact(context.Background(), first, last, false)
}

func excise(db *pebble.DB, keys pebble.KeyRange) error {
	return db.Excise(context.Background(), keys)
}

func blobFiles(db *pebble.DB) []string {
	names := []string{}
	for file := range db.DebugCurrentVersion().BlobFiles.All() {
		names = append(names, file.Physical.FileNum.String()+".blob")
	}
	return names
}
