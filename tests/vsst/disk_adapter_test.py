"""An adapter on the harness's disk, as a user meets it.

Usage: disk_adapter_test.py PROGRAM
"""

import ctypes
import errno
import json
import os
import platform
import struct
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

PROGRAM = os.path.abspath(sys.argv.pop(1))
STORE = Path(__file__).resolve().with_name("disk_store.py")
EMPTIED = "put a bytes=30000\nput a bytes=30000\ndelete a\nsettle"


def forbid_seccomp():
    number = {"x86_64": 317, "aarch64": 277}[platform.machine()]
    rules = [(0x20, 0, 0, 0), (0x15, 0, 1, number), (6, 0, 0, 0x50000 | errno.ENOSYS)]
    code = ctypes.create_string_buffer(
        b"".join(struct.pack("HBBI", *rule) for rule in [*rules, (6, 0, 0, 0x7FFF0000)])
    )
    prctl = ctypes.CDLL(None).prctl
    assert prctl(38, 1, 0, 0, 0) == 0
    assert prctl(22, 2, struct.pack("HP", len(rules) + 1, ctypes.addressof(code))) == 0


def requests():
    return [json.loads(line) for line in Path("requests").read_text().splitlines()]


def reasons(report, property_name):
    return [each["reason"] for each in report["unchecked"] if each["property"] == property_name]


class DiskAdapterTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        os.chdir(scratch.name)
        os.mkdir("tmp")

    def against(self, status, *words, style="", before=None, **greeting):
        Path("requests").write_text("")
        paths = {"TMPDIR": os.path.abspath("tmp"), "REQUESTS": os.path.abspath("requests")}
        done = subprocess.run(
            [PROGRAM, *words, "--against", STORE, "--json", "-"],
            env={**os.environ, **paths, "STYLE": style, "GREETING": json.dumps(greeting)},
            preexec_fn=before,
            capture_output=True,
            text=True,
            check=False,
        )
        self.assertEqual(done.returncode, status, done.stderr)
        self.assertEqual(os.listdir("tmp"), [])
        return json.loads(done.stdout) if status < 2 else done.stderr

    def replay(self, status, events, *words, **options):
        Path("t.trace").write_text(f"subject vsst\n{events}\n")
        return self.against(status, "replay", "t.trace", *words, **options)

    def failure(self, events, *words, **options):
        found = self.replay(1, events, *words, **options)["failures"][0]
        return "\n".join([f"{found['property']}: {found['message']}", *found["story"]])

    def test_correct_stores_pass_under_every_fault(self):
        for style in ("remakes", "dsync", "child"):
            with self.subTest(style):
                report = self.against(0, "run", "--seeds", "1..6", "--events", "40", style=style)
                self.assertGreater(report["counts"]["fault"], 0)
                self.assertNotIn("fault", {each["op"] for each in requests()})

    def test_a_crash_may_strike_a_child_at_any_operation(self):
        for after in range(6):
            self.replay(0, f"put a\nfault power-loss after={after}\nput b", style="child")
        report = self.replay(0, "fault kill after=3\nput b", style="child")
        self.assertEqual(report["probes"]["interrupted-request-lost"], 1)

    def test_the_next_process_gets_hello_and_then_restart(self):
        self.replay(0, "set audit=off\ncrash")
        opened, hello, restart = [each for each in requests() if each["op"] != "scan"][-3:]
        self.assertEqual((opened["op"], hello["op"], restart["op"]), ("open", "hello", "restart"))
        self.assertNotEqual(opened["pid"], restart["pid"])
        for member in ("directory", "settings"):
            self.assertEqual(opened[member], restart[member])

    def test_a_kill_keeps_what_a_mapping_holds_and_a_power_loss_does_not(self):
        self.replay(0, "put a\ncrash", style="mapped unsynced")
        self.replay(0, "put a\ncrash power-loss\nput b\ncrash power-loss", style="mapped")
        story = self.failure("put a\ncrash power-loss", style="mapped unsynced")
        self.assertIn("loses data that no sync saved: slots", story)

    def test_the_story_names_the_fault_and_what_it_struck(self):
        story = self.failure("put a\nfault power-loss after=2\nput b", style="lazy-names")
        self.assertIn("a power loss struck at: sync draft", story)
        self.assertIn("loses names that no sync of a directory saved: draft and rows", story)

    def test_a_shrunk_trace_says_whether_it_needs_a_strict_disk(self):
        self.replay(0, "put a\ncrash power-loss keeps=names", style="lazy-names")
        for style, crash in (("lazy-names", ""), ("unsynced", " keeps=names")):
            Path("t.trace").write_text("subject vsst\nput a\nput b\ncrash power-loss\n")
            report = self.against(1, "shrink", "t.trace", style=style)
            self.assertTrue(report["failures"][0]["trace_text"].endswith(f"power-loss{crash}\n"))

    def test_keep_writes_the_directory_out(self):
        self.replay(0, "put a", "--keep", "kept")
        self.assertEqual(Path("kept/rows").read_text(), '{"61": "v1"}')

    def test_a_leak_is_measured_from_the_directory(self):
        self.replay(0, EMPTIED, services=["sweep"])
        self.assertRegex(self.failure(EMPTIED, style="leaky", services=["sweep"]), "no-leak.*old-")
        self.replay(0, EMPTIED, style="leaky", services=["sweep"], **{"spare-bytes": 70000})
        self.assertIn("not measured", reasons(self.replay(0, EMPTIED, style="leaky"), "no-leak")[0])

    def test_an_exit_after_an_error_is_a_finding_only_if_it_promised_to_survive(self):
        report = self.replay(0, "fault io-error\nput a\nget a")
        self.assertIn("counts as a kill", reasons(report, "no-abort")[0])
        self.assertIn("no-abort", self.failure("fault io-error\nput a", can=["survives-errors"]))

    def test_a_call_that_is_not_simulated_is_named_and_never_a_finding(self):
        self.assertIn("symlink on latest", self.replay(3, "put a", style="symlink"))
        self.assertIn("`socket` was made", self.replay(3, "crash", style="socket"))
        self.assertTrue(reasons(self.replay(0, "put a", style="ring"), "io_uring"))

    def test_without_seccomp_it_gives_the_remedy(self):
        self.assertIn("Linux 5.19", self.replay(3, "put a", before=forbid_seccomp))

    def test_it_gets_only_what_it_offers(self):
        offer = {
            "can": ["kill"],
            "lacks": ["delete-range", "backward", "flush", "batch"],
            "services": ["sweep"],
            "settings": {"pages": [4, 1, 9], "mode": ["plain", "packed"]},
        }
        report = self.against(0, "run", "--seeds", "1..12", "--events", "40", **offer)
        seen = requests()
        self.assertEqual({each["service"] for each in seen if each["op"] == "step"}, {"sweep"})
        self.assertNotIn("flush", {each["op"] for each in seen})
        changes = [each["mutations"] for each in seen if each["op"] == "write"]
        self.assertTrue(all(len(change) == 1 and "end" not in change[0] for change in changes))
        pages = {each["settings"]["pages"] for each in seen if each["op"] == "open"}
        self.assertEqual(pages, {"1", "4", "9"})
        self.assertIn("power-loss", reasons(report, "recovers")[0])
        self.replay(0, "set mode=packed\nstep sweep\ncrash power-loss", **offer)
        for line in ("flush", "step compaction", "delete-range a b", "set pages=10"):
            self.assertIn("t.trace:2", self.replay(2, line, **offer))

    def test_a_slow_system_replays_a_finding_only_once_a_seed_needs_it(self):
        os.mkdir("known")
        Path("known/unsynced.trace").write_text(
            "# breaks: recovers\n# trigger: crash power-loss | fault power-loss\n"
            "subject vsst\nput a\ncrash power-loss\n"
        )
        search = ("run", "--seeds", "1..12", "--events", "30", "--known", "known")
        for style, status in (("", "not-needed"), ("unsynced", "fails")):
            report = self.against(0, *search, style=style, slow=True)
            self.assertEqual(report["known"][0]["status"], status)

    def test_a_slow_system_s_failure_still_shrinks_to_its_cause(self):
        noise = "".join(f"put k{number}\nget a\n" for number in range(20))
        Path("t.trace").write_text(f"subject vsst\n{noise}crash power-loss\n")
        report = self.against(1, "shrink", "t.trace", style="unsynced", slow=True)
        self.assertEqual(report["failures"][0]["trace_text"].count("put"), 1)

    def test_a_bad_greeting_names_its_member(self):
        for greeting, words in (
            ({"lacks": "flush"}, "`lacks`"),
            ({"services": ["two words"]}, "service's name"),
            ({"settings": {"pages": []}}, "pages"),
            ({"settings": {"levels": [1]}}, "levels"),
            ({"disk": "yes"}, "`disk`"),
        ):
            self.assertIn(words, self.replay(3, "put a", **greeting))


unittest.main()
