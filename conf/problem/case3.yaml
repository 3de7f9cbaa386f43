# case1 with valve points (d in $/h, e in rad/MW), as the paper's tables have them.
defaults: [case1, _self_]
source: Fakhar et al. (2019), Applied Sciences 9(12), 2440, section 7.1
thermal:
  t1: {d: 500, e: 0.085}
conventions:
  valve_points: signed
  ripple_while_pumping: false
reference:
  value: 265200.2082
  bound: 265200.2054
  proven: true
  acceptable: null
  data: h53a76cd7e784d8d
