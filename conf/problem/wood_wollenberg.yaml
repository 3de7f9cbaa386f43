# case2 without losses.
defaults: [case2, _self_]
source: Wood and Wollenberg, Power Generation, Operation, and Control; the textbook's example
conventions:
  losses: false
reference:
  value: 709862.048929
  bound: 709862.042
  proven: true
  data: h2ba12f61a4377ff
