"""Systems with valve points, whose thermal units are coupled by ramps, losses or stores.

Three searches take turns with the whole model. `time_decomposition.py` and `lagrangian.py` give
bounds and schedules, and `fix_and_optimise.py` improves the best schedule. The other files are the
subproblems and the master of the Lagrangian search. Start with `time_decomposition.py`.
"""
