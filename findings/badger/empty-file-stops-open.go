//go:build ignore

// Has the kernel kill a process as it removes its first file, inside Close.
//
//	findings/badger/show empty-file-stops-open
package main

import (
	"fmt"

	"github.com/dgraph-io/badger/v4"
	"golang.org/x/sys/unix"
)

func main() {
	options := defaults()
	inAnotherProcess(func() {
		db := open(options)
		put(db, "key", 10)
		interfere(unix.SYS_UNLINKAT, 2, 0, kills)
		check(db.Close())
	})
	_, err := badger.Open(options)
	fmt.Println("after the kill:", err)
	_, err = badger.Open(options)
	fmt.Println("a second time:", err)
}
