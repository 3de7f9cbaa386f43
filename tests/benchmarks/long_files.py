"""`compare data=` on long files of results, in each layout."""

from pathlib import Path

import numpy as np

from tests.benchmarks.commands import timed

BENCHMARKS = ("long_files",)


def _long(numbers):
    yield "algo,run,cost"
    for row, (cost, _) in enumerate(numbers):
        yield f"{('Wolf', 'Moth')[row % 2]},{row // 2},{cost:.4f}"


def _wide(numbers):
    yield "run,Wolf,Moth"
    for run, (wolf, moth) in enumerate(numbers):
        yield f"{run},{wolf:.4f},{moth:.4f}"


def _curves(numbers):
    yield "iteration,trial_1,trial_2"
    for iteration, (first, second) in enumerate(np.sort(numbers, axis=0)[::-1]):
        yield f"{iteration},{first:.4f},{second:.4f}"


LAYOUTS = {"long": _long, "wide": _wide, "curves": _curves}


def long_files():
    for layout, lines in LAYOUTS.items():
        for rows in (100_000, 1_000_000):
            numbers = np.random.default_rng(0).normal(500, 20, (rows, 2))
            Path("results.csv").write_text("\n".join(lines(numbers)), "utf-8")
            seconds, megabytes, _ = timed("compare", "data=results.csv", "out=null")
            yield f"{layout}, {rows:,} rows: {seconds:.1f} s, {megabytes:.0f} MB"
