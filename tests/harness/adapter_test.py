"""The harness's side of the adapter protocol, against a mock that misbehaves.

Usage: adapter_test.py TOY_PROGRAM
"""

import json
import os
import subprocess
import unittest
from pathlib import Path

from scratch import TOY, ScratchTest, toy, wait_until

MOCK = str(Path(__file__).resolve().with_name("mock_adapter.py"))


def started():
    return Path("pids").read_text().split() if Path("pids").exists() else []


def left_behind():
    return [pid for pid in started() if Path("/proc", pid).exists()] + os.listdir("tmp")


class AdapterTest(ScratchTest):
    def setUp(self):
        super().setUp()
        os.mkdir("tmp")
        self.environment = {**os.environ, "TMPDIR": os.path.abspath("tmp")}

    def against(self, status, *words, program=MOCK, mode="", **greeting):
        environment = {**self.environment, "MOCK": mode, "GREETING": json.dumps(greeting)}
        done = toy(*words, "--against", program, "--json", "-", env=environment)
        self.assertEqual(done.returncode, status, done.stderr)
        self.assertEqual(left_behind(), [])
        return json.loads(done.stdout) if done.stdout else done.stderr

    def send(self, status, *ops, command=("replay",), **greeting):
        Path("t.trace").write_text("".join(f"send {op}\n" for op in ops))
        return self.against(status, *command, "t.trace", **greeting)

    def test_one_process_serves_many_seeds_unless_it_asks_not_to(self):
        words = ("run", "--seeds", "1..6", "--rerun-every", "0")
        report = self.against(0, *words)
        self.assertEqual((report["subject"], report["system"]), ("relay", "Mock 1.2"))
        self.assertEqual(len(started()), 1 + 1)  # the first only says hello
        self.against(0, *words, worlds=2)
        self.assertEqual(len(started()), 2 + 1 + 3)

    def test_a_process_that_cannot_open_another_world_is_replaced(self):
        self.assertEqual(self.against(0, "run", "--seeds", "1..3", mode="opens-once")["seeds"], 3)

    def test_the_systems_crash_or_hang_is_a_finding(self):
        for op, words in {
            "crash": ("no-abort", "NullPointerException", "at Store.put"),
            "bare-crash": ("no-abort", "the system crashed"),
            "die": ("no-abort", "exited with status 1", "last words"),
            "panic": ("no-abort", "exited with status 1: panic: no such level"),
            "hang": ("no-hang", "was blocked", "serving hang"),
        }.items():
            report = self.send(1, "ping", op, command=("replay", "--hang-after", "1"))
            for word in words:
                self.assertIn(word, json.dumps(report["failures"][0]))

    def test_a_failure_is_shrunk_and_saved_with_the_system_but_not_the_program(self):
        failure = self.send(1, "spawn", "ping", "crash", command=("shrink",))["failures"][0]
        saved = Path(failure["trace"]).read_text()
        self.assertEqual(failure["events"], 1)
        self.assertIn("on Mock 1.2", saved)
        self.assertNotIn("mock_adapter", saved)
        self.assertIn(f"--against {MOCK}", failure["command"])

    def test_the_adapters_own_fault_is_exit_3_with_its_log(self):
        for op, cause in {
            "error": "I am confused",
            "mistype": "must be string, but is number, in `reply`",
            "unset-crash": "`crash` is empty",
            "odd-crash": "`crash` must be a string",
            "deep": "nested more than 200 deep",
            "unclosed": "nested more than 200 deep",
            "wide": "more than 8000000 values",
            "log-json": "a log belongs on standard error",
            "array": "not a JSON object",
            "chatter": "a log belongs on standard error",
        }.items():
            report = self.send(3, "ping", op)
            self.assertEqual(report["failures"], [])
            self.assertIn(cause, report["errors"][0])
            self.assertIn(f"serving {op}", report["errors"][0])

    def test_null_is_no_alarm_and_brackets_in_a_string_are_no_nesting(self):
        self.send(0, "no-crash", "brackets", bugs=None, worlds=None)

    def test_an_adapter_that_does_not_start_is_exit_3(self):
        for options, cause in (
            ({"program": "./absent"}, "No such file"),
            ({"mode": "no-open"}, "last words"),
            ({"mode": "deep"}, "nested more than 200 deep"),
            ({"mode": "mute"}, "no answer in time"),
            ({"protocol": 2}, "it speaks protocol 2"),
            ({"subject": "rely"}, "did you mean 'relay'"),
            ({"can": "all"}, "`can` must be an array"),
        ):
            report = self.against(3, "run", "--hang-after", "1", **options)
            self.assertIn(cause, report["errors"][0])

    def test_the_time_of_a_replay_includes_its_start(self):
        report = self.send(0, "ping", mode="slow-start")
        self.assertGreaterEqual(report["seconds"], 2 * 0.5)  # one process says hello, one serves

    def test_a_trace_that_needs_more_is_refused_with_its_line(self):
        self.assertIn("t.trace:2: ", self.send(2, "ping", "fly"))
        self.send(0, "ping", "fly", can=["fly"])
        Path("t.trace").write_text("subject toy\nput b/k")
        self.assertIn("adapter is one for relay", self.against(2, "replay", "t.trace"))
        self.assertIn("adapter is one for relay", self.against(2, "run", "--subject", "toy"))

    def test_says_why_a_finding_does_not_fail_here(self):
        os.mkdir("known")
        Path("known/cannot-run.trace").write_text("subject relay\nsend fly")
        Path("known/later-release.trace").write_text("# On 1.10: fails.\nsubject relay\nsend a")
        Path("known/passes.trace").write_text("# On 1.1: fails.\nsubject relay\nsend a")
        known = self.against(0, "run", "--seed", "1", "--known", "known")["known"]
        statuses = [each["status"] for each in known]
        self.assertEqual(statuses, ["cannot-run", "later-release", "passes"])

    def test_a_failure_is_confirmed_on_a_fresh_process(self):
        words = ("run", "--seeds", "1..3", "--rerun-every", "0")
        report = self.against(3, *words, mode="leaks-state")
        self.assertIn("held on a replay", report["errors"][0])
        self.assertEqual(report["failures"][0]["seed"], 2)

    def test_says_how_often_a_failure_came_back(self):
        command = ("shrink", "--shrink-time", "0")
        failure = self.send(1, "flaky", command=command, repeats=False)["failures"][0]
        self.assertEqual((failure["came_back"], failure["tries"]), (2, 5))

    def test_a_hang_is_shrunk_and_confirmed_once(self):
        command = ("shrink", "--hang-after", "2")
        failure = self.send(1, "ping", "hang", command=command, repeats=False)["failures"][0]
        self.assertEqual((failure["events"], failure["came_back"], failure["tries"]), (1, 1, 1))

    def test_nothing_is_left_behind_even_when_the_harness_is_killed(self):
        Path("t.trace").write_text("send hang")
        words = [TOY, "replay", "t.trace", "--against", MOCK, "--hang-after", "1h"]
        with subprocess.Popen(words, env=self.environment) as run:
            wait_until(lambda: len(started()) == 3)
            self.assertNotEqual(left_behind(), [])
            run.kill()
        wait_until(lambda: not left_behind())


unittest.main()
