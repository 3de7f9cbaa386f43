"""From overrides to the arms and seeds that they ask for, all validated before any trial runs."""

import itertools
import json
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from hydra.core.override_parser.types import Override, RangeSweep
from omegaconf import OmegaConf, open_dict

from runner.config.request import Config, Request
from runner.config.settings import Execution, arm_of, problem_of, seed_of
from sthts.arm import Arm
from sthts.errors import InputError
from sthts.problems.problem import Problem
from sthts.record import Record

MAX_TRIALS = 1_000_000
MAX_ARMS = 10_000


@dataclass(frozen=True)
class Job:
    arm: Arm
    seeds: list[int]


class Study(Record):
    """Sweeps that belong together. Each is a list of overrides."""

    sweeps: list[list[str]]


@dataclass
class Plan:
    jobs: dict[Execution, dict[str, Job]] = field(default_factory=dict)  # by arm's fingerprint
    sweeps: bool = False  # false for one trial, asked for without -m
    _problems: dict[str, Problem] = field(default_factory=dict)

    @classmethod
    def single(cls, config: Config, request: Request) -> "Plan":
        plan = cls()
        plan.add(config, [seed_of(config)], request)
        return plan

    def add(self, config: Config, seeds: Sequence[int], request: Request) -> None:
        key = json.dumps(config.get("problem"), default=str)
        if key not in self._problems:
            self._problems[key] = problem_of(config, request.folders)
        arm = arm_of(config, self._problems[key], request.folders)
        jobs = self.jobs.setdefault(Execution.pick(config), {})
        known = jobs[arm.fingerprint].seeds if arm.fingerprint in jobs else []
        jobs[arm.fingerprint] = Job(arm, list(dict.fromkeys([*known, *seeds])))


def make_plan(request: Request) -> Plan:
    """A study's sweeps, or the one that was typed. Typed overrides win over those of a file."""
    plan, composed = Plan(sweeps=request.multirun), {}
    _check_size(request.overrides, 0)
    lines = _first_lines(request.overrides)
    first = composed[tuple(lines)] = request.compose(lines)
    params = OmegaConf.select(first, "hydra.sweeper.params") or {}
    presets = [[f"{key}={value}" for key, value in params.items()]]
    plan.sweeps |= "MULTIRUN" in str(OmegaConf.select(first, "hydra.mode"))
    if "study" in first:
        presets = Study.pick(request.resolve(first)["study"]).sweeps
        plan.sweeps = True
    trials = 0
    for preset in presets if plan.sweeps else [[]]:
        overrides = request.parse([*preset, *request.typed]) if preset else request.overrides
        trials = _check_size(overrides, trials)
        swept = [override.key_or_group for override in overrides if override.is_sweep_override()]
        if swept and not plan.sweeps:
            raise InputError(f"{swept[0]} has several values. Add -m to sweep over them.")
        for config, seeds in _configs(request, overrides, composed):
            plan.add(config, seeds, request)
    return plan


def _count(override: Override) -> int:
    """How many values an override has, without listing them."""
    if not override.is_sweep_override():
        return 1
    sweep, key = override._value, override.key_or_group
    if not override.is_discrete_sweep():
        raise InputError(f"{key} needs a list or a range of values, not an interval.")
    if isinstance(sweep, RangeSweep):
        steps = ((sweep.stop or 0) - (sweep.start or 0)) / (sweep.step or math.inf)
        count = math.ceil(min(steps, 1e18)) if steps > 0 else 0
    else:
        count = sum(1 for _ in override.sweep_iterator())
    if not count:
        raise InputError(f"'{override.input_line}' has no values. Give at least one.")
    return count


def _check_size(overrides: Sequence[Override], trials: int) -> int:
    arms = math.prod(_count(o) for o in overrides if o.key_or_group != "seed")
    trials += math.prod(map(_count, overrides))
    for count, limit, kind in [(trials, MAX_TRIALS, "trials"), (arms, MAX_ARMS, "arms")]:
        if count > limit:
            raise InputError(
                f"This sweep has {count:,} {kind}; the limit is {limit:,}. Split it into several."
            )
    return trials


def _first_lines(overrides: Sequence[Override]) -> list[str]:
    """The overrides of a sweep's first job."""
    return [
        _line(o, next(o.sweep_string_iterator())) if o.is_sweep_override() else str(o.input_line)
        for o in overrides
    ]


def _line(override: Override, value: str) -> str:
    return f"{override.get_key_element()}={value}"


def _configs(
    request: Request, overrides: Sequence[Override], composed: dict[tuple[str, ...], Any]
) -> Iterator[tuple[Config, list[int]]]:
    """Hydra composes once per choice of config groups; plain values are then set in place."""
    lines, choices, values, seeds = _first_lines(overrides), {}, {}, []
    for position, override in enumerate(overrides):
        if not override.is_sweep_override():
            continue
        key, swept = override.key_or_group, list(override.sweep_iterator(Override._convert_value))
        if key == "seed":
            seeds = [seed_of({"seed": seed}) for seed in swept]
        elif request.options(key) or any(isinstance(value, dict | list) for value in swept):
            choices[position] = [_line(override, v) for v in override.sweep_string_iterator()]
        else:
            values[key] = swept
    for chosen in itertools.product(*choices.values()):
        for position, line in zip(choices, chosen):
            lines[position] = line
        config = composed.pop(tuple(lines), None) or request.compose(lines)
        if seeds:
            with open_dict(config):
                del config["seed"]  # so that ${seed} is refused
        for combination in itertools.product(*values.values()):
            for key, value in zip(values, combination):
                OmegaConf.update(config, key, value)
            resolved = request.resolve(config)
            yield resolved, seeds or [seed_of(resolved)]
