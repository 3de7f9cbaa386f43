"""Running SCIP on a programme.

`search.py` works on the whole model in turns and feeds the bracket. `subproblem.py` solves a part
once. Both go through `errors.py`. Start with `search.py`.
"""
