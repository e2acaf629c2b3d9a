"""What the tests of the toy program share. Its path is their first argument."""

import os
import subprocess
import sys
import tempfile
import time
import unittest

TOY = os.path.abspath(sys.argv.pop(1))


def toy(*words, **options):
    return subprocess.run(
        [TOY, *words], capture_output=True, encoding="utf-8", check=False, **options
    )


def wait_until(holds):
    deadline = time.monotonic() + 120
    while not holds():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)


class ScratchTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        os.chdir(scratch.name)
