"""Systems with many valve points, whose thermal units no ramps or losses tie.

The units of a period then act as one, whose cost is the least cost F(D) of their total load D.
`cost_floor.py` bounds F from below, and `convex_hull.py` schedules the water against that. For a
cascade, `water_values.py` and `branch_and_bound.py` raise the bound, while `annealing.py` looks
for schedules among the `cusps.py` of F. Start with `search.py`, which calls them in that order.
"""
