"""Drawings of a problem's results: their distribution and rate of success."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from runner.report.curves import CURVES_UP_TO, Curves
from runner.report.numbers import measure_of, with_unit
from runner.report.style import legend, line, literal, log_axis
from runner.report.summary import target
from runner.tracking.results import ArmResult, ProblemResult
from sthts.problems.reference import Reference
from sthts.record import Array

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

SINGLE_TRIALS = 5  # per arm


@dataclass(frozen=True)
class Scale:
    """Costs as they are drawn: as gaps, where there is a reference below them."""

    label: str
    reference: Reference | None = None
    floor: float = 0.0  # the least gap that is drawn, since a logarithmic axis has no zero
    maximise: bool = False

    @classmethod
    def of(cls, result: ProblemResult) -> "Scale":
        name, unit = measure_of(result)
        if name != result.quantity or result.has_fronts:  # a file's own word keeps its spelling
            name = name.capitalize()
        if result.maximise:
            return cls(f"{literal(name)} (more is better)", maximise=True)
        as_costs = cls(literal(with_unit(name, unit)))
        reference = result.reference
        if reference is None:
            return as_costs
        size = max(abs(reference.value), 1e-6)
        least_costs = [
            float(arm.sample.costs.min()) for arm in result.arms if len(arm.sample.costs)
        ]
        beats_reference = reference.gap(min(least_costs, default=0.0)) < -1e-7 * size
        if beats_reference:
            return as_costs
        label = with_unit(f"Gap to the {target(reference)}", unit)
        return cls(literal(label), reference, floor=1e-12 * size)

    @property
    def shows_gaps(self) -> bool:
        """Gaps are positive, so they may go on a logarithmic axis."""
        return self.reference is not None

    def __call__(self, costs: Array) -> Array:
        if self.reference is None:
            return costs
        return np.maximum(self.reference.gap(costs), self.floor)


def draw_distribution(arms: Sequence[ArmResult], scale: Scale, canvas: "Canvas") -> None:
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


def draw_success(
    arms: Sequence[ArmResult], curves: Curves, reference: Reference, canvas: "Canvas"
) -> None:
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
