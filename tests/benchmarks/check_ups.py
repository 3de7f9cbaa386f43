"""The check-up: its time, and what it says of each optimiser that ships or that a library has."""

import shutil
import statistics
import time
from collections import defaultdict
from pathlib import Path

from runner.config.request import Request
from runner.config.settings import Executor, algorithm_alone
from runner.sweep.checkup import examine
from runner.sweep.execution.workers import Workers
from sthts.algorithms import from_mealpy, from_pymoo
from sthts.arm import objectives_of
from tests.support import ALGORITHMS, EXAMPLES, FRONT_ALGORITHMS, spawn

BENCHMARKS = ("check_time", "check_alarms")


def check_time():
    shutil.copytree(EXAMPLES, Path.cwd(), dirs_exist_ok=True)
    for name in ("hunt", "hunt_m", "iapso", "pymoo", "mealpy"):
        if name != "hunt_m" or shutil.which("octave-cli"):
            seconds = statistics.median(_seconds_to_check(name) for _ in range(3))
            yield f"check algo={name}: {seconds:.1f} s, the median of three"


def _seconds_to_check(name):
    started = time.perf_counter()
    process = spawn("check", f"algo={name}")
    output, _ = process.communicate()
    assert process.returncode == 0, output
    return time.perf_counter() - started


def check_alarms():
    groups = {
        "shipped": {name: [f"algo={name}"] for name in ALGORITHMS + FRONT_ALGORITHMS},
        "pymoo": _optimisers("pymoo", from_pymoo._MODULES),
        "mealpy": _optimisers("mealpy", from_mealpy._optimizers()),
    }
    with Workers(Executor()) as workers:
        for group, algorithms in groups.items():
            by_outcome = defaultdict(list)
            for name, words in algorithms.items():
                for outcome in _outcomes(words, workers):
                    by_outcome[outcome].append(name)
            yield f"{group}: {len(by_outcome.pop('pass', []))} of {len(algorithms)} pass"
            for outcome, names in by_outcome.items():
                yield f"  {outcome}: {', '.join(names)}"


def _optimisers(library, names):
    return {name: [f"algo={library}", f"algo.optimizer={name}"] for name in names}


def _outcomes(words, workers):
    config = Request("check", words).config()
    algorithm = algorithm_alone(config, dimension=13, folders=[])
    _, found = examine(algorithm, min(objectives_of(config["algo"])), None, workers)
    return ["an error on the probes"] if found.error else found.failed or ["pass"]
