"""Scoring a population, and judging the point that a trial ends with."""

from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from sthts.model import physics
from sthts.problems.layout import lay_out
from sthts.problems.problem import FunctionProblem, Problem, SchedulingProblem
from sthts.record import Array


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
        """Rows: the value that an algorithm sees, then the merit.

        `x` has a point per column. One outside the box is scored at the nearest one inside.
        """

    def judge(self, point: Array) -> Judgement: ...


def evaluator(problem: Problem) -> Evaluator:
    if isinstance(problem, SchedulingProblem):
        return ScheduleEvaluator(problem)
    return FunctionEvaluator(problem)


class ScheduleEvaluator:
    def __init__(self, problem: SchedulingProblem, jit: bool = True) -> None:
        from sthts.problems import compiled, power, water  # Numba is slow to import

        self.problem, self.tolerance = problem, physics.tolerance(problem)
        self._layout = layout = lay_out(problem, self.tolerance)
        self.lower, self.upper = layout.lower, layout.upper
        self.ceiling = float(layout.rules["ceiling"][0])
        self.rejects = problem.constraints == "reject"
        self._rivers = [layout.rules, layout.plants, layout.slots, layout.zones]
        self._grid = [layout.segments, layout.units, layout.periods, layout.losses]
        if jit:
            x, flows = np.zeros((2, 2)), np.zeros((2, 2, 2, 2))
            self._route = compiled.fixed_to(water.route_water, x, *self._rivers)
            self._dispatch = compiled.fixed_to(power.dispatch, x, flows, *self._rivers, *self._grid)
        else:
            self._route = compiled.interpreted(water.route_water)
            self._dispatch = compiled.interpreted(power.dispatch)
            self._rivers = [table.view(np.recarray) for table in self._rivers]
            self._grid = [table.view(np.recarray) for table in self._grid]
        # Blocks of points whose work arrays fit in the processor's cache.
        self._block = max(32, 32_000 // (problem.periods * len(problem.units)))

    def _run(self, x: Array) -> tuple[Array, Array, Array]:
        x = np.ascontiguousarray(x, np.float64)
        water = self._route(x, *self._rivers)
        score, power = self._dispatch(x, water, *self._rivers, *self._grid)
        return score, power, water

    def score(self, x: Array) -> Array:
        if x.shape[1] <= self._block:
            return self._run(x)[0]
        starts = range(0, x.shape[1], self._block)
        return np.hstack([self._run(x[:, k : k + self._block])[0] for k in starts])

    def decode(self, point: Array) -> dict[str, Array]:
        """The independent columns of the schedule that `point` stands for."""
        problem = self.problem
        _, power, water = self._run(point[:, None].copy())
        schedule = {}
        for i, name in enumerate(problem.upstream_first):
            schedule[f"discharge_{name}"] = water[0, i, :, 0]
            if problem.spills(name):
                schedule[f"spill_{name}"] = water[1, i, :, 0]
        for i, name in enumerate(problem.thermal, start=len(problem.hydro)):
            schedule[f"power_{name}"] = power[i, :, 0]
        return schedule

    def encode(self, schedule: physics.Schedule) -> Array:
        """The point that stands for a schedule, which must have the encoding's columns."""
        problem, point = self.problem, np.empty(len(self.lower))
        for name, slots in zip(problem.upstream_first, self._layout.slots):
            for gene, column in [("gene", problem.encoding), ("spill_gene", "spill")]:
                free = slots[gene] >= 0
                point[slots[gene][free]] = schedule[f"{column}_{name}"][free]
        for name, gene in zip(problem.thermal, self._layout.units["gene"]):
            if gene >= 0:
                point[gene : gene + problem.periods] = schedule[f"power_{name}"]
        return np.clip(point, self.lower, self.upper)

    def judge(self, point: Array) -> Judgement:
        """The verdict of the readable physics, which owes nothing to the kernel's score."""
        problem, given = self.problem, self.decode(point)
        schedule = physics.simulate(problem, given)
        cost = float(physics.objective(problem, schedule))
        violation = sum(physics.violations(problem, schedule).values())
        # Twice the kernel's tolerance: a search presses right up to that, and the two round apart.
        feasible = violation <= 2 * self.tolerance
        solution = {column: values.tolist() for column, values in given.items()}
        return Judgement(
            cost,
            0.0 if feasible else violation,
            feasible,
            solution,
            side_figures(problem, schedule),
        )


def side_figures(problem: SchedulingProblem, schedule: physics.Schedule) -> dict[str, float]:
    """What a problem may define beside its cost."""
    figures = {}
    if problem.black_box:
        charge = problem.black_box.charge(physics.violations(problem, schedule))
        figures["penalised_cost"] = float(physics.objective(problem, schedule)) + charge
    if any(unit.emission for unit in problem.thermal.values()):
        figures["fuel_cost"] = float(physics.fuel_cost(problem, schedule).sum())
        figures["emission"] = float(physics.emission(problem, schedule).sum())
    return figures


class FunctionEvaluator:
    ceiling = np.inf
    rejects = False

    def __init__(self, problem: FunctionProblem) -> None:
        self._function, self._vectorized = problem.code.load(), problem.vectorized
        self.lower, self.upper = np.array(problem.bounds).T.copy()

    def score(self, x: Array) -> Array:
        values = np.full(x.shape[1], np.inf)
        known = ~np.isnan(x).any(axis=0)
        points = np.clip(x[:, known], self.lower[:, None], self.upper[:, None])
        if known.any():
            values[known] = (
                self._function(points)
                if self._vectorized
                else [float(self._function(point)) for point in points.T]
            )
        values[~np.isfinite(values)] = np.inf
        return np.array([values, values])

    def judge(self, point: Array) -> Judgement:
        return Judgement(float(self.score(point[:, None])[0, 0]), 0.0, True, {"x": point.tolist()})
