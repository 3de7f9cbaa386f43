"""A composed config as validated records."""

import importlib.util
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from runner.config.checks.loss_order import note_loss_order
from runner.config.checks.objectives import check_objectives
from sthts.arm import Algorithm, Arm, parse_algorithm
from sthts.errors import InputError
from sthts.problems.problem import Problem, SchedulingProblem, parse_problem
from sthts.record import Count, Positive, Record
from sthts.search import Budget

PATIENCE = 60.0  # seconds to wait for a database that is locked or silent


def _number_as_text(value: object) -> object:
    """YAML reads a name such as 2024 as a number."""
    return str(value) if type(value) in (int, float) else value


Name = Annotated[str, BeforeValidator(_number_as_text), Field(min_length=1, max_length=200)]
Seed = Annotated[int, Field(ge=0, lt=2**63)]


class Tracking(Record):
    uri: str | None = None
    experiment: Name = "sthts"
    timeout: Annotated[Positive, Field(le=86_400)] = PATIENCE


class Executor(Record):
    kind: Literal["serial", "local", "dask"] = "local"
    workers: Annotated[Count, Field(le=1024)] | None = None
    address: str | None = None
    timeout: Positive | None = None


class Stats(Record):
    alpha: Annotated[float, Field(gt=0, le=0.5)]
    control: Name | None
    paired: bool
    t_tests: bool
    rank_tests: bool


class Execution(Record):
    """Where trials run and where they go."""

    tracking: Tracking
    executor: Executor
    force: bool


class _Stream(Record):
    stream: Name | None = None


class _Seed(Record):
    seed: Seed


def seed_of(config: dict[str, Any]) -> int:
    return _Seed.pick(config).seed


def tracking_of(config: dict[str, Any]) -> Tracking:
    return Tracking.parse(config.get("tracking"), "tracking")


def _located(data: object, key: str, folders: Sequence[Path]) -> tuple[dict[str, Any], list[Path]]:
    """A group's config, and where to look for the function that it names."""
    if not isinstance(data, dict):
        raise InputError(f"Name the {key}, as {key}=NAME. The list command shows the choices.")
    own = {"name": key} | data
    if "_folder_" not in own:
        return own, list(folders)
    beside = Path(own.pop("_folder_"))
    return own, [beside, *folders, beside.parent]


def problem_of(config: dict[str, Any], folders: Sequence[Path]) -> Problem:
    data, folders = _located(config.get("problem"), "problem", folders)
    problem = parse_problem(data | {"name": str(data["name"])}, folders)
    if isinstance(problem, SchedulingProblem):
        note_loss_order(problem)
    return problem


def system_of(config: dict[str, Any], folders: Sequence[Path]) -> SchedulingProblem:
    problem = problem_of(config, folders)
    if not isinstance(problem, SchedulingProblem):
        raise InputError(
            f"{problem.name} is a function and has no schedule. Name a hydrothermal system."
        )
    return problem


def algorithm_of(config: dict[str, Any], problem: Problem, folders: Sequence[Path]) -> Algorithm:
    data, folders = _located(config.get("algo"), "algo", folders)
    check_objectives(data, problem)
    return parse_algorithm(data, problem.dimension, folders)


def algorithm_alone(config: dict[str, Any], dimension: int, folders: Sequence[Path]) -> Algorithm:
    """Without a problem, whose number of objectives it would have to suit."""
    data, folders = _located(config.get("algo"), "algo", folders)
    return parse_algorithm(data, dimension, folders)


def arm_of(config: dict[str, Any], problem: Problem, folders: Sequence[Path]) -> Arm:
    algorithm = algorithm_of(config, problem, folders)
    budget = Budget.parse(config.get("budget"), "budget").resolved()
    stream = _Stream.pick(config).stream or algorithm.stream
    return Arm(problem, algorithm, budget, stream)


def require(module: str, extra: str) -> None:
    if importlib.util.find_spec(module) is None:
        raise InputError(
            f"This needs the '{extra}' extra. In the checkout, run: pip install \".[{extra}]\""
        )
