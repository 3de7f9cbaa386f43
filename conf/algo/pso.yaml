# Particle swarm optimisation, with the constriction values of Clerc and Kennedy (2002).
_target_: sthts.algorithms.pso.pso
particles: 200
theta: 0.7298   # inertia
alpha: 1.49618  # attraction to the swarm's best
beta: 1.49618   # attraction to the particle's own best
squeezing: false
redraw: true
tune:
  particles: {low: 20, high: 300, log: true}
  theta: {low: 0.1, high: 0.95}
  alpha: {low: 0.2, high: 2.5}
  beta: {low: 0.2, high: 2.5}
