# No losses. Power in MW, cost in $/h, volume in acre-ft, flow in acre-ft/h.
source: Fakhar et al. (2019), Applied Sciences 9(12), 2440, section 7.2
water_unit: acre-ft
hours: 4
load: [600, 1000, 900, 500, 400, 500]
thermal:
  t1: {a: 700, b: 4.8, c: 0.0005, p_min: 200, p_max: 1200}
hydro:
  h1:
    discharge_curve: [{q0: 260, q1: 10}]
    p_max: 350
    can_stop: true
    inflow: 2000
    v_min: 12000
    v_max: 18000
    v_initial: 16000
    v_final: 12000
encoding: volume
constraints: reject
reference:
  value: 72651.212
  bound: 72651.2119
  proven: true
  data: h3b216e4dec24998
