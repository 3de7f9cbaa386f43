"""Fix-and-optimise: SCIP solves a window of periods again, with the other thermal powers fixed.

That restricts the problem, so it gives schedules but no bound. It needs a schedule to start from,
and assumes nothing else, since the bracket checks what it offers.
"""

import time
from collections.abc import Iterator

from sthts.model.physics import Schedule
from sthts.solver.bracket import Bracket
from sthts.solver.formulation.thermal import FixedPeriods
from sthts.solver.formulation.whole_model import build
from sthts.solver.scip.subproblem import solve_subproblem

SHORTEST = 2  # periods in a window
SECONDS_PER_PERIOD = 0.5
LEAST_GAIN = 1e-6  # of the cost


def fix_and_optimise(bracket: Bracket, deadline: float) -> Iterator[None]:
    """Pauses after each window. Windows grow by a period after each pass over the horizon.

    After a pass in which the cost fell, they start again from the shortest.
    """
    periods = bracket.problem.periods
    length = SHORTEST
    while length < periods:
        before = bracket.cost
        for first in range(0, periods - 1, length // 2):
            if bracket.best is None:
                return
            seconds = min(SECONDS_PER_PERIOD * length, deadline - time.monotonic())
            _search_window(bracket, bracket.best.schedule, range(first, first + length), seconds)
            yield
        has_gained = before - bracket.cost > 100 * LEAST_GAIN * abs(before)
        length = SHORTEST if has_gained else length + 1


def _search_window(bracket: Bracket, best: Schedule, window: range, seconds: float) -> None:
    system = bracket.problem
    others = [t for t in range(system.periods) if t not in window]
    # Water and stores are free in all periods, which only the relaxation can do quickly.
    programme = build(
        system, relaxed=bool(system.hydro), fixed=FixedPeriods(best, others), cap=bracket.cap
    )
    programme.seek_below(bracket.cost - LEAST_GAIN * abs(bracket.cost))
    outcome = solve_subproblem(programme, seconds, LEAST_GAIN)
    if outcome.schedule:
        bracket.offer(outcome.schedule)
