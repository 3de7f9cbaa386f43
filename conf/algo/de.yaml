# Differential evolution, DE/rand/1/bin (Storn and Price 1997).
_target_: sthts.algorithms.de.de
population: 50
f: 0.5   # weight of the difference
cr: 0.9  # crossover rate
tune:
  population: {low: 10, high: 200, log: true}
  f: {low: 0.2, high: 1.0}
  cr: {low: 0.0, high: 1.0}
