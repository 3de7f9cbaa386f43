# The fully informed particle swarm on a ring (Mendes, Kennedy and Neves 2004).
_target_: sthts.algorithms.fipso.fipso
particles: 40
chi: 0.7298  # constriction
phi: 4.1     # the neighbours' summed attraction
radius: 2    # neighbours on each side
tune:
  particles: {low: 10, high: 200, log: true}
  chi: {low: 0.5, high: 0.9}
  phi: {low: 2.0, high: 6.0}
  radius: {low: 1, high: 4}
