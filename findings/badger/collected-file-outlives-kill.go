//go:build ignore

// Collects the value log beside an iterator, exits without Close, and then tries hard to collect
// again.
//
//	findings/badger/show collected-file-outlives-kill
package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/dgraph-io/badger/v4"
)

func main() {
	options := defaults().WithCompactL0OnClose(true)
	inAnotherProcess(func() {
		db := open(options)
		put(db, "key", 1<<20)
		db = reopen(db)
		put(db, "key", 1)
		db = reopen(db)
		put(db, "key", 1)
		db = reopen(db)
		db.NewTransaction(false).NewIterator(badger.DefaultIteratorOptions)
		check(db.RunValueLogGC(0.5))
	})
	db := open(options)
	for range 3 {
		put(db, "key", 1)
		db = reopen(db)
		_ = db.RunValueLogGC(0.01)
	}
	file, err := os.Stat(filepath.Join(options.Dir, "000001.vlog"))
	check(err)
	fmt.Println("the collected file is still there, with", file.Size()>>20, "MiB")
}
