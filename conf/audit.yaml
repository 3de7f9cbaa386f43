defaults:
  - common
  - problem: null
  - _self_

schedule: null  # a CSV, xlsx, .mat or .sav file
claimed: null   # the cost that was published; alone, it is held against the bound
decimal: null   # point or comma, for a file that leaves it open
separator: null # comma, semicolon, tab or space, likewise
encoding: null  # a text file's code page, such as cp1251
sheet: null     # a workbook's sheet, by name or counted from 1
variable: null  # a variable in a .mat file
out: outputs/audit/${now:%Y-%m-%d_%H-%M-%S}

hydra:
  help:
    header: |
      audit: the true cost of a schedule, and every constraint that it breaks.

        python -m runner audit problem=cascade4 schedule=table5.csv claimed=922319.74
        python -m runner audit problem=zones15 claimed=32692.40

      The file has a period column, and columns such as discharge_h1, volume_h1 and power_t1,
      or Q1, V1 and Ps1. A dispatch may also have a row for each unit and a column for each
      method, or the reverse. The exit status is 1 if a schedule is infeasible. With
      problem.objective=pareto it also tells whether the reference front dominates the schedule.
