# case2 without losses.
defaults: [case2, _self_]
source: Wood and Wollenberg, Power Generation, Operation, and Control; the textbook's example
conventions:
  losses: false
