# A test function of two variables, without units.
source: Fakhar et al. (2019), Applied Sciences 9(12), 2440, Tables 16 and 17
_target_: sthts.problems.functions.michalewicz
vectorized: true
bounds: [[0, 4], [0, 4]]
reference:
  value: -1.801303410098554
  bound: -1.801303410098554
  proven: true
  acceptable: -1.795
  data: h5465093a29f3b47
