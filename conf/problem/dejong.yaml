# A test function of two variables, without units.
source: Fakhar et al. (2019), Applied Sciences 9(12), 2440, Tables 16 and 17
_target_: sthts.problems.functions.dejong
vectorized: true
bounds: [[-5, 5], [-5, 5]]
reference:
  value: 0
  bound: 0
  proven: true
  acceptable: 0.001
  data: hc07d07916ad9f11
