// Background work runs until it comes to a slow file operation, and is parked there until a step
// of the trace lets it go on, or a request cannot do without it. A slow disk could do the same.

package main

import (
	"fmt"
	"os"
	"runtime/debug"
	"runtime/pprof"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

type job string

const (
	flushJob      job = "flush"
	ingestJob     job = "ingest"
	checkpointJob job = "checkpoint"
	compactionJob job = "compaction"
)

// Pebble's longest timer that work may wait for is a tenth of this.
const patience = time.Second

type parked struct {
	job    job
	resume chan struct{}
}

type scheduler struct {
	mu     sync.Mutex
	parked []parked // oldest first
	crash  string
	notes  []string
}

func (s *scheduler) note(format string, args ...any) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.notes = append(s.notes, fmt.Sprintf(format, args...))
}

func (s *scheduler) takeNotes() (notes []string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	notes, s.notes = s.notes, nil
	return notes
}

func (s *scheduler) park(who job, operation string) {
	s.mu.Lock()
	resume := make(chan struct{})
	s.parked = append(s.parked, parked{who, resume})
	s.mu.Unlock()
	waiting := fmt.Sprintf("leaves the %s waiting to %s", who, operation)
	s.note("%s", waiting)
	<-resume
	s.mu.Lock()
	defer s.mu.Unlock()
	s.notes = slices.DeleteFunc(s.notes, func(note string) bool { return note == waiting })
}

func (s *scheduler) isParked(who job) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.ContainsFunc(s.parked, func(p parked) bool { return p.job == who })
}

// resume lets the longest parked of these jobs run to its next stop.
func (s *scheduler) resume(who job) bool {
	s.mu.Lock()
	index := slices.IndexFunc(s.parked, func(p parked) bool { return p.job == who })
	if index >= 0 {
		close(s.parked[index].resume)
		s.parked = slices.Delete(s.parked, index, index+1)
	}
	s.mu.Unlock()
	quiesce()
	return index >= 0
}

func (s *scheduler) resumeAny() bool {
	return s.resume(flushJob) || s.resume(ingestJob) || s.resume(compactionJob) || s.resume(checkpointJob)
}

func (s *scheduler) recordCrash(cause string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.crash == "" {
		s.crash = cause
	}
}

func (s *scheduler) crashed() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.crash
}

// task is a call into Pebble, on a goroutine of its own.
type task struct {
	done atomic.Bool
	err  error
}

// Growing a new goroutine's stack for every call would take a tenth of the time.
var idleWorkers = make(chan func())

func runOnWorker(work func()) {
	select {
	case idleWorkers <- work:
	default:
		go func() {
			for {
				work()
				work = <-idleWorkers
			}
		}()
	}
}

// start runs the call until it returns or has to wait.
func (s *scheduler) start(call func() error) *task {
	t := new(task)
	runOnWorker(func() {
		defer func() {
			if cause := recover(); cause != nil {
				fmt.Fprintf(os.Stderr, "panic: %v\n%s", cause, debug.Stack())
				s.recordCrash(fmt.Sprint("panic: ", cause))
			}
		}()
		t.err = call()
		t.done.Store(true)
	})
	quiesce()
	return t
}

// finish resumes parked work, as little as it can, until the task has returned.
func (s *scheduler) finish(t *task) error {
	for idle := time.Duration(0); !t.done.Load(); {
		if cause := s.crashed(); cause != "" {
			return fmt.Errorf("crashed: %s", cause)
		}
		if s.resumeAny() || t.done.Load() {
			continue
		}
		time.Sleep(time.Millisecond)
		quiesce()
		if idle += time.Millisecond; idle > patience {
			_ = pprof.Lookup("goroutine").WriteTo(os.Stderr, 1)
			s.recordCrash("deadlock: a call waits, and no goroutine can run")
		}
	}
	return t.err
}

func (s *scheduler) run(call func() error) error { return s.finish(s.start(call)) }
