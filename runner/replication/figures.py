"""The equivalents of the paper's figures: convergence by iteration, the squeezing, the surfaces."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial

import numpy as np

from runner.report.document import Axes, Canvas, Figure
from runner.report.figures.axis import ScoreAxis
from runner.report.figures.convergence import SINGLE_TRIALS
from runner.report.figures.style import COLOURS, legend, line, log_axis
from runner.results.records import ProblemResult
from sthts.algorithms.iapso import squeeze
from sthts.arm import Arm
from sthts.attempt import generator
from sthts.problems.evaluators import evaluator
from sthts.record import Array
from sthts.search import BudgetSpent, Search

SQUEEZES_SHOWN = 12
SURFACE_POINTS = 60  # along each axis


class _Traced(Search):
    """A stored trial run again, to see its best point after each iteration."""

    def __init__(self, arm: Arm, seed: int) -> None:
        super().__init__(evaluator(arm.problem), arm.budget, generator(seed, arm.stream))
        self.best_values: list[float] = []  # of the first swarm, then after each iteration
        self.best_points: list[Array] = []  # after each iteration
        algorithm = arm.algorithm.code.load()
        with suppress(BudgetSpent):
            algorithm(self, **arm.algorithm.settings)

    def iterations(self) -> Iterator[int]:
        self.best_values.append(self.best_value)
        for iteration in super().iterations():
            yield iteration
            self.best_values.append(self.best_value)
            self.best_points.append(self.best)


def case_figures(arms: Sequence[Arm], result: ProblemResult) -> Iterator[Figure]:
    traces = {}
    for arm in arms:
        traces[arm.algorithm.name] = [_Traced(arm, seed) for seed in range(SINGLE_TRIALS)]
    yield Figure(
        f"{result.name}_convergence",
        f"{result.name}: best cost against iteration, in one trial of each algorithm and in five.",
        partial(_draw_convergence, traces, ScoreAxis.of(result)),
    )
    if "iapso" in traces:
        yield Figure(
            f"{result.name}_squeezing",
            f"{result.name}: improved APSO's box closing on the best position, in its first trial.",
            partial(_draw_squeezing, traces["iapso"][0]),
        )


def _draw_convergence(traces: dict[str, list[_Traced]], scale: ScoreAxis, canvas: Canvas) -> None:
    canvas.set_size_inches(7, 2.8)
    one, five = canvas.subplots(1, 2, sharey=True)
    handles = []
    for place, trials in enumerate(traces.values()):
        gaps = [scale(np.array(trial.best_values)) for trial in trials]
        handles += one.plot(gaps[0], **line(place))
        for trial_gaps in gaps:
            five.plot(trial_gaps, linewidth=0.9, **line(place))
    log_axis(one, "y")
    one.set(xlabel="Iteration", ylabel=scale.label, title="One trial")
    five.set(xlabel="Iteration", title="Five trials")
    legend(five, handles, list(traces))


def _draw_squeezing(trace: _Traced, canvas: Canvas) -> None:
    lows = [trace.lower]
    highs = [trace.upper]
    for best in trace.best_points:
        low, high = squeeze(lows[-1], highs[-1], best)
        lows.append(low)
        highs.append(high)
    canvas.set_size_inches(7, 2.8)
    left, right = canvas.subplots(1, 2)
    _draw_first_volume(left, np.array(lows), np.array(highs), np.array(trace.best_points))
    _draw_widths(right, np.array(highs) - np.array(lows))


def _draw_first_volume(axes: Axes, lows: Array, highs: Array, best_points: Array) -> None:
    """The boxes have a row for the start and for each iteration, and a column for each period."""
    shown = min(SQUEEZES_SHOWN, len(best_points))
    iterations = np.arange(shown + 1)
    low = lows[: shown + 1, 0]
    high = highs[: shown + 1, 0]
    axes.fill_between(iterations, low, high, color=COLOURS[0], alpha=0.3, label="box")
    axes.plot(iterations[1:], best_points[:shown, 0], ".-", color=COLOURS[1], label="best")
    axes.set(xlabel="Iteration", ylabel="Volume (acre-ft)", title="The first period's volume")
    axes.legend()


def _draw_widths(axes: Axes, widths: Array) -> None:
    open_widths = np.where(widths > 0, widths, np.nan)  # a log axis cannot show a closed box
    handles = []
    labels = []
    for period, width in enumerate(open_widths.T):
        handles += axes.plot(width, **line(period))
        labels.append(f"period {period + 1}")
    log_axis(axes, "y")
    axes.set(xlabel="Iteration", ylabel="Width (acre-ft)", title="The box, until it closes")
    legend(axes, handles, labels)


def surfaces_figure(results: Sequence[ProblemResult]) -> Figure:
    caption = "The four test functions over their boxes."
    return Figure("surfaces", caption, partial(_draw_surfaces, results))


def _draw_surfaces(results: Sequence[ProblemResult], canvas: Canvas) -> None:
    canvas.set_size_inches(7, 6)
    for place, result in enumerate(results, start=1):
        assert result.problem is not None
        function = evaluator(result.problem)
        x_steps, y_steps = np.linspace(function.lower, function.upper, SURFACE_POINTS).T
        x, y = np.meshgrid(x_steps, y_steps)
        values = function.score(np.array([x.ravel(), y.ravel()]))[0]
        axes = canvas.add_subplot(2, 2, place, projection="3d")
        axes.plot_surface(
            x,
            y,
            values.reshape(x.shape),
            cmap="cividis",
            rcount=SURFACE_POINTS,
            ccount=SURFACE_POINTS,
            linewidth=0,
            rasterized=True,
        )
        axes.set(xlabel="x", ylabel="y", title=f"{result.name}: f(x, y)")
        axes.locator_params(nbins=4)
        axes.set_box_aspect(None, zoom=0.9)
