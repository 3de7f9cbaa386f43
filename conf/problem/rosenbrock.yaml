# A test function of two variables, without units.
source: Fakhar et al. (2019), Applied Sciences 9(12), 2440, Tables 16 and 17
_target_: sthts.problems.functions.rosenbrock
vectorized: true
bounds: [[-5, 5], [-5, 5]]
reference:
  value: 0
  bound: 0
  proven: true
  acceptable: 0.001
  data: h73a219dd838d02e
