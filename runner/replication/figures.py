"""The equivalents of the paper's figures: convergence by iteration, the squeezing, the surfaces."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from runner.report.document import Figure
from runner.report.figures import SINGLE_TRIALS, Scale
from runner.report.style import COLOURS, legend, line, log_axis
from runner.tracking.results import ProblemResult
from sthts.algorithms.iapso import squeeze
from sthts.arm import Arm
from sthts.problems.evaluators import evaluator
from sthts.record import Array
from sthts.search import Search
from sthts.trial import generator

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

SQUEEZES_SHOWN = 12


class _Traced(Search):
    """A stored trial run again, to see its best point after each iteration."""

    def __init__(self, arm: Arm, seed: int) -> None:
        super().__init__(evaluator(arm.problem), arm.budget, generator(seed, arm.stream))
        self.values: list[float] = []
        self.points: list[Array] = []
        arm.algorithm.code.load()(self, **arm.algorithm.settings)

    def iterations(self) -> Iterator[int]:
        self.values.append(self.best_value)
        for iteration in super().iterations():
            yield iteration
            self.values.append(self.best_value)
            self.points.append(self.best)


def case_figures(arms: Sequence[Arm], result: ProblemResult) -> Iterator[Figure]:
    traces = {
        arm.algorithm.name: [_Traced(arm, seed) for seed in range(SINGLE_TRIALS)] for arm in arms
    }
    caption = (
        f"{result.name}: best cost against iteration, in one trial of each algorithm and in five."
    )
    yield Figure(
        f"{result.name}_convergence", caption, partial(_convergence, traces, Scale.of(result))
    )
    caption = (
        f"{result.name}: improved APSO's box closing on the best position, in its first trial."
    )
    yield Figure(f"{result.name}_squeezing", caption, partial(_squeezing, traces["iapso"][0]))


def _convergence(traces: dict[str, list[_Traced]], scale: Scale, canvas: "Canvas") -> None:
    canvas.set_size_inches(7, 2.8)
    one, five = canvas.subplots(1, 2, sharey=True)
    handles = []
    for i, trials in enumerate(traces.values()):
        gaps = scale(np.array([trial.values for trial in trials]))
        handles += one.plot(gaps[0], **line(i))
        five.plot(gaps.T, linewidth=0.9, **line(i))
    log_axis(one, "y")
    one.set(xlabel="Iteration", ylabel=scale.label, title="One trial")
    five.set(xlabel="Iteration", title="Five trials")
    legend(five, handles, list(traces))


def _squeezing(trace: _Traced, canvas: "Canvas") -> None:
    canvas.set_size_inches(7, 2.8)
    boxes = [(trace.lower, trace.upper)]
    for best in trace.points:
        boxes.append(squeeze(*boxes[-1], best))
    low, high = np.array(boxes).transpose(1, 0, 2)
    first, widths = canvas.subplots(1, 2)
    shown = np.arange(SQUEEZES_SHOWN + 1)
    first.fill_between(
        shown, low[shown, 0], high[shown, 0], color=COLOURS[0], alpha=0.3, label="box"
    )
    first.plot(
        shown[1:], np.array(trace.points)[shown[:-1], 0], ".-", color=COLOURS[1], label="best"
    )
    first.set(xlabel="Iteration", ylabel="Volume (acre-ft)", title="The first period's volume")
    first.legend()
    handles = [
        widths.plot(np.where(w > 0, w, np.nan), **line(i))[0] for i, w in enumerate((high - low).T)
    ]
    log_axis(widths, "y")
    widths.set(xlabel="Iteration", ylabel="Width (acre-ft)", title="The box, until it closes")
    legend(widths, handles, [f"period {t + 1}" for t in range(len(handles))])


def function_figures(results: Sequence[ProblemResult]) -> Iterator[Figure]:
    yield Figure(
        "surfaces", "The four test functions over their boxes.", partial(_surfaces, results)
    )


def _surfaces(results: Sequence[ProblemResult], canvas: "Canvas") -> None:
    canvas.set_size_inches(7, 6)
    for place, result in enumerate(results, start=1):
        assert result.problem is not None
        scorer = evaluator(result.problem)
        x, y = np.meshgrid(*np.linspace(scorer.lower, scorer.upper, 60).T)
        z = scorer.score(np.array([x.ravel(), y.ravel()]))[0].reshape(x.shape)
        axes = canvas.add_subplot(2, 2, place, projection="3d")
        axes.plot_surface(
            x, y, z, cmap="cividis", rcount=60, ccount=60, linewidth=0, rasterized=True
        )
        axes.set(xlabel="x", ylabel="y", title=f"{result.name}: f(x, y)")
        axes.locator_params(nbins=4)
        axes.set_box_aspect(None, zoom=0.9)
