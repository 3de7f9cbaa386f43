# Five valve-point units with ramp limits, losses and emissions, without hydro.
# Power in MW, ramps in MW/h, cost in $/h.
source: CEC 2011 real-world suite, problem T11.1; emissions from arensusu/Dynamic-Economic-Emission-Dispatch, which agrees on the rest
hours: 1
load: [410, 435, 475, 530, 558, 608, 626, 654, 690, 704, 720, 740, 704, 690, 654, 580, 558, 608, 654, 704, 680, 605, 527, 463]
thermal:
  t1:
    a: 25
    b: 2
    c: 0.008
    d: 100
    e: 0.042
    p_min: 10
    p_max: 75
    ramp_up: 30
    ramp_down: 30
    emission: {alpha: 80, beta: -0.805, gamma: 0.018, eta: 0.655, delta: 0.02846}
  t2:
    a: 60
    b: 1.8
    c: 0.003
    d: 140
    e: 0.04
    p_min: 20
    p_max: 125
    ramp_up: 30
    ramp_down: 30
    emission: {alpha: 50, beta: -0.555, gamma: 0.015, eta: 0.5773, delta: 0.02446}
  t3:
    a: 100
    b: 2.1
    c: 0.0012
    d: 160
    e: 0.038
    p_min: 30
    p_max: 175
    ramp_up: 40
    ramp_down: 40
    emission: {alpha: 60, beta: -1.355, gamma: 0.0105, eta: 0.4968, delta: 0.0227}
  t4:
    a: 120
    b: 2
    c: 0.001
    d: 180
    e: 0.037
    p_min: 40
    p_max: 250
    ramp_up: 50
    ramp_down: 50
    emission: {alpha: 45, beta: -0.6, gamma: 0.008, eta: 0.486, delta: 0.01948}
  t5:
    a: 40
    b: 1.8
    c: 0.0015
    d: 200
    e: 0.035
    p_min: 50
    p_max: 300
    ramp_up: 50
    ramp_down: 50
    emission: {alpha: 30, beta: -0.555, gamma: 0.012, eta: 0.5035, delta: 0.02075}
losses:
  order: [t1, t2, t3, t4, t5]
  scale: 1.0e-06
  b:
    - [49, 14, 15, 15, 20]
    - [14, 45, 16, 20, 18]
    - [15, 16, 39, 10, 12]
    - [15, 20, 10, 40, 14]
    - [20, 18, 12, 14, 35]
reference:
  value: 42984.477698
  bound: 42912.3529
  proven: false
  data: ha58fb1e59736229
reference_front:
  points: {file: ramps5_front.csv}
  data: h53afaf7c7f738c3
