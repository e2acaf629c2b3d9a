"""Usage: listed_test.py PROGRAM

`findings` lists all that come with the program, with no adapter at hand.
"""

import json
import subprocess
import sys

done = subprocess.run([sys.argv[1], "findings", "--json", "-"], capture_output=True, check=False)
assert done.returncode == 0, done.stderr
findings = json.loads(done.stdout)
for finding in findings:
    assert finding["effect"] and finding["summary"], finding
    assert "avoided:" not in json.dumps(finding), finding
loses_data = [finding["effect"] == "data loss" for finding in findings]
assert loses_data == sorted(loses_data, reverse=True)
