//go:build ignore

// Kills a store whose flush is slow, with an ingestion and a batch of many small keys queued behind
// it. It opens once, and a checkpoint then lacks the batch. After that it opens no more.
//
//	go run -C impl/adapters/pebble ../../../findings/pebble/second-crash-fails-replay.go
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"time"

	"github.com/cockroachdb/pebble/v2"
	"github.com/cockroachdb/pebble/v2/objstorage/objstorageprovider"
	"github.com/cockroachdb/pebble/v2/sstable"
	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"
)

func check(err error) {
	if err != nil {
		log.Panic(err)
	}
}

func ingest(db *pebble.DB, path string) {
	file, err := vfs.Default.Create(path, vfs.WriteCategoryUnspecified)
	check(err)
	table := sstable.NewWriter(objstorageprovider.NewFileWritable(file),
		sstable.WriterOptions{TableFormat: db.TableFormat()})
	check(table.Set([]byte("key"), []byte("ingested")))
	check(table.Close())
	check(db.Ingest(context.Background(), []string{path}))
}

func queueWork(db *pebble.DB, store, value string) {
	check(db.Set([]byte("key"), []byte("value"), pebble.Sync))
	ingest(db, store+".table")
	batch := db.NewBatch()
	for i := range 20000 {
		check(batch.Set(fmt.Append(nil, i), []byte(value), nil))
	}
	check(batch.Commit(pebble.Sync))
}

func dieWithQueuedWork(store string) {
	var slow sync.RWMutex
	slowFlush := errorfs.InjectorFunc(func(op errorfs.Op) error {
		if op.Kind == errorfs.OpCreate && filepath.Ext(op.Path) == ".sst" {
			slow.RLock()
			defer slow.RUnlock()
		}
		return nil
	})
	db, err := pebble.Open(store, &pebble.Options{
		FS:                          errorfs.Wrap(vfs.Default, slowFlush),
		DisableAutomaticCompactions: true,
		FormatMajorVersion:          pebble.FormatNewest,
		MemTableStopWritesThreshold: 4,
	})
	check(err)
	// The first round leaves logs to recycle, so the newest log of the second has a stale tail.
	slow.Lock()
	queueWork(db, store, "old")
	slow.Unlock()
	check(db.Flush())
	time.Sleep(500 * time.Millisecond)
	slow.Lock()
	queueWork(db, store, "new")
	os.Exit(0)
}

func readBatch(db *pebble.DB) string {
	value, closer, err := db.Get([]byte("0"))
	check(err)
	defer closer.Close()
	return string(value)
}

func main() {
	if len(os.Args) > 1 {
		dieWithQueuedWork(os.Args[1])
	}
	dir, err := os.MkdirTemp("", "pebble")
	check(err)
	defer os.RemoveAll(dir)
	store := filepath.Join(dir, "store")
	check(exec.Command(os.Args[0], store).Run())

	db, err := pebble.Open(store, nil)
	check(err)
	check(db.Checkpoint(store+".copy", pebble.WithFlushedWAL()))
	copied, err := pebble.Open(store+".copy", nil)
	check(err)
	fmt.Printf("the store reads %s, and its checkpoint %s\n", readBatch(db), readBatch(copied))
	check(copied.Close())
	check(db.Close())
	_, err = pebble.Open(store, nil)
	fmt.Println("opening it again:", err)
}
