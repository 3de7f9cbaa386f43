# case3 with the field's usual valve-point term: its absolute value, in every period.
defaults: [case3, _self_]
source: Fakhar et al. (2019), Applied Sciences 9(12), 2440, section 7.1, with the ripple rectified
conventions:
  valve_points: rectified
  ripple_while_pumping: true
reference:
  value: 274798.345995
  bound: 274798.3444
  proven: true
  data: h04b38bc5b4c00ae
