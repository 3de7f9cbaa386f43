# Transmission losses. Power in MW, cost in $/h, volume in acre-ft, flow in acre-ft/h.
source: Fakhar et al. (2019), Applied Sciences 9(12), 2440, section 6.2
water_unit: acre-ft
hours: 12
load: [1200, 1500, 1100, 1800, 950, 1300]
thermal:
  # 500 + 8 P + 0.0016 P^2, at a fuel price of 1.15
  t1: {a: 575, b: 9.2, c: 0.00184, p_min: 150, p_max: 1500}
hydro:
  h1:
    discharge_curve:
      - {q0: 330, q1: 4.97}
      - {from_mw: 1000, q0: 5300, q1: 12, q2: 0.05}
    p_max: 1100
    inflow: 2000
    v_min: 60000
    v_max: 120000
    v_initial: 100000
    v_final: 60000
losses:
  # The paper's eq. 26 prints 0.0008; its Table 8 needs 0.00008.
  b: [[0.00008, 0], [0, 0]]
conventions:
  losses: true
encoding: volume
constraints: reject
reference:
  value: 727824.026626
  bound: 727824.0207
  proven: true
  data: h0aa3343aa49d53f
