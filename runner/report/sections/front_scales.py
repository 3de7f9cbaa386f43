"""What the scores of fronts rest on: the reference front, the scales and the reference point."""

from collections.abc import Iterator
from typing import Any

from runner.config.command_line import Unrepeatable, command
from runner.report.document import Block, Commands, Text
from runner.report.numbers import number
from runner.results.records import ProblemResult
from runner.score_kind import HYPERVOLUME
from runner.tracking.repeat import repeat_words
from runner.wording import plural
from sthts.fronts.points import COST, EMISSION
from sthts.fronts.reference import PRECISION, ReferenceFront
from sthts.fronts.scorer import CORNER, FrontScorer
from sthts.record import Array

DIGITS = 7  # of a cost or an emission
_NOT_COMPARABLE = "They are not comparable with shares of a reference front's hypervolume."


def basis(result: ProblemResult) -> Iterator[Block]:
    """Nothing for a problem with one objective."""
    if result.score is not HYPERVOLUME:
        return
    scorer = result.front_scorer
    if scorer is None:
        yield Text(_of_an_export(result))
    elif scorer.reference:
        yield Text(
            f"{_on_the_reference(scorer.reference)} {scales_sentence(scorer)} IGD+ is the "
            "mean distance on these scales by which a trial's front falls short of the reference's "
            "points, and less of it is better."
        )
    else:
        yield Text(
            f"{result.name} has no reference front, so there is no IGD+, and hypervolumes are "
            f"shares of the whole box up to the reference point. {_NOT_COMPARABLE} "
            f"{scales_sentence(scorer)}",
            "warning",
        )
        yield from _how_to_solve(result)


def _of_an_export(result: ProblemResult) -> str:
    if result.has_metric("igd_plus"):
        shares = "shares of that of the reference front that their store held."
    else:
        shares = f"shares of a box from the units' limits. {_NOT_COMPARABLE}"
    return (
        f"The hypervolumes are as they were exported: {shares} An export holds no fronts. For the "
        "scales, the attainment curves and the table of points, compare the stored trials."
    )


def _on_the_reference(reference: ReferenceFront) -> str:
    points = len(reference.front)
    shares = (
        "A hypervolume is a share of that of the reference front, which has "
        f"{plural(points, 'point')}."
    )
    gaps = [point.gap for point in reference.bounded_front if point.gap is not None]
    if not gaps:
        return f"{shares} They are the best known, and no lower bound is proven for them."
    if len(gaps) == points and max(gaps) <= PRECISION:
        return f"{shares} Each point's cost is proven optimal for its emission."
    widest = f"{100 * max(gaps):.2g}%" if max(gaps) < 0.99 else f"{max(gaps):.0%}"
    if len(gaps) == points:
        return (
            f"{shares} The proven lower bound at each point's emission lies within {widest} of "
            "its cost."
        )
    return (
        f"{shares} For {len(gaps)} of them, the proven lower bound at the point's emission lies "
        f"within {widest} of its cost. The rest have no bound."
    )


def scales_sentence(scorer: FrontScorer) -> str:
    origin = "the units' limits" if scorer.is_from_limits else "the ends of the reference front"
    least, greatest, corner = (
        [number(value, DIGITS) for value in point]
        for point in (scorer.least, scorer.greatest, scorer.corner)
    )
    return (
        f"The scales come from {origin}, and run from 0 to 1 over costs of {least[COST]} to "
        f"{greatest[COST]} and emissions of {least[EMISSION]} to {greatest[EMISSION]}. The "
        f"reference point lies at {CORNER:g} on both, which is a cost of {corner[COST]} and an "
        f"emission of {corner[EMISSION]}."
    )


def problem_words(result: ProblemResult) -> list[str]:
    """The overrides that give the problem of these trials, or none if no command does."""
    stored = result.arms[0].stored
    assert stored is not None
    try:
        words = repeat_words(stored)
    except Unrepeatable:
        return []
    return [word for word in words if word.lstrip("~").startswith("problem")]


def _how_to_solve(result: ProblemResult) -> Iterator[Block]:
    words = problem_words(result)
    rescored = "The stored trials are then scored against it."
    if not words or "~problem" in words:  # a user's own system, spelled out at length
        yield Text(
            "To get a reference front, run solve with the problem= of these trials, and with all "
            f"their problem.* and tracking.* keys. {rescored}"
        )
    else:
        yield Text(f"To get a reference front, run this with any tracking.* keys. {rescored}")
        yield Commands([command(["solve", *words])])


def basis_record(scorer: FrontScorer) -> dict[str, Any]:
    reference = scorer.reference
    return {
        "scales_from": "limits" if scorer.is_from_limits else "reference_front",
        "least": point_record(scorer.least),
        "greatest": point_record(scorer.greatest),
        "reference_point": point_record(scorer.corner),
        "reference_front": _points_with_bounds(reference) if reference else None,
    }


def _points_with_bounds(reference: ReferenceFront) -> list[dict[str, Any]]:
    return [point.model_dump() for point in reference.bounded_front]


def point_record(point: Array) -> dict[str, Any]:
    return {"cost": float(point[COST]), "emission": float(point[EMISSION])}
