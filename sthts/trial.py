"""Running an arm with a seed."""

import contextlib
import copy
import hashlib
import math
import random
import time
import traceback
from dataclasses import dataclass, field

import numpy as np

from sthts.arm import Arm
from sthts.problems.evaluators import Evaluator
from sthts.search import BudgetSpent, Search

CURVE_POINTS = 100


@dataclass(frozen=True)
class Trial:
    """What a trial gave. A failed one has its traceback in `error`, and a cost of NaN."""

    seed: int
    cost: float = math.nan
    violation: float = math.nan
    feasible: bool = False
    iterations: int = 0
    evaluations: int = 0
    converged_at: int = 0
    time_s: float = 0.0
    curve: list[tuple[int, float]] = field(default_factory=list)
    solution: dict[str, list[float]] = field(default_factory=dict)
    extras: dict[str, float] = field(default_factory=dict)
    error: str | None = None


def generator(seed: int, stream: str) -> np.random.Generator:
    name = int.from_bytes(hashlib.sha256(stream.encode()).digest()[:16], "little")
    return np.random.default_rng(np.random.SeedSequence([name, seed]))


def run_trial(arm: Arm, evaluator: Evaluator, seed: int) -> Trial:
    algorithm, settings = arm.algorithm.code.load(), copy.deepcopy(arm.algorithm.settings)
    search = Search(evaluator, arm.budget, generator(seed, arm.stream))
    if arm.algorithm.code.folder:  # a user's code may draw from the global generators
        state = generator(seed, f"{arm.stream}/global").integers(2**32, size=4)
        np.random.seed(state)
        random.seed(state.tobytes())
    started = time.perf_counter()
    try:
        with contextlib.suppress(BudgetSpent):
            algorithm(search, **settings)
        elapsed, score = time.perf_counter() - started, search._score
        if not score.curve:
            raise RuntimeError("The algorithm evaluated no point with a finite cost.")
        judged = evaluator.judge(score.point)
    except (Exception, SystemExit):
        return Trial(seed, error=traceback.format_exc())
    curve = [point for point in score.curve if point[1] < evaluator.ceiling]
    if curve and curve[-1][0] < search.evaluations:
        curve.append((search.evaluations, score.merit))
    return Trial(
        seed,
        judged.cost,
        judged.violation,
        judged.feasible,
        search.iteration,
        search.evaluations,
        score.converged_at,
        elapsed,
        _thinned(curve),
        judged.solution,
        judged.extras,
    )


def _thinned(curve: list[tuple[int, float]]) -> list[tuple[int, float]]:
    if len(curve) <= CURVE_POINTS:
        return curve
    return [curve[i] for i in np.linspace(0, len(curve) - 1, CURVE_POINTS).round().astype(int)]
