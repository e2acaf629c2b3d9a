//go:build pebble_v2_0

package main

import (
	"errors"

	"github.com/cockroachdb/pebble/v2"
)

var releaseCan, releaseSettings []string

func setReleaseOptions(o *pebble.Options, s settings) func() {
	level := s.levelOptions()
	level.TargetFileSize = int64(s.number("table-bytes"))
	o.Levels = []pebble.LevelOptions{level, level, level, level, level, level, level}
	o.MaxConcurrentCompactions = always(max(1, s.number("compactions")))
	return func() {}
}

func compact(db *pebble.DB, first, last []byte) error { return db.Compact(first, last, false) }

func excise(*pebble.DB, pebble.KeyRange) error {
	return errors.New("before v2.1, Pebble excises only together with an ingestion")
}

func blobFiles(*pebble.DB) []string { return []string{} }
