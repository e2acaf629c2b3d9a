#!/usr/bin/env python3
"""Usage: bind_functions.py LIBRARY COPY

Copies a 64-bit little-endian shared library, with its calls to its own functions bound to itself,
as if it had been linked with -Bsymbolic-functions. Debian's archive of RocksDB cannot be relinked
that way, since it is not position-independent.
"""

import struct
import sys
from pathlib import Path

DYNAMIC_SYMBOLS = 11
FUNCTION = 2
PROTECTED = 3


def bind_functions(image: bytearray) -> int:
    """Returns how many there were."""
    (sections,) = struct.unpack_from("<Q", image, 40)
    header_size, count = struct.unpack_from("<HH", image, 58)
    bound = 0
    for header in range(sections, sections + count * header_size, header_size):
        kind, start, size, entry_size = struct.unpack_from("<4xI16xQQ16xQ", image, header)
        if kind != DYNAMIC_SYMBOLS:
            continue
        for symbol in range(start, start + size, entry_size):
            info, defined_in = struct.unpack_from("<4xBxH", image, symbol)
            if info & 15 == FUNCTION and defined_in != 0:
                image[symbol + 5] = PROTECTED
                bound += 1
    return bound


def main(library: str, copy: str) -> None:
    image = bytearray(Path(library).read_bytes())
    if not image.startswith(b"\x7fELF\x02\x01") or bind_functions(image) == 0:
        sys.exit(f"{library} is not a 64-bit little-endian shared library")
    Path(copy).write_bytes(image)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(sys.argv[1], sys.argv[2])
