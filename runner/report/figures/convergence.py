"""The drawing of how the trials of each arm converge."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Literal

import numpy as np

from runner.report.analysis.curves import Curves
from runner.report.document import Axes, Canvas, Figure
from runner.report.figures.axis import ScoreAxis
from runner.report.figures.style import legend, line, literal, log_axis
from runner.report.figures.subject import Subject, which_trials
from runner.results.records import ArmResult
from sthts.record import Array

SINGLE_TRIALS = 5  # per arm
CROWDED_FROM = 5  # arms; each then shows only one single trial
EARLY = 0.2  # of the steps
MOST_OF_THE_WAY = 0.9  # from a curve's first height to its last
LOG_STEPS_FROM = 20  # the last step over the first
LOG_COSTS_FROM = 1000  # the highest cost over the lowest


def convergence(subject: Subject) -> Iterator[Figure]:
    arms, curves = subject.arms, subject.curves
    assert curves is not None
    caption = (
        f"{subject.title}: convergence{which_trials(arms)}. Left, the median and the band from 10% "
        "to 90% of trials; right, single trials."
    )
    if any(arm.trials for arm in arms):
        caption += " A curve starts when its trials have a feasible point."
    without_curves = [arm.label for arm in arms if arm.label not in curves.by_arm]
    if without_curves:
        caption += f" There are no curves of {', '.join(without_curves)}."
    yield Figure("convergence", caption, partial(_draw, arms, curves, subject.axis))


def _draw(arms: Sequence[ArmResult], curves: Curves, scale: ScoreAxis, canvas: Canvas) -> None:
    """An arm without curves is left out, and the others keep the colours of the other figures."""
    bands, singles = canvas.subplots(1, 2, sharey=True, sharex=True)
    single_trials = SINGLE_TRIALS if len(arms) < CROWDED_FROM else 1
    steps = curves.steps
    drawn = {label: scale(trials) for label, trials in curves.by_arm.items()}
    # Of two trials in the middle, the median is the better one.
    method: Literal["higher", "lower"] = "higher" if scale.maximise else "lower"
    handles = []
    medians = []
    for index, arm in enumerate(arms):
        if arm.label not in drawn:
            continue
        style = line(index)
        trials = drawn[arm.label]
        low, median, high = np.quantile(trials, [0.1, 0.5, 0.9], axis=0, method=method)
        medians.append(median)
        handles += bands.plot(steps, median, **style)
        bands.fill_between(steps, low, high, color=style["color"], alpha=0.15, linewidth=0)
        singles.plot(steps, trials[:single_trials].T, linewidth=0.8, **style)

    _scale_costs(bands, np.concatenate(list(drawn.values())), scale)
    heights = [bands.yaxis.get_transform().transform(median) for median in medians]
    _scale_steps(bands, steps, heights)
    bands.set(xlabel=literal(curves.axis), ylabel=scale.label, title="Median and band")
    singles.set(xlabel=literal(curves.axis), title="Single trials")
    legend(singles, handles, list(drawn))


def _scale_costs(axes: Axes, costs: Array, scale: ScoreAxis) -> None:
    """Logarithmic for gaps, and for costs that fall by many powers of ten, as errors do."""
    costs = costs[np.isfinite(costs)]
    positive = costs[costs > 0]
    if len(positive) == 0 or costs.min() < 0:
        return
    falls_far = not scale.maximise and positive.max() > LOG_COSTS_FROM * positive.min()
    if not scale.shows_gaps and not falls_far:
        return
    if costs.min() > 0:
        log_axis(axes, "y")
    else:
        # The axis is linear below the least positive cost, so that it can show zero.
        least_power = 10 ** np.floor(np.log10(positive.min()))
        axes.set_yscale("symlog", linthresh=least_power)
        axes.set_ylim(-0.2 * least_power, 2 * positive.max())


def _scale_steps(axes: Axes, steps: Array, heights: Sequence[Array]) -> None:
    """Logarithmic if at least half of the medians that move do most of it in the first fifth."""
    arrivals = [_arrival(steps, height) for height in heights]
    is_early = [step <= EARLY * steps[-1] for step in arrivals if step is not None]
    first = max(steps[0], 1)
    has_room = steps[-1] >= LOG_STEPS_FROM * first
    if has_room and is_early and np.mean(is_early) >= 0.5:
        axes.set_xlim(first, steps[-1])
        log_axis(axes, "x", crowded=True)
    else:
        axes.set_xlim(0, None)
        axes.locator_params("x", nbins=4, integer=True)


def _arrival(steps: Array, heights: Array) -> float | None:
    """The step at which a curve has gone most of its way, or None if it never moves."""
    known = np.isfinite(heights)
    steps = steps[known]
    heights = heights[known]
    if len(heights) == 0 or heights[0] == heights[-1]:
        return None
    way = (heights - heights[0]) / (heights[-1] - heights[0])
    return float(steps[way >= MOST_OF_THE_WAY][0])
