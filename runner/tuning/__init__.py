"""Searching an algorithm's settings, and testing the winner on unseen seeds.

`study.py` has Optuna draw candidates from the `ranges.py`, sweeps each, and ranks them by
`scores.py`, or by `fronts.py` for two objectives. `winner.py` writes the best one as a YAML file.
Start with `study.py`.
"""
