# cascade4_clipped as a black box: 96 discharges, no repair, and fixed penalties in $ per unit.
# The competition allows 150,000 evaluations.
defaults: [cascade4_clipped, _self_]
source: CEC 2011 real-world suite, problem T11.8 (T11.10 is numerically the same)
black_box: {volume: 2.0e+5, final_volume: 1.0e+6, hydro_power: 4.0e+4, discharge: 2.0e+4}
reference:
  value: 922319.742279
  bound: 922319.7395
  proven: true
  data: ha9c7d9b596c47cd
