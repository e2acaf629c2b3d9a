//go:build ignore

// Crashes a store as it moves to a new manifest, by Pebble's own model of a power loss, in which
// each unsynced directory entry survives or not by itself.
//
//	go run -C impl/adapters/pebble ../../../findings/pebble/marker-outlives-manifest.go
package main

import (
	"fmt"
	"log"
	"math/rand/v2"
	"strings"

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
	memory := vfs.NewCrashableMem()
	var survivors []*vfs.MemFS
	half := vfs.CrashCloneCfg{UnsyncedDataPercent: 50, RNG: rand.New(rand.NewPCG(1, 1))}
	crash := errorfs.InjectorFunc(func(op errorfs.Op) error {
		if op.Kind == errorfs.OpRemove && strings.Contains(op.Path, "marker.manifest") {
			for range 100 {
				survivors = append(survivors, memory.CrashClone(half))
			}
		}
		return nil
	})
	db, err := pebble.Open("store", &pebble.Options{FS: errorfs.Wrap(memory, crash), MaxManifestFileSize: 1})
	check(err)
	check(db.Set([]byte("key"), []byte("value"), pebble.Sync))
	check(db.Flush())
	check(db.Close())
	for _, survivor := range survivors {
		db, err := pebble.Open("store", &pebble.Options{FS: survivor})
		if err != nil {
			fmt.Println("after a power loss:", err)
			return
		}
		check(db.Close())
	}
}
