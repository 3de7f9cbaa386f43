"""The one number by which candidates are ranked."""

from collections.abc import Sequence

import numpy as np

from sthts.fronts.scorer import FrontScorer
from sthts.problems.problem import Problem, SchedulingProblem
from sthts.problems.reference import Reference
from sthts.record import Array
from sthts.trial import Trial, figures_of, metrics_of, score_of

UNUSABLE = 1e6  # what an infeasible or failed trial is charged

Trials = Sequence[Sequence[Trial]]  # by problem and seed


def costs_of(trials: Sequence[Trial]) -> Array:
    """NaN for a trial without one."""
    return np.array([score_of(metrics_of(trial)) for trial in trials], dtype=float)


def mean_relative_gap(trials: Trials, baselines: Sequence[float]) -> float:
    """Over problems and seeds, relative to the baseline or to 1 if that is more."""
    gaps = [
        Reference(value=baseline).gap(costs_of(found)) / max(abs(baseline), 1.0)
        for found, baseline in zip(trials, baselines)
    ]
    return float(np.fmin(gaps, UNUSABLE).mean())  # fmin also takes UNUSABLE in place of NaN


def mean_hypervolume(trials: Trials) -> float:
    """A trial without a front has none, which counts as 0."""
    shares = [trial.extras.get("hypervolume", 0.0) for found in trials for trial in found]
    return float(np.mean(shares))


def mean_front_score(trials: Trials, problems: Sequence[Problem]) -> float:
    """The mean hypervolume, if every trial has some. More is better."""
    scores = []
    for found, problem in zip(trials, problems):
        scorer = scorer_of(problem)
        scores += [_front_score(trial, scorer) for trial in found]
    return float(np.mean(scores))


def scorer_of(problem: Problem) -> FrontScorer:
    assert isinstance(problem, SchedulingProblem)
    return FrontScorer.of(problem, problem.reference_front)


def _front_score(trial: Trial, scorer: FrontScorer) -> float:
    """A front beyond the reference point has no hypervolume, but the nearer one is the better."""
    if not trial.front:
        return -UNUSABLE
    if trial.extras["hypervolume"] > 0:
        return trial.extras["hypervolume"]
    beyond = scorer.scaled(figures_of(trial.front)) - scorer.scaled(scorer.corner)
    distance = np.linalg.norm(np.maximum(beyond, 0.0), axis=1).min()
    return -min(float(distance), UNUSABLE)
