"""Convergence curves, read at the same steps so that they can be compared."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from runner.results.records import ArmResult, ProblemResult
from runner.tracking.store import Store
from sthts.curves import Curve, costs_at
from sthts.record import Array

CURVES_UP_TO = 200  # per arm
POINTS = 300  # per curve, for each of a linear and a logarithmic axis


@dataclass(frozen=True)
class Curves:
    steps: Array
    axis: str  # what the steps count
    # By label, a row per trial: its best cost at those steps. Before it has one, that is infinite.
    by_arm: dict[str, Array]


def load_curves(
    result: ProblemResult, arms: Sequence[ArmResult], store: Store | None
) -> Curves | None:
    """The curves of those arms that have some, from their file or else from the store."""
    found: dict[str, Sequence[Curve]] = {}
    for arm in arms:
        if any(len(curve) for curve in arm.curves):
            found[arm.label] = arm.curves[:CURVES_UP_TO]
        elif store and result.problem and arm.trials:
            trials = arm.trials[:CURVES_UP_TO]
            found[arm.label] = [store.curve(trial, result.problem) for trial in trials]
    if not found:
        return None
    steps = _common_steps(found)
    worst = -np.inf if result.direction.maximise else np.inf
    by_arm = {}
    for label, curves in found.items():
        by_arm[label] = np.array([costs_at(steps, curve, worst) for curve in curves])
    return Curves(steps, result.curve_steps, by_arm)


def _common_steps(by_arm: Mapping[str, Sequence[Curve]]) -> Array:
    """Whole steps, close enough together for either kind of axis."""
    curves = [curve for curves in by_arm.values() for curve in curves if len(curve)]
    first = min((curve[0][0] for curve in curves), default=1)
    last = max((curve[-1][0] for curve in curves), default=1)
    even = np.linspace(first, last, POINTS)
    growing = np.geomspace(max(first, 1), max(last, 1), POINTS)
    return np.unique(np.concatenate([even, growing]).round())
