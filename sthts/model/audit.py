"""The true cost of a printed schedule, and every constraint that it breaks beyond its rounding."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import Any, get_args

import numpy as np

from sthts.model import physics
from sthts.model.physics import Excess, Schedule
from sthts.model.schedule_file import Printed
from sthts.model.system import Conventions, System
from sthts.record import Array

# Always allowed, for the precision of solvers. A unit's power gathers the error of many plants.
FLOOR, POWER_FLOOR = 1e-6, 1e-4
_BATCH_CELLS = 2_000_000


@dataclass(frozen=True)
class Violation:
    constraint: str
    unit: str | None
    period: int
    amount: float
    allowed: float


@dataclass(frozen=True)
class Audit:
    schedule: Schedule
    cost: float
    cost_rounding: float  # how far rounding may have moved the cost
    violations: list[Violation]
    allowed: dict[str, float]  # the largest excess put down to rounding, by constraint

    @property
    def feasible(self) -> bool:
        return not self.violations

    def matches(self, claimed: float, rounding: float) -> bool:
        return abs(claimed - self.cost) <= self.cost_rounding + rounding + FLOOR


def audit(system: System, printed: Printed) -> Audit:
    schedule = physics.simulate(system, printed.values)
    cost = physics.objective(system, schedule)
    checks = list(_checks(system, printed.values, schedule))
    floor = max(FLOOR, physics.tolerance(system))
    allowances = [
        np.full(system.periods, POWER_FLOOR if "power" in name else floor) for name, *_ in checks
    ]
    cost_rounding = 0.0
    # To first order, rounding moves a quantity by the sum of what each number's rounding does.
    for given in _nudged(printed, system.periods):
        moved = physics.simulate(system, given)
        change = np.abs(physics.objective(system, moved) - cost)
        cost_rounding += float(change.max(axis=0).sum()) if change.ndim else 0.0
        for allowance, (*_, base), (*_, excess) in zip(
            allowances, checks, _checks(system, given, moved)
        ):
            if excess.ndim > 1:
                allowance += np.abs(excess - base).max(axis=0).sum(axis=0)
    violations, allowed = [], dict[str, float]()
    for (constraint, unit, excess), allowance in zip(checks, allowances):
        for t in np.flatnonzero(~(excess <= allowance)):
            violations.append(
                Violation(constraint, unit, int(t) + 1, float(excess[t]), float(allowance[t]))
            )
        if allowance.max() > allowance.min() or excess.any():
            allowed[constraint] = max(allowed.get(constraint, 0.0), float(allowance.max()))
    return Audit(schedule, float(cost), cost_rounding, violations, allowed)


def _checks(system: System, given: Schedule, schedule: Schedule) -> Iterator[Excess]:
    """The constraints, and each stated column against the one that follows from the others."""
    yield from physics.excesses(system, schedule)
    for column, stated in given.items():
        quantity, _, unit = column.partition("_")
        if stated is not schedule[column]:
            mismatch = np.abs(stated - schedule[column])
            if unit in system.thermal:
                yield "power_balance", None, mismatch
            else:
                yield f"stated_{quantity}", unit, mismatch


def _nudged(printed: Printed, periods: int) -> Iterator[Schedule]:
    """The schedule with one number moved by its rounding, in batches: (sign, number, period)."""
    size = max(_BATCH_CELLS // (periods * len(printed.values)), 1)
    for column, rounding in printed.rounding.items():
        for start in range(0, periods, size):
            steps = np.eye(min(size, periods - start), periods, start) * rounding
            nudged: Array = printed.values[column] + np.array([steps, -steps])
            yield printed.values | {column: nudged}


def explaining_conventions(
    system: System, printed: Printed, claim: tuple[float, float] | None
) -> list[tuple[dict[str, Any], Audit]]:
    """The fewest changes of convention that give the claimed cost (value, rounding), if there is
    one, and make the schedule feasible. Failing that, those that give the cost alone."""
    changes = [
        (name, value)
        for name, field in Conventions.model_fields.items()
        for value in get_args(field.annotation) or (True, False)
        if value != getattr(system.conventions, name)
    ]
    found = audit(system, printed)
    settled = claim is None or found.matches(*claim)
    partial: list[tuple[dict[str, Any], Audit]] = []
    for count in (1, 2, 3):
        matching = []
        for change in map(dict, combinations(changes, count)):
            other = system.with_conventions(change)
            if len(change) == count and _may_explain(other, printed, found, claim):
                result = audit(other, printed)
                matching += [(change, result)] if claim is None or result.matches(*claim) else []
        if feasible := [(change, result) for change, result in matching if result.feasible]:
            return feasible
        partial = partial or ([] if settled else matching)
    return partial


def _may_explain(
    other: System, printed: Printed, found: Audit, claim: tuple[float, float] | None
) -> bool:
    """A cheap look that spares most full audits: the cost must be near, or an excess smaller."""
    schedule = physics.simulate(other, printed.values)
    if claim:
        distance = abs(float(physics.objective(other, schedule)) - claim[0])
        return distance <= 10 * found.cost_rounding + claim[1] + FLOOR
    largest = max(excess.max() for *_, excess in _checks(other, printed.values, schedule))
    return bool(largest <= 10 * max(found.allowed.values(), default=FLOOR))
