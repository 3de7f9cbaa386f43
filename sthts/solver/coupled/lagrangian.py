"""A lower bound and schedules from putting a price on each period's power, without losses.

With prices in place of the power balances, each thermal unit finds its own best course, with its
ramps and valve points, and so do the other units together. The sum is a lower bound for any prices
(Lagrangian relaxation). Better prices come from the cheapest blend of the courses seen so far.

No unit can run a blend. So the search splits the problem in two at the power on which a blend's
courses differ most, and prices each branch. The weakest bound of all branches is the problem's.
"""

import math
import time
from collections.abc import Generator, Iterator
from dataclasses import dataclass, replace

import numpy as np

from sthts.record import Array
from sthts.solver.bracket import Bracket
from sthts.solver.coupled.master_problem import Blend, cheapest_blend
from sthts.solver.coupled.other_units import choice_of_courses, reply_of_others
from sthts.solver.coupled.unit_trajectories import Course, Limit, UnitGrid
from sthts.solver.scip.subproblem import search_part

FIRST_ROUNDS = 40  # of prices, before the first split; fewer if they take over half of the time
BRANCH_ROUNDS = 10
# How far a round may move a price from the best so far, as a share of the first price. The reach
# doubles after a round that raises the bound, and halves after one that does not.
LEAST_REACH = 0.04
MOST_REACH = 2.0
REPLY_SECONDS = 2.0
CHOICE_SECONDS = 30.0
CHOICE_GAP = 1e-4


@dataclass(frozen=True)
class Branch:
    limits: tuple[Limit, ...]
    bound: float
    prices: Array  # that gave the bound
    split: Limit | None = None  # the lower half of the next split


def search_prices(bracket: Bracket, deadline: float) -> Iterator[None]:
    """Pauses after each round. It ends when the weakest branch has nothing left to split."""
    market = _Market(bracket, deadline)
    root = Branch((), -math.inf, np.full(bracket.problem.periods, market.first_price))
    halftime = (time.monotonic() + deadline) / 2
    branches = [(yield from market.price(root, FIRST_ROUNDS, halftime))]
    next_choice = 1
    while True:
        branches.sort(key=lambda branch: branch.bound)
        weakest = branches[0]
        bracket.raise_bound(weakest.bound)
        if len(branches) == next_choice or weakest.split is None:
            market.choose_courses()
            next_choice *= 2
            yield
        if weakest.split is None:
            return
        lower = weakest.split
        upper = Limit(lower.unit, lower.period, low=lower.high)
        del branches[0]
        for limit in (lower, upper):
            half = Branch((*weakest.limits, limit), weakest.bound, weakest.prices)
            branches.append((yield from market.price(half, BRANCH_ROUNDS, deadline)))


class _Market:
    """The units, and the courses with which they have answered any prices so far."""

    def __init__(self, bracket: Bracket, deadline: float) -> None:
        self._bracket = bracket
        self._system = bracket.problem
        self._deadline = deadline
        self._load = np.array(self._system.load)
        self._grids = {name: UnitGrid(self._system, name) for name in self._system.thermal}
        # Each unit's courses are kept under their powers' bytes, so that none is there twice.
        self._seen: dict[str, dict[bytes, Course]] = {name: {} for name in self._grids}
        self._blended: dict[str, dict[bytes, Course]] = {name: {} for name in self._grids}
        self._latest: Blend | None = None
        self._replies: list[Course] = []
        # The steepest slope has the whole ripple in it, so a marginal cost is well below it.
        self.first_price = float(np.mean([grid.steepest for grid in self._grids.values()])) / 4

    def price(self, branch: Branch, rounds: int, until: float) -> Generator[None, None, Branch]:
        """The branch with its best bound after these rounds, and with where to split it."""
        prices = branch.prices
        reach = LEAST_REACH
        blend = None
        for _ in range(rounds):
            bound = self._bound(prices, branch.limits)
            if bound > branch.bound:
                branch = replace(branch, bound=bound, prices=prices)
                reach = min(2 * reach, MOST_REACH)
            else:
                reach = max(reach / 2, LEAST_REACH)
            if math.isinf(bound):
                break
            blend = self._blend(branch, reach * self.first_price)
            if blend is None:
                break
            self._remember(blend)
            prices = (branch.prices + blend.marginal_costs) / 2
            yield
            if time.monotonic() >= until:
                break
        if blend is None:
            return branch
        return replace(branch, split=blend.widest_spread(self._grids))

    def choose_courses(self) -> None:
        """Offer the best schedules that the blends' courses make. Few courses give one soonest."""
        if self._latest is None:
            return
        heaviest = {}
        latest = {}
        for name, shares in self._latest.shares.items():
            latest[name] = [course for _, course in shares]
            heaviest[name] = [latest[name][np.argmax([share for share, _ in shares])]]
        of_all = {name: list(blended.values()) for name, blended in self._blended.items()}
        for courses in (heaviest, latest, of_all):
            self._choose_among(courses)

    def _choose_among(self, courses: dict[str, list[Course]]) -> None:
        programme = choice_of_courses(self._system, self._grids, courses)
        if self._bracket.best:
            programme.seek_below(self._bracket.cost)
        outcome = search_part(programme, self._time_up_to(CHOICE_SECONDS), CHOICE_GAP)
        if outcome.schedule:
            self._bracket.offer(outcome.schedule)

    def _bound(self, prices: Array, limits: tuple[Limit, ...]) -> float:
        """Infinite if a unit cannot keep the limits, and minus infinity if SCIP has no answer."""
        reply, total = reply_of_others(self._system, prices, self._time_up_to(REPLY_SECONDS))
        if reply is None:
            return -math.inf
        self._replies.append(reply)
        for name, grid in self._grids.items():
            course, least = grid.cheapest(prices, limits)
            if math.isinf(least):
                return math.inf
            self._seen[name][course.powers.tobytes()] = course
            total += least
        return self._system.hours * (total + float(prices @ self._load))

    def _blend(self, branch: Branch, reach: float) -> Blend | None:
        allowed = {}
        for name, grid in self._grids.items():
            seen = self._seen[name].values()
            allowed[name] = [course for course in seen if grid.allows(course, branch.limits)]
        return cheapest_blend(allowed, self._replies, self._load, branch.prices, reach)

    def _remember(self, blend: Blend) -> None:
        self._latest = blend
        for name, shares in blend.shares.items():
            for _, course in shares:
                self._blended[name][course.powers.tobytes()] = course

    def _time_up_to(self, seconds: float) -> float:
        return min(seconds, self._deadline - time.monotonic())
