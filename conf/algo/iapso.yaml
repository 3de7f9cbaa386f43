# Improved APSO: APSO in a box that is squeezed after each iteration (Fakhar et al. 2019).
defaults: [apso, _self_]
_target_: sthts.algorithms.iapso.iapso
