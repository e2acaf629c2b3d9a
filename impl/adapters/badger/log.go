package main

import (
	"fmt"
	"slices"
	"strings"
	"sync"
)

// notes turns Badger's log into lines of a failure's story.
type notes struct {
	mu    sync.Mutex
	lines []string
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}

func (n *notes) add(line string) {
	const most = 4
	n.mu.Lock()
	defer n.mu.Unlock()
	if len(n.lines) < most && !slices.Contains(n.lines, line) && !strings.HasPrefix(line, "logs: Key:") {
		n.lines = append(n.lines, line)
	}
}

func (n *notes) take() []string {
	n.mu.Lock()
	defer n.mu.Unlock()
	lines := n.lines
	n.lines = nil
	return lines
}

func (n *notes) Errorf(format string, values ...any) {
	n.add("logs: " + firstLine(fmt.Sprintf(format, values...)))
}

func (n *notes) Warningf(format string, values ...any) { n.Errorf(format, values...) }

func (n *notes) Infof(format string, values ...any) {
	if strings.HasPrefix(format, "Total entries") && values[1] != 0 {
		n.add(fmt.Sprintf("moves values: %d of the file's %d", values[1], values[0]))
	} else if strings.HasPrefix(format, "Removing fid") {
		n.add(fmt.Sprintf("gives up %06d.vlog", values[0]))
	}
}

func (n *notes) Debugf(string, ...any) {}
