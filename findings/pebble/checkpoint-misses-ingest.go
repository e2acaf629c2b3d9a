//go:build ignore

// One goroutine ingests a number and then writes it under another key, while the other takes
// checkpoints. At no moment is the written number ahead of the ingested one.
//
//	go run -C impl/adapters/pebble ../../../findings/pebble/checkpoint-misses-ingest.go
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"sync/atomic"

	"github.com/cockroachdb/pebble/v2"
	"github.com/cockroachdb/pebble/v2/objstorage/objstorageprovider"
	"github.com/cockroachdb/pebble/v2/sstable"
	"github.com/cockroachdb/pebble/v2/vfs"
)

func check(err error) {
	if err != nil {
		log.Panic(err)
	}
}

func ingestThenWrite(db *pebble.DB, path string, number []byte) {
	file, err := vfs.Default.Create(path, vfs.WriteCategoryUnspecified)
	check(err)
	writer := sstable.NewWriter(objstorageprovider.NewFileWritable(file),
		sstable.WriterOptions{TableFormat: db.TableFormat()})
	check(errors.Join(writer.Set([]byte("ingested"), number), writer.Close()))
	check(db.Ingest(context.Background(), []string{path}))
	check(db.Set([]byte("written"), number, pebble.Sync))
}

func get(db *pebble.DB, key string) string {
	value, closer, err := db.Get([]byte(key))
	if errors.Is(err, pebble.ErrNotFound) {
		return ""
	}
	check(err)
	defer closer.Close()
	return string(value)
}

func main() {
	dir, err := os.MkdirTemp("", "pebble")
	check(err)
	defer os.RemoveAll(dir)
	db, err := pebble.Open(filepath.Join(dir, "store"), nil)
	check(err)

	var stop atomic.Bool
	stopped := make(chan struct{})
	go func() {
		for number := 1; !stop.Load(); number++ {
			ingestThenWrite(db, filepath.Join(dir, "incoming"), fmt.Appendf(nil, "%09d", number))
		}
		close(stopped)
	}()
	for count := 1; count <= 1000 && !stop.Load(); count++ {
		path := filepath.Join(dir, "checkpoint")
		check(db.Checkpoint(path))
		copied, err := pebble.Open(path, &pebble.Options{ReadOnly: true})
		check(err)
		if ingested, written := get(copied, "ingested"), get(copied, "written"); written > ingested {
			fmt.Printf("checkpoint %d has write %s, but only ingestion %q\n", count, written, ingested)
			stop.Store(true)
		}
		check(errors.Join(copied.Close(), os.RemoveAll(path)))
	}
	stop.Store(true)
	<-stopped
	check(db.Close())
}
