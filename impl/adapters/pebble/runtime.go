// Pebble's goroutines share one processor with ours, so that we can tell when all of them wait.

package main

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"strings"
)

var (
	runnable    = []metrics.Sample{{Name: "/sched/goroutines/runnable:goroutines"}}
	heap        = []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	collectAt   uint64
	heapHeadway = uint64(24 << 20)
)

// A goroutine that waits for the collector would look idle, so that runs only between requests.
func takeOverRuntime() {
	runtime.GOMAXPROCS(1)
	debug.SetGCPercent(-1)
}

func read(sample []metrics.Sample) uint64 {
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

func collectGarbageIfDue() {
	if read(heap) >= collectAt {
		runtime.GC()
		collectAt = 2*read(heap) + heapHeadway
	}
}

// quiesce returns once no other goroutine can run.
func quiesce() {
	for read(runnable) > 0 {
		runtime.Gosched()
	}
}

// isCalledFrom stands in for a variable local to a goroutine, which Go does not have.
func isCalledFrom(partOfName string) bool {
	var callers [32]uintptr
	frames := runtime.CallersFrames(callers[:runtime.Callers(0, callers[:])])
	for more := true; more; {
		var frame runtime.Frame
		if frame, more = frames.Next(); strings.Contains(frame.Function, partOfName) {
			return true
		}
	}
	return false
}
