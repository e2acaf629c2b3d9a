"""The build notes its commit, and whether the sources differ from it.

Usage: identity_test.py CMAKE
"""

import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

CMAKE = sys.argv.pop(1)
SCRIPT = Path(__file__).resolve().parents[2] / "sim/report/identity.cmake"


class IdentityTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.root = Path(scratch.name)

    def git(self, *words):
        settings = ["-c", "user.name=test", "-c", "user.email=test@invalid"]
        return subprocess.check_output(["git", *settings, *words], cwd=self.root, text=True)

    def identity(self, root):
        output = self.root / "identity.inc"
        values = [f"-DROOT={root}", "-DVERSION=1.0", f"-DOUTPUT={output}"]
        subprocess.run([CMAKE, *values, "-P", SCRIPT], check=True)
        return output.read_text().strip()

    def test_without_git_the_commit_is_unknown(self):
        self.assertEqual(self.identity(self.root), '"1.0", "", false')

    @unittest.skipUnless(shutil.which("git"), "git is not installed")
    def test_follows_commits_and_edits(self):
        self.git("init", "--quiet")
        (self.root / "a.cc").write_text("1")
        self.git("add", "a.cc")
        self.git("commit", "--quiet", "--message", "One")
        commit = self.git("rev-parse", "HEAD")[:12]
        (self.root / "report.json").write_text("{}")
        self.assertEqual(self.identity(self.root), f'"1.0", "{commit}", false')
        for edited in "b.cc", "a.cc":
            (self.root / edited).write_text("2")
            self.assertEqual(self.identity(self.root), f'"1.0", "{commit}", true')
            (self.root / edited).unlink()
        (self.root / "vendored").mkdir()
        self.assertEqual(self.identity(self.root / "vendored"), '"1.0", "", false')


unittest.main()
