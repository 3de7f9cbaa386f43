"""Which figures a problem's results get, and their captions."""

import re
from collections.abc import Iterator, Sequence
from functools import partial

from runner.report.analysis.code_change import with_code_warning
from runner.report.analysis.curves import CURVES_UP_TO, Curves, load_curves
from runner.report.analysis.gaps import target
from runner.report.analysis.grids import SettingsGrid, grids
from runner.report.analysis.pairs import Analysis
from runner.report.document import Figure
from runner.report.figures.attainment import PANELS_UP_TO, attainment_figure
from runner.report.figures.axis import ScoreAxis
from runner.report.figures.convergence import draw_convergence
from runner.report.figures.distribution import draw_distribution
from runner.report.figures.heat_map import draw_heat_map
from runner.report.figures.schedule import draw_schedule
from runner.report.figures.success import draw_success
from runner.results.records import ArmResult, ProblemResult
from runner.tracking.store import Store
from sthts.fronts.scorer import FrontScorer
from sthts.problems.problem import SchedulingProblem, simulated
from sthts.problems.reference import Reference

ARMS_UP_TO = 14  # as many as have a line of their own
LONGEST_STEM = 60  # characters


def file_stems(names: Sequence[str]) -> list[str]:
    """A safe and distinct start of a file name for each problem."""
    safe = [_safe_stem(name) for name in names]
    return [
        stem if safe.count(stem) == 1 else f"{stem}-{place}"
        for place, stem in enumerate(safe, start=1)
    ]


def _safe_stem(name: str) -> str:
    stem = re.sub(r"[^a-z0-9]+", "_", name.lower()).strip("_")
    return stem[:LONGEST_STEM] or "problem"


def gallery(analysis: Analysis, store: Store | None, stem: str) -> Iterator[Figure]:
    """An arm with a cost below the bound is drawn, but not in the figures that give credit."""
    result = analysis.result
    arms = _arms_to_draw(analysis, ARMS_UP_TO)
    if not arms:
        return
    scale = ScoreAxis.of(result)
    subject = _subject(analysis, ARMS_UP_TO)
    ruled_out = {arm.label for arm in analysis.ruled_out}
    sound = [arm for arm in arms if arm.label not in ruled_out]

    if result.front_scorer:
        yield from _attainment(analysis, result.front_scorer, stem)
    yield from _heat_maps(result, ruled_out, scale, stem)
    caption = (
        f"{subject}: final results. Boxes span the quartiles; dots are up to {CURVES_UP_TO} trials."
    )
    impossible = [arm.label for arm in arms if arm.label in ruled_out]
    if impossible:
        caption += f" Below the proven bound: {', '.join(impossible)}."
    yield Figure(f"{stem}_distribution", caption, partial(draw_distribution, arms, scale))

    if "convergence" not in result.score.figures:
        if store and isinstance(result.problem, SchedulingProblem):
            yield from _best_schedule(result, result.problem, arms, store, stem)
        return

    curves = load_curves(result, arms, store)
    if curves is None:
        return
    caption = _convergence_caption(subject, arms, curves)
    yield Figure(f"{stem}_convergence", caption, partial(draw_convergence, arms, curves, scale))

    if store is None or not sound or not all(arm.trials for arm in arms):
        return
    yield _success(result, sound, curves, subject, stem)
    if isinstance(result.problem, SchedulingProblem):
        yield from _best_schedule(result, result.problem, sound, store, stem)


def _attainment(analysis: Analysis, scorer: FrontScorer, stem: str) -> Iterator[Figure]:
    arms = _arms_to_draw(analysis, PANELS_UP_TO)
    figure = attainment_figure(arms, scorer.reference, _subject(analysis, PANELS_UP_TO), stem)
    if figure:
        yield figure


def _subject(analysis: Analysis, most_arms: int) -> str:
    name = analysis.result.name
    if len(analysis.result.arms) <= most_arms:
        return name
    return f"{name}, the best {most_arms} arms" if analysis.ranked else f"{name}, {most_arms} arms"


def _arms_to_draw(analysis: Analysis, most_arms: int) -> list[ArmResult]:
    """The best arms that have a cost, in the order of the report."""
    best_first = analysis.ranked + analysis.ruled_out
    shown = {arm.label for arm in best_first[:most_arms]}
    return [arm for arm in analysis.result.arms if arm.label in shown and len(arm.sample.costs)]


def _convergence_caption(subject: str, arms: Sequence[ArmResult], curves: Curves) -> str:
    caption = (
        f"{subject}: convergence{_which_trials(arms)}. Left, the median and the band from 10% to "
        "90% of trials; right, single trials."
    )
    if any(arm.trials for arm in arms):
        caption += " A curve starts when its trials have a feasible point."
    without_curves = [arm.label for arm in arms if arm.label not in curves.by_arm]
    if without_curves:
        caption += f" There are no curves of {', '.join(without_curves)}."
    return caption


def _which_trials(arms: Sequence[ArmResult]) -> str:
    if any(len(arm.trials or arm.curves) > CURVES_UP_TO for arm in arms):
        return f", over the first {CURVES_UP_TO} trials"
    return ""


def _heat_maps(
    result: ProblemResult, ruled_out: set[str], scale: ScoreAxis, stem: str
) -> Iterator[Figure]:
    for count, grid in enumerate(grids(result), start=1):
        sound = [arm for arm in grid.arms if arm.label not in ruled_out]
        if not sound:
            continue
        name = f"{stem}_heat_map" if count == 1 else f"{stem}_heat_map{count}"
        caption = _heat_map_caption(result.name, grid)
        if len(sound) < len(grid.arms):
            caption += " Arms with a cost below the proven bound are left out."
        caption = with_code_warning(caption, sound)
        yield Figure(name, caption, partial(draw_heat_map, grid, sound, scale))


def _heat_map_caption(name: str, grid: SettingsGrid) -> str:
    caption = f"{name}: the mean of {grid.arms[0].params['algo']} over its grid"
    keys_without_axis = grid.keys[2:]
    if keys_without_axis:
        return f"{caption}, at the best {', '.join(keys_without_axis)} for each cell."
    return f"{caption}."


def _success(
    result: ProblemResult, arms: Sequence[ArmResult], curves: Curves, subject: str, stem: str
) -> Figure:
    if result.reference:
        reference = result.reference
        aim = target(reference)
    else:
        reference = Reference(value=min(_least_cost(arm) for arm in arms))
        aim = "best trial"
    caption = (
        f"{subject}: the share of trials within a given gap of the {aim}{_which_trials(arms)}."
    )
    if len(arms) < len(curves.by_arm):
        caption += " Arms with a cost below the proven bound are left out."
    return Figure(f"{stem}_success", caption, partial(draw_success, arms, curves, reference))


def _best_schedule(
    result: ProblemResult,
    problem: SchedulingProblem,
    arms: Sequence[ArmResult],
    store: Store,
    stem: str,
) -> Iterator[Figure]:
    arm = min(arms, key=lambda arm: result.direction.as_costs(arm.sample.costs).min())
    trial = arm.best
    if trial is None:
        return
    schedule = simulated(problem, store.solution(trial.run_id))
    caption = (
        f"{result.name}: {result.score.best_schedule}, by {arm.label} with seed {trial.seed}. "
        "Dotted lines are the limits of the volumes."
    )
    if not trial.feasible:
        caption += " It is infeasible."
    yield Figure(f"{stem}_schedule", caption, partial(draw_schedule, problem, schedule))


def _least_cost(arm: ArmResult) -> float:
    return float(arm.sample.costs.min())
