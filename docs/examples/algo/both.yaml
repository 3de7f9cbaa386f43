# Mutation of the front so far, for problem.objective=pareto.
_target_: both.search
_objectives_: 2
children: 100
step: 0.02
