defaults:
  - common
  - _self_

run: ???     # a trial's MLflow run id, or an arm's for its best trial
out: null    # a CSV file for the schedule, which audit reads; or for a front, unless point is set
point: null  # of a front: its row in that file, or cheapest, compromise or cleanest

hydra:
  help:
    header: |
      show: one stored trial's schedule, cost and gap, or its front.

        python -m runner show run=ID
        python -m runner show run=ID point=compromise out=schedule.csv
