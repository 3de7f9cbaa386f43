"""What `solve` reaches on the systems with many valve points, and when."""

import time

from sthts.solver.solve import solve
from tests.support import problem

BENCHMARKS = ("valve_points",)

# The time limit in seconds, the cost to reach, and the bracket to reach as a share of the cost.
TARGETS = {
    "dispatch13": (60, 17963.835, 5e-4),
    "dispatch40": (60, 121412.545, 5e-4),
    "cascade4_thermal40": (60, float("inf"), 1e-3),
    "cascade4_thermal3": (300, 40975.0, 1e-3),
    "cascade4_valve": (300, 926681.2221, 1e-3),
}


def _run(name, limit, target, width):
    start = time.monotonic()
    reached = {}

    def note(progress):
        seconds = f"after {time.monotonic() - start:.0f} s"
        if progress.cost is None or progress.lower_bound is None:
            return
        if progress.cost <= target:
            reached.setdefault("cost", seconds)
        if progress.lower_bound >= (1 - width) * progress.cost:
            reached.setdefault("bracket", seconds)

    solution = solve(problem(name), limit, note)
    note(solution)  # its last step may end without a report of progress
    seconds = time.monotonic() - start
    gap = 1 - solution.lower_bound / solution.cost
    return (
        f"{name}, {seconds:.0f} of {limit} s: cost {solution.cost:.4f}, "
        f"bound {solution.lower_bound:.4f}, {gap:.3%} apart; "
        f"the cost's target {reached.get('cost', 'missed')}, "
        f"within {width:.2%} {reached.get('bracket', 'missed')}"
    )


def valve_points():
    for name, targets in TARGETS.items():
        yield _run(name, *targets)
