"""What the tests of released reports share."""

import unittest


class ReportTest(unittest.TestCase):
    def assert_keeps(self, old, new, path):
        """Objects may have gained fields."""
        if isinstance(old, dict):
            for key, value in old.items():
                self.assertIn(key, new, path)
                self.assert_keeps(value, new[key], f"{path}.{key}")
        elif isinstance(old, list):
            for index, pair in enumerate(zip(old, new, strict=True)):
                self.assert_keeps(*pair, f"{path}[{index}]")
        else:
            self.assertEqual(old, new, path)
