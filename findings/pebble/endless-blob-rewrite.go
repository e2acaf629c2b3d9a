//go:build ignore

// Excises half of one table whose values are in a blob file, and then leaves the store alone.
//
//	go run -C impl/adapters/pebble ../../../findings/pebble/endless-blob-rewrite.go
package main

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"os"
	"time"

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
	rewrites := make(chan pebble.BlobFileRewriteInfo, 1000)
	options := &pebble.Options{
		FormatMajorVersion: pebble.FormatNewest,
		EventListener: &pebble.EventListener{
			BlobFileRewriteEnd: func(info pebble.BlobFileRewriteInfo) { rewrites <- info },
		},
	}
	options.Experimental.ValueSeparationPolicy = func() pebble.ValueSeparationPolicy {
		return pebble.ValueSeparationPolicy{
			Enabled: true, MinimumSize: 256, MaxBlobReferenceDepth: 10, TargetGarbageRatio: 0.2}
	}
	db, err := pebble.Open(dir, options)
	check(err)
	for key := range 1000 {
		check(db.Set(fmt.Appendf(nil, "%03d", key), bytes.Repeat([]byte("v"), 1000), pebble.NoSync))
	}
	check(db.Compact(context.Background(), []byte("0"), []byte("a"), false))
	check(db.Excise(context.Background(), pebble.KeyRange{Start: []byte("5"), End: []byte("a")}))

	useless := 0
	for idle := false; !idle && useless < 100; {
		select {
		case info := <-rewrites:
			if check(info.Err); info.Output.ValueSize == info.Input.ValueSize {
				useless++
			}
		case <-time.After(5 * time.Second):
			idle = true
		}
	}
	check(db.Close())
	fmt.Println("rewrites of the blob file that freed nothing:", useless)
}
