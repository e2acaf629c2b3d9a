// The adapter that puts released Pebble under reclaimsim's subject `vsst`. It translates requests,
// schedules Pebble's goroutines and reports; docs/key-value-adapters.md has the operations.
package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"

	"reclaimsim/wire"
)

// A world that crashed cannot be closed, so its memory goes only with the process.
const worldsPerProcess = 2000

type greeting struct {
	Protocol int                 `json:"protocol"`
	Subject  string              `json:"subject"`
	System   string              `json:"system"`
	Release  string              `json:"release"`
	Can      []string            `json:"can"`
	Repeats  bool                `json:"repeats"`
	Worlds   int                 `json:"worlds"`
	Settings map[string][]string `json:"settings"`
}

func greet() greeting {
	can := []string{"ingest", "ingest-excise", "prepare", "snapshot", "iterator", "checkpoint",
		"start-compaction", "kill", "power-loss", "io-error", "read-error", "reorder", "open-remains"}
	can = append(can, releaseCan...)
	for _, name := range settingNames() {
		can = append(can, "set:"+name)
	}
	return greeting{1, "vsst", "Pebble", wire.Release("github.com/cockroachdb/pebble/v2"), can, false, worldsPerProcess,
		map[string][]string{"errors-strike": {"data", "names"}}}
}

func serve(in io.Reader, out io.Writer) error {
	requests := json.NewDecoder(bufio.NewReaderSize(in, 1<<16))
	answers := json.NewEncoder(out)
	var current *world
	for {
		var req request
		if err := requests.Decode(&req); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return errors.Join(err, answers.Encode(answer{Error: err.Error()}))
		}
		var reply any
		switch {
		case req.Op == "hello":
			reply = greet()
		case req.Op == "open":
			if current != nil {
				current.discard()
			}
			current = newWorld(req.Settings)
			reply = current.handle(&request{Op: "restart"})
		case current == nil:
			reply = answer{Error: req.Op + " came before open"}
		default:
			reply = current.handle(&req)
		}
		if err := answers.Encode(reply); err != nil {
			return err
		}
		collectGarbageIfDue()
	}
}

func main() {
	takeOverRuntime()
	if err := serve(standardPipes{}, standardPipes{}); err != nil {
		fmt.Fprintln(os.Stderr, "pebble adapter:", err)
		os.Exit(1)
	}
}

// exitWithOwnFault answers the request under way, so that the harness does not blame Pebble.
func exitWithOwnFault(err error) {
	debug.PrintStack()
	_ = json.NewEncoder(os.Stdout).Encode(answer{Error: err.Error()})
	os.Exit(1)
}
