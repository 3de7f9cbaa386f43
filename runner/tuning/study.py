"""The search over settings. Its only state is the candidates in the store, so it resumes."""

import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import optuna

from runner.sweep.plan import Job
from runner.sweep.workers import Workers
from runner.tracking.store import Store
from runner.tuning.ranges import Range
from sthts.arm import Arm
from sthts.errors import InputError
from sthts.record import Array, fingerprint

UNUSABLE = 1e6  # the relative gap that an infeasible or failed trial is charged
ArmsFor = Callable[[dict[str, Any]], list[Arm]]  # settings to one arm per problem


@dataclass(frozen=True)
class Candidate:
    study: str
    number: int
    settings: dict[str, Any]  # empty for the defaults
    score: float
    baselines: list[float]  # what each problem's gap is measured from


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
    spans = json.dumps({name: span.model_dump() for name, span in ranges.items()})
    key = fingerprint([[arm.fingerprint for arm in defaults], spans, seeds])
    stored = {c["number"]: Candidate(**c) for c in store.results("candidate") if c["study"] == key}
    space = {
        name: span.distribution(defaults[0].algorithm.settings.get(name))
        for name, span in ranges.items()
    }
    optuna.logging.set_verbosity(optuna.logging.WARNING)
    study, baselines = optuna.create_study(), list[float]()
    for number in range(count):
        if number in stored:
            candidate = stored[number]
            if number:
                study.add_trial(
                    optuna.create_trial(
                        params=candidate.settings, distributions=space, value=candidate.score
                    )
                )
        else:
            # A seed for each candidate makes a resumed study the same as an unbroken one.
            study.sampler = optuna.samplers.TPESampler(seed=number)
            asked = study.ask(space) if number else None
            settings = asked.params if asked else {}
            arms = arms_for(settings)
            costs = _costs(arms, seeds, workers, must_run=not number)
            baselines = baselines or [
                _baseline(store, arm, found) for arm, found in zip(arms, costs)
            ]
            gaps = [(found - base) / max(abs(base), 1.0) for found, base in zip(costs, baselines)]
            score = float(np.nan_to_num(np.minimum(gaps, UNUSABLE), nan=UNUSABLE).mean())
            candidate = Candidate(key, number, settings, score, baselines)
            params = {k: v for k, v in arms[0].params.items() if not k.startswith("problem")}
            params |= {"problem": ",".join(arm.problem.name for arm in arms), "study": key}
            name = f"{arms[0].algorithm.name} candidate {number}"
            store.log(
                "candidate", name, params, {"score": score, "candidate": number}, asdict(candidate)
            )
            if asked:
                study.tell(asked, score)
        baselines = candidate.baselines
        yield candidate


def _costs(arms: Sequence[Arm], seeds: list[int], workers: Workers, must_run: bool) -> list[Array]:
    """Each arm's cost by seed; NaN for a trial without one."""
    costs = {arm.fingerprint: np.full(len(seeds), np.nan) for arm in arms}
    errors = []
    for arm, trials in workers.run([Job(arm, seeds) for arm in arms]):
        for trial in trials:
            errors += [trial.error] if trial.error else []
            cost = trial.extras.get("penalised_cost", trial.cost if trial.feasible else np.nan)
            costs[arm.fingerprint][seeds.index(trial.seed)] = cost
    if must_run and len(errors) == len(arms) * len(seeds):
        raise InputError(
            f"The algorithm fails at its defaults. Mend it before tuning:\n{errors[0]}"
        )
    return [costs[arm.fingerprint] for arm in arms]


def _baseline(store: Store, arm: Arm, default_costs: Array) -> float:
    """The reference, or without one the best that the defaults reached."""
    if reference := store.reference(arm.problem):
        return reference.value
    return float(min(default_costs[~np.isnan(default_costs)], default=0.0))
