//go:build ignore

// Fails the first five tries at a blob file's rewrite, lets the next succeed, and counts blob files.
//
//	go run -C impl/adapters/pebble ../../../findings/pebble/failed-blob-rewrite-leaks.go
package main

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"path"
	"sync/atomic"
	"syscall"

	"github.com/cockroachdb/pebble/v2"
	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"
)

func check(err error) {
	if err != nil {
		log.Panic(err)
	}
}

func rewrite(failures int64) {
	var left atomic.Int64
	left.Store(failures)
	disk := errorfs.Wrap(vfs.NewMem(), errorfs.InjectorFunc(func(op errorfs.Op) error {
		if op.Kind == errorfs.OpFileReadAt && path.Ext(op.Path) == ".blob" && left.Add(-1) >= 0 {
			return syscall.EIO
		}
		return nil
	}))
	ended := make(chan error, 100)
	options := &pebble.Options{FS: disk, FormatMajorVersion: pebble.FormatNewest}
	options.AddEventListener(pebble.EventListener{
		BlobFileRewriteEnd: func(info pebble.BlobFileRewriteInfo) { ended <- info.Err },
	})
	options.Experimental.ValueSeparationPolicy = func() pebble.ValueSeparationPolicy {
		return pebble.ValueSeparationPolicy{
			Enabled: true, MinimumSize: 1, MaxBlobReferenceDepth: 10, TargetGarbageRatio: 0.2}
	}
	db, err := pebble.Open("store", options)
	check(err)
	for _, key := range []string{"a", "b"} {
		check(db.Set([]byte(key), bytes.Repeat([]byte("v"), 1000), pebble.NoSync))
	}
	check(db.Flush())
	check(db.Delete([]byte("b"), pebble.NoSync))
	check(db.Compact(context.Background(), []byte("a"), []byte("z"), false))
	for <-ended != nil {
	}
	live := db.Metrics().BlobFiles.LiveCount
	check(db.Close())

	names, err := disk.List("store")
	check(err)
	found := 0
	for _, name := range names {
		if path.Ext(name) == ".blob" {
			found++
		}
	}
	fmt.Printf("%d failed reads: %d blob files on disk, and %d in use\n", failures, found, live)
}

func main() {
	rewrite(0)
	rewrite(5)
}
