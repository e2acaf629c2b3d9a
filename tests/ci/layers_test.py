"""Each rule of .ci/layers, on a small tree that breaks only that rule."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

LAYERS = Path(__file__).resolve().parents[2] / ".ci/layers"

# Each file, with what it includes.
SOUND_TREE = {
    "model/om/a.h": "",
    "model/log/a.h": "",
    "impl/store/a.h": "",
    "impl/store/a.cc": "impl/store/a.h impl/store/b.h",
    "impl/store/b.h": "",
    "impl/om/base/a.h": "impl/store/a.h",
    "impl/om/multipart/a.h": "impl/om/base/a.h",
    "impl/om/snapshots/a.h": "impl/om/base/a.h",
    "sim/include/reclaimsim/a.h": "",
    "sim/trace/a.h": "reclaimsim/a.h",
    "sim/cli/a.h": "",
    "sim/cli/b.cc": "sim/trace/a.h",
    "properties/om/target/a.h": "model/om/a.h reclaimsim/a.h",
    "properties/om/world/a.h": "",
    "properties/om/own/a.h": "properties/om/world/a.h impl/om/base/a.h",
    "properties/om/subject.h": "",
    "properties/om/subject.cc": "properties/om/own/a.h",
}

# One more file, what it includes, and the complaint.
BREACHES = [
    ("model/om/x.h", "impl/store/a.h", "model/om/x.h:1: includes impl/store/a.h, but a model"),
    ("model/om/x.h", "model/log/a.h", "a model includes nothing else"),
    ("model/om/x.h", "rocksdb/db.h", "neither RocksDB nor protobuf"),
    ("impl/store/x.h", "model/om/a.h", "impl/ includes only impl/"),
    ("impl/store/x.h", "reclaimsim/a.h", "impl/ includes only impl/"),
    ("sim/cli/x.h", "impl/store/a.h", "sim/ includes only sim/"),
    ("sim/include/reclaimsim/x.h", "sim/trace/a.h", "only public headers"),
    ("impl/om/base/x.h", "impl/om/snapshots/a.h", "base/ includes only the layers below"),
    ("impl/om/snapshots/x.h", "impl/om/multipart/a.h", "snapshots/ includes only the layers"),
    ("impl/om/x.h", "", "impl/om/x.h: is in no layer"),
    ("properties/om/misc/x.h", "", "is in no layer"),
    ("properties/om/checks/x.h", "properties/om/world/a.h", "checks/ includes only the layers"),
    ("properties/om/checks/x.h", "../world/a.h", "checks/ includes only the layers"),
    ("properties/om/checks/x.h", "properties/om/subject.h", "checks/ includes only the layers"),
    ("properties/om/checks/x.h", "impl/om/base/a.h", "only own/ includes impl/"),
    ("properties/om/checks/x.h", "sim/trace/a.h", "the harness's public headers"),
    ("properties/om/checks/x.h", "model/log/a.h", "only its own model"),
    ("sim/trace/x.cc", "sim/cli/a.h", "\n  sim/trace/x.cc:1: includes sim/cli/a.h"),
    ("impl/store/b.cc", "impl/store/a.h", "\n  impl/store/a.cc:2: includes impl/store/b.h"),
]


def check(tree):
    with tempfile.TemporaryDirectory() as root:
        for name, includes in tree.items():
            path = Path(root, name)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text("".join(f'#include "{each}"\n' for each in includes.split()))
        return subprocess.run([sys.executable, LAYERS, root], capture_output=True, text=True)


class LayersTest(unittest.TestCase):
    def test_a_sound_tree_passes(self):
        done = check(SOUND_TREE)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)

    def test_an_empty_tree_fails(self):
        self.assertIn("no sources", check({}).stderr)

    def test_each_breach_fails(self):
        for name, includes, complaint in BREACHES:
            with self.subTest(name=name, includes=includes):
                done = check(SOUND_TREE | {name: includes})
                self.assertEqual(done.returncode, 1)
                self.assertIn(complaint, done.stdout)


if __name__ == "__main__":
    unittest.main()
