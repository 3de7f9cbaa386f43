"""Running an arm with a seed."""

import contextlib
import copy
import hashlib
import math
import random
import traceback
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from sthts.arm import Arm
from sthts.classic.iteration_plan import plan_iterations
from sthts.classic.quiet import quiet
from sthts.classic.run import converged_at, iterations_of, run_classic
from sthts.curves import few_enough_to_store
from sthts.front_search import FrontSearch
from sthts.fronts.points import best_compromise, non_dominated
from sthts.fronts.scorer import FrontScorer
from sthts.interpreter.function import InterpreterError
from sthts.problems.compiled import clock
from sthts.problems.evaluators import Evaluator, Judgement
from sthts.problems.problem import FunctionProblem, Problem, has_front
from sthts.record import Array
from sthts.search import Budget, BudgetSpent, Search
from sthts.user_code.target import Function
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


def generator(seed: int, stream: str) -> np.random.Generator:
    name = int.from_bytes(hashlib.sha256(stream.encode()).digest()[:16], "little")
    return np.random.default_rng(np.random.SeedSequence([name, seed]))


def run_trial(arm: Arm, evaluator: Evaluator, seed: int) -> Trial:
    code = arm.algorithm.code
    with quiet(code) if arm.algorithm.call else contextlib.nullcontext():
        return _run_trial(arm, code.load(), evaluator, seed)


def _run_trial(arm: Arm, function: Function, evaluator: Evaluator, seed: int) -> Trial:
    settings = copy.deepcopy(arm.algorithm.settings)
    call = arm.algorithm.call
    plan = plan_iterations(call, settings, arm.budget) if call else None
    budget = Budget(evaluations=plan.limit) if plan else arm.budget
    search = _search_of(arm.problem, evaluator, budget, generator(seed, arm.stream))
    if _runs_code_of_others(arm):
        _seed_global_generators(seed, arm.stream)
    started = clock()
    try:
        incumbent = search._incumbent
        if call and plan:
            finished = run_classic(function, call, settings, plan, search)
            population = settings.get("population")
            search.iteration = iterations_of(search, plan, arm.pace, population, finished)
            incumbent.converged_at = converged_at(search, search.iteration, arm.pace)
        else:
            with contextlib.suppress(BudgetSpent):
                function(search, **settings)
        elapsed = clock() - started
        if not incumbent.curve:
            raise RuntimeError("The algorithm evaluated no point with a finite cost.")
        if isinstance(search, FrontSearch):
            judged, front = _judge_front(arm.problem, search, evaluator)
        else:
            judged, front = evaluator.judge(incumbent.point), []
    except InterpreterError as error:  # it names the .m file and line; our frames would not help
        return Trial(seed, error=str(error))
    except (Exception, SystemExit):
        return Trial(seed, error=traceback.format_exc())
    return Trial(
        seed,
        cost=judged.cost,
        violation=judged.violation,
        feasible=judged.feasible,
        iterations=search.iteration,
        evaluations=search.evaluations,
        converged_at=incumbent.converged_at,
        time_s=elapsed,
        curve=_curve(search, evaluator.ceiling),
        solution=judged.solution,
        extras=judged.extras,
        versions={name: version_of(name) for name in ["numpy", *arm.algorithm.code.libraries]},
        front=front,
    )


def _search_of(
    problem: Problem, evaluator: Evaluator, budget: Budget, rng: np.random.Generator
) -> Search:
    if has_front(problem):
        return FrontSearch(evaluator, budget, rng, problem.most_front_points)
    return Search(evaluator, budget, rng)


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


def _runs_code_of_others(arm: Arm) -> bool:
    if isinstance(arm.problem, FunctionProblem) and not arm.problem.code.is_as_shipped:
        return True
    return not arm.algorithm.code.is_as_shipped


def _seed_global_generators(seed: int, stream: str) -> None:
    """Code that is not ours may draw from NumPy's or Python's global generator."""
    state = generator(seed, f"{stream}/global").integers(2**32, size=4)
    np.random.seed(state)
    random.seed(state.tobytes())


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
