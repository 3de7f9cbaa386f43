# Pure random search, the floor for every other algorithm (Brooks 1958).
_target_: sthts.algorithms.random_search.random_search
population: 200
