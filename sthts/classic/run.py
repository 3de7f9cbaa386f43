"""Calling a classic function on a search."""

import sys
from collections.abc import Mapping
from typing import Any

from sthts.classic.arguments import filled, values_of_names
from sthts.classic.call import Call
from sthts.classic.iteration_plan import IterationPlan, Pace
from sthts.classic.objective import Objective, point_among
from sthts.classic.signature import class_of, methods_of, needs_run
from sthts.errors import InputError
from sthts.front_search import FrontSearch
from sthts.interpreter.function import MFunction
from sthts.search import PAPER_SWARM, BudgetSpent, Incumbent, Search
from sthts.user_code.target import Code, Function


class NeverRunError(InputError):
    """A class was built, and nothing ran its search."""


def run_classic(
    function: Function,
    code: Code,
    call: Call,
    settings: Mapping[str, Any],
    plan: IterationPlan,
    objective: Objective,
) -> None:
    """`objective.has_ended_it` then tells whether the budget ended the function."""

    # A plain function of one parameter, since such code prints its name and counts its parameters.
    def fobj(x: Any, *others: Any, **ignored: Any) -> Any:
        return objective.fobj(point_among([x, *others]) if others else x)

    handed = objective.fobj_for_matlab if isinstance(function, MFunction) else fobj
    values = values_of_names(call, settings, plan, objective.search, handed)
    tracer = sys.gettrace()
    try:
        _call(function, code, call, values)
    except (BudgetSpent, Exception, SystemExit):
        # A function that caught BudgetSpent may then fail for want of a value. Its trial is whole.
        if not objective.has_ended_it:
            raise
    finally:
        if sys.gettrace() is not tracer:
            sys.settrace(tracer)
    if not call.methods and not objective.has_ended_it:
        _check_class_has_run(class_of(function), settings, plan, objective.search)


def _call(function: Function, code: Code, call: Call, values: Mapping[str, Any]) -> None:
    positional = filled(call.positional, values)
    methods = [(method.name, filled(method.arguments, values)) for method in call.methods]
    if isinstance(function, MFunction):  # its object cannot leave the interpreter
        function(*positional, methods=methods, global_variables=filled(call.globals, values))
        return
    built = function(*positional, **filled(call.keywords, values))
    for name, arguments in methods:
        method = code.in_workspace(getattr(built, name))
        if isinstance(arguments, dict):
            method(**arguments)
        else:
            method(*arguments)


def _check_class_has_run(
    kind: type | None, settings: Mapping[str, Any], plan: IterationPlan, search: Search
) -> None:
    """Some classes search while they are built. The others score a first population at most."""
    if kind is None or not methods_of(kind):
        return
    two_populations = 2 * settings.get("population", PAPER_SWARM)
    if search.evaluations < min(two_populations, plan.evaluations / 2):
        raise NeverRunError(needs_run(kind))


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
