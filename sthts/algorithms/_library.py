"""What the adapters of mealpy and pymoo share."""

import inspect
import io
import logging
import math
import random
import warnings
from collections.abc import Collection, Iterator
from contextlib import contextmanager, redirect_stdout
from typing import Any

import numpy as np

from sthts.errors import InputError, suggest
from sthts.search import check_population

Settings = dict[str, Any]


def near_match(word: str, known: Collection[str]) -> str:
    """The sentence that follows "unknown X", for names that have capitals."""
    by_lower_case = {name.lower(): name for name in known}
    sentence = suggest(word, by_lower_case)
    for lower_case, name in by_lower_case.items():
        if f"'{lower_case}'" in sentence:
            return f"Did you mean '{name}'?"
    return f"Choose from: {', '.join(sorted(known))}."


def defaults_of(optimizer: type) -> Settings:
    """The named arguments of a class, with their defaults."""
    parameters = inspect.signature(optimizer).parameters.values()
    return {
        parameter.name: parameter.default
        for parameter in parameters
        if parameter.kind not in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
    }


def completed(optimizer: str, given: Settings, defaults: Settings, dimension: int) -> Settings:
    """The settings that were given, and the optimiser's numeric defaults for the rest.

    Both libraries accept any keyword and ignore those that they do not know, so we check them.
    """
    for key, value in given.items():
        if key not in defaults:
            raise InputError(f"{optimizer} has no setting '{key}'. {near_match(key, defaults)}")
        if _is_number(defaults[key]) and not _is_number(value):
            raise InputError(f"algo.{key}: should be a number, not {value!r}.")
        if isinstance(defaults[key], bool) and not isinstance(value, bool):
            raise InputError(f"algo.{key}: should be true or false, not {value!r}.")
    if "pop_size" in given:
        size = given["pop_size"]
        if type(size) is not int or size < 1:
            raise InputError(f"algo.pop_size: should be a whole number above 0, not {size!r}.")
        check_population(size, dimension)
    return {key: value for key, value in defaults.items() if _is_number(value)} | given


def _is_number(value: object) -> bool:
    if isinstance(value, bool):
        return False
    return isinstance(value, int | float) and math.isfinite(value)


def seed_from(rng: np.random.Generator) -> int:
    """A seed for the library. Some optimisers draw from the global generators, which get it too."""
    seed = int(rng.integers(1, 2**31))
    np.random.seed(seed)
    random.seed(seed)
    return seed


@contextmanager
def quiet() -> Iterator[None]:
    """Drop what a library prints, logs and warns of."""
    disabled = logging.root.manager.disable
    logging.disable(logging.CRITICAL)
    try:
        with warnings.catch_warnings(action="ignore"), redirect_stdout(io.StringIO()):
            yield
    finally:
        logging.disable(disabled)
