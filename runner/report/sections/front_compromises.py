"""The cheapest, the cleanest and the compromise point of each arm, and of the reference front."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from runner.report.analysis.pairs import Analysis
from runner.report.document import Entries, Part, Table, table_of
from runner.report.numbers import number
from runner.report.sections.front_scales import DIGITS, basis_record, point_record
from runner.results.records import ArmResult, ProblemResult
from runner.score_kind import HYPERVOLUME
from sthts.fronts.points import best_compromise, non_dominated
from sthts.fronts.scorer import FrontScorer
from sthts.record import Array

KINDS = ("cheapest", "cleanest", "compromise")

Points = dict[str, Any]  # a record by kind, which is None for an arm without a feasible trial


def compromises(analysis: Analysis) -> Iterator[Part]:
    """The three points in the record of the problem are those of the reference front."""
    result = analysis.result
    scorer = result.front_scorer
    assert scorer is not None
    yield _points_table(result, scorer)
    record = {"problem": result.name, **basis_record(scorer), **_points_of_reference(scorer)}
    yield Entries("fronts", [record])


def front_figures(result: ProblemResult, arm: ArmResult) -> dict[str, Any]:
    """What an arm's record has besides, if its trials gave fronts."""
    if result.score is not HYPERVOLUME:
        return {}
    means = {metric: arm.mean(metric) for metric in ("igd_plus", "front_points")}
    return means | (_points_of_arm(arm) if result.front_scorer else {})


def _points_of_arm(arm: ArmResult) -> Points:
    """Over all its trials. `point` counts from 1 along the front of the run that holds it."""
    points = []
    origins = []
    for trial in arm.trials:
        if trial.front is None:
            continue
        for place, point in enumerate(trial.front, start=1):
            points.append(point)
            origins.append({"run_id": trial.run_id, "seed": trial.seed, "point": place})
    if not points:
        return dict.fromkeys(KINDS)
    chosen = _choose(np.array(points))
    return {kind: point_record(points[row]) | origins[row] for kind, row in chosen.items()}


def _points_of_reference(scorer: FrontScorer) -> Points:
    if scorer.reference is None:
        return dict.fromkeys(KINDS)
    front = scorer.reference.front
    return {kind: point_record(front[row]) for kind, row in _choose(front).items()}


def _choose(points: Array) -> dict[str, int]:
    """The row of each kind."""
    rows = non_dominated(points)
    compromise = best_compromise(points[rows])
    return {"cheapest": rows[0], "cleanest": rows[-1], "compromise": rows[compromise]}


def _points_table(result: ProblemResult, scorer: FrontScorer) -> Table:
    rows = [_row(arm.label, _points_of_arm(arm)) for arm in result.arms]
    if scorer.reference:
        rows.append(_row("Reference front", _points_of_reference(scorer)))
    caption = (
        f"{result.name}: the cost ($) and emission of the cheapest, the cleanest and the "
        "compromise point on the front that all trials of each arm make together. The compromise "
        "has the greatest sum of linear fuzzy memberships between that front's own ends."
    )
    if len({arm.sample.trials for arm in result.arms}) > 1:
        caption += (
            " The arms differ in their numbers of trials, and more trials find better points."
        )
    return table_of(caption, rows)


def _row(label: str, points: Points) -> dict[str, str]:
    row = {"Arm": label}
    for kind, point in points.items():
        for objective in ("cost", "emission"):
            cell = number(point[objective], DIGITS) if point else "none"
            row[f"{kind.capitalize()}: {objective}"] = cell
    return row
