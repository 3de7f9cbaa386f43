"""Valve points in many periods, on any system. Its thermal units may be coupled by ramps or losses.

Up to three searches take turns with the whole model. `time_decomposition.py` and `lagrangian.py`
give bounds and schedules for the systems that they understand, and `fix_and_optimise.py` improves
the best schedule. The other files are the subproblems and the master of the Lagrangian search.
Start with `time_decomposition.py`.
"""
