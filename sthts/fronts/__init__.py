"""Fronts of cost against emission. As an array, a front has a row per point, the cheapest first.

A search keeps its non-dominated points in `archive.py`, and `points.py` thins them to a front.
`scorer.py` measures that against the front in `reference.py`, and `attainment.py` sums up many
trials. Start with `points.py`.
"""
