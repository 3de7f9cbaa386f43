# Annealed APSO with a ring neighbourhood (Eberhart and Kennedy 1995).
_target_: sthts.algorithms.apso_ring.apso_ring
particles: 200
alpha: 0.5
beta: 0.5
radius: 5  # neighbours on each side
scaled: true
decay: 0.8
tune:
  alpha: {low: 0.01, high: 2.0, log: true}
  beta: {low: 0.05, high: 0.95}
  radius: {low: 1, high: 50, log: true}
  decay: {low: 0.7, high: 1.0}
