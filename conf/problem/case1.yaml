# Pumped storage. Power in MW, cost in $/h, volume in acre-ft, flow in acre-ft/h.
source: Fakhar et al. (2019), Applied Sciences 9(12), 2440, section 6.1
water_unit: acre-ft
hours: 4
load: [1600, 1800, 1600, 500, 500, 500]
thermal:
  t1: {a: 3877.5, b: 3.9795, c: 0.00204, p_min: 200, p_max: 2500}
hydro:
  h1:
    discharge_curve: [{q0: 200, q1: 2}]
    p_max: 300
    pumping: {periods: [4, 5, 6], power: 300, lift: 600}
    # The paper gives no volume limits. These span the volumes that its schedules pass through.
    v_min: 800
    v_max: 8000
    v_initial: 8000
    v_final: 8000
encoding: volume
constraints: reject
reference:
  value: 269642.4
  bound: 269642.3983
  proven: true
  acceptable: 269642.4001  # the paper's threshold
  data: h9d382c99742db84
