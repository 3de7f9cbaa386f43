"""Scoring a population, and judging the point that a trial ends with.

A point's *cost* is the problem's objective. Its *value* is what an algorithm minimises: the cost,
changed by the problem's way of handling constraints. Its *merit* picks the best point on record:
the cost of a feasible point, and more than any such cost otherwise. Its *score* holds them all.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Protocol, TypeVar

import numpy as np

from sthts.model import physics
from sthts.model.tolerance import Tolerance, is_feasible, on_limits, profits_from_rounding
from sthts.problems.emission import EmissionScorer
from sthts.problems.packing.arrays import NONE, Flexibility, PowerGrid, Rivers, ThermalExtras
from sthts.problems.packing.system import pack, rows_of
from sthts.problems.problem import FunctionProblem, Problem, SchedulingProblem
from sthts.record import Array

# Points are scored in blocks whose work arrays, of about this many numbers, fit the CPU's cache.
_BLOCK_CELLS = 32_000
_SMALLEST_BLOCK = 32
# The kernel for one point takes longer to compile than the others together. It is for optimisers
# that ask point by point, and not for a population's odd redraw.
SINGLE_POINTS_IN_A_ROW = 100

Tables = TypeVar("Tables", Rivers, PowerGrid, Flexibility, ThermalExtras)


@dataclass(frozen=True)
class Judgement:
    """The true worth of a point. `solution` has the schedule's independent columns, or x."""

    cost: float
    violation: float
    feasible: bool
    solution: dict[str, list[float]]
    extras: dict[str, float] = field(default_factory=dict)


class Evaluator(Protocol):
    lower: Array
    upper: Array
    ceiling: float  # a merit below it belongs to a point that counts as a result
    rejects: bool  # whether an infeasible point is of no use to a search

    def score(self, x: Array) -> Array:
        """Rows: the value that an algorithm sees, then the merit. Two objectives have both each.

        `x` has a point per column. One outside the box is scored at the nearest one inside.
        """

    def judge(self, point: Array) -> Judgement: ...


def evaluator(problem: Problem) -> Evaluator:
    if isinstance(problem, SchedulingProblem):
        return ScheduleEvaluator(problem)
    return FunctionEvaluator(problem)


class ScheduleEvaluator:
    def __init__(self, problem: SchedulingProblem, jit: bool = True) -> None:
        from sthts.problems import compiled  # Numba is slow to import
        from sthts.problems.kernels import power, water
        from sthts.problems.kernels.commitment.dispatch import commit_and_dispatch

        self.problem = problem
        self._tolerance = Tolerance.of(problem)
        self.tolerance = self._tolerance.total
        packed = pack(problem, self._tolerance)
        self.lower = packed.lower
        self.upper = packed.upper
        self.ceiling = float(packed.rivers.rules["ceiling"][0])
        self.rejects = problem.constraints == "reject"
        self._block = max(_BLOCK_CELLS // (problem.periods * len(problem.units)), _SMALLEST_BLOCK)
        if problem.commitments:  # its many short loops gain more from length than from the cache
            self._block *= 2
        self._packed = packed
        self._emission = EmissionScorer(problem, self.ceiling) if problem.objectives == 2 else None
        # Joined, they return no powers. That of commitment would take too long to compile again.
        self._joins_kernels = jit and not self._emission and not problem.commitments
        self._single_points = 0
        rule = packed.rivers.rules[0]
        relieves_slack = rule["repairs"] and len(problem.thermal) > 1
        balancing = compiled.needed_if(rule["slack_loses"] or relieves_slack or packed.flexibility)
        giving_way = compiled.needed_if(packed.rivers.plants["gives_way"].any())
        repair = compiled.needed_if(rule["repairs"] and problem.hydro)
        self._water_parts = (repair, compiled.needed_if(packed.rivers.plants["lift"].any()))
        rivers, grid = packed.rivers, packed.grid
        flexibility, extras = packed.flexibility, packed.extras
        if not jit:
            rivers, grid = _for_python(rivers), _for_python(grid)
            flexibility = _for_python(flexibility) if flexibility else None
            extras = _for_python(extras) if extras else None
        self._rivers = rivers
        dispatch: Callable[..., tuple[Array, ...]]
        self._tables: tuple[object, ...]
        if packed.merit:
            dispatch = commit_and_dispatch
            self._tables = (rivers, grid, flexibility, extras, packed.merit)
        else:
            dispatch = power.dispatch
            parts = (giving_way, balancing, flexibility, extras, packed.sharing)
            self._tables = (rivers, grid, *parts)
        if jit:
            x = np.zeros((2, 2))
            flows = np.zeros((2, 2, 2))
            self._route = compiled.fixed_to(water.route_water, x, rivers, *self._water_parts)
            self._dispatch = compiled.fixed_to(dispatch, x, flows, flows, *self._tables)
        else:
            self._route = compiled.interpreted(water.route_water)
            self._dispatch = compiled.interpreted(dispatch)

    def score(self, x: Array) -> Array:
        points = x.shape[1]
        self._single_points = self._single_points + 1 if points == 1 else 0
        if self._single_points > SINGLE_POINTS_IN_A_ROW and self._joins_kernels:
            return self._score_point(np.ascontiguousarray(x, np.float64))
        if points <= self._block:
            return self._score_block(x)
        firsts = range(0, points, self._block)
        return np.hstack([self._score_block(x[:, first : first + self._block]) for first in firsts])

    def compile_all(self) -> None:
        """Also the kernel for one point, which would otherwise be compiled within a trial."""
        if self._joins_kernels:
            self._score_point(self.lower[:, None].copy())

    @cached_property
    def _score_point(self) -> Callable[[Array], Array]:
        """Compiled when it is first needed, which in most sweeps is never."""
        from sthts.problems import compiled
        from sthts.problems.kernels import one_point

        tables = (*self._water_parts, *self._tables)
        kernel = compiled.fixed_to(one_point.score_point, *tables, np.zeros((2, 2)))
        return partial(kernel, *tables)

    def _score_block(self, x: Array) -> Array:
        x = np.ascontiguousarray(x, np.float64)
        discharge, _, volume = self._route(x, self._rivers, *self._water_parts)
        results: tuple[Array, ...] = self._dispatch(x, discharge, volume, *self._tables)
        return self._emission.with_emission(*results) if self._emission else results[0]

    def decode(self, point: Array) -> dict[str, Array]:
        """The independent columns of the schedule that `point` stands for."""
        problem = self.problem
        x = np.array(point, np.float64).reshape(-1, 1)
        discharge, spill, volume = self._route(x, self._rivers, *self._water_parts)
        _, power, *on = self._dispatch(x, discharge, volume, *self._tables)
        schedule = {}
        for index, name in enumerate(problem.upstream_first):
            schedule[f"discharge_{name}"] = discharge[index, :, 0]
            if problem.spills(name):
                schedule[f"spill_{name}"] = spill[index, :, 0]
        for name, row in rows_of(problem).items():
            if name not in problem.hydro:
                schedule[f"power_{name}"] = power[row, :, 0]
        for index, (name, unit) in enumerate(problem.thermal.items()):
            if unit.commitment:
                schedule[f"on_{name}"] = on[0][index, :, 0]
        return schedule

    def encode(self, schedule: physics.Schedule) -> Array:
        """The point that stands for a schedule, which must have the encoding's columns."""
        problem = self.problem
        point = np.empty(len(self.lower))
        for name, slots in zip(problem.upstream_first, self._rivers.slots):
            variables_of = {problem.encoding: slots["variable"], "spill": slots["spill_variable"]}
            for quantity, variables in variables_of.items():
                free = variables != NONE
                if free.any():
                    point[variables[free]] = schedule[f"{quantity}_{name}"][free]
        for name, first in zip(problem.thermal, self._packed.grid.units["first_variable"]):
            if first != NONE:
                running = physics.running(problem, name, schedule)
                power = np.maximum(schedule[f"power_{name}"], problem.thermal[name].p_min)
                point[first : first + problem.periods] = np.where(running, power, -np.inf)
        if self._packed.flexibility:
            renewables, stores = self._packed.flexibility
            for name, variables in zip(problem.renewable, renewables["variable"]):
                point[variables] = schedule[f"power_{name}"]
            free_periods = problem.periods - problem.closes_storage
            for name, first in zip(problem.storage, stores["first_variable"]):
                point[first : first + free_periods] = schedule[f"power_{name}"][:free_periods]
        return np.clip(point, self.lower, self.upper)

    def judge(self, point: Array) -> Judgement:
        """The verdict of the readable physics, which owes nothing to the kernel's score."""
        problem = self.problem
        given = self.decode(point)
        schedule = physics.simulate(problem, given)
        feasible = is_feasible(problem, schedule, self._tolerance)
        if feasible and profits_from_rounding(problem, schedule):
            schedule = on_limits(problem, schedule)
            given = {column: schedule[column] for column in given}
        return Judgement(
            cost=float(physics.objective(problem, schedule)),
            violation=0.0 if feasible else sum(physics.violations(problem, schedule).values()),
            feasible=feasible,
            solution={column: values.tolist() for column, values in given.items()},
            extras=side_figures(problem, schedule),
        )


def _for_python(tables: Tables) -> Tables:
    """Plain Python reads a field as an attribute only from a recarray."""
    return type(tables)(*(table.view(np.recarray) for table in tables))


def side_figures(problem: SchedulingProblem, schedule: physics.Schedule) -> dict[str, float]:
    """What a problem may define beside its cost."""
    figures = {}
    if problem.black_box:
        charge = problem.black_box.charge(physics.violations(problem, schedule))
        figures["penalised_cost"] = float(physics.objective(problem, schedule)) + charge
    emits = any(unit.emission for unit in problem.thermal.values())
    if emits or problem.commitments or problem.values_water:
        figures["fuel_cost"] = float(physics.fuel_cost(problem, schedule).sum())
    if problem.commitments:
        figures["start_cost"] = float(physics.start_cost(problem, schedule).sum())
    if problem.values_water:
        figures["water_value"] = float(physics.water_value(problem, schedule).sum())
    if emits:
        figures["emission"] = float(physics.emission(problem, schedule).sum())
    return figures


class FunctionEvaluator:
    ceiling = np.inf
    rejects = False

    def __init__(self, problem: FunctionProblem) -> None:
        self._function = problem.code.load()
        self._vectorized = problem.vectorized
        self.lower = np.array([low for low, _ in problem.bounds])
        self.upper = np.array([high for _, high in problem.bounds])

    def score(self, x: Array) -> Array:
        if x.shape[1] == 1:
            value = self._value(x)
            return np.array([[value], [value]])
        values = np.full(x.shape[1], np.inf)
        without_nan = ~np.isnan(x).any(axis=0)
        if without_nan.any():
            inside = np.clip(x[:, without_nan], self.lower[:, None], self.upper[:, None])
            if self._vectorized:
                values[without_nan] = self._function(inside)
            else:
                values[without_nan] = [float(self._function(point)) for point in inside.T]
        values[~np.isfinite(values)] = np.inf
        return np.array([values, values])

    def _value(self, column: Array) -> float:
        """The value of one point, without the masks that a population needs."""
        point = column[:, 0]
        if any(map(math.isnan, point.tolist())):
            return math.inf
        inside = point.clip(self.lower, self.upper)
        if self._vectorized:
            value = np.asarray(self._function(inside[:, None]), np.float64).item()
        else:
            value = float(self._function(inside))
        return value if math.isfinite(value) else math.inf

    def judge(self, point: Array) -> Judgement:
        cost = float(self.score(point[:, None])[0, 0])
        return Judgement(cost, violation=0.0, feasible=True, solution={"x": point.tolist()})
