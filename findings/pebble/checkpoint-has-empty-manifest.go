//go:build ignore

// Kills a store while it opens, just before it creates its new log. It then opens well, and
// Checkpoint returns no error, but the checkpoint does not open.
//
//	go run -C impl/adapters/pebble ../../../findings/pebble/checkpoint-has-empty-manifest.go
package main

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/cockroachdb/pebble/v2"
	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"
)

func check(err error) {
	if err != nil {
		log.Panic(err)
	}
}

func dieWhileOpening(store string) {
	die := errorfs.InjectorFunc(func(op errorfs.Op) error {
		if op.Kind == errorfs.OpCreate && filepath.Ext(op.Path) == ".log" {
			os.Exit(0)
		}
		return nil
	})
	_, err := pebble.Open(store, &pebble.Options{FS: errorfs.Wrap(vfs.Default, die)})
	log.Panic("it did not die: ", err)
}

func main() {
	if len(os.Args) > 1 {
		dieWhileOpening(os.Args[1])
	}
	dir, err := os.MkdirTemp("", "pebble")
	check(err)
	defer os.RemoveAll(dir)
	store, checkpoint := filepath.Join(dir, "store"), filepath.Join(dir, "checkpoint")
	db, err := pebble.Open(store, nil)
	check(err)
	check(db.Set([]byte("key"), []byte("value"), pebble.Sync))
	check(db.Close())

	check(exec.Command(os.Args[0], store).Run())

	db, err = pebble.Open(store, nil)
	check(err)
	check(db.Checkpoint(checkpoint))
	check(db.Close())
	_, err = pebble.Open(checkpoint, nil)
	fmt.Println("opening the checkpoint:", err)
}
