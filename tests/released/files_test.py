"""Usage: files_test.py PROGRAM SUBJECT. The traces and reports that the first release wrote."""

import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from report_case import ReportTest

HERE = Path(__file__).resolve().parent
PROGRAM, SUBJECT = sys.argv[1:]
REPORTS = HERE / "reports" / SUBJECT
# The release refused an hsync of no blocks, which Ozone accepts.
CORRECTED = {("om-seed-1.trace", 543): "ok", ("om-seed-1.trace", 570): "ok"}


def count_in(reply):
    return int(reply.removesuffix(" found"))


class ReleasedFilesTest(ReportTest):
    def ask(self, status, *words):
        done = subprocess.run([PROGRAM, *words, "--json", "-"], capture_output=True, text=True)
        self.assertEqual(done.returncode, status, done.stderr[-2000:])
        return json.loads(done.stdout)

    def test_each_event_gets_the_same_reply(self):
        traces = sorted(HERE.glob(f"traces/{SUBJECT}-*.trace"))
        self.assertTrue(traces)
        for trace in traces:
            steps = self.ask(0, "replay", trace)["steps"]
            replies = trace.with_suffix(".replies").read_text().splitlines()
            for number, (step, reply) in enumerate(zip(steps, replies, strict=True), 1):
                where = f"{trace.name}, event {number}: {step['event']}"
                if " max=" in step["event"] and reply.endswith(" found"):
                    # The release was wrong here: it counted only a listing's last page.
                    self.assertGreaterEqual(count_in(step["reply"]), count_in(reply), where)
                else:
                    expected = CORRECTED.get((trace.name, number), reply)
                    self.assertEqual(step["reply"], expected, where)

    def test_shards_merge_to_the_same_report(self):
        merged = self.ask(1, "merge", REPORTS / "shard-0.json", REPORTS / "shard-1.json")
        self.assert_keeps(json.loads((REPORTS / "merged.json").read_text()), merged, "report")

    def test_each_shrunk_trace_breaks_the_same_property(self):
        shards = [json.loads((REPORTS / f"shard-{index}.json").read_text()) for index in (0, 1)]
        for shard in shards:
            [failure] = shard["failures"]
            with tempfile.NamedTemporaryFile("w", suffix=".trace") as trace:
                print(failure["trace_text"], file=trace, flush=True)
                [again] = self.ask(1, "replay", trace.name)["failures"]
                self.assertEqual(again["property"], failure["property"])
                self.ask(0, "replay", trace.name, "--bug", "none")


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
