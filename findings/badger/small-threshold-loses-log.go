//go:build ignore

// Exits after a synced write, without Close.
//
//	findings/badger/show small-threshold-loses-log
package main

import (
	"fmt"
)

func main() {
	options := defaults().WithSyncWrites(true).WithValueThreshold(1)
	inAnotherProcess(func() { put(open(options), "key", 10) })
	fmt.Println("after the kill:", get(open(options), "key"))
}
