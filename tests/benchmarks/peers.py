"""Single trials and evaluations, against other libraries."""

import json
import os
import subprocess
import time
import timeit
import venv
from functools import partial
from pathlib import Path

import minionpy
import numpy as np

from sthts.problems.evaluators import evaluator
from sthts.problems.problem import parse_problem
from sthts.search import Budget, Search
from sthts.trial import run_trial
from tests.support import OPTIMA, ROOT, arm, large_system, problem

BENCHMARKS = ("pso", "cec", "periods")
PEERS = {"pyswarms": 100, "mealpy": 10, "pymoo": 10, "pygmo": 25}  # and their trials


def _peer_python():
    """The peers live apart, since mealpy holds NumPy at 1.26."""
    home = ROOT / ".venv-peers"
    python = home / ("Scripts" if os.name == "nt" else "bin") / "python"
    if not home.exists():
        venv.create(home, with_pip=True)
    subprocess.run([python, "-m", "pip", "install", "-q", *PEERS], check=True, capture_output=True)
    return python


def pso():
    python, script = _peer_python(), Path(__file__).with_name("peer_pso.py")
    chosen, scorer, ours = arm(problem("case2"), "pso"), evaluator(problem("case2")), []
    for seed in range(201):
        started = time.perf_counter()
        cost = run_trial(chosen, scorer, seed).cost
        ours.append((time.perf_counter() - started, cost))
    results = {"sthts": ours[1:]}
    for peer, trials in PEERS.items():
        one_core = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
        out = subprocess.check_output([python, script, peer, str(trials)], env=one_core)
        results[peer] = json.loads(out.splitlines()[-1])
    for name, rows in results.items():
        seconds, cost = np.median(rows, axis=0)
        ratio = seconds / np.median(results["sthts"], axis=0)[0]
        yield f"{name}: {1000 * seconds:.2f} ms, {ratio:.1f} times, median gap {cost - OPTIMA['case2']:.3g}"


def _seconds(call, number):
    return min(timeit.repeat(call, number=number, repeat=7)) / number


def _batch(loaded):
    search = Search(evaluator(loaded), Budget(evaluations=10**15), np.random.default_rng(0))
    return search, search.sample(200)[0]


def cec():
    (search, x), peer = _batch(problem("cec2011_t11_8")), minionpy.CEC2011Functions(18, 96)
    ours, rows, lists = (
        _seconds(lambda: search.evaluate(x), 300),
        np.ascontiguousarray(x),
        x.tolist(),
    )
    yield f"sthts: {200 / ours:,.0f} evaluations a second"
    for how, call in [
        ("an array", lambda: peer.evaluate(rows)),
        ("ready lists", lambda: peer(lists)),
    ]:
        theirs = _seconds(call, 100)
        yield f"minionpy on {how}: {200 / theirs:,.0f} a second; ours is {theirs / ours:.1f} times"


def periods():
    for count in (42, 84, 168, 336):
        search, x = _batch(parse_problem(large_system(count)))
        each = 1e6 * _seconds(partial(search.evaluate, x), 3) / 200
        yield f"{count} periods, 30 units: {each:.0f} microseconds an evaluation, {each / count:.2f} a period"
