# Two plants with water budgets and four valve-point units with emissions. Power in MW, cost in
# $/h. Water and emission are in the source's units.
source: Basu (2005); cross-checked between Li et al. (2015) and Xieliuliuliu/FlexDMO
hours: 12
load: [900, 1100, 1000, 1300]
thermal:
  t1:
    a: 60
    b: 1.8
    c: 0.003
    d: 140
    e: 0.04
    p_min: 20
    p_max: 125
    emission: {alpha: 50, beta: -0.555, gamma: 0.015, eta: 0.5773, delta: 0.02446}
  t2:
    a: 100
    b: 2.1
    c: 0.0012
    d: 160
    e: 0.038
    p_min: 30
    p_max: 175
    emission: {alpha: 60, beta: -1.355, gamma: 0.0105, eta: 0.4968, delta: 0.0227}
  t3:
    a: 120
    b: 2.0
    c: 0.001
    d: 180
    e: 0.037
    p_min: 40
    p_max: 250
    emission: {alpha: 45, beta: -0.6, gamma: 0.008, eta: 0.486, delta: 0.01948}
  t4:
    a: 40
    b: 1.8
    c: 0.0015
    d: 200
    e: 0.035
    p_min: 50
    p_max: 300
    emission: {alpha: 30, beta: -0.555, gamma: 0.012, eta: 0.5035, delta: 0.02075}
hydro:
  h1:
    discharge_curve: [{q0: 260, q1: 8.5, q2: 0.00986}]
    p_max: 250
    water_budget: 125000
  h2:
    discharge_curve: [{q0: 250, q1: 9.8, q2: 0.0114}]
    p_max: 500
    water_budget: 286000
losses:
  scale: 1.0e-6
  b:
    - [49, 14, 15, 15, 20, 17]
    - [14, 45, 16, 20, 18, 15]
    - [15, 16, 39, 10, 12, 12]
    - [15, 20, 10, 40, 14, 10]
    - [20, 18, 12, 14, 35, 11]
    - [17, 15, 12, 10, 11, 36]
objective: cost
reference:
  value: 65311.214707
  bound: 65311.2127
  proven: true
  data: h66b8eab49c0e2cd
reference_front:
  points: {file: fixed_head_2h4t_front.csv}
  data: h845becc91888e68
