defaults:
  - common
  - stats: ttest
  - _self_

problems: null  # problem=case2 sets this too
algos: null
where: {}       # budget.evaluations=10000 and the like set this
data: null      # a CSV or xlsx file of results, in place of the store
decimal: null   # point or comma, for a file that leaves it open
encoding: null  # a text file's code page, such as cp1251
out: outputs/compare/${now:%Y-%m-%d_%H-%M-%S}

hydra:
  help:
    header: |
      compare: statistics, tables and figures on stored trials, or on a file of results.

        python -m runner compare problem=case2 "algos=[apso,iapso]" stats=full out=report
        python -m runner compare data=results.xlsx

      stats is one of ttest, ranks and full. A setting such as budget.evaluations=10000
      keeps only the arms that have it.
