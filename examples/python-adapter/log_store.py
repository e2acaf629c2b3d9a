#!/usr/bin/env python3
"""A key-value store in one log file, and its adapter. docs/key-value-adapters.md has the protocol.

It has no code for faults: with `"disk": true`, the harness makes them under its ordinary files.

    reclaimsim run --against log_store.py                      # passes
    reclaimsim run --against log_store.py --bug missing-sync   # loses a write
"""

import json
import os
import struct
import sys
import zlib
from pathlib import Path
from typing import Any

Json = dict[str, Any]
Change = list[tuple[bytes, bytes | None]]

HEADER = struct.Struct("<II")  # a record's length and checksum


def encode_record(change: Change) -> bytes:
    pairs = [
        (key.decode("latin-1"), None if value is None else value.decode("latin-1"))
        for key, value in change
    ]
    body = json.dumps(pairs).encode()
    return HEADER.pack(len(body), zlib.crc32(body)) + body


def decode_records(log: bytes) -> Change:
    """Up to the first record that is torn."""
    change: Change = []
    while len(log) >= HEADER.size:
        length, checksum = HEADER.unpack_from(log)
        body, log = log[HEADER.size : HEADER.size + length], log[HEADER.size + length :]
        if length == 0 or zlib.crc32(body) != checksum:
            break
        for key, value in json.loads(body):
            change.append(
                (key.encode("latin-1"), None if value is None else value.encode("latin-1"))
            )
    return change


class Store:
    def __init__(self, directory: Path, bug: str) -> None:
        self.log = directory / "log"
        self.bug = bug
        self.rows: dict[bytes, bytes] = {}
        self.apply(decode_records(self.log.read_bytes() if self.log.exists() else b""))
        # After a crash the log may end in a torn record, or in one that was never synced.
        self.rewrite()

    def apply(self, change: Change) -> None:
        for key, value in change:
            if value is None:
                self.rows.pop(key, None)
            else:
                self.rows[key] = value

    def write(self, change: Change, sync: bool) -> None:
        with self.log.open("ab") as file:
            file.write(encode_record(change))
            file.flush()
            if sync and self.bug != "missing-sync":
                os.fsync(file.fileno())
        self.apply(change)
        self.has_garbage = True

    def rewrite(self) -> None:
        draft = self.log.with_suffix(".new")
        with draft.open("wb") as file:
            file.write(encode_record(list(self.rows.items())))
            file.flush()
            os.fsync(file.fileno())
        draft.replace(self.log)
        directory = os.open(self.log.parent, os.O_RDONLY)
        try:
            os.fsync(directory)
        finally:
            os.close(directory)
        self.has_garbage = False


GREETING = {
    "protocol": 1,
    "subject": "vsst",
    "system": "Log store",
    "release": "1.0",
    "disk": True,
    "can": ["stop", "writes-through"],
    "lacks": ["delete-range", "flush", "backward"],
    "services": ["rewrite"],
    "bugs": ["missing-sync"],
}


def bytes_of(text: str | list[int]) -> bytes:
    return text.encode() if isinstance(text, str) else bytes(text)


def text_of(data: bytes) -> str | list[int]:
    return data.decode() if data.isascii() else list(data)


class Adapter:
    store: Store

    def answer(self, request: Json) -> Json:
        match request["op"]:
            case "hello":
                return GREETING
            case "open" | "restart":
                self.store = Store(Path(request["directory"]), request["bug"])
            case "stop":
                return {"stopped": True}  # it holds no file open
            case "write":
                change: Change = [
                    (bytes_of(each["key"]), bytes_of(each["value"]) if "value" in each else None)
                    for each in request["mutations"]
                ]
                self.store.write(change, request["sync"])
            case "get":
                values = [self.store.rows.get(bytes_of(key)) for key in request["keys"]]
                return {"values": [None if value is None else text_of(value) for value in values]}
            case "scan":
                return {"rows": self.scan(request)}
            case "step" if self.store.has_garbage:
                self.store.rewrite()
                return {"did": "rewrote the log"}
        return {}

    def scan(self, request: Json) -> list[Any]:
        return [
            (text_of(key), text_of(value))
            for key, value in sorted(self.store.rows.items())
            if key >= bytes_of(request["from"])
            and ("to" not in request or key < bytes_of(request["to"]))
        ]


def main() -> None:
    adapter = Adapter()
    for line in sys.stdin:
        try:
            answer = adapter.answer(json.loads(line))
        except OSError as error:
            answer = {"storage-error": str(error)}
        print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    main()
