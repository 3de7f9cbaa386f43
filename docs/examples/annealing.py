"""SciPy's dual annealing, which calls back point by point."""

from scipy.optimize import dual_annealing


def anneal(search, initial_temp: float):
    bounds = list(zip(search.lower, search.upper))
    # The search ends the call when the budget is spent.
    dual_annealing(
        search.objective, bounds, maxiter=10**9, initial_temp=initial_temp, rng=search.rng
    )
