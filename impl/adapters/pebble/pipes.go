package main

import (
	"os"
	"syscall"
	"unsafe"
)

// standardPipes block without telling Go's scheduler, whose monitor thread would otherwise wake and poll
// around every request. That also keeps Pebble's timers from running between requests.
type standardPipes struct{}

// tryRaw returns false for anything but plain progress, which is then the file's to handle.
func tryRaw(call uintptr, descriptor int, bytes []byte) (int, bool) {
	for {
		count, _, errno := syscall.RawSyscall(call, uintptr(descriptor),
			uintptr(unsafe.Pointer(unsafe.SliceData(bytes))), uintptr(len(bytes)))
		if errno != syscall.EINTR {
			return int(count), errno == 0 && count > 0
		}
	}
}

func (standardPipes) Read(bytes []byte) (int, error) {
	if count, ok := tryRaw(syscall.SYS_READ, syscall.Stdin, bytes); ok {
		return count, nil
	}
	return os.Stdin.Read(bytes)
}

func (standardPipes) Write(bytes []byte) (int, error) {
	count, ok := tryRaw(syscall.SYS_WRITE, syscall.Stdout, bytes)
	if !ok {
		count = 0
	}
	if count == len(bytes) {
		return count, nil
	}
	rest, err := os.Stdout.Write(bytes[count:])
	return count + rest, err
}
