_target_: both.search
_objectives_: 2
children: 20
step: 0.02
tune:
  step: {low: 0.01, high: 0.5}
