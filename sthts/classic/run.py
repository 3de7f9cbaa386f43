"""Calling a classic function on a search."""

import sys
from collections.abc import Mapping
from typing import Any

from sthts.classic.call import Call
from sthts.classic.iteration_plan import IterationPlan, Pace
from sthts.classic.objective import Objective
from sthts.front_search import FrontSearch
from sthts.search import BudgetSpent, Incumbent, Search
from sthts.user_code.target import Function

_SEEDS = 2**31 - 1  # every generator takes a seed below this


def run_classic(
    function: Function, call: Call, settings: Mapping[str, Any], plan: IterationPlan, search: Search
) -> bool:
    """Whether the function came to its own end, and not to that of the budget."""
    objective = Objective(search)

    def fobj(x: Any) -> Any:  # a plain function, since such code prints its __name__
        return objective.fobj(x)

    from_trial = {
        "lb": search.lower.tolist(),
        "ub": search.upper.tolist(),
        "dim": search.dimension,
        "fobj": fobj,
        "iterations": plan.iterations,
        "evaluations": plan.evaluations,
        "seed": int(search.rng.integers(1, _SEEDS)),
    }
    values = dict(settings) | from_trial
    tracer = sys.gettrace()
    try:
        function(*[values[name] for name in call])
    except (BudgetSpent, Exception, SystemExit):
        # A function that caught BudgetSpent may then fail for want of a value. Its trial is whole.
        if not objective.has_ended_it:
            raise
    finally:
        if sys.gettrace() is not tracer:
            sys.settrace(tracer)
    return not objective.has_ended_it


def iterations_of(
    search: Search, plan: IterationPlan, pace: Pace | None, population: int | None, finished: bool
) -> int:
    """The iterations that the function ran, or 0 if its evaluations do not tell."""
    planned = plan.iterations
    if not planned:
        return 0
    if pace:
        counted = pace.iteration_at(search.evaluations)
        # A pace that depends on chance is known only roughly.
        if finished and counted >= 0.9 * planned:
            return planned
        return min(counted, planned)
    if finished and population and search.evaluations >= population * planned:
        return planned
    return 0


def converged_at(search: Search, iterations: int, pace: Pace | None) -> int:
    """The last iteration that improved on the best point, if all spent equally many evaluations."""
    if not iterations:
        return 0
    at_start = pace.at_start if pace else 0
    even_pace = Pace(at_start, max(search.evaluations - at_start, 1) / iterations)
    replayed = Incumbent(search.best)
    for evaluations, merit in search._incumbent.curve:
        iteration = min(even_pace.iteration_at(evaluations), iterations)
        replayed.improve(search.best, merit, evaluations, iteration)
    if isinstance(search, FrontSearch):
        extended_in = min(even_pace.iteration_at(search._extended_at), iterations)
        return max(replayed.converged_at, extended_in)
    return replayed.converged_at
