#!/usr/bin/env python3
"""An adapter for the subject `relay`, which misbehaves as each request, or MOCK, tells it to."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

MODE = os.environ.get("MOCK", "")
GREETING = {"protocol": 1, "subject": "relay", "system": "Mock", "release": "1.2", "can": []}


def record(name, line):
    with open(name, "a") as file:
        print(line, file=file)
    return len(Path(name).read_text().splitlines())


def answer(op, worlds):
    if op == "hello":
        return GREETING | json.loads(os.environ.get("GREETING", "{}"))
    if op == "die" or (op == "open" and MODE == "opens-once" and worlds > 1) or MODE == "no-open":
        sys.exit("last words")
    if op == "panic":
        sys.exit("panic: no such level\n" + "goroutine 7\n" * 2000)
    if op in ("hang", "spawn"):
        Path(os.environ["TMPDIR"], "left").write_text("behind")
        record("pids", subprocess.Popen(["sleep", "600"], start_new_session=True).pid)
    if op == "hang":
        time.sleep(600)
    if op == "chatter":
        print("a line of log")
    if op == "log-json":
        print(json.dumps({"level": "info", "reply": "wrong"}), flush=True)
        time.sleep(0.3)
    wrong = op == "flaky" and record("flakes", "") % 2 == 1
    wrong = wrong or (op == "ping" and MODE == "leaks-state" and worlds > 1)
    return {
        "crash": {"crash": "NullPointerException\n\tat Store.put"},
        "error": {"error": "I am confused"},
        "mistype": {"reply": 7},
        "array": [],
        "no-crash": {"reply": "fine", "crash": None, "error": None},
        "unset-crash": {"reply": "fine", "crash": ""},
        "bare-crash": {"crash": ""},
        "odd-crash": {"crash": 7},
        "brackets": {"reply": '"' + "[" * 1000},
    }.get(op, {"reply": "wrong" if wrong else "fine"})


def main():
    record("pids", os.getpid())
    if MODE == "mute":
        time.sleep(600)
    if MODE == "slow-start":
        time.sleep(0.5)
    worlds = 0
    for line in sys.stdin:
        op = json.loads(line)["op"]
        worlds += op == "open"
        print("serving", op, file=sys.stderr, flush=True)
        if op == "deep" or MODE == "deep":
            text = '{"a":' + "[" * 200_000 + "]" * 200_000 + "}"
        elif op == "unclosed":
            text = "[" * (60 << 20)
        elif op == "wide":
            text = '{"a":[' + "{}," * (10 << 20) + "0]}"
        else:
            text = json.dumps(answer(op, worlds))
        print(text, end="\r\n\r\n", flush=True)


main()
