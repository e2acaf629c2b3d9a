"""The launcher reads the queue of the cluster that gets its jobs, however that is named.

Usage: slurm_cluster_test.py TOY_PROGRAM
"""

import os
import subprocess
import unittest
from pathlib import Path

from scratch import TOY, ScratchTest

LAUNCHER = Path(__file__).resolve().parents[2] / "sim/cli/reclaimsim-slurm"


class ClusterTest(ScratchTest):
    def cluster_asked(self, options):
        # It fails, so the launcher stops before it submits anything.
        Path("squeue").write_text('#!/bin/sh\necho "$SLURM_CLUSTERS" >asked\nexit 1\n')
        Path("squeue").chmod(0o755)
        words = [word for option in options for word in ("--sbatch", option)]
        done = subprocess.run(
            [LAUNCHER, "--program", TOY, *words, "out", "2", "--seeds", "1..2"],
            env={"PATH": f"{Path.cwd()}:{os.environ['PATH']}"},
            capture_output=True,
            check=False,
        )
        self.assertEqual(done.returncode, 3, done.stderr)
        return Path("asked").read_text().strip()

    def test_every_spelling_names_the_cluster(self):
        for spelling in (
            "-Mfar",
            "-M far",
            "--cluster=far",
            "--cluster far",
            "--clusters=far",
            "-Mnear --clusters far",
        ):
            self.assertEqual(self.cluster_asked(spelling.split()), "far", spelling)

    def test_another_option_names_none(self):
        self.assertEqual(self.cluster_asked(["--cluster-constraint=fast"]), "")


unittest.main()
