//go:build ignore

// A failed rewrite of a blob file never reaches the listener's BackgroundError.
//
// Release: v2.1.7, with the experimental value separation on.
// Promise: BackgroundError "is invoked whenever an error occurs during a background operation"
// (event.go).
// Cause: blobFileRewriteCompaction.Execute (blob_rewrite.go) gives the error to BlobFileRewriteEnd,
// and returns nil.
// Status: the same on upstream's master at f82e3ff74, which we read and did not run.
//
// It has no trace, since no property is about listeners.
//
//	go run -C impl/adapters/pebble ../../../findings/pebble/blob-rewrite-hides-error.go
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

func main() {
	var reads, reported atomic.Int64
	disk := errorfs.Wrap(vfs.NewMem(), errorfs.InjectorFunc(func(op errorfs.Op) error {
		if op.Kind == errorfs.OpFileReadAt && path.Ext(op.Path) == ".blob" && reads.Add(1) <= 3 {
			return syscall.EIO
		}
		return nil
	}))
	ended := make(chan error, 100)
	options := &pebble.Options{FS: disk, FormatMajorVersion: pebble.FormatNewest}
	options.AddEventListener(pebble.EventListener{
		BackgroundError:    func(error) { reported.Add(1) },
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
	failed := 0
	for <-ended != nil {
		failed++
	}
	check(db.Close())
	fmt.Printf("%d rewrites failed, and BackgroundError heard of %d\n", failed, reported.Load())
}
