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
	if strings.HasPrefix(format, "Total entries") || strings.HasPrefix(format, "Removing fid") {
		n.Errorf(format, values...)
	}
}

func (n *notes) Debugf(string, ...any) {}
