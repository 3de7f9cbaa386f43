"""The drawing of how many trials have come close to the reference."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from runner.report.analysis.curves import Curves
from runner.report.analysis.gaps import target
from runner.report.document import Canvas, Figure
from runner.report.figures.style import legend, line, literal
from runner.report.figures.subject import Subject, which_trials
from runner.results.records import ArmResult
from sthts.problems.reference import Reference


def success(subject: Subject) -> Iterator[Figure]:
    arms, curves = subject.sound_arms, subject.curves
    assert curves is not None
    reference = subject.result.reference
    aim = target(reference) if reference else "best trial"
    if reference is None:
        reference = Reference(value=min(float(arm.sample.costs.min()) for arm in arms))
    caption = f"{subject.title}: the share of trials within a given gap of the {aim}"
    caption += f"{which_trials(arms)}."
    if len(arms) < len(curves.by_arm):
        caption += " Arms with a cost below the proven bound are left out."
    yield Figure("success", caption, partial(_draw, arms, curves, reference))


def _draw(arms: Sequence[ArmResult], curves: Curves, reference: Reference, canvas: Canvas) -> None:
    canvas.set_size_inches(7, max(2.8, 0.6 + 0.2 * len(arms)))
    size = abs(reference.value) or 1.0  # beside a reference of zero, gaps are absolute
    # Three decades, of which the middle one is the first that the median trial reaches.
    median_cost = float(np.median(np.concatenate([arm.sample.costs for arm in arms])))
    relative_gap = max(reference.gap(median_cost) / size, 1e-8)
    middle = 10 ** np.ceil(np.log10(relative_gap))

    panels = canvas.subplots(1, 3, sharey=True, sharex=True)
    for axes, within in zip(panels, [10 * middle, middle, 0.1 * middle]):
        for index, arm in enumerate(arms):
            reached = reference.gap(curves.by_arm[arm.label]) <= within * size
            axes.plot(curves.steps, 100 * reached.mean(axis=0), **line(index))
        title = f"Within {100 * within:g}%" if reference.value else f"Within {within:g}"
        axes.set(xlabel=literal(curves.axis), title=title, ylim=(-2, 102), xlim=(0, None))
        axes.locator_params("x", nbins=2)
    panels[0].set_ylabel("Trials (%)")
    legend(panels[-1], panels[-1].get_lines(), [arm.label for arm in arms])
