"""A printed schedule's cost and emission, held against the reference front."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from sthts.audit.claim import Examination, examine
from sthts.audit.conventions import ClaimedCost
from sthts.audit.schedule import emission_rounding
from sthts.fronts.points import COST, EMISSION
from sthts.fronts.reference import PRECISION, BoundedPoint, ReferenceFront
from sthts.model import physics
from sthts.model.schedule_file import PrintedSchedule
from sthts.problems.problem import SchedulingProblem
from sthts.record import Array

# Of the emission. Without it, the last digits of a point's own schedule could lose its bound.
_SAME_EMISSION = 1e-9

Verdict = Literal["dominated", "on_front", "too_close", "not_dominated"]


@dataclass(frozen=True)
class Rival:
    """A point of the reference that is no worse in one objective, and its gain in the other."""

    cost: float
    emission: float
    gain: float  # the schedule's figure minus this point's
    percent: float | None  # of the schedule's figure


@dataclass(frozen=True)
class Dominance:
    verdict: Verdict
    cheapest: Rival | None  # of the points that emit no more
    cleanest: Rival | None  # of the points that cost no more
    lower_bound: float | None  # on the cost at the schedule's emission


@dataclass(frozen=True)
class FrontExamination:
    examination: Examination
    emission: float
    emission_rounding: float  # how far rounding may have moved it
    exact: BoundedPoint | None  # the figures of an exactly feasible schedule next to this one
    dominance: Dominance | None = None  # None without a reference, or if the schedule is infeasible
    refuted_bound: float | None = None  # a bound that the exact schedule lies below


def examine_on_front(
    problem: SchedulingProblem,
    printed: PrintedSchedule,
    claimed: ClaimedCost | None,
    reference: ReferenceFront | None,
) -> FrontExamination:
    examination = examine(problem, printed, claimed, reference=None)
    emission = examination.side_figures["emission"]
    with np.errstate(all="ignore"):  # a schedule far out of bounds is still to be reported
        rounding = emission_rounding(problem, printed)
    exact = _exact_point(problem, examination)
    found = FrontExamination(examination, emission, rounding, exact)
    if reference is None:
        return found

    audit = examination.audit
    if audit.feasible:
        figures = np.array([audit.cost, emission])
        roundings = np.array([audit.cost_rounding, rounding])
        found = replace(found, dominance=dominance(figures, roundings, reference))
    if exact and reference.rules_out(exact.cost, exact.emission):
        return replace(found, refuted_bound=reference.least_cost(exact.emission))
    if claimed and examination.claim:
        below_bound = _below_bound(claimed, emission + rounding, reference)
        claim = replace(examination.claim, below_bound=below_bound)
        found = replace(found, examination=replace(examination, claim=claim))
    return found


def _exact_point(problem: SchedulingProblem, examination: Examination) -> BoundedPoint | None:
    if examination.exact is None or examination.cost_at_most is None:
        return None
    emission = float(physics.emission(problem, examination.exact).sum())
    return BoundedPoint(cost=examination.cost_at_most, emission=emission)


def _below_bound(
    claimed: ClaimedCost, most_emission: float, reference: ReferenceFront
) -> bool | None:
    emission = most_emission - _SAME_EMISSION * abs(most_emission)
    if reference.least_cost(emission) is None:
        return None
    return reference.rules_out(claimed.cost + claimed.rounding, emission)


def dominance(figures: Array, rounding: Array, reference: ReferenceFront) -> Dominance:
    """`figures` are a feasible schedule's cost and emission, each give or take its `rounding`.

    Figures that differ by no more than the solver's precision count as equal.
    """
    front = reference.front
    precision = PRECISION * abs(figures)
    gains = figures - front  # of each point, in each objective
    is_same = (abs(gains) <= rounding + precision).all(axis=1)
    emission = float(figures[EMISSION])
    verdict: Verdict
    if is_same.any():
        verdict = "on_front"
        emission = min(emission, float(front[is_same, EMISSION].max()))
    elif _any_dominates(gains - rounding, precision):
        verdict = "dominated"
    elif _any_dominates(gains, precision):
        verdict = "too_close"
    else:
        verdict = "not_dominated"

    is_no_worse = gains >= -precision
    return Dominance(
        verdict,
        cheapest=_best_in(COST, front[is_no_worse[:, EMISSION]], figures),
        cleanest=_best_in(EMISSION, front[is_no_worse[:, COST]], figures),
        lower_bound=reference.least_cost(emission),
    )


def _any_dominates(gains: Array, precision: Array) -> bool:
    is_never_worse = (gains >= -precision).all(axis=1)
    is_better_once = (gains > precision).any(axis=1)
    return bool((is_never_worse & is_better_once).any())


def _best_in(objective: int, points: Array, figures: Array) -> Rival | None:
    if not len(points):
        return None
    best = points[points[:, objective].argmin()]
    own = float(figures[objective])
    gain = own - float(best[objective])
    percent = 100 * gain / abs(own) if own else None
    return Rival(float(best[COST]), float(best[EMISSION]), gain, percent)
