"""The one number by which candidates are ranked on problems with one objective."""

from collections.abc import Sequence

import numpy as np

from sthts.problems.reference import Reference
from sthts.record import Array
from sthts.trial import Trial, metrics_of, score_of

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
