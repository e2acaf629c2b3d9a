//go:build ignore

// Fails the write of the OPTIONS file in Open, while the compaction that its replay began is slow.
// The compaction panics, or, if it has come as far as a table, the cleanup in Open does.
//
//	go run -C impl/adapters/pebble ../../../findings/pebble/failed-open-leaves-compaction.go
package main

import (
	"fmt"
	"log"
	"strings"
	"syscall"
	"time"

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
	memory := vfs.NewMem()
	for range 2 {
		db, err := pebble.Open("store", &pebble.Options{FS: memory, DisableAutomaticCompactions: true})
		check(err)
		check(db.Set([]byte("key"), []byte("value"), pebble.Sync))
		check(db.Close())
	}
	full := errorfs.InjectorFunc(func(op errorfs.Op) error {
		if op.Kind == errorfs.OpFileWrite && strings.HasSuffix(op.Path, ".dbtmp") {
			return syscall.ENOSPC
		}
		if op.Kind == errorfs.OpFileReadAt && strings.HasSuffix(op.Path, ".sst") {
			time.Sleep(50 * time.Millisecond)
		}
		return nil
	})
	_, err := pebble.Open("store", &pebble.Options{FS: errorfs.Wrap(memory, full), L0CompactionThreshold: 2})
	fmt.Println("Open returns:", err)
	time.Sleep(2 * time.Second)
	fmt.Println("the process lives")
}
