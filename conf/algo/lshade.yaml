# L-SHADE, with the settings of Tanabe and Fukunaga (2014). Give it budget.evaluations.
_target_: sthts.algorithms.lshade.lshade
size_factor: 18    # the first population is this times the number of variables
memory: 6          # remembered pairs of F and CR
p_best: 0.11       # share of the population that leads
archive_rate: 2.6  # size of the archive, in populations
tune:
  size_factor: {low: 1.0, high: 25.0, log: true}
  memory: {low: 2, high: 20}
  p_best: {low: 0.05, high: 0.3}
  archive_rate: {low: 0.0, high: 3.0}
