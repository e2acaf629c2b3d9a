//go:build ignore

// Takes snapshots while another goroutine excises, on a real directory with default options.
//
//	go run -C impl/adapters/pebble ../../../findings/pebble/snapshot-born-during-excise.go
package main

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/cockroachdb/pebble/v2"
)

func check(err error) {
	if err != nil {
		log.Panic(err)
	}
}

func main() {
	dir, err := os.MkdirTemp("", "pebble")
	check(err)
	defer os.RemoveAll(dir)
	db, err := pebble.Open(dir, &pebble.Options{FormatMajorVersion: pebble.FormatNewest})
	check(err)

	outcome := make(chan any)
	go func() {
		defer func() { outcome <- recover() }()
		for range 10000 {
			// A key in the memtable keeps a new snapshot from being file-only at once.
			check(db.Set([]byte("z"), nil, pebble.NoSync))
			check(db.Excise(context.Background(), pebble.KeyRange{Start: []byte("a"), End: []byte("b")}))
		}
	}()
	all := []pebble.KeyRange{{Start: []byte("a"), End: []byte("zz")}}
	for held := db.NewEventuallyFileOnlySnapshot(all); ; {
		select {
		case cause := <-outcome:
			fmt.Println("Excise panicked with:", cause)
			return
		default:
			next := db.NewEventuallyFileOnlySnapshot(all)
			check(held.Close())
			held = next
		}
	}
}
