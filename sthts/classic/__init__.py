"""Classic functions, such as GWO(N, Max_iter, lb, ub, dim, fobj), which know of no search.

`run.py` makes the arguments that `call.py` lists, with a number of iterations from
`iteration_plan.py`. The function then asks `objective.py` for costs, which takes each point to the
search. Start with `run.py`.
"""
