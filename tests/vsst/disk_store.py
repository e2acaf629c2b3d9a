#!/usr/bin/env python3
"""A store on the harness's disk that keeps its rows in the way that the variable STYLE names.

GREETING adds to its greeting, and each request is appended to the file REQUESTS.
"""

import ctypes
import fcntl
import json
import mmap
import os
import subprocess
import sys
import threading
import zlib
from pathlib import Path

STYLE = os.environ["STYLE"].split()
SLOT_BYTES = 1 << 16


def sync_names(directory):
    descriptor = os.open(directory, os.O_RDONLY)
    os.fsync(descriptor)
    os.close(descriptor)


def write_file(path, text):
    flags = os.O_WRONLY | os.O_CREAT | os.O_TRUNC | (os.O_DSYNC if "dsync" in STYLE else 0)
    descriptor = os.open(path, flags)
    try:
        os.write(descriptor, text.encode())
        if "dsync" not in STYLE and "unsynced" not in STYLE:
            os.fsync(descriptor)
    finally:
        os.close(descriptor)


class Renamed:
    """Writes all rows to a new file, and renames that."""

    def __init__(self, directory):
        self.path = directory / "rows"
        self.lock = os.open(directory, os.O_RDONLY)
        fcntl.flock(self.lock, fcntl.LOCK_EX | fcntl.LOCK_NB)

    def close(self):
        os.close(self.lock)

    def load(self):
        return self.path.read_text() if self.path.exists() else ""

    def save(self, text):
        draft = self.path.with_name("draft")
        if "child" in STYLE:
            script = "cat >draft && sync draft && mv draft rows && sync ."
            subprocess.run(script, input=text, cwd=draft.parent, text=True, shell=True, check=True)
            return
        write_file(draft, text)
        if "leaky" in STYLE:
            os.link(draft, self.path.with_name(f"old-{len(os.listdir(draft.parent))}"))
        if "symlink" in STYLE:
            os.symlink(draft, self.path.with_name("latest"))
        draft.replace(self.path)
        if "lazy-names" not in STYLE:
            sync_names(draft.parent)


class Mapped:
    """Stores all rows in the next slot of a large mapped file."""

    def __init__(self, directory):
        descriptor = os.open(directory / "slots", os.O_RDWR | os.O_CREAT)
        os.ftruncate(descriptor, 1 << 30)
        os.fsync(descriptor)
        sync_names(directory)
        self.memory = mmap.mmap(descriptor, 0)
        os.close(descriptor)
        self.next = 0

    def close(self):
        self.memory.close()

    def load(self):
        text = ""
        while True:
            start = self.next * SLOT_BYTES
            slot = self.memory[start : self.memory.find(b"\0", start)]
            if not slot or slot[:8] != b"%08x" % zlib.crc32(slot[8:]):
                return text
            text = slot[8:].decode()
            self.next += 1

    def save(self, text):
        slot = b"%08x%s\0" % (zlib.crc32(text.encode()), text.encode())
        self.memory[self.next * SLOT_BYTES : self.next * SLOT_BYTES + len(slot)] = slot
        self.next += 1
        if "unsynced" not in STYLE:
            self.memory.flush()


def on_a_thread(work):
    errors = []
    threading.excepthook = lambda caught: errors.append(caught.exc_value)
    thread = threading.Thread(target=work)
    thread.start()
    thread.join()
    if errors:
        raise errors[0]


def as_bytes(text):
    return text.encode() if isinstance(text, str) else bytes(text)


def main():
    files, rows = None, {}
    for line in sys.stdin:
        request = json.loads(line)
        with open(os.environ["REQUESTS"], "a", encoding="utf-8") as log:
            print(json.dumps(request | {"pid": os.getpid()}), file=log)
        answer = {}
        match request["op"]:
            case "hello":
                answer = {"protocol": 1, "subject": "vsst", "system": "Mock", "release": "1"}
                answer |= {"disk": True, "can": [], "lacks": ["delete-range", "backward"]}
                answer |= json.loads(os.environ["GREETING"])
            case "open" | "restart":
                directory = Path(request["directory"])
                if files:
                    files.close()
                if "remakes" in STYLE and request["op"] == "open":
                    directory.rmdir()
                    directory.mkdir()
                if "ring" in STYLE:
                    assert ctypes.CDLL(None).syscall(425, 1, bytes(120)) == -1
                if "socket" in STYLE:
                    bind = "import socket; socket.socket(socket.AF_UNIX).bind('socket')"
                    subprocess.run([sys.executable, "-c", bind], cwd=directory, check=True)
                files = (Mapped if "mapped" in STYLE else Renamed)(directory)
                rows = json.loads(files.load() or "{}")
            case "write":
                for each in request["mutations"]:
                    rows[as_bytes(each["key"]).hex()] = each.get("value")
                rows = {key: value for key, value in rows.items() if value is not None}
                on_a_thread(lambda files=files, rows=rows: files.save(json.dumps(rows)))
            case "get":
                answer["values"] = [rows.get(as_bytes(key).hex()) for key in request["keys"]]
            case "scan":
                start, end = as_bytes(request["from"]), request.get("to")
                answer["rows"] = [
                    (list(key), rows[key.hex()])
                    for key in sorted(map(bytes.fromhex, rows))
                    if key >= start and (end is None or key < as_bytes(end))
                ]
        print(json.dumps(answer), flush=True)


main()
