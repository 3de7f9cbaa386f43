defaults:
  - common
  - _self_

problems: null  # the filters are those of compare
algos: null
where: {}
out: outputs/trials.csv

hydra:
  help:
    header: |
      export: stored trials as CSV, one row each.

        python -m runner export problem=case2 out=trials.csv
