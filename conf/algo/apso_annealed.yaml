# APSO with scaled, decaying noise, as Yang proposes in Nature-Inspired Metaheuristic Algorithms.
defaults: [apso, _self_]
alpha: 0.5
scaled: true
decay: 0.8
