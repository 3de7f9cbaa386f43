# Pure random search, the floor for every other algorithm (Brooks 1958).
_target_: sthts.algorithms.random_search.random_search
_objectives_: [1, 2]
population: 200
