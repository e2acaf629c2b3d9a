//go:build ignore

// What the programs here share. They use Badger's public interface, on real files.
package main

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"unsafe"

	"github.com/dgraph-io/badger/v4"
	"golang.org/x/sys/unix"
)

func check(err error) {
	if err != nil {
		log.Panic(err)
	}
}

// The first argument is an empty directory.
func defaults() badger.Options { return badger.DefaultOptions(os.Args[1]).WithLogger(nil) }

func open(options badger.Options) *badger.DB {
	db, err := badger.Open(options)
	check(err)
	return db
}

// Only Close flushes a memtable that is not full.
func reopen(db *badger.DB) *badger.DB {
	check(db.Close())
	return open(db.Opts())
}

func put(db *badger.DB, key string, bytes int) {
	check(db.Update(func(txn *badger.Txn) error { return txn.Set([]byte(key), make([]byte, bytes)) }))
}

func get(db *badger.DB, key string) string {
	txn := db.NewTransaction(false)
	defer txn.Discard()
	item, err := txn.Get([]byte(key))
	if err != nil {
		return err.Error()
	}
	value, err := item.ValueCopy(nil)
	check(err)
	return fmt.Sprint("a value of ", len(value), " bytes")
}

// That process ends without closing anything, if it is not killed before.
func inAnotherProcess(work func()) {
	if len(os.Args) > 2 {
		work()
		os.Exit(0)
	}
	child := exec.Command(os.Args[0], os.Args[1], "child")
	child.Stderr = os.Stderr
	_ = child.Run()
}

func descriptorOf(name string) uint32 {
	for number := range 1000 {
		if path, _ := os.Readlink("/proc/self/fd/" + strconv.Itoa(number)); filepath.Base(path) == name {
			return uint32(number)
		}
	}
	panic(name + " is not open")
}

const (
	kills        = unix.SECCOMP_RET_KILL_PROCESS
	failsWithEIO = unix.SECCOMP_RET_ERRNO | uint32(unix.EIO)
)

// From now on, the kernel does this to each such call of which that argument has that value.
func interfere(call, argument, value, action uint32) {
	const load, ifEqual, end = unix.BPF_LD | unix.BPF_ABS, unix.BPF_JMP | unix.BPF_JEQ, unix.BPF_RET
	rules := []unix.SockFilter{
		{Code: load}, {Code: ifEqual, K: call, Jf: 3},
		{Code: load, K: 16 + 8*argument}, {Code: ifEqual, K: value, Jf: 1},
		{Code: end, K: action}, {Code: end, K: unix.SECCOMP_RET_ALLOW}}
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	check(unix.Setrlimit(unix.RLIMIT_CORE, &unix.Rlimit{}))
	check(unix.Prctl(unix.PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0))
	filter := unix.SockFprog{Len: uint16(len(rules)), Filter: &rules[0]}
	if _, _, err := unix.Syscall(unix.SYS_SECCOMP, unix.SECCOMP_SET_MODE_FILTER,
		unix.SECCOMP_FILTER_FLAG_TSYNC, uintptr(unsafe.Pointer(&filter))); err != 0 {
		check(err)
	}
}
