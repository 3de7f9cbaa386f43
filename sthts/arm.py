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

from sthts.classic.call import CALL_KEYS, HINT, Call, checked_settings, parse_call
from sthts.classic.iteration_plan import Pace, plan_iterations
from sthts.classic.quiet import quiet
from sthts.classic.signature import check_signature, hint_without_call
from sthts.errors import InputError
from sthts.problems.problem import FunctionProblem, Problem
from sthts.record import Record, fingerprint, flatten
from sthts.search import Budget, check_population
from sthts.user_code.later_settings import later_defaults, without_inherited
from sthts.user_code.target import Code, Function

# Raising this sets every stored trial aside. The golden trials fail if a change would call for it.
MODEL_VERSION = 1
# The other keys of an algorithm's file.
_NO_SETTINGS = ("_target_", *CALL_KEYS, "_engine_", "_files_", "_objectives_", "name", "tune")
_PLAIN = (bool, int, float, str, type(None))


@dataclass(frozen=True)
class Algorithm:
    name: str
    code: Code
    settings: dict[str, Any]
    call: Call | None = None  # how a classic function is called
    optimizer: str | None = None  # which of a library's optimisers it runs

    @property
    def stream(self) -> str:
        """Its random stream, unless another is named. Each optimiser of a library has its own."""
        return f"{self.name}/{self.optimizer}" if self.optimizer else self.name

    @property
    def takes_iterations(self) -> bool:
        return self.call is not None and "iterations" in self.call.names

    @property
    def is_shipped(self) -> bool:
        """Whether we vouch for it, which we cannot for a library's optimiser or an edited file."""
        return self.code.is_as_shipped and not self.optimizer


@dataclass(frozen=True)
class Arm:
    problem: Problem
    algorithm: Algorithm
    budget: Budget
    stream: str
    pace: Pace | None = None  # of a classic function, once measured; it spares each trial that

    def __post_init__(self) -> None:
        if self.algorithm.call:  # a budget that it cannot follow is refused before any trial
            plan_iterations(self.algorithm.call.names, self.algorithm.settings, self.budget)

    @property
    def title(self) -> str:
        return f"{self.algorithm.optimizer or self.algorithm.name} on {self.problem.name}"

    @property
    def runs_code_of_others(self) -> bool:
        if isinstance(self.problem, FunctionProblem) and not self.problem.code.is_as_shipped:
            return True
        return not self.algorithm.is_shipped

    @cached_property
    def params(self) -> dict[str, Any]:
        """The settings that affect the result, under their config keys."""
        nested = {
            "problem": self.problem.settings | {"data": self.problem.digest},
            "algo": self.algorithm.settings,
            "budget": self.budget.model_dump(exclude_none=True),
        }
        if self.algorithm.call:
            nested["algo"] = self.algorithm.call.keys | self.algorithm.settings
        names = {"problem": self.problem.name, "algo": self.algorithm.name, "stream": self.stream}
        return names | flatten(nested)

    @cached_property
    def fingerprint(self) -> str:
        """Arms with one fingerprint give the same trials."""
        code = self.algorithm.code
        return arm_fingerprint(self.params, code.target, code.digest)


def arm_fingerprint(
    params: dict[str, Any], target: str, code: str, model: int = MODEL_VERSION
) -> str:
    """A setting that a shipped algorithm gained later counts only where it is not the default."""
    defaults = flatten(later_defaults(target), "algo.")
    counted = {key: value for key, value in params.items() if (key, value) not in defaults.items()}
    return fingerprint([counted, code, model])


def objectives_of(data: dict[str, Any]) -> list[int]:
    """The numbers of objectives that an algorithm's config says it can take."""
    stated = data.get("_objectives_", 1)
    counts = stated if isinstance(stated, list) else [stated]
    if not counts or any(type(count) is not int or count not in (1, 2) for count in counts):
        raise InputError(f"algo._objectives_: should be 1, 2 or [1, 2], not {stated!r:.60}.")
    return counts


def parse_algorithm(
    data: dict[str, Any], dimension: int, folders: Sequence[Path] = ()
) -> Algorithm:
    """The algorithm that a config describes, with its settings checked against its signature."""
    if "_target_" not in data:
        raise InputError("algo._target_ is required: the function to call, as file.function.")
    target = data["_target_"]
    if callable(target):
        code = Code.of(target)
    else:
        code = Code.find(str(target), folders, data.get("_files_"), data.get("_engine_"))
    given = {key: value for key, value in data.items() if key not in _NO_SETTINGS}
    for key, value in flatten(given).items():
        if isinstance(value, float) and not math.isfinite(value):
            raise InputError(f"algo.{key}: should be a finite number, not {value}.")
    if call := parse_call(data):
        return _classic(str(data["name"]), code, call, given, dimension)
    if code.engine:
        raise InputError(f"algo._call_ is required for {code.target}. {HINT}")
    function = code.load()
    if not code.is_ours:
        given = without_inherited(given, function)
    settings = _checked(given, function, dimension)
    if hasattr(function, "check_optimizer"):  # only a library knows its optimisers' settings
        settings = function.check_optimizer(settings, dimension)
        return Algorithm(str(data["name"]), code, settings, optimizer=settings["optimizer"])
    return Algorithm(str(data["name"]), code, settings)


def _classic(name: str, code: Code, call: Call, given: dict[str, Any], dimension: int) -> Algorithm:
    settings = checked_settings(call, given, dimension)
    with quiet(code):
        check_signature(call, code.load())
    return Algorithm(name, code, settings, call)


def _checked(given: dict[str, Any], function: Function, dimension: int) -> dict[str, Any]:
    """The settings that were given, and the function's defaults for the rest."""
    model = _settings_model(function)
    try:
        settings = model.parse(given, "algo").model_dump(by_alias=True)
    except InputError as error:
        if hint := hint_without_call(function):
            raise InputError(f"{error} {hint}") from None
        raise
    for name, field in model.model_fields.items():
        if "population" in field.metadata:
            check_population(settings[field.alias or name], dimension)
    # A default that is no plain value cannot be logged; the function supplies it again.
    return {
        key: value for key, value in settings.items() if key in given or isinstance(value, _PLAIN)
    }


@lru_cache
def _settings_model(function: Function) -> type[Record]:
    """A record with a field for each of the function's parameters after the search."""
    parameters = list(inspect.signature(function).parameters.values())
    if not parameters:
        raise InputError(f"{function.__name__} must take the search as its first argument.")
    try:
        hints = typing.get_type_hints(function, include_extras=True)
    except (NameError, TypeError):
        hints = {}
    fields: dict[str, Any] = {}
    for number, parameter in enumerate(parameters[1:]):
        if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            continue
        default = ... if parameter.default is parameter.empty else parameter.default
        # An alias lets a setting have any name, also one that pydantic reserves.
        field = Field(default, alias=parameter.name)
        fields[f"setting{number}"] = (hints.get(parameter.name, Any), field)
    takes_any = any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters)

    class Settings(Record):
        model_config = ConfigDict(
            extra="allow" if takes_any else "forbid", arbitrary_types_allowed=True
        )

    return create_model("Settings", __base__=Settings, **fields)
