# An evolution strategy with shrinking steps.
_target_: mine.search
children: 50
step: 0.2
tune:
  step: {low: 0.01, high: 1.0, log: true}
