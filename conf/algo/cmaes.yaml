# CMA-ES with restarts, through pycma (Hansen and Ostermeier 2001). Give it budget.evaluations.
_target_: sthts.algorithms.cmaes.cmaes
sigma: 0.25  # first step size, as a share of the box's width
tune:
  sigma: {low: 0.02, high: 0.5, log: true}
