"""A schedule: dispatch against load, and each reservoir between its limits."""

from typing import TYPE_CHECKING

import numpy as np

from runner.report.style import COLOURS, legend, line, literal
from sthts.model.physics import Schedule
from sthts.problems.problem import SchedulingProblem
from sthts.record import Array

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas

RESERVOIRS_UP_TO = 4


def draw_schedule(problem: SchedulingProblem, schedule: Schedule, canvas: "Canvas") -> None:
    canvas.set_size_inches(7, 4.8)
    halves = canvas.add_gridspec(2, 1, height_ratios=[3, 2])
    top, bottom = canvas.add_subfigure(halves[0]), canvas.add_subfigure(halves[1])
    _dispatch(problem, schedule, top.subplots())
    hours = problem.hours * np.arange(problem.periods + 1)
    if len(problem.hydro) > RESERVOIRS_UP_TO:
        axes = bottom.subplots()
        for i, name in enumerate(problem.hydro):
            volume, low, high = _volumes(problem, schedule, name)
            axes.plot(hours, 100 * (volume - low) / (high - low or 1.0), linewidth=0.8, **line(i))
        axes.axhspan(0, 100, color="0.93")
        axes.set(xlabel="Time (h)", ylabel="Volumes (% of range)")
        return
    panels = bottom.subplots(1, len(problem.hydro), squeeze=False)[0]
    for axes, (name, plant) in zip(panels, problem.hydro.items()):
        volume, low, high = _volumes(problem, schedule, name)
        axes.hlines([low, high], 0, hours[-1], color="0.4", linestyle=":", linewidth=1)
        axes.plot(hours, volume, color=COLOURS[0])
        axes.set(
            xlabel="Time (h)",
            title=literal(name) + (", budget left" if plant.water_budget else ""),
        )
    panels[0].set_ylabel(literal(f"Volume ({problem.water_unit})"))


def _volumes(
    problem: SchedulingProblem, schedule: Schedule, name: str
) -> tuple[Array, float, float]:
    plant = problem.hydro[name]
    return np.append(plant.start, schedule[f"volume_{name}"]), *plant.volume_range


def _dispatch(problem: SchedulingProblem, schedule: Schedule, axes: "Axes") -> None:
    edges = problem.hours * np.arange(problem.periods + 1)
    powers = {name: schedule[f"power_{name}"] for name in [*problem.thermal, *problem.hydro]}
    if len(powers) >= len(COLOURS):
        kinds = {"thermal": list(problem.thermal), "hydro": list(problem.hydro)}
        powers = {
            kind: np.sum([powers[name] for name in units], axis=0) for kind, units in kinds.items()
        }
    above, below, handles = np.zeros(problem.periods), np.zeros(problem.periods), []
    for colour, power in zip((COLOURS[i] for i in (4, 0, 2, 5, 3, 1)), powers.values()):
        base = np.where(power < 0, below, above)  # pumping hangs under the axis
        handles.append(axes.stairs(base + power, edges, baseline=base, fill=True, color=colour))
        above, below = above + np.maximum(power, 0), below + np.minimum(power, 0)
    handles.append(axes.stairs(problem.load, edges, baseline=None, color="black", linewidth=1.5))
    axes.set(xlabel="Time (h)", ylabel="Power (MW)", xlim=(0, edges[-1]))
    legend(axes, handles[::-1], [*powers, "load"][::-1])
