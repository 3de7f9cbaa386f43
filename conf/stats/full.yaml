# Both kinds of test, the normality check, and the trials needed.
defaults: [ttest, _self_]
rank_tests: true
