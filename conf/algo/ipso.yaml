# PSO in a box that is squeezed after each iteration (Fakhar et al. 2019, eqs. 1 and 3 to 7).
defaults: [pso, _self_]
squeezing: true
