# Annealed APSO whose attraction follows a chaotic map (Gandomi et al. 2013).
_target_: sthts.algorithms.apso_chaotic.apso_chaotic
particles: 200
alpha: 0.5
map: sinusoidal  # or logistic, sine, tent
scaled: true
decay: 0.8
tune:
  alpha: {low: 0.01, high: 2.0, log: true}
  map: {choices: [logistic, sine, sinusoidal, tent]}
  decay: {low: 0.7, high: 1.0}
