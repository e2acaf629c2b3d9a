"""What only a real process shows: signals, terminals, shells, and others' parsers on our output.

Usage: process_test.py TOY_PROGRAM
"""

import contextlib
import json
import os
import pty
import signal
import subprocess
import time
import unittest
from pathlib import Path
from xml.etree import ElementTree

from scratch import TOY, ScratchTest, toy

NAMES = ['<b>&"x"', "a b", "é/日本", "$(x)", "it's", "]]>"]


def worker_of(parent):
    """Once there is a worker, the parent is ready for signals."""
    while parent.poll() is None:
        for status in Path("/proc").glob("[0-9]*/status"):
            with contextlib.suppress(OSError):
                if f"PPid:\t{parent.pid}\n".encode() in status.read_bytes():
                    return int(status.parent.name)
        time.sleep(0.01)
    raise AssertionError("the run ended without a worker")


def on_terminal(words, **environment):
    ours, theirs = pty.openpty()
    environment = {**os.environ, "TERM": "xterm", "NO_COLOR": "", **environment}
    output = b""
    with subprocess.Popen([TOY, *words], stdout=theirs, stderr=theirs, env=environment):
        os.close(theirs)
        with contextlib.suppress(OSError):
            while chunk := os.read(ours, 4096):
                output += chunk
    os.close(ours)
    return output.decode()


class ProcessTest(ScratchTest):
    def test_awkward_names_stay_text_in_json_and_junit(self):
        for name in NAMES:
            quoted = name.replace('"', '\\"')
            Path("t.trace").write_text(f'subject bare\nbug every-put\nput "b/{quoted}"', "utf-8")
            done = toy("replay", "t.trace", "--json", "-", "--junit", "r.xml")
            failure = json.loads(done.stdout)["failures"][0]
            self.assertEqual(failure["message"], f"no room for b/{name}")
            self.assertIn(name, failure["trace_text"])
            self.assertIn(name, done.stderr)
            element = ElementTree.parse("r.xml").find("testsuite/testcase/failure")
            self.assertEqual(element.get("message"), failure["message"])
            self.assertIn(f"It was b/{name}", element.text)

    def test_bytes_that_xml_and_json_cannot_hold_are_escaped(self):
        Path("t.trace").write_text('subject bare\nbug every-put\nput "b/\\x00\\x1b\\xff\\n"')
        done = toy("replay", "t.trace", "--json", "-", "--junit", "r.xml")
        expected = r"no room for b/\x00\x1b\xff\x0a"
        self.assertEqual(json.loads(done.stdout)["failures"][0]["message"], expected)
        self.assertEqual(ElementTree.parse("r.xml").find(".//failure").get("message"), expected)
        self.assertNotIn("\x1b", done.stderr)

    def test_a_shell_reads_the_printed_commands_back(self):
        for name in NAMES + ["-dash", "tab\t'\\"]:
            done = toy("run", "--bug", "aborts", f"--out={name}", f"--set=label={name}", "--json=-")
            first = json.loads(done.stdout)
            for field in "command", "seed_command":
                command = first["failures"][0][field]
                self.assertIn(command, done.stderr)
                again = subprocess.run(
                    ["bash", "-c", command + " --json -"], capture_output=True, check=False
                )
                self.assertEqual(again.returncode, 1, again.stderr)
            self.assertEqual(json.loads(again.stdout)["options"]["set"], first["options"]["set"])

    def test_an_interrupted_run_writes_a_partial_report(self):
        for number in signal.SIGINT, signal.SIGTERM:
            words = [TOY, "run", "--time", "1h", "--jobs", "2", "--json", "-", "--junit", "r.xml"]
            pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
            with subprocess.Popen(words, start_new_session=True, **pipes) as run:
                worker_of(run)
                os.killpg(run.pid, number)
                output, text = run.communicate()
            report = json.loads(output)
            self.assertEqual(run.returncode, 128 + number)
            self.assertEqual((report["partial"], report["failures"]), (True, []))
            self.assertEqual(report["events"], 200 * report["seeds"])
            self.assertIn(b"PARTIAL", text)
            self.assertEqual(ElementTree.parse("r.xml").find(".//error").get("type"), "partial")

    def test_a_worker_that_gets_no_processor_is_not_a_hang(self):
        words = [TOY, "run", "--time", "1s", "--hang-after", "200ms"]
        with subprocess.Popen(words, stdout=subprocess.DEVNULL) as run:
            worker = worker_of(run)
            os.kill(worker, signal.SIGSTOP)
            time.sleep(0.8)
            os.kill(worker, signal.SIGCONT)
        self.assertEqual(run.returncode, 0)

    def test_a_failure_that_does_not_come_back_is_the_harness_failing(self):
        done = toy("run", "--bug", "fails-once")
        self.assertEqual(done.returncode, 3)
        self.assertIn("held on a replay", done.stdout)

    def test_in_process_an_abort_ends_the_program_itself(self):
        Path("t.trace").write_text("bug aborts\npin p\nunpin p\n")
        self.assertEqual(toy("replay", "t.trace").returncode, 1)
        self.assertEqual(toy("replay", "t.trace", "--in-process").returncode, -signal.SIGABRT)
        self.assertEqual(toy("replay", "t.trace", "--stop-at", "2").returncode, -signal.SIGTRAP)
        self.assertIn("from 1 to 2", toy("replay", "t.trace", "--stop-at", "3").stderr)

    def test_colour_and_progress_only_on_a_terminal(self):
        shown = on_terminal(["run", "--time", "0.4"])
        self.assertIn("\x1b[1;32mok", shown)
        self.assertRegex(shown, r"\rtoy: \d+ seeds")
        self.assertNotIn("\x1b", on_terminal(["run", "--time", "0.3"], NO_COLOR="1"))
        piped = toy("run", "--time", "0.3")
        self.assertNotIn("\x1b", piped.stdout)
        self.assertEqual(piped.stderr, "")


unittest.main()
