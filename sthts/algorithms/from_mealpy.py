"""Any optimiser of mealpy (Van Thieu and Mirjalili 2023), with its schedule fitted to the budget.

mealpy's `solve` runs a fixed number of epochs. We take the same steps one epoch at a time, so that
the search counts them and the budget ends them.
"""

import importlib.util
import inspect
import math
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from sthts.algorithms import _library
from sthts.errors import InputError
from sthts.record import Array
from sthts.search import Search

__all__ = ["from_mealpy"]

_MAX_EPOCHS = 100_000  # mealpy accepts no more
_USUAL_EPOCHS = 1000  # for a model that is only checked or rehearsed
_REHEARSED_EPOCHS = 3


def from_mealpy(search: Search, optimizer: str, **settings: Any) -> None:
    with _library.quiet():
        kind = _optimizers()[optimizer]
        epochs = _epochs(search, kind, settings)
        model = kind(epoch=epochs, **settings)
        _start(model, search, search.objective, _library.seed_from(search.rng))
        spent_on_start = search.evaluations
        for _ in search.iterations():
            _evolve(model, _place_in_schedule(search, epochs, spent_on_start))


def _start(model: Any, search: Search, objective: Callable[[Array], float], seed: int) -> None:
    from mealpy import FloatVar

    bounds = FloatVar(lb=search.lower, ub=search.upper)
    problem = {"obj_func": objective, "bounds": bounds, "minmax": "min", "log_to": None}
    model.check_problem(problem, seed)
    model.check_mode_and_workers("single", None)
    model.check_termination("start", None, None)
    model.initialize_variables()
    model.before_initialization(None)
    model.initialization()
    model.after_initialization()
    model.before_main_loop()


def _evolve(model: Any, epoch: int) -> None:
    model.evolve(epoch)
    ranked, model.g_best = model.update_global_best_agent(model.pop)
    if model.sort_flag:
        model.pop = ranked
    model.track_optimize_step(model.pop, epoch, 0.0)


def _epochs(search: Search, kind: type, settings: _library.Settings) -> int:
    """The length of the schedule: as many epochs as the budget allows."""
    budget = search._budget
    epochs = min(budget.iterations or _MAX_EPOCHS, _MAX_EPOCHS)
    if budget.evaluations:
        to_start, per_epoch = _rehearse(kind(epoch=_USUAL_EPOCHS, **settings), search)
        epochs = min(epochs, math.ceil((budget.evaluations - to_start) / per_epoch))
    return max(epochs, 1)


def _rehearse(model: Any, search: Search) -> tuple[int, float]:
    """The evaluations that it takes to start, and for an epoch. The problem is not evaluated."""
    calls = 0
    centre = (search.lower + search.upper) / 2

    def bowl(point: Array) -> float:
        nonlocal calls
        calls += 1
        return 1 + float(np.sum((point - centre) ** 2))

    _start(model, search, bowl, _library.seed_from(np.random.default_rng(0)))
    to_start = calls
    for epoch in range(1, _REHEARSED_EPOCHS + 1):
        _evolve(model, epoch)
    return to_start, max((calls - to_start) / _REHEARSED_EPOCHS, 1)


def _place_in_schedule(search: Search, epochs: int, spent_on_start: int) -> int:
    """The epoch that matches the share of the budget that is spent.

    If all epochs cost the same, this counts 1, 2, 3 and so on. If not, an epoch's number may be
    repeated or skipped, so that the schedule still ends with the budget.
    """
    budget = search._budget
    done = 0
    if budget.iterations:
        done = epochs * (search.iteration - 1) // budget.iterations
    if budget.evaluations:
        spent = search.evaluations - spent_on_start
        done = max(done, epochs * spent // (budget.evaluations - spent_on_start))
    return done + 1


@cache
def _optimizers() -> dict[str, type]:
    """mealpy's optimisers by module and class, such as GWO.OriginalGWO."""
    if importlib.util.find_spec("mealpy") is None:
        raise InputError(
            "This needs the 'mealpy' extra. In the checkout, run: pip install \".[mealpy]\""
        )
    import mealpy

    found = {}
    for family, module in inspect.getmembers(mealpy, inspect.ismodule):
        for name, kind in inspect.getmembers(module, inspect.isclass):
            is_defined_there = kind.__module__ == module.__name__
            if is_defined_there and mealpy.Optimizer in kind.__mro__[1:]:
                found[f"{family}.{name}"] = kind
    return found


def _check(given: _library.Settings, dimension: int) -> _library.Settings:
    settings = dict(given)
    name = settings.pop("optimizer")
    known = _optimizers()
    if name not in known:
        raise InputError(f"mealpy has no optimiser '{name}'. {_near_match(name)}")
    if "epoch" in settings:
        raise InputError(
            "algo.epoch follows from the budget. Set budget.iterations or budget.evaluations."
        )
    defaults = _library.defaults_of(known[name])
    defaults.pop("epoch", None)
    settings = _library.completed(name, settings, defaults, dimension)
    try:
        with _library.quiet():
            known[name](epoch=_USUAL_EPOCHS, **settings)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} refuses its settings: {error}") from None
    return {"optimizer": name} | settings


def _near_match(word: str) -> str:
    """A module or a class alone, such as GWO, is answered with the full names that hold it."""
    known = _optimizers()
    holders = [name for name in known if word.lower() in name.lower().split(".")]
    if holders:
        return f"Choose from: {', '.join(holders)}."
    return _library.near_match(word, known)


from_mealpy.check_optimizer = _check  # type: ignore[attr-defined]
