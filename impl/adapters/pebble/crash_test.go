package main

import (
	"strings"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
)

// halfSynced has /old with a synced start, and /new, whose name was never synced.
func halfSynced() *vfs.MemFS {
	fs := vfs.NewCrashableMem()
	for _, name := range []string{"/old", "/new"} {
		syncDirectories(fs, "/")
		file := must(fs.Create(name, vfs.WriteCategoryUnspecified))
		must(file.Write([]byte("synced")))
		check(file.Sync())
		must(file.Write([]byte(" and more")))
	}
	return fs
}

func TestAKillKeepsEverythingAndSyncsNothing(t *testing.T) {
	killed := survivorOf(halfSynced(), fault{Kind: "kill"})
	if got := string(contents(killed, "/new")); got != "synced and more" {
		t.Errorf("a kill left %q", got)
	}
	lost := survivorOf(killed, fault{Kind: "power-loss"})
	if got := string(contents(lost, "/old")); got != "synced" || exists(lost, "/new") {
		t.Errorf("a power loss after a kill left %q in\n%s", got, lost)
	}
}

func TestATearKeepsWhatWasSyncedAndRepeats(t *testing.T) {
	outcomes := map[string]bool{}
	for tear := uint64(1); tear <= 100; tear++ {
		torn := survivorOf(halfSynced(), fault{Kind: "power-loss", Tear: tear})
		got := string(contents(torn, "/old"))
		if !strings.HasPrefix(got, "synced") || !strings.HasPrefix("synced and more", got) {
			t.Errorf("tear %d left %q", tear, got)
		}
		again := survivorOf(halfSynced(), fault{Kind: "power-loss", Tear: tear})
		if later := survivorOf(again, fault{Kind: "power-loss"}); later.String() != torn.String() {
			t.Errorf("tear %d left\n%s and then\n%s", tear, torn, later)
		}
		outcomes[torn.String()] = true
	}
	if len(outcomes) < 10 {
		t.Errorf("100 tears have only %d outcomes", len(outcomes))
	}
}
