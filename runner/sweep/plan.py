"""From overrides to the arms and seeds that they ask for, all validated before any trial runs."""

import itertools
import json
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from hydra.core.override_parser.types import Override, RangeSweep
from omegaconf import DictConfig, OmegaConf, open_dict

from runner.config.hydra.overrides import swept_values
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
    is_sweep: bool = False  # false for one trial, asked for without -m
    sweeps: list[list[Override]] = field(default_factory=list)  # the overrides of each
    uses_launcher: bool = False  # whether the user chose one of Hydra's launchers or sweepers
    _problems: dict[str, Problem] = field(default_factory=dict)

    def add(self, config: Config, seeds: Sequence[int], request: Request) -> None:
        arm = arm_of(config, self._problem(config, request), request.folders)
        jobs = self.jobs.setdefault(Execution.pick(config), {})
        if arm.fingerprint in jobs:
            seeds = [*jobs[arm.fingerprint].seeds, *seeds]
        distinct_seeds = list(dict.fromkeys(seeds))
        jobs[arm.fingerprint] = Job(arm, distinct_seeds)

    def _problem(self, config: Config, request: Request) -> Problem:
        """Arms on one problem share it, since validating a problem is slow."""
        key = json.dumps(config.get("problem"), default=str)
        if key not in self._problems:
            self._problems[key] = problem_of(config, request.folders)
        return self._problems[key]


@dataclass(frozen=True)
class _Sweep:
    """Overrides, and the composed config of the first job that they ask for."""

    overrides: list[Override]
    first_lines: list[str]
    first_config: DictConfig


def make_plan(request: Request) -> Plan:
    """A study's sweeps, or the one that was typed. Typed overrides win over those of a file."""
    typed = _sweep_of(request, request.overrides)
    has_study = "study" in typed.first_config
    in_multirun_mode = "MULTIRUN" in str(OmegaConf.select(typed.first_config, "hydra.mode"))
    plan = Plan(is_sweep=request.multirun or has_study or in_multirun_mode)

    trials = 0
    for sweep in _sweeps(request, typed) if plan.is_sweep else [_one_trial(typed)]:
        trials += _trial_count(sweep.overrides)
        _check_limit(trials, MAX_TRIALS, "trials")
        plan.sweeps.append(sweep.overrides)
        if plan.is_sweep and request.chooses_launcher(sweep.first_lines, sweep.first_config):
            plan.uses_launcher = True
        for config, seeds in _arm_configs(request, sweep):
            plan.add(config, seeds, request)
    return plan


def _one_trial(typed: _Sweep) -> _Sweep:
    for override in typed.overrides:
        if override.is_sweep_override():
            key = override.key_or_group
            raise InputError(f"{key} has several values. Add -m to sweep over them.")
    return typed


def _sweeps(request: Request, typed: _Sweep) -> Iterator[_Sweep]:
    """From weakest to strongest: hydra.sweeper.params, a study's overrides, and typed ones."""
    for texts in _studies_texts(request, typed):
        sweep = typed if texts == request.typed else _sweep_of(request, request.parse(texts))
        params = OmegaConf.select(sweep.first_config, "hydra.sweeper.params")
        if params:
            preset = [f"{key}={value}" for key, value in params.items()]
            sweep = _sweep_of(request, request.parse([*preset, *texts]))
        yield sweep


def _studies_texts(request: Request, typed: _Sweep) -> Iterator[list[str]]:
    """The overrides of each sweep of each study, followed by the typed ones."""
    choices = list(_study_choices(request, typed))
    if not any("study" in config for _, config in choices):
        yield request.typed
        return
    for texts, config in choices:
        if "study" not in config:
            yield texts
            continue
        for preset in Study.pick(request.resolve(config)["study"]).sweeps:
            yield [*preset, *texts]


def _study_choices(request: Request, typed: _Sweep) -> Iterator[tuple[list[str], DictConfig]]:
    """The typed overrides and their config, for each swept file that can bring a study.

    Those are studies, and files of the user's own groups, as in +experiment=a,b.
    """
    swept_files = []
    for override in typed.overrides:
        group = override.key_or_group
        if not override.is_sweep_override() or group in ("problem", "algo", "executor"):
            continue
        if request.options(group):
            swept_files.append(list(_lines(override)))
    if not swept_files and "study" not in typed.first_config:
        return
    for files in itertools.product(*swept_files):
        texts = [*request.typed, *files]
        yield texts, _sweep_of(request, request.parse(texts)).first_config


def _sweep_of(request: Request, overrides: list[Override]) -> _Sweep:
    """Its size is checked first, since even the first value of a huge range can be costly."""
    but_seeds = [override for override in overrides if override.key_or_group != "seed"]
    _check_limit(_trial_count(overrides), MAX_TRIALS, "trials")
    _check_limit(_trial_count(but_seeds), MAX_ARMS, "arms")
    first_lines = [next(_lines(override)) for override in overrides]
    return _Sweep(overrides, first_lines, request.compose(first_lines))


def _check_limit(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(
            f"This sweep has {count:,} {what}; the limit is {limit:,}. Split it into several."
        )


def _trial_count(overrides: Sequence[Override]) -> int:
    return math.prod(_value_count(override) for override in overrides)


def _value_count(override: Override) -> int:
    """How many values an override has, without listing a range."""
    if not override.is_sweep_override():
        return 1
    if not override.is_discrete_sweep():
        key = override.key_or_group
        raise InputError(f"{key} needs a list or a range of values, not an interval.")
    values = override.value()
    count = _length(values) if isinstance(values, RangeSweep) else len(swept_values(override))
    if count == 0:
        raise InputError(f"'{override.input_line}' has no values. Give at least one.")
    return count


def _length(values: RangeSweep) -> int:
    if not values.step:
        return 0
    steps = ((values.stop or 0) - (values.start or 0)) / values.step
    if steps > 0:
        return math.ceil(min(steps, 1e18))  # the range may be infinite
    return 0


def _lines(override: Override) -> Iterator[str]:
    """An override for each of this one's values."""
    if not override.is_sweep_override():
        yield str(override.input_line)
        return
    for value in override.sweep_string_iterator():
        yield f"{override.get_key_element()}={value}"


def _arm_configs(request: Request, sweep: _Sweep) -> Iterator[tuple[Config, list[int]]]:
    """Each arm's config and seeds.

    Composing is slow, so Hydra does it once for each choice of files, lists and mappings. Plain
    values are then set in place.
    """
    seeds: list[int] = []
    plain_values = {}
    line_choices = []
    for override, first_line in zip(sweep.overrides, sweep.first_lines):
        key = override.key_or_group
        choices = [first_line]
        if override.is_sweep_override():
            values = swept_values(override)
            if key == "seed":
                seeds = [seed_of({"seed": seed}) for seed in values]
            elif request.options(key) or any(isinstance(value, dict | list) for value in values):
                choices = list(_lines(override))
            else:
                plain_values[key] = values
        line_choices.append(choices)

    for lines in itertools.product(*line_choices):
        config = sweep.first_config if list(lines) == sweep.first_lines else request.compose(lines)
        if seeds:
            with open_dict(config):
                config.pop("seed", None)  # so that ${seed} is refused
        for combination in itertools.product(*plain_values.values()):
            for key, value in zip(plain_values, combination):
                OmegaConf.update(config, key, value)
            resolved = request.resolve(config)
            yield resolved, seeds or [seed_of(resolved)]
