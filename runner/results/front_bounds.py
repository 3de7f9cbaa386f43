"""Points of trials that lie below the lower bounds of a reference front."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from runner.tracking.encoding.trial import StoredTrial
from sthts.fronts.points import non_dominated
from sthts.fronts.reference import BoundedPoint, ReferenceFront
from sthts.fronts.scorer import FrontScorer


def refutation(label: str, trials: Sequence[StoredTrial], scorer: FrontScorer) -> str | None:
    """The error line on an arm that has a point which the bounds rule out."""
    reference = scorer.reference
    feasible = [(trial, trial.front) for trial in trials if trial.front is not None]
    if reference is None or not feasible:
        return None
    points = np.concatenate([front for _, front in feasible])
    trial_of_point = [trial for trial, front in feasible for _ in front]
    # If a point is ruled out, so is one that dominates it.
    for index in non_dominated(points):
        cost, emission = points[index].tolist()
        if reference.rules_out(cost, emission):
            return (
                f"Error: {label} has a feasible point below the reference front's lower bound. "
                f"Run {trial_of_point[index].run_id} costs {cost:.10g} at an emission of "
                f"{emission:.10g}, where the bound is {reference.least_cost(emission):.10g}. The "
                "result or the bound is wrong, so no bound of this front is shown as proven."
            )
    return None


def without_bounds(scorer: FrontScorer) -> FrontScorer:
    """The scores stay as they are, since they depend only on the reference's points."""
    reference = scorer.reference
    assert reference is not None
    points = [BoundedPoint(cost=point.cost, emission=point.emission) for point in reference.points]
    return replace(scorer, reference=ReferenceFront(points=points, data=reference.data))
