# Every algorithm for one objective on 23 of the systems, at one budget. `compare` then prints the
# gaps.
sweeps:
  - - problem=case1,case2,case3,case4,wood_wollenberg,case3_rectified,nguyen2,nguyen3,nguyen5,fixed_head_2h4t,dispatch13,dispatch40,ramps5,wind_storage,cascade4,cascade4_clipped,cascade4_zones,cascade4_valve,cascade4_thermal3,cascade4_thermal40,cascade4_mixed,cec2011_t11_8,cec2011_t11_9
    - algo=apso,iapso,apso_annealed,apso_chaotic,apso_ring,pso,ipso,fipso,random,de,lshade,ga,cuckoo,cmaes,gwo,woa,tlbo
    - budget.evaluations=20000
    - seed=range(10)
