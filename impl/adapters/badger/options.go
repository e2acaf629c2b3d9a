package main

import (
	"strconv"

	"github.com/dgraph-io/badger/v4"
	"github.com/dgraph-io/badger/v4/options"
)

// Seeds draw from these. The first is the default, and so part of every saved trace.
var settingValues = map[string]any{
	"memtable-size":     []int{65536, 65536, 4096, 2048},
	"value-threshold":   []int{256, 32, 4, 2, 2, 1},
	"value-log-entries": []int{1000000, 1000000, 4, 1},
	"discard-percent":   []int{50, 10, 1},
	"table-size":        []int{65536, 65536, 200},
	"block-size":        []int{4096, 4096, 32},
	"base-level-size":   []int{1000000, 1000000, 300},
	"level-zero-tables": []int{1, 1, 2, 5},
	"versions":          []int{1, 1, 1, 3},
	"compact-on-close":  []string{"off", "off", "off", "on"},
	"compression":       []string{"none", "none", "snappy"},
	"encryption":        []string{"off", "off", "off", "on"},
}

type settings map[string]string

// The harness has checked it against settingValues.
func (s settings) number(name string) int {
	value, _ := strconv.Atoi(s[name])
	return value
}

func (s settings) options(directory string, log badger.Logger) badger.Options {
	const smallestValueLog, neverStalls, cacheBytes = 1 << 20, 1 << 20, 1 << 20
	all := badger.DefaultOptions(directory).
		WithLogger(log).
		// Badger promises nothing about a power loss without it.
		WithSyncWrites(true).
		// Its own compactors go by the clock.
		WithNumCompactors(0).
		WithNumLevelZeroTablesStall(neverStalls).
		WithValueLogFileSize(smallestValueLog).
		WithBlockCacheSize(0).
		WithCompression(options.None).
		WithMemTableSize(int64(s.number("memtable-size"))).
		WithValueThreshold(int64(s.number("value-threshold"))).
		WithValueLogMaxEntries(uint32(s.number("value-log-entries"))).
		WithBaseTableSize(int64(s.number("table-size"))).
		WithBlockSize(s.number("block-size")).
		WithBaseLevelSize(int64(s.number("base-level-size"))).
		WithNumLevelZeroTables(s.number("level-zero-tables")).
		WithNumVersionsToKeep(s.number("versions")).
		WithCompactL0OnClose(s["compact-on-close"] == "on")
	if s["compression"] == "snappy" {
		all = all.WithCompression(options.Snappy).WithBlockCacheSize(cacheBytes)
	}
	if s["encryption"] == "on" {
		all = all.WithEncryptionKey([]byte("sixteen byte key")).
			WithBlockCacheSize(cacheBytes).WithIndexCacheSize(cacheBytes)
	}
	return all
}
