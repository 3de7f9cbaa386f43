"""Stored trials, chosen and sorted by problem into arms."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import PurePath
from typing import Any

import numpy as np

from runner.tracking.arms import StoredArm
from runner.tracking.format import StoredTrial
from runner.tracking.front_bounds import refutation, without_bounds
from runner.tracking.front_scores import front_standing, measured
from runner.tracking.labels import arm_labels, problem_names
from runner.tracking.references import refutes
from runner.tracking.store import OUTDATED, NothingStored, Store
from sthts.code.shipped import is_shipped
from sthts.errors import InputError, suggest
from sthts.fronts.yardstick import Yardstick
from sthts.problems.problem import Problem, SchedulingProblem, has_front
from sthts.problems.reference import Reference
from sthts.record import Record, flatten
from sthts.results.exported import is_of_fronts
from sthts.stats.direction import MAXIMISE, MINIMISE, Direction
from sthts.stats.sample import Reported, Sample
from sthts.trial import direction_of


class Selection(Record):
    """Which stored arms to take. A setting in `where` binds the arms that could have it."""

    problems: list[str] | None = None
    algos: list[str] | None = None
    where: dict[str, Any] = {}


@dataclass(frozen=True)
class ArmResult:
    """An arm from the store, or with only a sample if it came from a file."""

    sample: Sample
    params: dict[str, Any] = field(default_factory=dict)
    trials: Sequence[StoredTrial] = ()
    target: str = ""  # the algorithm's function
    code: str = ""  # the digest of the code behind that function; empty if it is unknown
    curves: Sequence[Sequence[tuple[int, float]]] = ()  # from a file: each trial's steps and costs
    stored: StoredArm | None = None
    igd_plus: Sequence[float] = ()  # of each front, if there is a reference front

    @property
    def label(self) -> str:
        return self.sample.label

    def ran_other_code_than(self, other: "ArmResult") -> bool:
        """Whether the two look like one algorithm, although its code changed between them."""
        if not self.code or not other.code:
            return False
        same_name = self.params.get("algo") == other.params.get("algo")
        return (same_name or self.target == other.target) and self.code != other.code

    def mean(self, metric: str) -> float | None:
        values = [trial.metrics[metric] for trial in self.trials if metric in trial.metrics]
        return float(np.mean(values)) if values else None

    @property
    def mean_igd_plus(self) -> float | None:
        return float(np.mean(self.igd_plus)) if self.igd_plus else None

    @cached_property
    def best(self) -> StoredTrial | None:
        scored = [trial for trial in self.trials if trial.score is not None]
        if not scored:
            return None
        direction = direction_of(self.stored.problem if self.stored else None)
        return scored[int(direction.as_costs(self.sample.costs).argmin())]


@dataclass(frozen=True)
class ProblemResult:
    name: str
    arms: list[ArmResult]
    problem: Problem | None = None
    reference: Reference | None = None
    notes: list[str] = field(default_factory=list)
    withdrawn: Reference | None = None  # a bound that was held to be proven
    reported: list[Reported] = field(default_factory=list)  # arms known only by a table's figures
    published: list[Reported] = field(default_factory=list)  # the literature's, beside the arms
    maximise: bool = False  # more is better
    quantity: str = ""  # what a file calls the compared figure, if it is no cost
    curve_steps: str = "Evaluations"  # what the steps of the arms' curves count
    yardstick: Yardstick | None = None  # of fronts, whose hypervolumes are then the scores
    refutes_front_bounds: bool = False  # then the yardstick's reference has lost its bounds

    def __post_init__(self) -> None:
        if self.maximise and self.reference:
            raise InputError(
                f"{self.name} is minimised, and its reference is a least cost. Drop maximise=true, "
                "or drop problem= if these scores are no costs of it."
            )
        if self.arms and self.reported:
            raise InputError(
                f"{self.name} has both single trials and a table's means. Give the trials as "
                "data=, and the table as published=."
            )

    @property
    def direction(self) -> Direction:
        return MAXIMISE if self.maximise else MINIMISE

    @property
    def has_fronts(self) -> bool:
        """Whether the scores are hypervolumes of our trials. An export's have no yardstick."""
        return any(is_of_fronts(arm.params) for arm in self.arms)

    @property
    def scores(self) -> str:
        """What a sentence calls the figures that are tested."""
        return "hypervolumes" if self.has_fronts else "costs"

    @property
    def refutes_a_bound(self) -> bool:
        """Whether some of these trials lie below a bound that was withdrawn."""
        if self.refutes_front_bounds:
            return True
        if self.withdrawn is None:
            return False
        costs = [
            cost + arm.sample.rounding for arm in self.arms for cost in arm.sample.costs.tolist()
        ]
        return any(refutes(cost, self.withdrawn) for cost in costs)


@dataclass(frozen=True)
class Chosen:
    """A stored arm, with those of its trials that a report is on."""

    arm: StoredArm
    trials: Sequence[StoredTrial]
    older_trials: int = 0  # those of earlier versions of its code, which are left out


def select(store: Store, selection: Selection) -> list[ProblemResult]:
    """Every chosen trial. Of arms that differ only in their code, the one last swept."""
    arms = list(store.arms().values())
    arms = _named(arms, "problem", selection.problems)
    arms = _named(arms, "algo", selection.algos)
    for key, value in flatten(selection.where).items():
        arms = _with_setting(arms, key, value)
    trials = store.trials([arm.fingerprint for arm in arms])
    versions: dict[str, list[StoredArm]] = {}
    for arm in arms:
        if trials[arm.fingerprint]:
            # A user's ./de.yaml is no version of the shipped de, even with the same settings.
            key = json.dumps([arm.params, is_shipped(arm.target)], sort_keys=True)
            versions.setdefault(key, []).append(arm)
    if not versions:
        raise NothingStored("No stored trial matches. Run a sweep first, or drop a filter.")
    chosen = []
    for alike in versions.values():
        newest = max(alike, key=lambda arm: arm.swept)
        older = sum(len(trials[arm.fingerprint]) for arm in alike if arm is not newest)
        chosen.append(Chosen(newest, list(trials[newest.fingerprint].values()), older))
    return arrange(store, chosen)


def _named(arms: list[StoredArm], key: str, names: list[str] | None) -> list[StoredArm]:
    """The arms of these problems or algorithms, in the order of the names."""
    if not names:
        return arms
    order = choose(key, names, {arm.params[key] for arm in arms})
    return [arm for name in dict.fromkeys(order) for arm in arms if arm.params[key] == name]


def _with_setting(arms: list[StoredArm], key: str, value: object) -> list[StoredArm]:
    """An algorithm's setting leaves other algorithms in; any other setting binds every arm."""
    if not any(key in arm.params for arm in arms):
        hint = suggest(key, {key for arm in arms for key in arm.params})
        raise InputError(f"No stored arm has the setting '{key}'. {hint}")
    if key.startswith("algo."):
        return [arm for arm in arms if key not in arm.params or arm.params[key] == value]
    return [arm for arm in arms if arm.params.get(key) == value]


def choose(kind: str, wanted: Sequence[str], present: Iterable[str]) -> list[str]:
    """The names asked for, each of which must be present. A YAML file stands for its name."""
    known = set(present)
    names = [name if name in known else PurePath(name).stem for name in wanted]
    for name, typed in zip(names, wanted):
        if name not in known:
            raise InputError(f"There are no trials of {kind} '{typed}'. {suggest(name, known)}")
    return names


def arrange(store: Store, chosen: Sequence[Chosen]) -> list[ProblemResult]:
    """One result for each problem. Its data and a black box's penalties set a problem apart."""
    groups: dict[str, list[Chosen]] = {}
    for one in chosen:
        params = one.arm.params
        key = [params["problem"], params["problem.data"], one.arm.penalties]
        groups.setdefault(json.dumps(key, sort_keys=True), []).append(one)
    newest = [
        max((one.arm for one in group), key=lambda arm: arm.swept) for group in groups.values()
    ]
    return [
        _problem_result(store, name, arm, group)
        for name, arm, group in zip(problem_names(newest), newest, groups.values())
    ]


def _problem_result(
    store: Store, name: str, newest: StoredArm, group: Sequence[Chosen]
) -> ProblemResult:
    if has_front(newest.problem):
        return _result_of_fronts(store, name, newest.problem, group)
    arms, notes = _arm_results(group)
    if newest.is_outdated:
        notes.append(f"The trials of {name} {OUTDATED}")
        return ProblemResult(name, arms, newest.problem, None, notes)
    standing = store.standing(newest.problem, [trial for one in group for trial in one.trials])
    notes += standing.notes
    return ProblemResult(name, arms, newest.problem, standing.reference, notes, standing.withdrawn)


def _result_of_fronts(
    store: Store, name: str, problem: SchedulingProblem, group: Sequence[Chosen]
) -> ProblemResult:
    standing = front_standing(store, problem)
    yardstick = standing.yardstick
    scored = [replace(one, trials=measured(store, yardstick, one.trials)) for one in group]
    arms, notes = _arm_results(scored)
    errors = [error for arm in arms if (error := refutation(arm.label, arm.trials, yardstick))]
    return ProblemResult(
        name,
        arms,
        problem,
        notes=notes + standing.notes + errors,
        maximise=True,
        quantity="hypervolume",
        yardstick=without_bounds(yardstick) if errors else yardstick,
        refutes_front_bounds=bool(errors),
    )


def _arm_results(group: Sequence[Chosen]) -> tuple[list[ArmResult], list[str]]:
    """The arms, and the notes on them."""
    arms = []
    notes: list[str] = []
    for label, one in zip(arm_labels([one.arm for one in group]), group):
        sample = sample_of(label, one.arm.params["stream"], one.trials)
        arm = one.arm
        metrics = [trial.metrics for trial in one.trials]
        igd_plus = [figures["igd_plus"] for figures in metrics if "igd_plus" in figures]
        arms.append(
            ArmResult(
                sample, arm.params, one.trials, arm.target, arm.code, stored=arm, igd_plus=igd_plus
            )
        )
        notes += _notes_on(label, one)
    return arms, notes


def _notes_on(label: str, chosen: Chosen) -> Iterator[str]:
    if chosen.older_trials:
        yield (
            f"The code behind {label} has changed. This report uses the newest version, "
            f"and leaves out {chosen.older_trials} trials of older ones."
        )
    tags = {trial.versions for trial in chosen.trials if not trial.failed}
    installations = [json.loads(tag) for tag in tags]
    for library in dict.fromkeys(["numpy", *chosen.arm.libraries]):
        versions = {versions[library] for versions in installations if library in versions}
        if len(versions) > 1:
            yield (
                f"{label} mixes trials from {library} {' and '.join(sorted(versions))}, between "
                "which a seed may give another result. Repeat its sweep with force=true."
            )


def sample_of(label: str, stream: str, trials: Sequence[StoredTrial]) -> Sample:
    scores = {trial.seed: trial.score for trial in trials if trial.score is not None}
    failed = sum(trial.failed for trial in trials)
    return Sample(
        label,
        costs=np.array(list(scores.values())),
        seeds=np.array(list(scores), dtype=np.int64),
        stream=stream,
        infeasible=len(trials) - len(scores) - failed,
        failed=failed,
    )
