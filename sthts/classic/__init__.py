"""Classic functions, such as GWO(N, Max_iter, lb, ub, dim, fobj), which know of no search.

`call.py` reads the keys that say how to call one, and `signature.py` holds them against the
function. `run.py` makes the `arguments.py`, with a number of iterations from `iteration_plan.py`.
The function then asks `objective.py` for costs, which takes each point to the search. Start with
`run.py`.
"""
