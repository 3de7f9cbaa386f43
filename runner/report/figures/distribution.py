"""The drawing of how each arm's final results are distributed."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from runner.report.analysis.below_bound import below_bound
from runner.report.analysis.curves import CURVES_UP_TO
from runner.report.analysis.doubts import with_failed_checks
from runner.report.document import Canvas, Figure
from runner.report.figures.axis import ScoreAxis
from runner.report.figures.style import line, literal, log_axis
from runner.report.figures.subject import Subject
from runner.results.records import ArmResult


def distribution(subject: Subject) -> Iterator[Figure]:
    caption = (
        f"{subject.title}: final results. Boxes span the quartiles; dots are up to {CURVES_UP_TO} "
        "trials."
    )
    impossible = [arm.label for arm in subject.arms if below_bound(subject.result, arm)]
    if impossible:
        caption += f" Below the proven bound: {', '.join(impossible)}."
    caption = with_failed_checks(caption, subject.arms)
    yield Figure("distribution", caption, partial(_draw, subject.arms, subject.axis))


def _draw(arms: Sequence[ArmResult], scale: ScoreAxis, canvas: Canvas) -> None:
    canvas.set_size_inches(7, 1.0 + 0.4 * len(arms))
    axes = canvas.subplots()
    by_arm = [scale(arm.sample.costs) for arm in arms]
    axes.boxplot(
        by_arm, orientation="horizontal", whis=(0, 100), widths=0.6, medianprops={"color": "black"}
    )
    rows = range(1, len(arms) + 1)
    for index, (row, values) in enumerate(zip(rows, by_arm)):
        dots = values[:CURVES_UP_TO]
        jitter = np.random.default_rng(0).uniform(-0.25, 0.25, len(dots))
        axes.plot(dots, row + jitter, ".", color=line(index)["color"], alpha=0.5, markersize=4)
    everything = np.concatenate(by_arm)
    if scale.shows_gaps and everything.max() > 30 * everything.min():
        log_axis(axes, "x")
    else:
        axes.locator_params("x", nbins=5)
    axes.set_yticks(rows, [literal(arm.label) for arm in arms])
    axes.set(xlabel=scale.label, ylim=(len(arms) + 0.6, 0.4))
