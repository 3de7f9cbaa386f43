"""The figures of one problem's results."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from runner.report.analysis import Analysis, grids
from runner.report.document import Figure
from runner.report.numbers import measure, number, with_unit
from runner.report.schedule import simulated
from runner.report.schedule_figure import draw_schedule
from runner.report.style import legend, line, literal, log_axis
from runner.report.summary import target
from runner.tracking.results import ArmResult, ProblemResult
from runner.tracking.store import Store
from sthts.problems.problem import SchedulingProblem
from sthts.record import Array

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

ARMS_UP_TO = 14  # as many as have a line of their own
CURVES_UP_TO = 200  # per arm
SINGLE_TRIALS = 5


@dataclass(frozen=True)
class Scale:
    """Costs as they are drawn: as gaps, where there is a reference below them."""

    offset: float
    floor: float | None
    label: str

    @classmethod
    def of(cls, result: ProblemResult) -> "Scale":
        name, unit = measure(result.problem)
        reference = result.reference
        least = min(
            (arm.sample.costs.min() for arm in result.arms if len(arm.sample.costs)), default=0.0
        )
        floor = 1e-12 * max(abs(reference.value), 1e-6) if reference else 0.0
        if reference is None or least < reference.value - 1e5 * floor:
            return cls(0.0, None, literal(with_unit(name.capitalize(), unit)))
        return cls(
            reference.value, floor, literal(with_unit(f"Gap to the {target(reference)}", unit))
        )

    def __call__(self, costs: Array) -> Array:
        return costs if self.floor is None else np.maximum(costs - self.offset, self.floor)


def figures(analysis: Analysis, store: Store | None, stem: str) -> Iterator[Figure]:
    result, scale = analysis.result, Scale.of(analysis.result)
    shown = {arm.label for arm in analysis.ranked[:ARMS_UP_TO]}
    arms = [arm for arm in result.arms if arm.label in shown and len(arm.sample.costs)]
    if not arms:
        return
    where = result.name + f", the best {ARMS_UP_TO} arms" * (len(result.arms) > ARMS_UP_TO)
    for number_, (members, keys) in enumerate(grids(result), start=1):
        caption = f"{result.name}: the mean of {members[0].params['algo']} over its grid"
        caption += f", at the best {', '.join(keys[2:])} for each cell." if keys[2:] else "."
        yield Figure(
            f"{stem}_heat_map{number_ if number_ > 1 else ''}",
            caption,
            partial(_heat_map, members, keys, scale),
        )
    caption = (
        f"{where}: final results. Boxes span the quartiles; dots are up to {CURVES_UP_TO} trials."
    )
    yield Figure(f"{stem}_distribution", caption, partial(_distribution, arms, scale))
    if store is None or (problem := result.problem) is None:
        return
    steps, curves = _curves(store, result, arms)
    first = f", over the first {CURVES_UP_TO} trials" * any(
        len(arm.trials) > CURVES_UP_TO for arm in arms
    )
    caption = (
        f"{where}: convergence{first}. Left, the median and the band from 10% to 90% of trials; "
        "right, single trials. A curve starts when its trials have a feasible point."
    )
    yield Figure(f"{stem}_convergence", caption, partial(_convergence, arms, steps, curves, scale))
    best = min(arms, key=lambda arm: arm.sample.costs.min())
    base = result.reference.value if result.reference else float(best.sample.costs.min())
    aim = target(result.reference) if result.reference else "best trial"
    caption = f"{where}: the share of trials within a given gap of the {aim}{first}."
    yield Figure(f"{stem}_success", caption, partial(_success, arms, steps, curves, base))
    if isinstance(problem, SchedulingProblem) and best.best:
        schedule = simulated(problem, store.solution(best.best.run_id))
        caption = f"{result.name}: the best schedule, by {best.label} with seed {best.best.seed}."
        caption += " Dotted lines are the limits of the volumes."
        caption += " It is infeasible." * (not best.best.feasible)
        yield Figure(f"{stem}_schedule", caption, partial(draw_schedule, problem, schedule))


def stems(names: Sequence[str]) -> list[str]:
    """A safe and distinct start of a file name for each problem."""
    safe = [re.sub(r"[^a-z0-9]+", "_", name.lower()).strip("_")[:60] or "problem" for name in names]
    return [
        stem if safe.count(stem) == 1 else f"{stem}-{i}" for i, stem in enumerate(safe, start=1)
    ]


def _curves(
    store: Store, result: ProblemResult, arms: Sequence[ArmResult]
) -> tuple[Array, list[Array]]:
    """Evaluation counts, and each arm's best cost at them by trial; inf before a feasible point."""
    assert result.problem is not None
    stored = [
        [store.curve(trial, result.problem) for trial in arm.trials[:CURVES_UP_TO]] for arm in arms
    ]
    last = max((curve[-1][0] for curves in stored for curve in curves if curve), default=1)
    steps = np.linspace(0, last, 301)[1:]

    def sampled(curve: list[tuple[int, float]]) -> Array:
        values = np.array([np.inf, *(value for _, value in curve)])
        return values[np.searchsorted([step for step, _ in curve], steps, side="right")]

    return steps, [np.array([sampled(curve) for curve in curves]) for curves in stored]


def _convergence(
    arms: Sequence[ArmResult], steps: Array, curves: Sequence[Array], scale: Scale, canvas: "Canvas"
) -> None:
    bands, singles = canvas.subplots(1, 2, sharey=True, sharex=True)
    handles = []
    for i, trials in enumerate(map(scale, curves)):
        low, median, high = np.quantile(trials, [0.1, 0.5, 0.9], axis=0, method="lower")
        handles += bands.plot(steps, median, **line(i))
        bands.fill_between(steps, low, high, color=line(i)["color"], alpha=0.15, linewidth=0)
        singles.plot(
            steps, trials[: SINGLE_TRIALS if len(arms) < 5 else 1].T, linewidth=0.8, **line(i)
        )
    if scale.floor and any(np.isfinite(trials).any() for trials in curves):
        log_axis(bands, "y")
    bands.set(xlabel="Evaluations", ylabel=scale.label, title="Median and band", xlim=(0, None))
    singles.set(xlabel="Evaluations", title="Single trials")
    bands.locator_params("x", nbins=4)
    legend(singles, handles, [arm.label for arm in arms])


def _distribution(arms: Sequence[ArmResult], scale: Scale, canvas: "Canvas") -> None:
    canvas.set_size_inches(7, 1.0 + 0.4 * len(arms))
    axes, values = canvas.subplots(), [scale(arm.sample.costs) for arm in arms]
    axes.boxplot(
        values, orientation="horizontal", whis=(0, 100), widths=0.6, medianprops={"color": "black"}
    )
    for i, costs in enumerate(values):
        dots = costs[:CURVES_UP_TO]
        heights = i + 1 + np.random.default_rng(0).uniform(-0.25, 0.25, len(dots))
        axes.plot(dots, heights, ".", color=line(i)["color"], alpha=0.5, markersize=4)
    if scale.floor and max(v.max() for v in values) > 30 * min(v.min() for v in values):
        log_axis(axes, "x")
    else:
        axes.locator_params("x", nbins=5)
    axes.set_yticks(range(1, len(arms) + 1), [literal(arm.label) for arm in arms])
    axes.set(xlabel=scale.label, ylim=(len(arms) + 0.6, 0.4))


def _success(
    arms: Sequence[ArmResult], steps: Array, curves: Sequence[Array], base: float, canvas: "Canvas"
) -> None:
    canvas.set_size_inches(7, max(2.8, 0.6 + 0.2 * len(arms)))
    size = abs(base) or 1.0
    # Three decades, of which the middle one is the first that the median trial reaches.
    typical = np.median(np.concatenate([arm.sample.costs for arm in arms])) - base
    middle = 10 ** np.ceil(np.log10(max(typical / size, 1e-8)))
    panels = canvas.subplots(1, 3, sharey=True, sharex=True)
    for axes, within in zip(panels, middle * np.array([10, 1, 0.1])):
        handles = [
            axes.plot(steps, 100 * (trials <= base + within * size).mean(axis=0), **line(i))[0]
            for i, trials in enumerate(curves)
        ]
        title = f"Within {100 * within:g}%" if base else f"Within {within:g}"
        axes.set(xlabel="Evaluations", title=title, ylim=(-2, 102), xlim=(0, None))
        axes.locator_params("x", nbins=2)
    panels[0].set_ylabel("Trials (%)")
    legend(panels[-1], handles, [arm.label for arm in arms])


def _heat_map(
    arms: Sequence[ArmResult], keys: Sequence[str], scale: Scale, canvas: "Canvas"
) -> None:
    def ordered(key: str) -> list[str]:
        values = [arm.params[key] for arm in arms]
        numeric = all(isinstance(value, int | float) for value in values)
        return list(dict.fromkeys(map(str, sorted(values) if numeric else values)))

    columns, rows = ordered(keys[0]), ordered(keys[1])
    means = np.full((len(rows), len(columns)), np.nan)
    for arm in (arm for arm in arms if len(arm.sample.costs)):
        cell = rows.index(str(arm.params[keys[1]])), columns.index(str(arm.params[keys[0]]))
        means[cell] = np.fmin(means[cell], scale(arm.sample.costs).mean())
    axes, known = canvas.subplots(), means[~np.isnan(means)]
    wide = bool(scale.floor and len(known) and known.max() > 100 * known.min())
    image = axes.imshow(
        means, cmap="cividis", origin="lower", aspect="auto", norm="log" if wide else None
    )
    canvas.colorbar(image, label=f"{scale.label}, mean")
    for (row, column), mean in np.ndenumerate(means if len(columns) <= 10 else means[:0]):
        if not np.isnan(mean):
            ink = "white" if np.mean(image.to_rgba(np.array(mean))[:3]) < 0.5 else "black"
            axes.text(column, row, number(mean, 4), ha="center", va="center", color=ink, size=8)
    axes.set_xticks(range(len(columns)), map(literal, columns), rotation=90 * (len(columns) > 10))
    axes.set_yticks(range(len(rows)), map(literal, rows))
    axes.set(xlabel=literal(keys[0]), ylabel=literal(keys[1]))
