//go:build ignore

// Has the kernel fail each msync of the value log, which it knows by its length.
//
//	findings/badger/show failed-value-log-sync-is-ignored
package main

import (
	"fmt"

	"github.com/dgraph-io/badger/v4"
	"golang.org/x/sys/unix"
)

func main() {
	options := defaults().WithSyncWrites(true).WithLoggingLevel(badger.ERROR)
	db := open(options)
	interfere(unix.SYS_MSYNC, 1, uint32(2*options.ValueLogFileSize), failsWithEIO)
	err := db.Update(func(txn *badger.Txn) error { return txn.Set([]byte("key"), make([]byte, 1<<20)) })
	fmt.Println("the commit returns", err)
}
