//go:build ignore

// Fails one sync of a table, which Pebble survives, and then one of a blob file.
//
//	go run -C impl/adapters/pebble ../../../findings/pebble/blob-write-error-panics.go
package main

import (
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

func flushThroughOneError(extension string) {
	var failed atomic.Bool
	fail := errorfs.InjectorFunc(func(op errorfs.Op) error {
		syncs := op.Kind == errorfs.OpFileSync || op.Kind == errorfs.OpFileSyncData
		if syncs && path.Ext(op.Path) == extension && !failed.Swap(true) {
			return syscall.ENOSPC
		}
		return nil
	})
	options := &pebble.Options{
		FS: errorfs.Wrap(vfs.NewMem(), fail), FormatMajorVersion: pebble.FormatNewest}
	options.Experimental.ValueSeparationPolicy = func() pebble.ValueSeparationPolicy {
		return pebble.ValueSeparationPolicy{Enabled: true, MinimumSize: 1, MaxBlobReferenceDepth: 10}
	}
	db, err := pebble.Open("store", options)
	check(err)
	check(db.Set([]byte("key"), []byte("value"), pebble.Sync))
	check(db.Flush())
	check(db.Close())
	fmt.Println("survived an error on a", extension, "file:", failed.Load())
}

func main() {
	flushThroughOneError(".sst")
	flushThroughOneError(".blob")
}
