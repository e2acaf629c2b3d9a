//go:build ignore

// Has the kernel fail each fsync of the manifest during a flush, and opens the store in a process
// that has no such trouble.
//
//	findings/badger/show failed-manifest-sync-deletes-table
package main

import (
	"fmt"
	"time"

	"github.com/dgraph-io/badger/v4"
	"golang.org/x/sys/unix"
)

func main() {
	options := defaults()
	inAnotherProcess(func() {
		db := open(options)
		put(db, "key", 10)
		interfere(unix.SYS_FSYNC, 0, descriptorOf("MANIFEST"), failsWithEIO)
		go db.Close()
		time.Sleep(1500 * time.Millisecond)
	})
	_, err := badger.Open(options)
	fmt.Println("after the failed sync:", err)
}
