"""The drawing of what the trials of each arm attain, against the reference front."""

import math
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Self

import numpy as np

from runner.report.document import Axes, Canvas, Figure
from runner.report.figures.style import BLACK, legend, line, literal
from runner.report.figures.subject import Subject
from runner.results.records import ArmResult
from sthts.fronts.attainment import attained
from sthts.fronts.points import COST, EMISSION
from sthts.fronts.reference import ReferenceFront
from sthts.record import Array

PANELS_FROM = 4  # arms; fewer share one pair of axes
PANELS_UP_TO = 15
_COLUMNS = 3
_TITLE_WIDTH = 28  # characters
_MARGIN = 0.04  # of the range of what is drawn
_GREY = "0.45"
_COST_LABEL = r"Cost (\$)"


@dataclass(frozen=True)
class _Attainment:
    """What a quarter, half and three quarters of an arm's trials attain. Any may be empty."""

    label: str
    quarter: Array
    median: Array
    three_quarters: Array

    @classmethod
    def of(cls, arm: ArmResult) -> Self:
        fronts = [trial.front for trial in arm.trials if trial.front is not None]
        trials = arm.sample.trials
        return cls(
            arm.label,
            quarter=attained(fronts, trials, 0.25),
            median=attained(fronts, trials, 0.5),
            three_quarters=attained(fronts, trials, 0.75),
        )


def attainment_figure(subject: Subject) -> Iterator[Figure]:
    """No figure if no arm has a feasible point in a quarter of its trials."""
    subject = Subject(subject.analysis, PANELS_UP_TO)
    assert subject.result.front_scorer is not None
    reference = subject.result.front_scorer.reference
    arms = subject.arms
    attainments = [_Attainment.of(arm) for arm in arms]
    if not any(len(attainment.quarter) for attainment in attainments):
        return
    caption = (
        f"{subject.title}: median attainment curves. At least half of an arm's trials have a point "
        "that is as cheap and as clean as any point on its curve. The band runs from what a "
        "quarter of them attain to what three quarters do."
    )
    if reference and len(_bounds(reference)):
        caption += " The proven lower bounds rule out the hatched region."
    if any(len(arm.sample.costs) < arm.sample.trials for arm in arms):
        caption += " A trial that failed or ended infeasible attains nothing."
    without_curve = [attainment.label for attainment in attainments if not len(attainment.median)]
    if without_curve:
        caption += f" Most trials of {', '.join(without_curve)} did so, which leaves no curve."
    draw = _draw_together if len(arms) < PANELS_FROM else _draw_panels
    yield Figure("attainment", caption, partial(draw, attainments, reference))


def _draw_together(
    attainments: Sequence[_Attainment], reference: ReferenceFront | None, canvas: Canvas
) -> None:
    canvas.set_size_inches(7, 4.2)
    axes = canvas.subplots()
    _set_limits(axes, attainments, reference)
    keys = [_draw_arm(axes, one, line(index)) for index, one in enumerate(attainments)]
    of_reference = _draw_reference(axes, reference)
    axes.set(xlabel=_COST_LABEL, ylabel="Emission")
    axes.locator_params(nbins=6)
    labels = [attainment.label for attainment in attainments]
    legend(axes, [*keys, *of_reference.values()], [*labels, *of_reference])


def _draw_panels(
    attainments: Sequence[_Attainment], reference: ReferenceFront | None, canvas: Canvas
) -> None:
    """A panel for each arm, all with the same limits."""
    columns = 2 if len(attainments) == 4 else _COLUMNS
    rows = math.ceil(len(attainments) / columns)
    canvas.set_size_inches(7, min(0.7 + 2.2 * rows, 8.5))
    for place, attainment in enumerate(attainments):
        axes = canvas.add_subplot(rows, columns, place + 1)
        _set_limits(axes, attainments, reference)
        keys: dict[str, Any] = {"Median and band": _draw_arm(axes, attainment, line(0))}
        keys |= _draw_reference(axes, reference)
        axes.set_title(textwrap.fill(literal(attainment.label), _TITLE_WIDTH), size=8)
        axes.locator_params(nbins=4)
        is_lowest = place + columns >= len(attainments)
        is_leftmost = place % columns == 0
        axes.tick_params(labelbottom=is_lowest, labelleft=is_leftmost, labelsize=8)
        axes.set(xlabel=_COST_LABEL if is_lowest else "", ylabel="Emission" if is_leftmost else "")
    canvas.legend(list(keys.values()), list(keys), loc="outside upper center", ncols=len(keys))


def _set_limits(
    axes: Axes, attainments: Sequence[_Attainment], reference: ReferenceFront | None
) -> None:
    """Room for every corner of the curves and bands, and for the reference front."""
    fronts = [reference.front] if reference else []
    for attainment in attainments:
        fronts += [attainment.quarter, attainment.median, attainment.three_quarters]
    points = np.concatenate(fronts)
    span = np.ptp(points, axis=0)
    span = np.where(span > 0, span, 1.0)  # of a single point
    low = points.min(axis=0) - _MARGIN * span
    high = points.max(axis=0) + _MARGIN * span
    axes.set(xlim=(low[COST], high[COST]), ylim=(low[EMISSION], high[EMISSION]))


def _draw_arm(axes: Axes, attainment: _Attainment, style: dict[str, Any]) -> tuple[Any, Any]:
    """Gives the band and the curve, for a legend."""
    left, right = axes.get_xlim()
    _, top = axes.get_ylim()
    edges = np.concatenate([attainment.quarter, attainment.three_quarters])
    costs = np.unique([left, *edges[:, COST], right])
    lower = _least_emissions(attainment.quarter, costs, top)
    upper = _least_emissions(attainment.three_quarters, costs, top)
    band = axes.fill_between(
        costs, lower, upper, step="post", color=style["color"], alpha=0.25, linewidth=0
    )

    steps = attainment.median
    if len(steps):
        # What it attains reaches up from the cheapest point, and right from the cleanest.
        steps = np.vstack([[steps[0, COST], top], steps, [right, steps[-1, EMISSION]]])
    (curve,) = axes.step(*steps.T, where="post", linewidth=1.1, **style)
    return band, curve


def _least_emissions(front: Array, costs: Array, otherwise: float) -> Array:
    """The least emission that the front attains at each cost."""
    affordable = np.searchsorted(front[:, COST], costs, side="right")
    return np.array([otherwise, *front[:, EMISSION]])[affordable]


def _draw_reference(axes: Axes, reference: ReferenceFront | None) -> dict[str, Any]:
    """Gives what it drew, by its name in the legend."""
    if reference is None:
        return {}
    (dots,) = axes.plot(*reference.front.T, "o", color=BLACK, markersize=1.2, zorder=3)
    drawn: dict[str, Any] = {"Reference front": dots}
    bounds = _bounds(reference)
    if len(bounds):
        left, _ = axes.get_xlim()
        bottom, _ = axes.get_ylim()
        # A bound holds for its own emission and for every lower one.
        drawn["Below the lower bound"] = axes.fill_betweenx(
            [bottom, *bounds[:, EMISSION]],
            left,
            [bounds[0, COST], *bounds[:, COST]],
            step="pre",
            facecolor="none",
            edgecolor=_GREY,
            hatch="//",
            hatch_linewidth=0.3,
            linewidth=0.5,
        )
    return drawn


def _bounds(reference: ReferenceFront) -> Array:
    """Rows of a lower bound on the cost and the emission that it holds for, the cleanest first."""
    emissions = {point.emission for point in reference.points if point.lower_bound is not None}
    return np.array([[reference.least_cost(emission), emission] for emission in sorted(emissions)])
