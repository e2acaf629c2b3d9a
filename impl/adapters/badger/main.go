// The adapter that puts released Badger under reclaimsim's subject `vsst`, through its public
// interface and on ordinary files. The harness makes the faults; docs/badger.md has the rest.
package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"reclaimsim/wire"
)

type request struct {
	Op        string            `json:"op"`
	Directory string            `json:"directory"`
	Settings  map[string]string `json:"settings"`
	wire.Span
	Name      wire.Text       `json:"name"`
	Snapshot  *wire.Text      `json:"snapshot"`
	Mutations []wire.Mutation `json:"mutations"`
	Keys      []wire.Text     `json:"keys"`
	Emptied   bool            `json:"emptied"`
	Moves     []wire.Move     `json:"moves"`
}

type answer struct {
	Error        string       `json:"error,omitempty"`
	Crash        string       `json:"crash,omitempty"`
	StorageError string       `json:"storage-error,omitempty"`
	TooLarge     bool         `json:"too-large,omitempty"`
	Values       []*wire.Text `json:"values,omitempty"`
	Rows         []*wire.Row  `json:"rows,omitempty"`
	Backward     []*wire.Row  `json:"backward,omitempty"`
	Did          string       `json:"did,omitempty"`
	Notes        []string     `json:"notes,omitempty"`
}

var greeting = map[string]any{
	"protocol": 1,
	"subject":  "vsst",
	"system":   "Badger",
	"release":  wire.Release("github.com/dgraph-io/badger/v4"),
	"disk":     true,
	"repeats":  false,
	"worlds":   500,
	"can":      []string{"snapshot", "iterator", "start-compaction", "stop", "writes-through"},
	"lacks":    []string{"delete-range"},
	"services": []string{"value-log-gc"},
	"settings": settingValues,
}

var operations = map[string]func(*store, *request, *answer) error{
	"open":             (*store).restart,
	"restart":          (*store).restart,
	"stop":             (*store).stop,
	"write":            (*store).write,
	"flush":            (*store).flush,
	"start-compaction": (*store).compact,
	"step":             (*store).collectValueLog,
	"get":              (*store).get,
	"scan":             (*store).scan,
	"snapshot":         (*store).takeSnapshot,
	"delete-snapshot":  (*store).deleteSnapshot,
	"iterator":         (*store).openIterator,
	"bounds":           (*store).setBounds,
	"move":             (*store).move,
	"close":            (*store).closeIterator,
}

func (s *store) handle(req *request) (reply *answer) {
	operation, known := operations[req.Op]
	if !known {
		return &answer{Error: fmt.Sprintf("unknown op %q", req.Op)}
	}
	if s.db == nil && req.Op != "open" && req.Op != "restart" {
		return &answer{StorageError: "the store is closed"}
	}
	defer func() {
		if cause := recover(); cause != nil {
			reply = &answer{Crash: fmt.Sprintf("panic: %v\n%s", cause, debug.Stack())}
		}
	}()
	reply = new(answer)
	if err := operation(s, req, reply); err != nil {
		reply.StorageError = firstLine(err.Error())
	}
	awaitBackgroundWork()
	reply.Notes = s.log.take()
	return reply
}

// A flush then ends within the request that began it, and a fault finds the same operation again.
func awaitBackgroundWork() {
	samples := []metrics.Sample{
		{Name: "/sched/goroutines/runnable:goroutines"},
		{Name: "/sched/goroutines/not-in-go:goroutines"},
	}
	for {
		metrics.Read(samples)
		if samples[0].Value.Uint64() > 0 {
			runtime.Gosched()
		} else if samples[1].Value.Uint64() > 0 {
			time.Sleep(20 * time.Microsecond)
		} else {
			return
		}
	}
}

func serve(in io.Reader, out io.Writer) error {
	requests := json.NewDecoder(bufio.NewReader(in))
	answers := json.NewEncoder(out)
	var current store
	for {
		var req request
		if err := requests.Decode(&req); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return errors.Join(err, answers.Encode(answer{Error: err.Error()}))
		}
		var reply any = greeting
		if req.Op != "hello" {
			reply = current.handle(&req)
		}
		if err := answers.Encode(reply); err != nil {
			return err
		}
	}
}

func main() {
	runtime.GOMAXPROCS(1)
	if err := serve(os.Stdin, os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "badger adapter:", err)
		os.Exit(1)
	}
}
