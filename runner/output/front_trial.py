"""One trial's front: its scores, its three named points, and the schedule of one point."""

from collections.abc import Iterator, Sequence

from runner.output.trial import failure_blocks, schedule_table, spending
from runner.report.document import Block, Table, Text
from runner.report.numbers import number
from runner.report.sections.front_scales import basis
from runner.results.records import ProblemResult
from runner.tracking.backends.protocol import Run
from runner.tracking.encoding.front import unpack_front
from runner.tracking.encoding.trial import StoredTrial, unpack_solution
from runner.wording import plural
from sthts.fronts.points import best_compromise
from sthts.problems.problem import has_front, simulated
from sthts.trial import FrontPoint, figures_of

_DIGITS = 10


def named_points(front: Sequence[FrontPoint]) -> dict[str, int]:
    """The number of each, counted from 1 as the rows of the front's file are."""
    compromise = best_compromise(figures_of(front)) + 1
    return {"cheapest": 1, "compromise": compromise, "cleanest": len(front)}


def front_csv(front: Sequence[FrontPoint]) -> str:
    rows = [f"{point.cost!r},{point.emission!r}\n" for point in front]
    return "cost,emission\n" + "".join(rows)


def front_trial_blocks(
    result: ProblemResult, run: Run, point: int | None = None
) -> Iterator[Block]:
    """`result` has this trial alone. The schedule is that of `point`, or else the compromise's."""
    problem = result.problem
    assert has_front(problem)
    (trial,) = result.arms[0].trials
    if trial.failed:
        yield from failure_blocks(run)
        return
    front = unpack_front(run)
    if not front:
        yield schedule_table(problem, simulated(problem, unpack_solution(run)))
        yield Text(f"{run.name}: {_without_front(trial)}", "verdict")
        yield spending(trial)
        return

    points = named_points(front)
    shown = point or points["compromise"]
    yield schedule_table(problem, simulated(problem, front[shown - 1].solution))
    yield _points_table(front, points, shown)
    yield Text(f"{run.name}: {_scores(trial, len(front))}", "verdict")
    yield from basis(result)
    yield spending(trial)


def _without_front(trial: StoredTrial) -> str:
    metrics = trial.metrics
    return (
        "no feasible point, and so no front. The schedule above is infeasible by "
        f"{number(metrics.get('violation'))}, with a cost ($) of "
        f"{number(metrics['cost'], _DIGITS)} and an emission of "
        f"{number(metrics.get('emission'), _DIGITS)}."
    )


def _points_table(front: Sequence[FrontPoint], points: dict[str, int], shown: int) -> Table:
    listed = {name.capitalize(): place for name, place in points.items()}
    if shown not in points.values():
        listed["Chosen"] = shown
    rows = []
    for name, place in listed.items():
        point = front[place - 1]
        rows.append(
            [name, str(place), number(point.cost, _DIGITS), number(point.emission, _DIGITS)]
        )
    caption = f"Points of the front. The schedule above is that of point {shown}."
    return Table(caption, ["Point", "Number", "Cost ($)", "Emission"], rows)


def _scores(trial: StoredTrial, points: int) -> str:
    scores = f"hypervolume {number(trial.metrics['hypervolume'])}"
    if "igd_plus" in trial.metrics:
        scores += f" and IGD+ {number(trial.metrics['igd_plus'])}"
    return f"{scores}, from a front of {plural(points, 'feasible point')}."
