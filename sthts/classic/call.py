"""The keys of an algorithm's file that say how to call a classic function."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from sthts.errors import InputError, suggest
from sthts.search import check_population

# A name, or a list or a mapping of arguments.
Argument = str | list["Argument"] | dict[str, "Argument"]

ARGUMENT_KEYS = ("_call_", "_keywords_", "_run_", "_globals_")  # which hold names
CALL_KEYS = (*ARGUMENT_KEYS, "_box_", "_arrays_", "_columns_")
FROM_TRIAL = ("lb", "ub", "dim", "fobj", "evaluations", "seed")
UNLESS_SET = ("iterations", "bounds", "x0")  # from the trial, unless the file has such a key
AUTO = "auto"  # as iterations: as many as fit the budget
EXAMPLE = "_call_: [population, iterations, lb, ub, dim, fobj]"
HINT = f"A classic function needs its arguments listed in order in the YAML file, as in {EXAMPLE}."
_COUNTS = ("population", "iterations")


@dataclass(frozen=True)
class Method:
    name: str
    arguments: list[Argument] | dict[str, Argument]

    @property
    def as_written(self) -> Argument:
        return {self.name: self.arguments} if self.arguments else self.name


@dataclass(frozen=True)
class Call:
    positional: list[Argument] = field(default_factory=list)
    keywords: dict[str, Argument] = field(default_factory=dict)
    methods: list[Method] = field(default_factory=list)  # to call in turn, if it is a class
    globals: dict[str, Argument] = field(default_factory=dict)  # to set before a .m file runs
    box: tuple[float, float] | None = None  # the range that the function sees for every variable
    arrays: bool = False
    columns: bool = False  # whether lb, ub and x0 are column vectors

    @property
    def names(self) -> set[str]:
        of_methods: list[Argument] = [method.arguments for method in self.methods]
        return set(names_in([self.positional, self.keywords, of_methods, self.globals]))

    @property
    def keys(self) -> dict[str, Any]:
        """As a file has them. Those that are not set are left out, so that stored arms match."""
        run = [method.as_written for method in self.methods]
        keys = {
            "_call_": self.positional,
            "_keywords_": self.keywords,
            "_run_": run[0] if len(run) == 1 else run,
            "_globals_": self.globals,
            "_box_": list(self.box or ()),
            "_arrays_": self.arrays,
            "_columns_": self.columns,
        }
        return {key: value for key, value in keys.items() if value}


def names_in(argument: Argument) -> Iterator[str]:
    if isinstance(argument, str):
        yield argument
        return
    for part in argument.values() if isinstance(argument, dict) else argument:
        yield from names_in(part)


def as_text(argument: Argument) -> str:
    """As it would stand in a YAML file."""
    if isinstance(argument, str):
        return argument
    if isinstance(argument, list):
        return f"[{', '.join(map(as_text, argument))}]"
    return "{" + ", ".join(f"{key}: {as_text(part)}" for key, part in argument.items()) + "}"


def parse_call(data: Mapping[str, Any]) -> Call | None:
    """None for an algorithm that takes the search, whose file has none of these keys."""
    given = {key: data[key] for key in CALL_KEYS if data.get(key) is not None}
    if not given:
        return None
    call = Call(
        positional=_arguments("_call_", given.get("_call_", []), list),
        keywords=_arguments("_keywords_", given.get("_keywords_", {}), dict),
        methods=list(_methods(given.get("_run_", []))),
        globals=_arguments("_globals_", given.get("_globals_", {}), dict),
        box=_box(given.get("_box_")),
        arrays=_switch("_arrays_", given.get("_arrays_", False)),
        columns=_switch("_columns_", given.get("_columns_", False)),
    )
    if not call.names and "_call_" not in given:
        raise InputError(f"algo.{next(iter(given))} is for a classic function. {HINT}")
    if "fobj" not in call.names:
        key = "_keywords_" if call.keywords and not call.positional else "_call_"
        raise InputError(
            f"algo.{key} lacks fobj, which is our name for the function to minimise: {EXAMPLE}."
        )
    return call


def _arguments(key: str, given: Any, kind: type) -> Any:
    if not isinstance(given, kind) or (given and not _is_argument(given)):
        form = "a list of names" if kind is list else "a mapping to names, such as {func: fobj}"
        raise InputError(
            f"algo.{key} must be {form}, not {given!r:.60}. Give a constant a key of its own, as "
            f"population has in {EXAMPLE}."
        )
    return given


def _is_argument(given: object) -> bool:
    if isinstance(given, dict):
        has_plain_keys = all(isinstance(key, str) and "." not in key for key in given)
        return has_plain_keys and _is_argument(list(given.values()))
    if isinstance(given, list):
        return bool(given) and all(map(_is_argument, given))
    return isinstance(given, str)


def _methods(given: object) -> Iterator[Method]:
    for entry in given if isinstance(given, list) else [given]:
        by_name = entry if isinstance(entry, dict) else {str(entry): []}
        for name, arguments in by_name.items():
            if not str(name).isidentifier():
                raise InputError(
                    "algo._run_: should be a method's name, such as run, a name with its "
                    "arguments, such as {optimize: [fobj, iterations]}, or a list of those, not "
                    f"{given!r:.60}."
                )
            kind = dict if isinstance(arguments, dict) else list
            yield Method(name, _arguments(f"_run_.{name}", arguments or kind(), kind))


def _switch(key: str, given: object) -> bool:
    if not isinstance(given, bool):
        raise InputError(f"algo.{key}: should be true or false, not {given!r:.60}.")
    return given


def _box(given: object) -> tuple[float, float] | None:
    if given is None:
        return None
    if isinstance(given, list) and len(given) == 2:
        low, high = given
        are_numbers = type(low) in (int, float) and type(high) in (int, float)
        if are_numbers and low < high and math.isfinite(high - low):
            return float(low), float(high)
    raise InputError(
        f"algo._box_: should be [low, high] with low below high, such as [-100, 100], not "
        f"{given!r:.60}."
    )


def checked_settings(call: Call, given: dict[str, Any], dimension: int) -> dict[str, Any]:
    """The file's keys, each of which the call must use. `iterations: null` is as if unset."""
    settings = dict(given)
    if settings.get("iterations") is None:
        settings.pop("iterations", None)
    known = {*FROM_TRIAL, *UNLESS_SET, *settings}
    for key in ARGUMENT_KEYS:
        for name in sorted(call.names.intersection(names_in(call.keys.get(key, []))) - known):
            raise InputError(
                f"algo.{key} lists '{name}', which is no key of the file and does not come from "
                f"the trial. Set algo.{name}, or correct the name. {suggest(name, known)}"
            )
    for key, value in settings.items():
        if key in FROM_TRIAL:
            raise InputError(f"algo.{key} cannot be set, since {key} comes from the trial.")
        # A function with a fixed population does not take it, but its iterations depend on it.
        if key not in call.names and key != "population":
            hint = suggest(key, call.names - set(FROM_TRIAL) | set(CALL_KEYS))
            raise InputError(f"algo.{key} would have no effect, since _call_ lacks it. {hint}")
        is_count = type(value) is int and value >= 1
        if key in _COUNTS and not is_count and (key, value) != ("iterations", AUTO):
            or_auto = f", or {AUTO}" if key == "iterations" else ""
            raise InputError(
                f"algo.{key}: should be a whole number from 1{or_auto}, not {value!r:.60}."
            )
    check_population(settings.get("population", 1), dimension)
    return settings
