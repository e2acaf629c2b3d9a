"""No output is lost to another, to a kill, or to silence.

Usage: outputs_test.py TOY_PROGRAM
"""

import json
import os
import resource
import subprocess
import unittest
from pathlib import Path
from xml.etree import ElementTree

from scratch import TOY, ScratchTest, toy, wait_until

REPORTS = ("--json", "r.json", "--junit", "r.xml")


def with_files_up_to(size, *words):
    return toy(*words, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)))


def report():
    return json.loads(Path("r.json").read_text())


class OutputsTest(ScratchTest):
    def start(self, *words):
        run = subprocess.Popen([TOY, *words], stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        self.addCleanup(run.communicate)
        self.addCleanup(run.kill)
        return run

    def test_a_picture_too_large_loses_nothing_else(self):
        toy("run", "--seed", "1", *REPORTS)
        done = with_files_up_to(7000, "run", "--bug", "frees-pinned", *REPORTS)
        self.assertEqual(done.returncode, 1)
        self.assertIn("p still holds b/k.", done.stdout)
        self.assertIn("no picture", done.stderr)
        self.assertEqual(report()["failures"][0]["picture"], "")
        self.assertIsNotNone(ElementTree.parse("r.xml").find(".//failure"))
        self.assertEqual({path.suffix for path in Path("reclaimsim-out").iterdir()}, {".trace"})

    def test_what_cannot_be_written_whole_leaves_no_piece_and_no_older_verdict(self):
        toy("run", "--seed", "1", *REPORTS)
        done = with_files_up_to(20, "run", "--bug", "frees-pinned", *REPORTS)
        self.assertEqual(done.returncode, 2)
        self.assertIn("p still holds b/k.", done.stdout)
        self.assertIn("cannot write r.json: File too large", done.stderr)
        self.assertEqual([path for path in Path().rglob("*") if path.is_file()], [])

    def test_the_json_tells_of_another_output_that_failed(self):
        done = toy("run", "--seed", "1", "--junit", "/dev/full", "--json", "r.json")
        self.assertEqual((done.returncode, report()["ok"]), (2, False))
        self.assertIn("No space left", report()["unwritten"][0])

    def test_a_closed_pipe_loses_no_report(self):
        reader, writer = os.pipe()
        os.close(reader)
        done = subprocess.run([TOY, "run", "--bug", "leaks", *REPORTS], stdout=writer, check=False)
        os.close(writer)
        self.assertEqual((done.returncode, report()["ok"]), (1, False))
        self.assertIsNotNone(ElementTree.parse("r.xml").find(".//failure"))

    def test_the_failure_is_out_before_shrinking(self):
        run = self.start("run", "--bug", "blocks", "--seed", "2", "--hang-after", "3", *REPORTS)
        self.assertIn(b"Seed 2 breaks no-hang", run.stdout.readline())
        wait_until(Path("r.xml").exists)
        run.kill()
        failure = report()["failures"][0]
        self.assertEqual((failure["minimal"], failure["trace"]), (False, failure["full_trace"]))

    def test_a_killed_run_leaves_no_older_verdict(self):
        toy("run", "--seed", "1", *REPORTS)
        toy("run", "--set", "grase=1", *REPORTS)
        self.assertTrue(report()["ok"])
        self.start("run", "--time", "1h", *REPORTS)
        wait_until(lambda: not any(Path().iterdir()))

    def test_a_piped_command_is_never_silent_for_long(self):
        Path("long.trace").write_text("subject mishaps\nsleep 60000 progress=yes")
        hang = ("--bug", "blocks", "--seed", "2", "--hang-after")
        runs = {
            b"toy: 0 seeds": self.start("run", *hang, "1h"),
            b"replaying long.trace": self.start("replay", "long.trace"),
            b"shrinking no-hang": self.start("run", *hang, "4"),
        }
        for doing, run in runs.items():
            # A busy machine may still be at an earlier stage for a line or two.
            line = next(line for line in run.stderr if doing in line)
            self.assertRegex(line, rb"^[ -~]+, \d+ s\n$")


unittest.main()
