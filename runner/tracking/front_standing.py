"""The reference front that holds for a problem, and stored trials' scores against it.

A trial's own metrics are against the reference of its day. So a report works them out again from
the stored fronts, and all its trials have the same scales.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from runner.tracking.encoding.damage import if_damaged
from runner.tracking.encoding.front import unpack_figures
from runner.tracking.encoding.trial import StoredTrial
from runner.tracking.store import Store
from sthts.fronts.reference import ReferenceFront, joined
from sthts.fronts.scorer import FrontScorer
from sthts.problems.problem import SchedulingProblem

_KIND = "reference_front"


@dataclass(frozen=True)
class FrontStanding:
    scorer: FrontScorer
    notes: list[str] = field(default_factory=list)


def add_reference_front(
    store: Store,
    name: str,
    reference: ReferenceFront,
    params: dict[str, Any],
    files: Sequence[Path],
) -> None:
    """Store the figures of feasible schedules, with the bounds that came with them."""
    metrics = {"reference_points": float(len(reference.front))}
    store.log(_KIND, name, params, metrics, reference.model_dump(), files)


def front_standing(store: Store | None, problem: SchedulingProblem) -> FrontStanding:
    """The reference is the best of the points in the problem's file and in the store."""
    references = [problem.reference_front] if problem.reference_front else []
    for stored in store.results(_KIND) if store else []:
        if stored["data"] == problem.digest:
            references.append(ReferenceFront.parse(stored))
    if not references:
        return FrontStanding(FrontScorer.of(problem, None))
    reference, refuted = joined(references)
    notes = [
        f"A feasible schedule lies below the bound of {point.lower_bound:.10g} on the cost at an "
        f"emission of {point.emission:.10g}. That bound is wrong, and it is withdrawn."
        for point in refuted
    ]
    return FrontStanding(FrontScorer.of(problem, reference), notes)


def measured(store: Store, scorer: FrontScorer, trials: Sequence[StoredTrial]) -> list[StoredTrial]:
    """The undamaged trials. Each feasible one has its front, and its metrics by this scorer."""
    found = []
    for trial in trials:
        if not trial.feasible:
            found.append(trial)
            continue
        with if_damaged("A trial is left out."):
            front = unpack_figures(store.run(trial.run_id))
            kept = {name: value for name, value in trial.metrics.items() if name != "igd_plus"}
            found.append(replace(trial, front=front, metrics=kept | scorer.metrics(front)))
    return found
