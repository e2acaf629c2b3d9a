//go:build ignore

// Fails one read of a table, once, during an excise of a single key. The store is on a real
// directory, with default options, and is opened again before its keys are counted.
//
//	go run -C impl/adapters/pebble ../../../findings/pebble/excise-swallows-read-error.go
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"path"
	"sync/atomic"
	"syscall"

	"github.com/cockroachdb/pebble/v2"
	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"
)

const keys = 10000

func check(err error) {
	if err != nil {
		log.Panic(err)
	}
}

func countKeys(db *pebble.DB) (count int) {
	iterator, err := db.NewIter(nil)
	check(err)
	for iterator.First(); iterator.Valid(); iterator.Next() {
		count++
	}
	check(iterator.Close())
	return count
}

func exciseFailingRead(failing int64) {
	dir, err := os.MkdirTemp("", "pebble")
	check(err)
	defer os.RemoveAll(dir)
	var untilError atomic.Int64
	fail := errorfs.InjectorFunc(func(op errorfs.Op) error {
		if op.Kind == errorfs.OpFileReadAt && path.Ext(op.Path) == ".sst" && untilError.Add(-1) == 0 {
			return syscall.EIO
		}
		return nil
	})
	db, err := pebble.Open(dir, &pebble.Options{
		FS: errorfs.Wrap(vfs.Default, fail), FormatMajorVersion: pebble.FormatNewest})
	check(err)
	for key := range keys {
		check(db.Set(fmt.Appendf(nil, "%04d", key), []byte("value"), pebble.NoSync))
	}
	check(db.Flush())

	untilError.Store(failing)
	excised := db.Excise(context.Background(), pebble.KeyRange{Start: []byte("5000"), End: []byte("5001")})
	untilError.Store(0)
	check(db.Close())

	db, err = pebble.Open(dir, nil)
	check(err)
	fmt.Printf("read %d fails: Excise returns %v, and %d of %d keys are left\n",
		failing, excised, countKeys(db), keys)
	check(db.Close())
}

func main() {
	for failing := range int64(8) {
		exciseFailingRead(failing + 1)
	}
}
