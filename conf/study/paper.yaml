# The study of Fakhar et al. (2019). Its tables of 100 trials use the first 100 seeds.
defaults: [published/fakhar2019@published, _self_]
sweeps:
  - ["problem=case1,case2", "algo=apso,iapso", seed=range(200)]
  - ["problem=case3,case4", "algo=apso,iapso", algo.alpha=0.5, seed=range(200)]
  - [problem=michalewicz, algo=iapso, budget.iterations=15, seed=range(20)]
  - [problem=rosenbrock, algo=iapso, budget.iterations=100, seed=range(20)]
  - ["problem=dejong,eggcrate", algo=iapso, budget.iterations=10, seed=range(20)]
