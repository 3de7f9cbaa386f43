"""Arrays in, result records out."""
