"""A user's algorithm may hand its own functions to processes that it starts."""

import multiprocessing
from pathlib import Path

import pytest

from tests.support import kill_tree, spawn, stored

ALGORITHM = """
import multiprocessing

from parts.shift import halfway


def pooled(search, methods):
    for method in methods:
        with multiprocessing.get_context(method).Pool(1) as pool:
            search.evaluate([pool.map(halfway, [0.0] * search.dimension)])
"""
PART = """
from pathlib import Path


def halfway(x):
    return (x + float(Path(__file__).with_name("goal.txt").read_text())) / 2
"""


@pytest.mark.slow
@pytest.mark.parametrize("executor", ["serial", "local", "dask"])
def test_an_algorithm_uses_a_pool(executor):
    methods = [
        name for name in ("fork", "spawn") if name in multiprocessing.get_all_start_methods()
    ]
    Path("lab/algo").mkdir(parents=True)
    Path("lab/parts").mkdir()
    Path("lab/pooled.py").write_text(ALGORITHM)
    Path("lab/parts/shift.py").write_text(PART)
    Path("lab/parts/goal.txt").write_text("3")
    Path("lab/algo/pooled.yaml").write_text(
        f"name: pooled\n_target_: pooled.pooled\nmethods: {methods}\n"
    )
    words = ["--config-dir", "lab", "problem=dejong", "algo=pooled", f"executor={executor}"]
    if executor != "serial":
        words.append("executor.workers=2")
    process = spawn(*words)
    try:
        output, _ = process.communicate(timeout=300)  # the check-up starts some 30 pools
    finally:
        if process.poll() is None:  # a Pool waits for ever for a function that it cannot import
            kill_tree(process)
    assert process.returncode == 0, output
    assert list(stored().values()) == [2 * 1.5**2]
