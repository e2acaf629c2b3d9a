// Package wire has the values of the key-value protocol, for the adapters that are written in Go.
package wire

import (
	"encoding/json"
	"runtime/debug"
	"unicode/utf8"
)

// Text is a key, a value or a name: a JSON string if it is UTF-8, and else an array of bytes.
type Text string

func (t Text) MarshalJSON() ([]byte, error) {
	if utf8.ValidString(string(t)) {
		return json.Marshal(string(t))
	}
	numbers := make([]int, len(t))
	for i := range numbers {
		numbers[i] = int(t[i])
	}
	return json.Marshal(numbers)
}

func (t *Text) UnmarshalJSON(data []byte) error {
	if data[0] != '[' {
		return json.Unmarshal(data, (*string)(t))
	}
	var bytes []byte
	err := json.Unmarshal(data, &bytes)
	*t = Text(bytes)
	return err
}

// Mutation is one part of a write. A put has a value, a range delete an end, and a delete neither.
type Mutation struct {
	Key   Text  `json:"key"`
	Value *Text `json:"value"`
	End   *Text `json:"end"`
}

// Span runs up to, but without, To. An absent To has no end.
type Span struct {
	From Text  `json:"from"`
	To   *Text `json:"to"`
}

// Move is a step of an iterator.
type Move struct {
	To  string `json:"to"`
	Key Text   `json:"key"`
}

// Row is a key and its value.
type Row [2]Text

// Release gives the version of a module that this program was built with.
func Release(path string) string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, module := range info.Deps {
			if module.Path == path {
				return module.Version
			}
		}
	}
	return "unknown"
}
