"""`_call_`, which lists a classic function's arguments, checked against the file and function."""

import inspect
from typing import Any

from sthts.errors import InputError, suggest
from sthts.search import check_population
from sthts.user_code.target import Function

Call = tuple[str, ...]

FROM_TRIAL = ("lb", "ub", "dim", "fobj", "evaluations", "seed")
EXAMPLE = "_call_: [population, iterations, lb, ub, dim, fobj]"
HINT = f"A classic function needs its arguments listed in order in the YAML file, as in {EXAMPLE}."
_COUNTS = ("population", "iterations")
_CLASSIC_NAMES = {"lb", "ub", "fobj", "objf", "fun", "func", "obj_func", "bounds"}


def parse_call(listed: object) -> Call:
    if not isinstance(listed, list) or not all(isinstance(name, str) for name in listed):
        raise InputError(
            f"algo._call_ must be a list of names, not {listed!r:.60}. Give a constant a key of "
            f"its own, as population has in {EXAMPLE}."
        )
    if "fobj" not in listed:
        raise InputError(
            f"algo._call_ lacks fobj, which is our name for the function to minimise: {EXAMPLE}."
        )
    return tuple(listed)


def checked_settings(call: Call, given: dict[str, Any], dimension: int) -> dict[str, Any]:
    """The file's keys, each of which the call must use. `iterations: null` is as if unset."""
    settings = dict(given)
    if settings.get("iterations") is None:
        settings.pop("iterations", None)
    known = {*FROM_TRIAL, "iterations", *settings}
    for name in call:
        if name not in known:
            raise InputError(
                f"algo._call_ lists '{name}', which is no key of the file and does not come from "
                f"the trial. Set algo.{name}, or correct the name. {suggest(name, known)}"
            )
    for key, value in settings.items():
        if key in FROM_TRIAL:
            raise InputError(f"algo.{key} cannot be set, since {key} comes from the trial.")
        # A function with a fixed population does not take it, but its iterations depend on it.
        if key not in call and key != "population":
            hint = suggest(key, set(call) - set(FROM_TRIAL))
            raise InputError(f"algo.{key} would have no effect, since _call_ lacks it. {hint}")
        if key in _COUNTS and (type(value) is not int or value < 1):
            raise InputError(f"algo.{key}: should be a whole number from 1, not {value!r:.60}.")
    check_population(settings.get("population", 1), dimension)
    return settings


def check_signature(call: Call, function: Function) -> None:
    """Refuse too many or too few arguments, and those that are plainly in the wrong place."""
    try:
        signature = inspect.signature(function)
    except ValueError:  # a compiled function may not tell
        return
    mismatch = f"algo._call_ is [{', '.join(call)}], but the function takes "
    mismatch += f"({', '.join(signature.parameters)})"
    try:
        signature.bind(*call)
    except TypeError as error:
        raise InputError(f"{mismatch}: {error}.") from None
    for parameter, name in zip(signature.parameters, call):
        if parameter != name and parameter in call:
            raise InputError(f"{mismatch}, so {parameter} would get {name}. Correct the order.")


def looks_classic(function: Function) -> bool:
    parameters = [name.lower() for name in inspect.signature(function).parameters]
    return "search" not in parameters and not _CLASSIC_NAMES.isdisjoint(parameters)
