"""Running an arm with a seed."""

import hashlib
import math
import traceback
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from sthts.arm import Arm
from sthts.attempt import Attempt, Setup, attempt
from sthts.curves import few_enough_to_store
from sthts.front_search import FrontSearch
from sthts.fronts.points import best_compromise, non_dominated
from sthts.fronts.scorer import FrontScorer
from sthts.mending import error_with_advice
from sthts.problems.evaluators import Evaluator, Judgement
from sthts.problems.problem import Problem, has_front
from sthts.record import Array
from sthts.search import Search
from sthts.user_code.versions import version_of


@dataclass(frozen=True)
class FrontPoint:
    cost: float
    emission: float
    solution: dict[str, list[float]] = field(repr=False)


@dataclass(frozen=True)
class Trial:
    """What a trial gave. A failed one has its traceback in `error`, and a cost of NaN.

    With two objectives, `cost` and `solution` are those of the best compromise on its front.
    """

    seed: int
    cost: float = math.nan
    violation: float = math.nan
    feasible: bool = False
    iterations: int = 0  # 0 if they were not counted, and then converged_at tells nothing
    evaluations: int = 0
    converged_at: int = 0
    time_s: float = 0.0
    curve: list[tuple[int, float]] = field(default_factory=list)
    solution: dict[str, list[float]] = field(default_factory=dict)
    extras: dict[str, float] = field(default_factory=dict)
    error: str | None = None
    versions: dict[str, str] = field(default_factory=dict, repr=False)  # in the process that ran it
    front: list[FrontPoint] = field(default_factory=list, repr=False)  # the cheapest first
    trace: str = field(default="", repr=False)  # a digest of its path, unless the code is shipped


def figures_of(front: Sequence[FrontPoint]) -> Array:
    """A row of cost and emission for each point."""
    return np.array([[point.cost, point.emission] for point in front]).reshape(-1, 2)


def metrics_of(trial: Trial) -> dict[str, float]:
    """A trial's figures, under the names that they are stored by. A failed one has none."""
    if trial.error:
        return {}
    figures = {
        "cost": trial.cost,
        "violation": trial.violation,
        "feasible": trial.feasible,
        "iterations": trial.iterations,
        "evaluations": trial.evaluations,
        "converged_at": trial.converged_at,
        "time_s": trial.time_s,
    }
    metrics = {name: float(value) for name, value in figures.items()}
    return without_uncounted(metrics) | trial.extras


def without_uncounted(metrics: dict[str, float]) -> dict[str, float]:
    """An optimiser that does not report its iterations has none to show, which is not 0."""
    if metrics.get("iterations"):
        return metrics
    return {name: metrics[name] for name in metrics if name not in ("iterations", "converged_at")}


def score_of(metrics: Mapping[str, float]) -> float | None:
    """What trials are compared on: the cost if feasible, unless the problem defines another."""
    if "hypervolume" in metrics:
        return metrics["hypervolume"]
    if "penalised_cost" in metrics:
        return metrics["penalised_cost"]
    return metrics["cost"] if metrics.get("feasible") else None


def run_trial(arm: Arm, evaluator: Evaluator, seed: int) -> Trial:
    setup = Setup.of(arm)
    trace = hashlib.blake2b(digest_size=8)

    def add_to_trace(x: Array, scores: Array) -> None:
        """The values stand for most of the points, since hashing all would slow the trial."""
        trace.update(x[:, 0].tobytes())
        trace.update(scores.tobytes())

    is_traced = not arm.algorithm.is_shipped
    done = attempt(setup, evaluator, seed, add_to_trace if is_traced else None)
    if done.error:
        return Trial(seed, error=error_with_advice(done, setup, evaluator, seed))
    try:
        with setup.surroundings():
            trial = _judged(arm, done, evaluator, seed)
    except (Exception, SystemExit):
        return Trial(seed, error=traceback.format_exc())
    return replace(trial, trace=trace.hexdigest()) if is_traced else trial


def _judged(arm: Arm, done: Attempt, evaluator: Evaluator, seed: int) -> Trial:
    search = done.search
    if isinstance(search, FrontSearch):
        judged, front = _judge_front(arm.problem, search, evaluator)
    else:
        judged, front = evaluator.judge(search._incumbent.point), []
    return Trial(
        seed,
        cost=judged.cost,
        violation=judged.violation,
        feasible=judged.feasible,
        iterations=search.iteration,
        evaluations=search.evaluations,
        converged_at=search._incumbent.converged_at,
        time_s=done.seconds,
        curve=_curve(search, evaluator.ceiling),
        solution=judged.solution,
        extras=judged.extras,
        versions={name: version_of(name) for name in ["numpy", *arm.algorithm.code.libraries]},
        front=front,
    )


def _judge_front(
    problem: Problem, search: FrontSearch, evaluator: Evaluator
) -> tuple[Judgement, list[FrontPoint]]:
    """The best compromise and the front, as the readable physics has them.

    Without a feasible point there is no front, and the least infeasible point is judged.
    """
    assert has_front(problem)
    points, _ = search.front()
    judgements = [evaluator.judge(point) for point in points]
    if not judgements:
        judgements = [evaluator.judge(search._incumbent.point)]
    feasible = [judged for judged in judgements if judged.feasible]
    if not feasible:
        return judgements[0], []
    found = [FrontPoint(one.cost, one.extras["emission"], one.solution) for one in feasible]
    kept = non_dominated(figures_of(found))
    front = [found[index] for index in kept]
    figures = figures_of(front)
    compromise = feasible[kept[best_compromise(figures)]]
    scores = FrontScorer.of(problem, problem.reference_front).metrics(figures)
    extras = compromise.extras | scores | {"front_points": len(front)}
    return replace(compromise, extras=extras), front


def _curve(search: Search, ceiling: float) -> list[tuple[int, float]]:
    """The best cost from the first feasible point to the last evaluation, in few points."""
    incumbent = search._incumbent
    curve = [(evaluations, merit) for evaluations, merit in incumbent.curve if merit < ceiling]
    if not curve:
        return []
    last_improvement, _ = curve[-1]
    if last_improvement < search.evaluations:
        curve.append((search.evaluations, incumbent.merit))
    return few_enough_to_store(curve)
