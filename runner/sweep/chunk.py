"""What a worker does: some seeds of one arm, for about half a second. It never sees the store."""

import threading
import time
from dataclasses import replace
from functools import cache
from typing import Any

from sthts.arm import Arm
from sthts.code import Code
from sthts.errors import StoppedError
from sthts.problems.evaluators import Evaluator, evaluator
from sthts.problems.problem import parse_problem
from sthts.search import Budget
from sthts.trial import Trial, run_trial

CHUNK_SECONDS = 0.5
_one_at_a_time = threading.Lock()  # users' code may share the process's random generators
_last: dict[str, Evaluator] = {}
_warm: set[str] = set()
_BOWL = {
    "name": "bowl",
    "_target_": "sthts.problems.functions.dejong",
    "bounds": [[0, 1], [0, 1]],
    "vectorized": True,
}


def run_chunk(arm: Arm, seeds: list[int]) -> list[Trial]:
    """The trials of the first seeds: at least one, and as many as fit in the time."""
    with _one_at_a_time:
        scorer = _prepare(arm)
        # One thread: workers fill the cores, and threaded sums would round differently.
        with _thread_pools().limit(limits=1):
            trials, deadline = [], time.monotonic() + CHUNK_SECONDS
            for seed in seeds:
                trials.append(run_trial(arm, scorer, seed))
                if time.monotonic() > deadline:
                    break
    return trials


def _prepare(arm: Arm) -> Evaluator:
    if arm.fingerprint not in _last:
        code = arm.algorithm.code
        here = code if code.folder else Code.find(code.target, [])
        if replace(arm, algorithm=replace(arm.algorithm, code=here)).fingerprint != arm.fingerprint:
            raise StoppedError("A worker has another version of sthts. Install the same on all.")
        _last.clear()
        _last[arm.fingerprint] = evaluator(arm.problem)
        # Load a shipped algorithm's kernel or library now, so that no trial's time includes it.
        if code.target.startswith("sthts.") and code.target not in _warm:
            _warm.add(code.target)
            budget = Budget(iterations=1, evaluations=1000)
            run_trial(replace(arm, budget=budget), evaluator(parse_problem(_BOWL)), 0)
    return _last[arm.fingerprint]


@cache
def _thread_pools() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()
