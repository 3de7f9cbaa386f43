"""A feasible schedule near one that is only nearly so, as a printed one or a solver's is.

Only such a schedule can refute a bound: one that passes the audit may owe its cost to the little
that the audit allows. The method is sequential linear programming. Each step makes the constraints
linear by finite differences, and moves little to meet them. It gives no bound, and from a start
that is far from feasible it may give nothing.
"""

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, sparse

from sthts.model import physics
from sthts.model.physics import Schedule
from sthts.model.sizes import Sizes
from sthts.model.system import System
from sthts.model.tolerance import Tolerance, is_feasible
from sthts.record import Array
from sthts.solver.formulation.cap import Cap

MOST_STEPS = 8
_NUDGE = 1e-6  # of a variable's size, to measure slopes
_WITHIN_REACH = 100  # a step minds the limits that are nearer than this many worst excesses
_COST_WEIGHT = 0.5  # prefers the cheaper of two moves. Below 1, so that no move pays by itself
_PRICE_OF_EXCESS = 1e5  # against a move of the same size
_BATCH_CELLS = 2_000_000


def nearest_feasible(system: System, schedule: Schedule, cap: Cap | None = None) -> Schedule | None:
    """A full schedule that is feasible as a trial must be, or None if none is found nearby."""
    sizes = Sizes.of(system)
    tolerance = Tolerance.of(system)
    variables = _variables(system, sizes)
    given = {column: schedule[column] for column in variables}
    for _ in range(MOST_STEPS):
        schedule = physics.simulate(system, given)
        keeps_cap = cap is None or cap.allows(system, schedule)
        if keeps_cap and is_feasible(system, schedule, tolerance):
            return schedule
        step = _step(system, sizes, given, cap)
        if step is None:
            return None
        for (column, size), move in zip(variables.items(), step):
            given[column] = given[column] + size * move
    return None


def _variables(system: System, sizes: Sizes) -> dict[str, float]:
    """The columns that may move, and the size of each. The slack unit follows from them."""
    variables = {}
    for name in system.hydro:
        variables[f"discharge_{name}"] = sizes.flow[name]
        if system.spills(name):
            variables[f"spill_{name}"] = sizes.flow[name]
    for name in (*system.thermal, *system.renewable, *system.storage):
        if name != system.slack:
            variables[f"power_{name}"] = sizes.power
    return variables


def _step(system: System, sizes: Sizes, given: Schedule, cap: Cap | None) -> Array | None:
    """The move of each variable in each period, as a share of the variable's size."""
    excesses = _excesses(system, sizes, physics.simulate(system, given), cap)
    worst = excesses.max()
    if not 0 < worst < np.inf:
        return None
    near = np.flatnonzero(excesses > -_WITHIN_REACH * worst)
    slopes, cost_slopes = _slopes(system, sizes, given, cap, near)
    limits, moves = slopes.shape

    # The unknowns are the moves up, the moves down, and the excess that is left at each limit.
    # They count in worst excesses, so that each step gains the full precision of the solver.
    effects = sparse.hstack([slopes, -slopes, -sparse.eye(limits)])
    surcharge = _COST_WEIGHT * cost_slopes / (np.abs(cost_slopes).max() or 1.0)
    prices = np.concatenate([1 + surcharge, 1 - surcharge, np.full(limits, _PRICE_OF_EXCESS)])
    result = optimize.linprog(prices, A_ub=effects, b_ub=-excesses[near] / worst)
    if not result.success:
        return None
    up, down, left = np.split(result.x, [moves, 2 * moves])
    if left.max() > 0.9:  # no move helps
        return None
    step: Array = worst * (up - down)
    return step.reshape(-1, system.periods)


def _excesses(system: System, sizes: Sizes, schedule: Schedule, cap: Cap | None) -> Array:
    """The excess over every lower and upper limit in every period, as a share of its size."""
    sides = []
    for constraint in physics.constraints(system, schedule):
        size = sizes.of_constraint(constraint)
        for excess in (constraint.low - constraint.value, constraint.value - constraint.high):
            sides.append(np.where(constraint.applies, excess / size, -np.inf))
    excesses = np.concatenate(np.broadcast_arrays(*sides), axis=-1)
    if cap is None:
        return excesses
    over_cap = np.broadcast_to(cap.excess(system, schedule), excesses.shape[:-1])
    return np.concatenate([excesses, over_cap[..., None]], axis=-1)


def _slopes(
    system: System, sizes: Sizes, given: Schedule, cap: Cap | None, near: NDArray[np.intp]
) -> tuple[sparse.csc_array, Array]:
    """How each near excess (a row), and the cost, change with each variable in each period."""
    periods = system.periods
    schedule = physics.simulate(system, given)
    excesses = _excesses(system, sizes, schedule, cap)
    cost = physics.objective(system, schedule)
    batch = max(_BATCH_CELLS // len(excesses), 1)
    of_excesses = []
    of_cost = []
    for column, size in _variables(system, sizes).items():
        for first in range(0, periods, batch):
            count = min(batch, periods - first)
            # Away from zero, where a store's slope changes from charging to discharging.
            steps = np.where(given[column][first : first + count] < 0, -_NUDGE, _NUDGE)
            nudges = size * steps[:, None] * np.eye(count, periods, first)
            moved = physics.simulate(system, {**given, column: given[column] + nudges})
            changes = _excesses(system, sizes, moved, cap)[:, near] - excesses[near]
            of_excesses.append(sparse.csc_array(changes.T / steps))
            # A column on which the cost does not depend gives one number for the whole batch.
            cost_changes = np.broadcast_to(physics.objective(system, moved) - cost, count)
            of_cost.append(cost_changes / steps)
    return sparse.hstack(of_excesses), np.concatenate(of_cost)
