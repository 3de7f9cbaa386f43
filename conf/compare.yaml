defaults:
  - common
  - stats: ttest
  - _self_

problems: null  # problem=case2 sets this too
algos: null
where: {}       # budget.evaluations=10000 and the like set this; where.COLUMN=VALUE for a file
data: null      # results in place of the store: a file, a list of files, a folder or a pattern
layout: null    # long, wide, problems, curves, means or summary; null: recognise it
columns:        # the roles of columns, each by its heading or its letter; [a,b] or B:K for several
  algo: null    # this and the next two also take file, sheet and table
  problem: null # row makes each row a problem
  seed: null
  cost: null
  mean: null    # the statistics also take a word that stands in headings, or labels rows
  sd: null
  se: null      # the standard error of the mean
  n: null
  best: null
  worst: null
  ignore: null  # columns that make no difference, as [a,b]
range: null     # a part of the sheet or text, such as A1:C31
transpose: false
skip: null      # files to leave out, by name or pattern, as [timing.csv,*_std.csv]
maximise: null  # true for scores where more is better
n: null         # the number of trials behind a table's means
published: null # a summary table of published results, to set beside the arms
sheet: null     # a workbook's sheet
variable: null  # a variable of a MATLAB file
decimal: null   # point or comma, for a file that leaves it open
separator: null # comma, semicolon, tab or space, likewise
encoding: null  # a text file's code page, such as cp1251
out: outputs/compare/${now:%Y-%m-%d_%H-%M-%S}

hydra:
  help:
    header: |
      compare: statistics, tables and figures on stored trials, or on a file of results.

        python -m runner compare problem=case2 "algos=[apso,iapso]" stats=full out=report
        python -m runner compare data=results.xlsx
        python -m runner compare data=results/ layout=problems
        python -m runner compare data=paper.tex n=30
        python -m runner compare data=tabla.csv columns.algo=A columns.mean=Prom columns.sd=DE

      stats is one of ttest, ranks and full. A setting such as budget.evaluations=10000
      keeps only the arms that have it.
