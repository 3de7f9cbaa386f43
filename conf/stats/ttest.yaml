# SPSS's independent-samples table, or the paired t-test, with Hedges' g.
alpha: 0.05    # significance level
control: null  # an arm's label: compare the others with it, instead of all pairs
paired: false  # for data=FILE: pair rows by seed, or else by position
t_tests: true
rank_tests: false
