# MOEA/D on normalised objectives, from pymoo (Zhang and Li 2007). For problem.objective=pareto.
_target_: sthts.algorithms.moead.moead
_objectives_: 2
population: 100    # also the number of weightings of cost against emission
neighbours: 20     # the nearest weightings, whose members a child may replace
local_mating: 0.9  # chance that both parents are neighbours
crossover_eta: 20  # larger keeps children nearer their parents
mutation_eta: 20   # larger makes smaller mutations
tune:
  population: {low: 20, high: 300, log: true}
  neighbours: {low: 2, high: 20}
  local_mating: {low: 0.0, high: 1.0}
  crossover_eta: {low: 1.0, high: 40.0, log: true}
  mutation_eta: {low: 5.0, high: 200.0, log: true}
