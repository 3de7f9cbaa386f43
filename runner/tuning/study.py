"""The search over settings. Its only state is the candidates in the store, so it resumes."""

import json
import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import optuna

from runner.score_kind import COST, HYPERVOLUME, ScoreKind, score_kind
from runner.sweep.checkup import check_ups
from runner.sweep.execution.workers import Workers
from runner.sweep.plan import Job
from runner.tracking.encoding.first_release import first_fingerprint
from runner.tracking.store import Store
from runner.tracking.ui.views import candidates_view, save_views
from runner.tuning.fronts import mean_front_score, mean_hypervolume, reference_keys
from runner.tuning.ranges import Range
from runner.tuning.scores import costs_of, mean_relative_gap
from sthts.arm import Arm
from sthts.errors import InputError
from sthts.record import fingerprint
from sthts.trial import Trial

ArmsFor = Callable[[dict[str, Any]], list[Arm]]  # settings to one arm per problem


@dataclass(frozen=True)
class Candidate:
    study: str
    number: int
    settings: dict[str, Any]  # empty for the defaults
    score: float
    baselines: list[float]  # what each problem's gap is measured from
    hypervolume: float | None = None  # the mean, on problems with two objectives

    @property
    def kind(self) -> ScoreKind:
        return COST if self.hypervolume is None else HYPERVOLUME

    @property
    def metrics(self) -> dict[str, float]:
        return {name: getattr(self, name) for name in self.kind.tuning_metrics}


def best_of(tried: Sequence[Candidate]) -> Candidate:
    """Of equals, the first."""
    return min(tried, key=lambda candidate: candidate.kind.direction.as_costs(candidate.score))


def candidates(
    arms_for: ArmsFor,
    ranges: dict[str, Range],
    seeds: list[int],
    count: int,
    store: Store,
    workers: Workers,
) -> Iterator[Candidate]:
    """The first `count` candidates: stored ones, then new ones as they are scored."""
    defaults = arms_for({})
    kind = score_kind(defaults[0].problem)
    references = reference_keys([arm.problem for arm in defaults])
    key = _study_key([arm.fingerprint for arm in defaults] + references, ranges, seeds)
    first_key = _study_key([first_fingerprint(arm) for arm in defaults] + references, ranges, seeds)
    stored = {
        record["number"]: Candidate(**record)
        for record in store.results("candidate")
        if record["study"] in (key, first_key)
    }
    title = f"{defaults[0].algorithm.name} on {_problem_names(defaults)}"
    save_views(store, [candidates_view(key, title, ranges, kind)])
    settings = defaults[0].algorithm.settings
    space = {name: span.distribution(settings.get(name)) for name, span in ranges.items()}
    optuna.logging.set_verbosity(optuna.logging.WARNING)
    study = optuna.create_study(direction="maximize" if kind.direction.maximise else "minimize")

    def scored(number: int, settings: dict[str, Any], baselines: list[float]) -> Candidate:
        arms = arms_for(settings)
        trials = _trials(arms, seeds, workers, must_run=number == 0)
        if kind is HYPERVOLUME:
            score = mean_front_score(trials, [arm.problem for arm in arms])
            candidate = Candidate(key, number, settings, score, [], mean_hypervolume(trials))
        else:
            if not baselines:
                baselines = [_baseline(store, arm, found) for arm, found in zip(arms, trials)]
            score = mean_relative_gap(trials, baselines)
            candidate = Candidate(key, number, settings, score, baselines)
        _log(store, candidate, arms)
        return candidate

    if 0 not in stored:
        _note_failed_checks(defaults, workers)
        stored[0] = scored(0, {}, [])
    yield stored[0]
    for number in range(1, count):
        if number in stored:
            candidate = stored[number]
            study.add_trial(
                optuna.create_trial(
                    params=candidate.settings, distributions=space, value=candidate.score
                )
            )
        else:
            # A seed for each candidate makes a resumed study the same as an unbroken one.
            study.sampler = optuna.samplers.TPESampler(seed=number)
            asked = study.ask(space)
            candidate = scored(number, asked.params, stored[0].baselines)
            study.tell(asked, candidate.score)
        yield candidate


def _note_failed_checks(arms: Sequence[Arm], workers: Workers) -> None:
    """Now, and not only in the report at the end. Only trials can tell how a budget is spent."""
    for arm, found in check_ups([arm for arm in arms if not arm.algorithm.is_shipped], workers):
        for check in found.failures:
            if check.name != "spends_budget":
                warnings.warn(check.failure_of(arm.algorithm.name), stacklevel=1)


def _study_key(arms: list[str], ranges: dict[str, Range], seeds: list[int]) -> str:
    spans = json.dumps({name: span.model_dump() for name, span in ranges.items()})
    return fingerprint([arms, spans, seeds])


def _trials(
    arms: Sequence[Arm], seeds: list[int], workers: Workers, must_run: bool
) -> list[list[Trial]]:
    """Each arm's trials, in the order of the seeds."""
    by_seed: dict[str, dict[int, Trial]] = {arm.fingerprint: {} for arm in arms}
    errors = []
    for arm, trials in workers.run([Job(arm, seeds) for arm in arms]):
        for trial in trials:
            by_seed[arm.fingerprint][trial.seed] = trial
            if trial.error:
                errors.append(trial.error)
    if must_run and len(errors) == len(arms) * len(seeds):
        raise InputError(
            f"The algorithm fails at its defaults. Mend it before tuning:\n{errors[0]}"
        )
    return [[by_seed[arm.fingerprint][seed] for seed in seeds] for arm in arms]


def _baseline(store: Store, arm: Arm, default_trials: Sequence[Trial]) -> float:
    """The reference, or without one the best that the defaults reached."""
    if reference := store.fixed_reference(arm.problem):
        return reference.value
    costs = costs_of(default_trials)
    return float(min(costs[~np.isnan(costs)], default=0.0))


def _problem_names(arms: Sequence[Arm]) -> str:
    return ",".join(arm.problem.name for arm in arms)


def _log(store: Store, candidate: Candidate, arms: Sequence[Arm]) -> None:
    params = {key: value for key, value in arms[0].params.items() if not key.startswith("problem")}
    params["problem"] = _problem_names(arms)
    params["study"] = candidate.study
    metrics = candidate.metrics | {"candidate": candidate.number}
    name = f"{arms[0].algorithm.name} candidate {candidate.number}"
    # An earlier release that shares the store knows no key for the hypervolume.
    record = {key: value for key, value in asdict(candidate).items() if value is not None}
    store.log("candidate", name, params, metrics, record)
