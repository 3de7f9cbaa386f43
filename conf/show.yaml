defaults:
  - common
  - _self_

run: ???   # a trial's MLflow run id, or an arm's for its best trial
out: null  # a CSV file for the schedule, which audit reads

hydra:
  help:
    header: |
      show: one stored trial's schedule, cost and gap.

        python -m runner show run=ID
