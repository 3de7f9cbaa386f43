"""An arm: one problem, algorithm, budget and random stream. With a seed it is a trial."""

import inspect
import math
import typing
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

from pydantic import ConfigDict, Field, create_model

from sthts.code import Code
from sthts.errors import InputError
from sthts.problems.problem import Problem
from sthts.record import Record, fingerprint, flatten
from sthts.search import Budget, check_population

# Raise this when a change to the physics, the kernels or the search changes any trial's result.
MODEL_VERSION = 1


@dataclass(frozen=True)
class Algorithm:
    name: str
    code: Code
    settings: dict[str, Any]


@dataclass(frozen=True)
class Arm:
    problem: Problem
    algorithm: Algorithm
    budget: Budget
    stream: str

    @cached_property
    def params(self) -> dict[str, Any]:
        """The settings that affect the result, under their config keys."""
        nested = {
            "problem": self.problem.settings | {"data": self.problem.digest},
            "algo": self.algorithm.settings,
            "budget": self.budget.model_dump(exclude_none=True),
        }
        names = {"problem": self.problem.name, "algo": self.algorithm.name, "stream": self.stream}
        return names | flatten(nested)

    @cached_property
    def fingerprint(self) -> str:
        return fingerprint([self.params, self.algorithm.code.digest, MODEL_VERSION])


def parse_algorithm(
    data: dict[str, Any], dimension: int, folders: Sequence[Path] = ()
) -> Algorithm:
    """The algorithm that a config describes, with its settings checked against its signature."""
    if "_target_" not in data:
        raise InputError("algo._target_ is required: the function to call, as file.function.")
    target = data["_target_"]
    code = Code.of(target) if callable(target) else Code.find(str(target), folders)
    given = {key: value for key, value in data.items() if key not in ("_target_", "name", "tune")}
    for key, value in flatten(given).items():
        if isinstance(value, float) and not math.isfinite(value):
            raise InputError(f"algo.{key}: should be a finite number, not {value}.")
    model = _settings_model(code.load())
    settings = model.parse(given, "algo").model_dump(by_alias=True)
    for name, field in model.model_fields.items():
        if "population" in field.metadata:
            check_population(settings[field.alias or name], dimension)
    # A default that is no plain value cannot be logged; the function supplies it again.
    plain = (bool, int, float, str, type(None))
    settings = {k: v for k, v in settings.items() if k in given or isinstance(v, plain)}
    return Algorithm(str(data["name"]), code, settings)


@lru_cache
def _settings_model(function: Any) -> type[Record]:
    parameters = list(inspect.signature(function).parameters.values())
    if not parameters:
        raise InputError(f"{function.__name__} must take the search as its first argument.")
    try:
        hints = typing.get_type_hints(function, include_extras=True)
    except (NameError, TypeError):
        hints = {}
    fields: dict[str, Any] = {
        # An alias lets a setting have any name, also one that pydantic reserves.
        f"setting{i}": (
            hints.get(p.name, Any),
            Field(... if p.default is p.empty else p.default, alias=p.name),
        )
        for i, p in enumerate(parameters[1:])
        if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
    }
    takes_any = any(p.kind is p.VAR_KEYWORD for p in parameters)

    class Settings(Record):
        model_config = ConfigDict(
            extra="allow" if takes_any else "forbid", arbitrary_types_allowed=True
        )

    return create_model("Settings", __base__=Settings, **fields)
