# SciPy's dual annealing.
_target_: annealing.anneal
initial_temp: 5230
