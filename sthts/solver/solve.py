"""The best schedule that SCIP finds, re-checked, with its lower bound."""

import time
from collections.abc import Callable, Iterator
from contextlib import suppress

from sthts.model.cost_curve import rippled_curves
from sthts.model.system import System
from sthts.problems.problem import SchedulingProblem
from sthts.solver.bracket import Bracket
from sthts.solver.coupled.fix_and_optimise import fix_and_optimise
from sthts.solver.coupled.lagrangian import branch_and_price
from sthts.solver.coupled.time_decomposition import decompose_in_time
from sthts.solver.scip.search import ScipSearch
from sthts.solver.solution import Progress, Solution
from sthts.solver.valve_points import search
from sthts.solver.warm_start import warm_start

FIRST_TURN = 1.0  # seconds; each turn is twice the last
LONGEST_TURN = 8.0  # news of the cost and the bound comes only between turns
FEW_PERIODS = 6


def solve(
    problem: SchedulingProblem,
    time_limit: float,
    report: Callable[[Progress], None] | None = None,
) -> Solution:
    """`report` is told of every better cost and every better bound short of a proof."""
    deadline = time.monotonic() + time_limit
    return narrow(Bracket(problem, report), deadline)


def narrow(bracket: Bracket, deadline: float) -> Solution:
    """Of the shortcuts, only the windows know of a cap."""
    if bracket.cap is None and search.applies(bracket.problem):
        search.narrow(bracket, deadline)
    return _search_whole_model(bracket, deadline)


def narrow_by_decomposition(bracket: Bracket, deadline: float) -> Solution:
    """For a time so short that the whole model would find nothing in its share."""
    system = bracket.problem
    if bracket.cap is None and not system.loss_terms:
        _take_turn(branch_and_price(bracket, deadline), bracket, deadline)
    elif bracket.cap is None and not system.hydro and not system.storage:
        halftime = (time.monotonic() + deadline) / 2
        _take_turn(decompose_in_time(bracket, halftime), bracket, halftime)
    _take_turn(fix_and_optimise(bracket, deadline), bracket, deadline)
    return bracket.solution("time_limit")


def _search_whole_model(bracket: Bracket, deadline: float) -> Solution:
    """The relaxation is far easier, and has the same optimum unless waste pays.

    While it falls short of a proof, it takes turns with the exact model, and with the searches in
    parts that suit the system.
    """
    relaxed = ScipSearch(bracket, relaxed=True)
    exact = ScipSearch(bracket, relaxed=False)
    searches = _decompositions(bracket, deadline)
    has_run_heuristic = False
    turn = FIRST_TURN
    while True:
        if not bracket.settled:
            relaxed.run(min(turn, deadline - time.monotonic()))
        if relaxed.falls_short and not bracket.settled:
            exact.run(min(turn, deadline - time.monotonic()))
        if bracket.best is None and not has_run_heuristic:
            warm_start(bracket)
            has_run_heuristic = True
        for part in searches:
            _take_turn(part, bracket, min(time.monotonic() + turn, deadline))

        if relaxed.ended and exact.ended:
            return bracket.solution("solver_error" if exact.error else "precision", exact.error)
        if bracket.settled or time.monotonic() >= deadline:
            return bracket.solution("time_limit")
        turn = min(2 * turn, LONGEST_TURN)


def needs_decomposition(system: System) -> bool:
    """Whether it has valve points in many periods, which are too much for the whole model."""
    return bool(rippled_curves(system)) and system.periods > FEW_PERIODS


def _decompositions(bracket: Bracket, deadline: float) -> list[Iterator[None]]:
    system = bracket.problem
    if bracket.cap:  # with it, even a few periods are hard
        return [fix_and_optimise(bracket, deadline)] if rippled_curves(system) else []
    if not needs_decomposition(system):
        return []
    searches = []
    if not system.hydro and not system.storage:
        searches.append(decompose_in_time(bracket, deadline))
    if not system.loss_terms:
        searches.append(branch_and_price(bracket, deadline))
    searches.append(fix_and_optimise(bracket, deadline))
    return searches


def _take_turn(part: Iterator[None], bracket: Bracket, until: float) -> None:
    """Let a search go on to its first pause after the time `until`, or to its end."""
    with suppress(StopIteration):
        while not bracket.settled and time.monotonic() < until:
            next(part)
