"""Usage: second_test.py PROGRAM SUBJECT ROCKSDB_RELEASE. What commit 6a1b5a8 wrote or shipped."""

import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from report_case import ReportTest

ARCHIVE = Path(__file__).resolve().with_name("6a1b5a8.tar.gz")
PROGRAM, SUBJECT, ROCKSDB = sys.argv[1:]


class SecondReleaseTest(ReportTest):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.root = Path(scratch.name)
        subprocess.run(["tar", "-xzf", ARCHIVE, "-C", self.root], check=True)

    def run_program(self, *words):
        return subprocess.run([PROGRAM, *words], capture_output=True, text=True, cwd=self.root)

    def ask(self, status, *words):
        done = self.run_program(*words, "--json", "-")
        self.assertEqual(done.returncode, status, done.stderr[-2000:])
        return json.loads(done.stdout)

    def stored(self, name):
        return json.loads((self.root / SUBJECT / name).read_text())

    def need_the_same_system(self):
        """What RocksDB does depends on its release."""
        (self.root / "empty.trace").write_text(f"subject {SUBJECT}\nsettle\n")
        system = self.ask(0, "replay", "empty.trace").get("system")
        if system != self.stored("merged.json").get("system"):
            self.skipTest(f"the files were not written on {system}")

    def count_comparable(self, steps):
        """Where a disk fault strikes, and what it tears, depends on the release of RocksDB."""
        if SUBJECT != "om" or ROCKSDB == "7.8.3":
            return len(steps)
        faults = [" after=" in step["event"] or " tear=" in step["event"] for step in steps]
        return [*faults, True].index(True)

    def test_each_event_gets_the_same_reply(self):
        self.need_the_same_system()
        traces = sorted(self.root.glob(f"{SUBJECT}/seed-*.trace"))
        self.assertTrue(traces)
        for trace in traces:
            steps = self.ask(0, "replay", trace)["steps"]
            stored = trace.with_suffix(".replies").read_text().splitlines()
            self.assertEqual(len(steps), len(stored), trace)
            alike = self.count_comparable(steps)
            self.assertEqual([step["reply"] for step in steps[:alike]], stored[:alike], trace)

    def test_shards_merge_to_the_same_report(self):
        merged = self.ask(1, "merge", f"{SUBJECT}/shard-0.json", f"{SUBJECT}/shard-1.json")
        self.assert_keeps(self.stored("merged.json"), merged, "report")

    def test_each_shrunk_trace_fails_as_it_did(self):
        self.need_the_same_system()
        for failure in self.stored("merged.json")["failures"]:
            [again] = self.ask(1, "replay", failure["trace"])["failures"]
            self.assertEqual(again["property"], failure["property"])

    def test_its_findings_are_read(self):
        folder = {"om": "ozone", "vsst": "pebble", "rocksdb": "rocksdb"}.get(SUBJECT)
        known = f"findings/{folder}" if folder else f"{SUBJECT}/out"
        done = self.run_program("run", "--subject", SUBJECT, "--known", known, "--check")
        self.assertEqual(done.returncode, 0, done.stderr)

    @unittest.skipUnless(SUBJECT == "rocksdb", "the others need their systems")
    def test_its_findings_in_rocksdb_excuse_what_they_did(self):
        self.need_the_same_system()
        folder = "findings/rocksdb"
        report = self.ask(0, "replay", folder, "--known", folder, "--hang-after", "1s")
        before = self.stored("findings.json")["traces"]
        for old, new in zip(before, report["traces"], strict=True):
            if "# repeats: no" not in (self.root / old["trace"]).read_text():
                self.assertEqual("known" in old, "known" in new, old["trace"])

    @unittest.skipUnless(SUBJECT == "om", "it is an adapter for om")
    def test_its_adapter_passes_and_shows_its_bug(self):
        run = ("run", "--against", "examples/python-adapter/toy_store.py", "--seeds", "1..3")
        unchecked = self.ask(0, *run)["unchecked"]
        self.assertNotIn("protocol", [each["property"] for each in unchecked])
        [failure] = self.ask(1, *run, "--bug", "overwrite-leaks", "--shrink-time", "0")["failures"]
        self.assertEqual(failure["property"], "no-leak")


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
