"""Results made elsewhere: one reader for each layout, behind `read.read_results`."""
