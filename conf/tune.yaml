defaults:
  - common
  - problem: case2
  - algo: apso
  - stats: full
  - executor: local
  - _self_

problems: null    # several, as [case1,case2]; problem=case1,case2 sets this too
candidates: 60    # settings to try, of which the first is the defaults
tuning_seeds: 10  # seeds 0 to 9
test_seeds: 100   # the next 100, which tuning never sees
budget:
  evaluations: 10000
out: outputs/tune/${now:%Y-%m-%d_%H-%M-%S}

hydra:
  help:
    header: |
      tune: search the ranges under algo.tune, then test the winner on unseen seeds.
      With problem.objective=pareto it tunes for hypervolume. Needs the tune extra.

        python -m runner tune problem=case2 algo=apso out=tuned
