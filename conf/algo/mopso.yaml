# pymoo's MOPSO with crowding distance, after Raquel and Naval (2005). For problem.objective=pareto.
_target_: sthts.algorithms.mopso.mopso
_objectives_: 2
population: 100
w: 0.6        # inertia
c1: 2.0       # pull towards the particle's own best position
c2: 2.0       # pull towards its leader
v_max: 0.5    # greatest speed, as a share of the box's width
archive: 200  # the most non-dominated points that leaders are drawn from
tune:
  population: {low: 20, high: 300, log: true}
  w: {low: 0.1, high: 0.9}
  c1: {low: 0.5, high: 2.5}
  c2: {low: 0.5, high: 2.5}
  v_max: {low: 0.05, high: 1.0, log: true}
