//go:build ignore

// Deletes half of a blob file's values, and fails one read of the rewrite that follows.
//
//	go run -C impl/adapters/pebble ../../../findings/pebble/blob-rewrite-read-error-panics.go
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

func rewriteFailingRead(failing int64) {
	var reads atomic.Int64
	fail := errorfs.InjectorFunc(func(op errorfs.Op) error {
		if op.Kind == errorfs.OpFileReadAt && path.Ext(op.Path) == ".blob" && reads.Add(1) == failing {
			return syscall.EIO
		}
		return nil
	})
	ended := make(chan error, 100)
	options := &pebble.Options{
		FS:                 errorfs.Wrap(vfs.NewMem(), fail),
		FormatMajorVersion: pebble.FormatNewest,
		EventListener: &pebble.EventListener{
			BlobFileRewriteEnd: func(info pebble.BlobFileRewriteInfo) { ended <- info.Err },
		},
	}
	options.Experimental.ValueSeparationPolicy = func() pebble.ValueSeparationPolicy {
		return pebble.ValueSeparationPolicy{
			Enabled: true, MinimumSize: 256, MaxBlobReferenceDepth: 10, TargetGarbageRatio: 0.2}
	}
	db, err := pebble.Open("store", options)
	check(err)
	for key := range 100 {
		check(db.Set(fmt.Appendf(nil, "%02d", key), bytes.Repeat([]byte("v"), 1000), pebble.NoSync))
	}
	check(db.Flush())
	check(db.DeleteRange([]byte("5"), []byte("a"), pebble.NoSync))
	check(db.Compact(context.Background(), []byte("0"), []byte("a"), false))
	fmt.Printf("read %d fails: the rewrite ends with %v\n", failing, <-ended)
	check(db.Close())
}

func main() {
	for failing := range int64(4) {
		rewriteFailingRead(failing + 1)
	}
}
