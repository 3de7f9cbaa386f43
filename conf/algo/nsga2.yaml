# NSGA-II, from pymoo, with the settings of Deb et al. (2002). For problem.objective=pareto.
_target_: sthts.algorithms.nsga2.nsga2
_objectives_: 2
population: 100
crossover_rate: 0.9
crossover_eta: 20  # larger keeps children nearer their parents
mutation_eta: 20   # larger makes smaller mutations
tune:
  population: {low: 20, high: 300, log: true}
  crossover_rate: {low: 0.5, high: 1.0}
  crossover_eta: {low: 1.0, high: 40.0, log: true}
  mutation_eta: {low: 5.0, high: 200.0, log: true}
