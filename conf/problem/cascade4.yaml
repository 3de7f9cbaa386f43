# Four reservoirs in cascade and one thermal unit. Power in MW, cost in $/h, volume in 1e4 m3,
# flow in 1e4 m3/h. The valve points and zones are listed here and switched on by the variants.
source: CEC 2011 real-world suite; the data agree with Gams-Opt/Hydro_Thermal-Classic and Haghrah/SHGS
water_unit: 10⁴ m³
hours: 1
load: [1370, 1390, 1360, 1290, 1290, 1410, 1650, 2000, 2240, 2320, 2230, 2310, 2230, 2200, 2130, 2070, 2130, 2140, 2240, 2280, 2240, 2120, 1850, 1590]
thermal:
  t1: {a: 5000, b: 19.2, c: 0.002, d: 700, e: 0.085, p_min: 500, p_max: 2500}
hydro:
  h1:
    power_coefficients: [-0.0042, -0.42, 0.03, 0.9, 10, -50]
    p_max: 500
    q_min: 5
    q_max: 15
    v_min: 80
    v_max: 150
    v_initial: 100
    v_final: 120
    prohibited_discharge: [[8, 9]]
    inflow: [10, 9, 8, 7, 6, 7, 8, 9, 10, 11, 12, 10, 11, 12, 11, 10, 9, 8, 7, 6, 7, 8, 9, 10]
    downstream: h3
    delay: 2
  h2:
    power_coefficients: [-0.004, -0.3, 0.015, 1.14, 9.5, -70]
    p_max: 500
    q_min: 6
    q_max: 15
    v_min: 60
    v_max: 120
    v_initial: 80
    v_final: 70
    prohibited_discharge: [[7, 8]]
    inflow: [8, 8, 9, 9, 8, 7, 6, 7, 8, 9, 9, 8, 8, 9, 9, 8, 7, 6, 7, 8, 9, 9, 8, 8]
    downstream: h3
    delay: 3
  h3:
    power_coefficients: [-0.0016, -0.3, 0.014, 0.55, 5.5, -40]
    p_max: 500
    q_min: 10
    q_max: 30
    v_min: 100
    v_max: 240
    v_initial: 170
    v_final: 170
    prohibited_discharge: [[22, 27]]
    inflow: [8.1, 8.2, 4, 2, 3, 4, 3, 2, 1, 1, 1, 2, 4, 3, 3, 2, 2, 2, 1, 1, 2, 2, 1, 0]
    downstream: h4
    delay: 4
  h4:
    power_coefficients: [-0.003, -0.31, 0.027, 1.44, 14, -90]
    p_max: 500
    q_min: 13
    q_max: 25
    v_min: 70
    v_max: 160
    v_initial: 120
    v_final: 140
    prohibited_discharge: [[16, 18]]
    inflow: [2.8, 2.4, 1.6, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]
conventions:
  valve_points: ignored
  prohibited_zones: false
  negative_power: forbidden
  head_volume: end
  spill: false
reference:
  value: 925866.413456
  bound: 925866.3919
  proven: true
  data: h2e2f570a365acde
