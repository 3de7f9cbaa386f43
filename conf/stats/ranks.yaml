# Mann-Whitney with A12, or the signed-rank test, and Fisher's test on rates.
defaults: [ttest, _self_]
t_tests: false
rank_tests: true
