"""What the names in a call stand for, in one trial."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from sthts.classic.call import Argument, Call
from sthts.classic.iteration_plan import IterationPlan
from sthts.search import Search

_SEEDS = 2**31 - 1  # every generator takes a seed below this


class Fields(dict[str, Any]):
    """A dict whose entries are attributes too, for code that was translated from MATLAB."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(f"The mapping in _call_ has no '{name}'.") from None


def values_of_names(
    call: Call,
    settings: Mapping[str, Any],
    plan: IterationPlan,
    search: Search,
    fobj: Callable[[Any], Any],
) -> dict[str, Any]:
    seed = int(search.rng.integers(1, _SEEDS))  # the first draw, as stored trials had it
    lower, upper = search.lower.copy(), search.upper.copy()
    if call.box:
        lower, upper = (np.full(search.dimension, end) for end in call.box)
    start = search.rng.uniform(lower, upper)

    box: dict[str, Any] = {"lb": lower, "ub": upper, "x0": start}
    if call.columns:
        box = {name: array[:, None] for name, array in box.items()}
    if call.arrays:
        box["bounds"] = np.column_stack([lower, upper])
    else:
        box = {name: array.tolist() for name, array in box.items()}
        box["bounds"] = list(zip(lower.tolist(), upper.tolist()))
        if call.box:
            box["lb"], box["ub"] = call.box

    from_trial = {
        "dim": search.dimension,
        "fobj": fobj,
        "iterations": plan.iterations,
        "evaluations": plan.evaluations,
        "seed": seed,
    }
    return box | dict(settings) | from_trial


def filled(argument: Argument, values: Mapping[str, Any]) -> Any:
    """The argument with a value in place of each name."""
    if isinstance(argument, str):
        return values[argument]
    if isinstance(argument, list):
        return [filled(part, values) for part in argument]
    return Fields({key: filled(part, values) for key, part in argument.items()})
