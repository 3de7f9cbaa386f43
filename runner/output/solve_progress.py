"""The cost and the bound of solve, while it searches."""

import math
import time

from runner.output.audit import cost_text
from runner.report.document import Text
from runner.report.render.terminal import show
from runner.wording import plural
from sthts.fronts.reference import BoundedPoint
from sthts.solver.solution import Progress

QUIET_SECONDS = 5.0
NARROWER = 0.9


class ProgressLines:
    """Shows a line if the bracket is a tenth narrower than last shown, or after a quiet spell."""

    def __init__(self) -> None:
        self._started = time.monotonic()
        self._shown_at = -math.inf
        self._shown_width = math.inf

    def __call__(self, progress: Progress) -> None:
        seconds = time.monotonic() - self._started
        width = math.inf
        if progress.cost is not None and progress.lower_bound is not None:
            width = progress.cost - progress.lower_bound
        is_narrower = width < NARROWER * self._shown_width
        if is_narrower or seconds - self._shown_at >= QUIET_SECONDS:
            self._shown_at = seconds
            self._shown_width = width
            show([Text(f"{seconds:4.0f} s  {_standing(progress)}")])


class FrontProgressLines:
    """Shows a line for each change in the number of points."""

    def __init__(self) -> None:
        self._started = time.monotonic()
        self._shown_count = 0

    def __call__(self, points: list[BoundedPoint]) -> None:
        if len(points) == self._shown_count:
            return
        self._shown_count = len(points)
        seconds = time.monotonic() - self._started
        costs = f"{cost_text(points[0].cost)} to {cost_text(points[-1].cost)}"
        show([Text(f"{seconds:4.0f} s  {plural(len(points), 'point')}, with costs of {costs}")])


def _standing(progress: Progress) -> str:
    cost = progress.cost
    bound = progress.lower_bound
    words = ["no schedule yet" if cost is None else f"cost {cost_text(cost)}"]
    words.append("no bound yet" if bound is None else f"lower bound {cost_text(bound)}")
    if cost and bound is not None:
        words.append(f"{(cost - bound) / abs(cost):.3%} apart")
    return ", ".join(words)
