"""The front of cost against emission, with a lower bound on the cost at each point.

`epsilon_constraint.py` solves one problem with one objective for each point. The schedules go to
`points.py`, which says where to search next, and what each search proves becomes a `CostBound`.
Start with `epsilon_constraint.py`.
"""
