"""A schedule: dispatch against load, and each reservoir and store between its limits."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from runner.report.document import Canvas, Figure
from runner.report.figures.style import (
    BLUE,
    GREEN,
    ORANGE,
    PURPLE,
    SKY_BLUE,
    VERMILION,
    legend,
    line,
    literal,
)
from runner.report.figures.subject import Subject
from runner.tracking.encoding.damage import if_damaged
from sthts.model.physics import Schedule, running
from sthts.model.physics.renewable import curtailed
from sthts.problems.problem import SchedulingProblem, simulated
from sthts.record import Array

if TYPE_CHECKING:
    from matplotlib.figure import SubFigure

RESERVOIRS_UP_TO = 4  # with a panel each
MOST_NAMES = 50  # of units along an axis
MOST_ROWS_NAMED = 12
_FILLS = (ORANGE, BLUE, GREEN, SKY_BLUE, PURPLE, VERMILION)

DrawRow = Callable[[SchedulingProblem, Schedule, "SubFigure"], None]


def best_schedule(subject: Subject) -> Iterator[Figure]:
    """A function has no schedule, and gets no figure."""
    result, store = subject.result, subject.analysis.store
    problem = result.problem
    arm = min(subject.sound_arms, key=lambda arm: result.direction.as_costs(arm.sample.costs).min())
    if not isinstance(problem, SchedulingProblem) or store is None or arm.best is None:
        return
    caption = (
        f"{result.name}: {result.score.best_schedule}, by {arm.label} with seed {arm.best.seed}."
    )
    if problem.hydro or problem.storage:
        caption += " Dotted lines are the limits of the volumes."
    if not arm.best.feasible:
        caption += " It is infeasible."
    with if_damaged("The figure of the best schedule is left out."):
        schedule = simulated(problem, store.solution(arm.best.run_id))
        yield Figure("schedule", caption, partial(draw_schedule, problem, schedule))


def draw_schedule(problem: SchedulingProblem, schedule: Schedule, canvas: Canvas) -> None:
    rows: list[DrawRow] = [_draw_dispatch if problem.periods > 1 else _draw_each_unit]
    if problem.commitments and problem.periods > 1:
        rows.append(_draw_commitment)
    if problem.hydro:
        few = len(problem.hydro) <= RESERVOIRS_UP_TO
        rows.append(_draw_each_reservoir if few else _draw_reservoirs_together)
    if problem.storage:
        rows.append(_draw_stores)
    heights = [3] + [2] * (len(rows) - 1)
    canvas.set_size_inches(7, 0.96 * sum(heights))
    grid = canvas.add_gridspec(len(rows), 1, height_ratios=heights)
    for index, draw in enumerate(rows):
        draw(problem, schedule, canvas.add_subfigure(grid[index]))


def _draw_each_unit(problem: SchedulingProblem, schedule: Schedule, area: "SubFigure") -> None:
    """For a single period: a bar for each unit, with its limits."""
    axes = area.subplots()
    places = np.arange(len(problem.units))
    powers = [schedule[f"power_{name}"][0] for name in problem.units]
    limits = np.array([problem.power_limits(name) for name in problem.units])
    bars = axes.bar(places, powers, color=ORANGE)
    marks, _ = axes.plot(places, limits, color="black", linestyle="none", marker="_")
    handles = {"power": bars, "limits": marks}
    for place, name in enumerate(problem.thermal, start=len(problem.hydro)):
        for low, high in problem.power_zones(name):
            handles["prohibited"] = axes.bar(place, high - low, 0.4, low, color="0.3", alpha=0.6)
    step = math.ceil(len(places) / MOST_NAMES)
    names = [literal(name) for name in problem.units]
    axes.set_xticks(places[::step], names[::step], rotation=90, fontsize="small")
    axes.set(ylabel="Power (MW)")
    legend(axes, list(handles.values()), list(handles))


def _draw_commitment(problem: SchedulingProblem, schedule: Schedule, area: "SubFigure") -> None:
    """A row for each unit that may be off, which is filled while it runs."""
    axes = area.subplots()
    hours = period_edges(problem)
    names = list(problem.commitments)
    for row, name in enumerate(names):
        spans = [(start, problem.hours) for start in hours[:-1][running(problem, name, schedule)]]
        axes.broken_barh(spans, (row - 0.4, 0.8), color=ORANGE, linewidth=0, antialiased=False)
    step = math.ceil(len(names) / MOST_ROWS_NAMED)
    axes.set_yticks(range(0, len(names), step), map(literal, names[::step]), fontsize="x-small")
    axes.set(xlabel="Time (h)", ylabel="Units running", xlim=(0, hours[-1]))
    axes.set_ylim(len(names) - 0.5, -0.5)


def _draw_dispatch(problem: SchedulingProblem, schedule: Schedule, area: "SubFigure") -> None:
    axes = area.subplots()
    hours = period_edges(problem)
    powers = _powers_to_stack(problem, schedule)
    generated = np.zeros(problem.periods)
    pumped = np.zeros(problem.periods)  # negative, so that pumping and charging hang under the axis
    handles = []
    for colour, power in zip(_FILLS, powers.values()):
        base = np.where(power < 0, pumped, generated)
        handles.append(axes.stairs(base + power, hours, baseline=base, fill=True, color=colour))
        generated = generated + np.maximum(power, 0)
        pumped = pumped + np.minimum(power, 0)
    labels = list(powers)
    if problem.renewable:
        unused = np.sum([curtailed(problem, name, schedule) for name in problem.renewable], axis=0)
        top = generated + unused
        handles.append(axes.stairs(top, hours, baseline=generated, fill=True, color="0.85"))
        labels.append("curtailed")
    handles.append(axes.stairs(problem.load, hours, baseline=None, color="black", linewidth=1.5))
    axes.set(xlabel="Time (h)", ylabel="Power (MW)", xlim=(0, hours[-1]))
    labels.append("load")
    # The legend lists them from the top down, as they are stacked.
    legend(axes, list(reversed(handles)), list(reversed(labels)))


def _powers_to_stack(problem: SchedulingProblem, schedule: Schedule) -> dict[str, Array]:
    """Each unit's power, or the total of each kind if there are more units than colours."""
    kinds = {
        "thermal": list(problem.thermal),
        "hydro": list(problem.hydro),
        "renewable": list(problem.renewable),
        "storage": list(problem.storage),
    }
    powers = {name: schedule[f"power_{name}"] for names in kinds.values() for name in names}
    if len(powers) <= len(_FILLS):
        return powers
    return {
        kind: np.sum([powers[name] for name in names], axis=0)
        for kind, names in kinds.items()
        if names
    }


def _draw_each_reservoir(problem: SchedulingProblem, schedule: Schedule, area: "SubFigure") -> None:
    hours = period_edges(problem)
    (panels,) = area.subplots(1, len(problem.hydro), squeeze=False)
    for axes, (name, plant) in zip(panels, problem.hydro.items()):
        axes.hlines(plant.volume_range, 0, hours[-1], color="0.4", linestyle=":", linewidth=1)
        axes.plot(hours, _volumes(problem, schedule, name), color=BLUE)
        title = literal(name)
        if plant.water_budget:
            title += ", budget left"
        axes.set(xlabel="Time (h)", title=title)
    panels[0].set_ylabel(literal(f"Volume ({problem.water_unit})"))


def _draw_reservoirs_together(
    problem: SchedulingProblem, schedule: Schedule, area: "SubFigure"
) -> None:
    axes = area.subplots()
    hours = period_edges(problem)
    for index, (name, plant) in enumerate(problem.hydro.items()):
        low, high = plant.volume_range
        span = high - low if high > low else 1.0
        percent = 100 * (_volumes(problem, schedule, name) - low) / span
        axes.plot(hours, percent, linewidth=0.8, **line(index))
    axes.axhspan(0, 100, color="0.93")
    axes.set(xlabel="Time (h)", ylabel="Volumes (% of range)")


def _draw_stores(problem: SchedulingProblem, schedule: Schedule, area: "SubFigure") -> None:
    axes = area.subplots()
    hours = period_edges(problem)
    handles = []
    for index, (name, store) in enumerate(problem.storage.items()):
        energy = np.append(store.e_initial, schedule[f"energy_{name}"])
        (curve,) = axes.plot(hours, energy, **line(index))
        limits = [store.e_min, store.e_max]
        axes.hlines(limits, 0, hours[-1], color=curve.get_color(), linestyle=":", linewidth=1)
        handles.append(curve)
    axes.set(xlabel="Time (h)", ylabel="Energy (MWh)", xlim=(0, hours[-1]))
    legend(axes, handles, list(problem.storage))


def period_edges(problem: SchedulingProblem) -> Array:
    """The hours at which the first period starts and each period ends."""
    return problem.hours * np.arange(problem.periods + 1, dtype=float)


def _volumes(problem: SchedulingProblem, schedule: Schedule, name: str) -> Array:
    """A reservoir's volume at each of those hours."""
    return np.append(problem.hydro[name].start, schedule[f"volume_{name}"])
