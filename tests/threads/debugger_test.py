"""`replay --in-process` and `--stop-at` on a trace with threads, also under a real debugger.

Usage: debugger_test.py THREADED_PROGRAM
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

PROGRAM = os.path.abspath(sys.argv.pop(1))


def run(*words):
    return subprocess.run(words, capture_output=True, text=True, check=False, timeout=100)


class DebuggerTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        os.chdir(scratch.name)

    def test_a_failure_is_the_same_in_this_process(self):
        search = run(PROGRAM, "run", "--subject", "accounts", "--bug", "planted", "--json", "-")
        trace = json.loads(search.stdout)["failures"][0]["trace"]
        self.assertIn("pause-thread", Path(trace).read_text())
        forked, direct = (
            json.loads(run(PROGRAM, "replay", trace, "--json", "-", *more).stdout)
            for more in ([], ["--in-process"])
        )
        self.assertEqual(direct["digest"], forked["digest"])
        self.assertEqual(direct["steps"], forked["steps"])
        self.assertEqual(direct["failures"][0]["message"], forked["failures"][0]["message"])

    @unittest.skipUnless(shutil.which("gdb"), "needs gdb")
    def test_a_debugger_stops_before_the_event_and_the_run_goes_on(self):
        Path("t.trace").write_text("subject accounts\ndeposit\nwithdraw\ndeposit\nsettle\n")
        # After the trap, the breakpoint is hit by events 2 and 3 alone.
        commands = ["run", "rbreak ^threaded::SmallWorld::apply", *["continue"] * 3]
        script = [word for command in commands for word in ("-ex", command)]
        replay = [PROGRAM, "replay", "t.trace", "--stop-at", "2"]
        session = run("gdb", "-nx", "-batch", *script, "--args", *replay)
        if "ptrace" in session.stderr:
            self.skipTest("this machine lets no debugger attach")
        self.assertIn("SIGTRAP", session.stdout)
        self.assertEqual(session.stdout.count("hit Breakpoint"), 2, session.stdout)
        self.assertIn("exited normally", session.stdout)


unittest.main()
