#!/usr/bin/env python3
"""A toy object store with puts, deletes and snapshots, and its adapter.

    reclaimsim run --against examples/python-adapter/toy_store.py
    reclaimsim run --against examples/python-adapter/toy_store.py --bug overwrite-leaks

The store counts the references to each block, and frees it with the last. Copy this file, and put
calls to your own system in the place of `Store`. docs/adapters.md has the protocol.
"""

import json
import sys
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import count
from typing import Any

Json = dict[str, Any]

GREETING: Json = {
    "protocol": 1,
    "subject": "om",
    "system": "Toy store",
    "release": "1.0",
    "can": [
        *("bucket", "put", "delete", "get", "list", "snapshot", "delete-snapshot"),
        *("exact-reclaim", "explain"),
    ],
    "bugs": ["overwrite-leaks"],
}


class RefusedError(Exception):
    """Its argument is one of the protocol's statuses."""


@dataclass(frozen=True)
class Object:
    blocks: tuple[int, ...]
    size: int


@dataclass
class Bucket:
    live: dict[str, Object] = field(default_factory=dict)
    snapshots: dict[str, dict[str, Object]] = field(default_factory=dict)


@dataclass
class Writer:
    bucket: Bucket
    key: str
    blocks: list[int] = field(default_factory=list)


class Store:
    """The system under test."""

    def __init__(self, *, overwrite_leaks: bool) -> None:
        self.overwrite_leaks = overwrite_leaks
        self.buckets: dict[str, Bucket] = {}
        self.references: Counter[int] = Counter()
        self.block_ids = count(1)
        self.freed: list[int] = []

    def bucket(self, name: str) -> Bucket:
        if name not in self.buckets:
            raise RefusedError("no-such-bucket")
        return self.buckets[name]

    def objects(self, bucket: str, snapshot: str) -> dict[str, Object]:
        home = self.bucket(bucket)
        if snapshot and snapshot not in home.snapshots:
            raise RefusedError("no-such-snapshot")
        return home.snapshots[snapshot] if snapshot else home.live

    def create_bucket(self, name: str) -> None:
        if name in self.buckets:
            raise RefusedError("bucket-exists")
        self.buckets[name] = Bucket()

    def allocate(self, writer: Writer, blocks: int) -> list[int]:
        fresh = [next(self.block_ids) for _ in range(blocks)]
        self.references.update(fresh)
        writer.blocks += fresh
        return fresh

    def commit(self, writer: Writer, used: int, size: int) -> None:
        replaced = writer.bucket.live.get(writer.key)
        writer.bucket.live[writer.key] = Object(tuple(writer.blocks[:used]), size)
        self.release(writer.blocks[used:])
        if replaced and not self.overwrite_leaks:
            self.release(replaced.blocks)

    def delete(self, bucket: str, key: str) -> None:
        if key not in self.bucket(bucket).live:
            raise RefusedError("no-such-key")
        self.release(self.bucket(bucket).live.pop(key).blocks)

    def snapshot(self, bucket: str, name: str) -> None:
        home = self.bucket(bucket)
        if name in home.snapshots:
            raise RefusedError("snapshot-exists")
        home.snapshots[name] = dict(home.live)
        for kept in home.live.values():
            self.references.update(kept.blocks)

    def delete_snapshot(self, bucket: str, name: str) -> None:
        if name not in self.buckets.get(bucket, Bucket()).snapshots:
            raise RefusedError("no-such-snapshot")
        for kept in self.buckets[bucket].snapshots.pop(name).values():
            self.release(kept.blocks)

    def release(self, blocks: Iterable[int]) -> None:
        for block in blocks:
            self.references[block] -= 1
            if self.references[block] == 0:
                del self.references[block]
                self.freed.append(block)


class Adapter:
    """It translates and reports, and judges nothing."""

    def __init__(self, bug: str = "") -> None:
        self.store = Store(overwrite_leaks=bug == "overwrite-leaks")
        self.writers: dict[str, Writer] = {}
        self.handles = count(1)

    def answer(self, request: Json) -> Json:
        try:
            answer = self.change(request) if request["op"] in CHANGES else self.read(request)
        except RefusedError as refusal:
            answer = {"status": str(refusal)}
        if self.store.freed:
            answer["freed"] = [{"blocks": self.store.freed}]
            self.store.freed = []
        return answer

    def change(self, request: Json) -> Json:
        store = self.store
        match request:
            case {"op": "bucket", "bucket": bucket}:
                store.create_bucket(bucket)
            case {"op": "open-key", "bucket": bucket, "key": key}:
                handle = str(next(self.handles))
                self.writers[handle] = Writer(store.bucket(bucket), key)
                return {"writer": handle}
            case {"op": "allocate", "writer": handle, "blocks": blocks}:
                return {"allocated": store.allocate(self.writers[handle], blocks)}
            case {"op": "commit", "writer": handle, "blocks": used, "bytes": size}:
                store.commit(self.writers.pop(handle), used, size)
            case {"op": "delete", "bucket": bucket, "key": key}:
                store.delete(bucket, key)
            case {"op": "snapshot", "bucket": bucket, "snapshot": name}:
                store.snapshot(bucket, name)
            case {"op": "delete-snapshot", "bucket": bucket, "snapshot": name}:
                store.delete_snapshot(bucket, name)
        return {}

    def read(self, request: Json) -> Json:
        references = self.store.references
        match request:
            case {"op": "list", "bucket": bucket, "snapshot": snapshot}:
                objects = self.store.objects(bucket, snapshot)
                return {"items": [item(key, objects[key]) for key in sorted(objects)]}
            case {"op": "get", "bucket": bucket, "snapshot": snapshot, "key": key}:
                found = self.store.objects(bucket, snapshot).get(key)
                return {"items": [item(key, found)]} if found else {"status": "no-such-key"}
            case {"op": "narrate"}:
                return {}
            case {"op": "explain", "block": block}:
                return {"story": [f"Its reference count is still {references[block]}."]}
            case {"op": "tables"}:
                rows = [[str(block), str(held)] for block, held in sorted(references.items())]
                table = {"title": "Reference counts", "columns": ["block", "count"], "rows": rows}
                return {"items": [table]}
        return {"error": f"there is no operation {request['op']}"}


CHANGES = {"bucket", "open-key", "allocate", "commit", "delete", "snapshot", "delete-snapshot"}


def item(key: str, found: Object) -> Json:
    return {"path": key, "bytes": found.size, "blocks": found.blocks}


def main() -> None:
    adapter = Adapter()
    for line in sys.stdin:
        request = json.loads(line)
        if request["op"] == "hello":
            answer = GREETING
        elif request["op"] == "open":
            adapter, answer = Adapter(request["bug"]), {}
        else:
            answer = adapter.answer(request)
        print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    main()
