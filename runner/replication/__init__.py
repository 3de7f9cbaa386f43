"""The study of Fakhar et al. (2019), beside its published figures.

`readings.py` runs the trials under each reading of the paper, and `runs.py` arranges them as its
tables do. `conclusions.py` decides whether each finding held, and `report.py` joins that with the
tables and the figures. Start with `report.py`.
"""
