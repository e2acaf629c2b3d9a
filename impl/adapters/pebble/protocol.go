package main

import "reclaimsim/wire"

type (
	text     = wire.Text
	mutation = wire.Mutation
	move     = wire.Move
	row      = wire.Row
	span     wire.Span
)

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
