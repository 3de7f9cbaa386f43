_target_: hunter.hunt
_call_: [population, iterations, lb, ub, dim, fobj, step]
population: 10
step: 0.2
