//go:build ignore

// Deletes a key, collects the value log and compacts. Only Flatten starts a compaction here, and two
// tables are enough for one.
//
//	findings/badger/show deleted-key-returns
package main

import (
	"fmt"

	"github.com/dgraph-io/badger/v4"
)

func main() {
	options := defaults().WithNumLevelZeroTables(1).WithNumCompactors(0)
	db := open(options)
	put(db, "deleted", 1<<20)
	put(db, "other", 3<<20)
	db = reopen(db)
	put(db, "other", 1)
	db = reopen(db)
	check(db.Flatten(1))

	check(db.Update(func(txn *badger.Txn) error { return txn.Delete([]byte("deleted")) }))
	db = reopen(db)
	fmt.Println("after the delete:", get(db, "deleted"))
	check(db.RunValueLogGC(0.5))
	check(db.Flatten(1))
	db = reopen(db)
	fmt.Println("after the collection:", get(db, "deleted"))
	check(db.Close())
}
