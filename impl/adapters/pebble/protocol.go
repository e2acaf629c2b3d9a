package main

import (
	"encoding/json"
	"unicode/utf8"
)

// text is a key, a value or a name: a JSON string if it is UTF-8, and else an array of bytes.
type text string

func (t text) MarshalJSON() ([]byte, error) {
	if utf8.ValidString(string(t)) {
		return json.Marshal(string(t))
	}
	numbers := make([]int, len(t))
	for i := range numbers {
		numbers[i] = int(t[i])
	}
	return json.Marshal(numbers)
}

func (t *text) UnmarshalJSON(data []byte) error {
	if data[0] != '[' {
		return json.Unmarshal(data, (*string)(t))
	}
	var bytes []byte
	err := json.Unmarshal(data, &bytes)
	*t = text(bytes)
	return err
}

// A put has a value, a range delete an end, and a delete neither.
type mutation struct {
	Key   text  `json:"key"`
	Value *text `json:"value"`
	End   *text `json:"end"`
}

// span runs up to, but without, To. An absent To has no end.
type span struct {
	From text  `json:"from"`
	To   *text `json:"to"`
}

type move struct {
	To  string `json:"to"`
	Key text   `json:"key"`
}

type request struct {
	Op       string            `json:"op"`
	Settings map[string]string `json:"settings"`
	span
	Name       text         `json:"name"`
	Snapshot   text         `json:"snapshot"`
	Checkpoint text         `json:"checkpoint"`
	Mutations  []mutation   `json:"mutations"`
	Sync       bool         `json:"sync"`
	Files      [][]mutation `json:"files"`
	Excise     *span        `json:"excise"`
	Keys       []text       `json:"keys"`
	Moves      []move       `json:"moves"`
	Service    string       `json:"service"`
	fault
}

type row [2]text

type table struct {
	Level     int       `json:"level"`
	Number    uint64    `json:"number"`
	File      string    `json:"file"`
	Virtual   bool      `json:"virtual"`
	From      text      `json:"from"`
	To        text      `json:"to"`
	Sequences [2]uint64 `json:"sequences"`
	Bytes     uint64    `json:"bytes"`
}

type answer struct {
	Error string `json:"error,omitempty"`
	Crash string `json:"crash,omitempty"`

	Refused      bool    `json:"refused,omitempty"`
	StorageError string  `json:"storage-error,omitempty"`
	Values       []*text `json:"values,omitempty"`
	Rows         []*row  `json:"rows,omitempty"`
	Backward     []*row  `json:"backward,omitempty"`
	Did          string  `json:"did,omitempty"`

	Applied     int      `json:"applied,omitempty"`
	Unsure      int      `json:"unsure,omitempty"`
	Down        string   `json:"down,omitempty"`
	Struck      string   `json:"struck,omitempty"`
	Tables      []table  `json:"tables,omitzero"`
	Files       []string `json:"files,omitzero"`
	AlsoUses    []string `json:"also-uses,omitzero"`
	ReadDeleted string   `json:"read-deleted,omitempty"`
	Busy        []job    `json:"busy,omitempty"`
	Notes       []string `json:"notes,omitempty"`
}
