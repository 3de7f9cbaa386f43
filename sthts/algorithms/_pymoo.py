"""Running one of pymoo's optimisers within a search, a generation at a time."""

from typing import Any

from sthts.record import Array
from sthts.search import Search


def run(search: Search, model: Any, seed: int) -> None:
    model.setup(_problem(search), termination=_termination(search), seed=seed, verbose=False)
    model.next()  # the first population
    for _ in search.iterations():
        _next_generation(model)
        if model.termination.force_termination:
            return


def _next_generation(model: Any) -> None:
    """Some optimisers take several steps for one generation."""
    generation = model.n_iter
    while model.n_iter == generation and not model.termination.force_termination:
        model.next()


def _problem(search: Search) -> Any:
    from pymoo.core.problem import Problem

    class Searched(Problem):  # type: ignore[misc]
        def _evaluate(self, points: Array, out: dict[str, Array], *_: Any, **__: Any) -> None:
            out["F"] = search.evaluate(points)

    return Searched(
        n_var=search.dimension, n_obj=search.objectives, xl=search.lower, xu=search.upper
    )


def _termination(search: Search) -> Any:
    from pymoo.core.termination import Termination

    class ByBudget(Termination):  # type: ignore[misc]
        def _update(self, _model: Any) -> float:
            return search.progress

    return ByBudget()
