"""Results made elsewhere, as arms with trials, curves or summary statistics.

`read.py` has `sthts.tables` read the files in `paths.py`, and `recognise.py` picks one of the
`layouts` or refuses. That layout's reader finds the results with the help of `cells`, and
`pooling.py` checks that an arm's rows belong together. Start with `read.py`.
"""
