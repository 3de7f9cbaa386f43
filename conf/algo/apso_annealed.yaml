# APSO with scaled, decaying noise, after Yang, Nature-Inspired Metaheuristic Algorithms (2008).
defaults: [apso, _self_]
alpha: 0.5
scaled: true
decay: 0.8
