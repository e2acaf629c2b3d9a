//go:build ignore

// Compacts under a limit on the size of files, which the new table is over.
//
//	findings/badger/show compaction-swallows-error
package main

import (
	"fmt"

	"github.com/dgraph-io/badger/v4/options"
	"golang.org/x/sys/unix"
)

func main() {
	db := open(defaults().WithNumLevelZeroTables(1).WithNumCompactors(0).WithCompression(options.None))
	for range 2 {
		put(db, "key", 10000)
		db = reopen(db)
	}
	check(unix.Setrlimit(unix.RLIMIT_FSIZE, &unix.Rlimit{Cur: 5000, Max: unix.RLIM_INFINITY}))
	err := db.Flatten(1)
	check(unix.Setrlimit(unix.RLIMIT_FSIZE, &unix.Rlimit{Cur: unix.RLIM_INFINITY, Max: unix.RLIM_INFINITY}))
	fmt.Println("Flatten returns", err, "and then:", get(reopen(db), "key"))
}
