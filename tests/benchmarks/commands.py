"""Whole processes, timed from outside."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import chdir, suppress
from pathlib import Path

import psutil

from tests.support import ROOT

BENCHMARKS = ("demo", "first", "stock", "scale", "workers", "replicate", "solve", "tune")
MAIN = ["problem=case2", "algo=iapso", "-m", "seed=range(200)"]


def timed(*words, program=("-m", "runner"), env=None):
    """Seconds, and the peak memory in MB of the process and of it with its children."""
    with tempfile.TemporaryFile() as log:
        started, own, family = time.perf_counter(), 0, 0
        command = [sys.executable, *program, *words]
        process = subprocess.Popen(command, stdout=log, stderr=log, env=env)
        watched = psutil.Process(process.pid)
        while process.poll() is None:
            with suppress(psutil.Error, subprocess.TimeoutExpired):
                sizes = [p.memory_info().rss for p in (watched, *watched.children(recursive=True))]
                own, family = max(own, sizes[0]), max(family, sum(sizes))
                process.wait(0.1)
        seconds = time.perf_counter() - started
        log.seek(0)
        assert process.returncode == 0, log.read().decode()
    return seconds, own / 1e6, family / 1e6


def median_of(count, words):
    runs = [timed(*words(i)) for i in range(count)]
    return statistics.median(run[0] for run in runs), max(run[2] for run in runs)


def warm():
    """Make the store and compile the kernels, which happens once in a user's life."""
    timed("tracking.experiment=warm")


def user_environment(**variables):
    """Python keeps its bytecode, as it does for users."""
    environment = os.environ | {name: str(value) for name, value in variables.items()}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    return environment


def demo():
    """`make demo` in a fresh clone, with empty package caches."""
    clone = Path("clone").resolve()
    subprocess.run(["git", "clone", "-q", ROOT, clone], check=True)
    env = user_environment(PIP_CACHE_DIR=clone / ".pip", UV_CACHE_DIR=clone / ".uv")
    for name in ("PYTHONPATH", "NUMBA_CACHE_DIR", "MAKEFLAGS"):
        env.pop(name, None)
    started = time.perf_counter()
    made = subprocess.run(["make", "demo"], cwd=clone, env=env, capture_output=True, text=True)
    assert made.returncode == 0, made.stderr
    yield f"{time.perf_counter() - started:.0f} s"


def first():
    """A sweep without a store or compiled kernels, and then the same into a new experiment."""
    timed(*MAIN, env=user_environment())  # so that the libraries have their bytecode
    firsts, seconds = [], []
    for _ in range(3):
        with tempfile.TemporaryDirectory() as folder, chdir(folder):
            env = user_environment(NUMBA_CACHE_DIR=Path(folder, "kernels"))
            firsts.append(timed(*MAIN, env=env)[0])
            seconds.append(timed(*MAIN, "tracking.experiment=second", env=env)[0])
    one, two = statistics.median(firsts), statistics.median(seconds)
    yield f"first {one:.1f} s, second {two:.1f} s (medians of 3), {one / two:.1f} times"


def stock():
    warm()
    ours, memory = median_of(5, lambda i: [*MAIN, f"tracking.experiment=ours{i}"])
    yield f"200 trials: {ours:.2f} s (median of 5), {memory:.0f} MB"
    for curve in ("true", "false"):
        job = [Path(__file__).with_name("stock_job.py")]
        theirs = timed("-m", "seed=range(200)", f"+curve={curve}", program=job)[0]
        yield f"stock Hydra and MLflow, curves {curve}: {theirs:.1f} s, {theirs / ours:.1f} times"
    yield f"repeated: {median_of(5, lambda _: [*MAIN, 'tracking.experiment=ours0'])[0]:.2f} s"
    yield f"--help: {median_of(5, lambda _: ['--help'])[0]:.2f} s"


def scale():
    warm()
    times = []
    for seeds in (1000, 10000):
        line = ["problem=case2", "algo=apso,iapso", "-m", f"seed=range({seeds})"]
        before = Path("outputs/mlflow.db").stat().st_size
        seconds, driver, _ = timed(*line, f"tracking.experiment=n{seeds}")
        size = (Path("outputs/mlflow.db").stat().st_size - before) / (2000 * seeds)
        times.append(seconds)
        yield f"{2 * seeds} trials: {seconds:.1f} s, driver {driver:.0f} MB, {size:.1f} kB a trial"
    yield f"ratio: {times[1] / times[0]:.1f}"
    seconds = median_of(3, lambda _: ["compare", "tracking.experiment=n10000"])[0]
    yield f"compare on 20000 trials: {seconds:.1f} s (median of 3)"


def workers():
    line = ["problem=cascade4", "algo=lshade", "budget.evaluations=150000", "force=true", "-m"]
    timed(*line, "seed=0")  # which makes the store, and compiles this system's kernels
    one, five = (timed(*line, f"seed=range({n})", "executor=serial")[0] for n in (1, 5))
    seeds = round(60 / ((five - one) / 4))
    one, two = (timed(*line, f"seed=range({seeds})", f"executor.workers={n}")[0] for n in (1, 2))
    yield f"{seeds} trials: one worker {one:.1f} s, two {two:.1f} s, {one / two:.2f} times"


def replicate():
    warm()
    yield f"{timed('replicate')[0]:.1f} s"


def solve():
    warm()
    quick = ("case1", "case2", "case3", "case4", "cascade4")
    quick += ("wind_storage", "nguyen2", "nguyen3", "nguyen5")
    slow = ("cascade4_zones", "cascade4_clipped", "fixed_head_2h4t")
    left_open = ("ramps5", "cascade4_mixed")
    for name in (*quick, *slow, *left_open):
        seconds = timed("solve", f"problem={name}", "out=s")[0]
        solution = json.loads(Path("s/solution.json").read_text())
        cost, bound = solution["cost"], solution["lower_bound"]
        bracket = f"{cost:.4f} over {bound:.4f} ({1 - bound / cost:.3%})"
        yield f"{name}: {bracket}, {solution['status']}, {seconds:.1f} s"


def tune():
    warm()
    seconds = timed("tune", "problem=case2", "algo=apso", "out=t")[0]
    (comparison,) = json.loads(Path("t/report.json").read_text())["comparisons"]
    yield f"{seconds:.1f} s. {comparison['verdict']}"
