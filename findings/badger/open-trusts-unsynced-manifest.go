//go:build ignore

// Has the kernel kill a compaction at its sync of the manifest, and opens the store. The manifest then
// goes back to what was synced, as by a power loss. Open itself does not sync it.
//
//	findings/badger/show open-trusts-unsynced-manifest
package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/dgraph-io/badger/v4"
	"golang.org/x/sys/unix"
)

func main() {
	options := defaults().WithNumLevelZeroTables(1).WithNumCompactors(0)
	manifest := filepath.Join(options.Dir, "MANIFEST")
	inAnotherProcess(func() {
		db := open(options)
		for range 2 {
			put(db, "key", 10)
			db = reopen(db)
		}
		synced, err := os.ReadFile(manifest)
		check(err)
		check(os.WriteFile(manifest+".synced", synced, 0o600))
		interfere(unix.SYS_FSYNC, 0, descriptorOf("MANIFEST"), kills)
		check(db.Flatten(1))
	})
	open(options.WithBypassLockGuard(true))
	check(os.Rename(manifest+".synced", manifest))
	_, err := badger.Open(options)
	fmt.Println("after the power loss:", err)
}
