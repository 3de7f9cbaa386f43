# MOEA/D with differential evolution, after Li and Zhang (2009). For problem.objective=pareto.
_target_: sthts.algorithms.moead_de.moead_de
_objectives_: 2
population: 100    # also the number of weightings of cost against emission
neighbours: 20     # the members with the nearest weightings
local_mating: 0.9  # chance that a mate is a neighbour
f: 0.5             # weight of the difference
cr: 0.9            # crossover rate
tune:
  population: {low: 20, high: 300, log: true}
  neighbours: {low: 4, high: 20}
  f: {low: 0.2, high: 1.0}
  cr: {low: 0.0, high: 1.0}
