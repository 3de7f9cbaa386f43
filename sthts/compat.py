"""What earlier releases have fixed for good. Change nothing here, and add nothing to it.

`runner/tracking/encoding/first_release.py` has the code that reads the first release's arms, which
needs most of the project and so cannot lie this low. `sthts.search.Score` is its one old name.
"""

# The digests under which the first release stored trials of its algorithms.
FIRST_DIGESTS = {
    "sthts.algorithms.apso.apso": "h192f6595fad9457",
    "sthts.algorithms.apso_chaotic.apso_chaotic": "h0c9cda45c0ae016",
    "sthts.algorithms.apso_ring.apso_ring": "h23a6a517ca1df0f",
    "sthts.algorithms.cmaes.cmaes": "hab2637b425d62a2",
    "sthts.algorithms.cuckoo.cuckoo": "hd5b95277aa57a64",
    "sthts.algorithms.de.de": "h7d6f9c648ff8303",
    "sthts.algorithms.fipso.fipso": "h25ffb673a7ac333",
    "sthts.algorithms.ga.ga": "hf80bda102977b8c",
    "sthts.algorithms.iapso.iapso": "h119de81ba51fa2a",
    "sthts.algorithms.lshade.lshade": "hc4953c8ff043661",
    "sthts.algorithms.pso.pso": "h3a96e4490d065b2",
    "sthts.algorithms.random_search.random_search": "hd77979f8d07e7c1",
}

# The names of the first release, which mean the shipped file even if a user has one of that name.
# Add none: a user's command with a name that is shipped later must keep running the user's file.
RESERVED = {
    "": "audit common compare export list replicate run show solve tune ui",  # the commands
    "problem": (
        "cascade4 cascade4_clipped cascade4_thermal3 cascade4_valve cascade4_zones case1 case2 "
        "case3 case3_rectified case4 cec2011_t11_8 cec2011_t11_9 dejong eggcrate fixed_head_2h4t "
        "michalewicz rosenbrock wood_wollenberg"
    ),
    "algo": (
        "apso apso_annealed apso_chaotic apso_ring cmaes cuckoo de fipso ga iapso ipso lshade "
        "pso random"
    ),
    "stats": "full ranks ttest",
    "executor": "dask local serial",
    "study": "baselines paper published/fakhar2019",
}
