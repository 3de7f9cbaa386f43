"""How near the optimum the strongest algorithms end, and how biased others are."""

import numpy as np

from sthts.problems.evaluators import evaluator
from sthts.trial import run_trial
from tests.sthts.algorithms.test_contract import DRAWN_TO_THE_ORIGIN, Bowl
from tests.support import FRONT_ALGORITHMS, REPAIRABLE, arm, problem

BENCHMARKS = ("cascades", "cases", "origin", "dispatch", "feasible", "fronts")


def _trials(name, algo, evaluations, seeds, *overrides):
    loaded = problem(name, *overrides)
    chosen = arm(loaded, algo, f"budget.evaluations={evaluations}")
    scorer = evaluator(loaded)
    trials = [run_trial(chosen, scorer, seed) for seed in range(seeds)]
    costs = np.array([trial.cost if trial.feasible else np.inf for trial in trials])
    return costs / problem(name).reference.value - 1, np.median([t.time_s for t in trials])


def cascades():
    for name in ("cascade4", "cascade4_clipped"):
        gaps, seconds = _trials(name, "lshade", 150_000, 25)
        feasible, median = np.isfinite(gaps).sum(), 100 * np.median(gaps)
        yield f"{name}: {feasible} of 25 feasible, median gap {median:.2g}%, {seconds:.2f} s"


def cases():
    for name in ("case1", "case2", "case3", "case4"):
        hits = {
            a: int((_trials(name, a, 10_000, 200)[0] <= 1e-6).sum())
            for a in ("lshade", "de", "pso")
        }
        yield f"{name}, of 200 within 1e-6: {hits}"


def dispatch():
    """`lshade` at 20,000 evaluations, with the thermal powers searched or shared at least cost."""
    for name in ("cascade4_thermal3", "cascade4_thermal40"):
        for choice in ("searched", "optimal"):
            gaps, seconds = _trials(name, "lshade", 20_000, 10, f"problem.dispatch={choice}")
            median, worst = 100 * np.median(gaps), 100 * gaps.max()
            yield f"{name}, {choice}: median gap {median:.3g}%, worst {worst:.3g}%, {seconds:.2f} s"


def feasible():
    """How many of 10 trials of 10,000 evaluations end feasible with repair."""
    for name in REPAIRABLE:
        loaded = problem(name, "problem.constraints=repair")
        scorer = evaluator(loaded)
        counts = {}
        for algo in ("de", "lshade"):
            chosen = arm(loaded, algo, "budget.evaluations=10000")
            counts[algo] = sum(run_trial(chosen, scorer, seed).feasible for seed in range(10))
        yield f"{name}: {counts}"


def fronts():
    """Medians over 10 seeds of 150,000 evaluations, with untuned defaults."""
    for name in ("fixed_head_2h4t", "ramps5", "cascade4_mixed"):
        loaded = problem(name, "problem.objective=pareto")
        scorer = evaluator(loaded)
        for algo in [*FRONT_ALGORITHMS, "random"]:
            chosen = arm(loaded, algo, "budget.evaluations=150000")
            trials = [run_trial(chosen, scorer, seed) for seed in range(10)]
            shares = [trial.extras["hypervolume"] for trial in trials]
            igd_plus = np.median([trial.extras["igd_plus"] for trial in trials])
            seconds = np.median([trial.time_s for trial in trials])
            yield (
                f"{name}, {algo}: hypervolume {np.median(shares):.1%} (worst {min(shares):.1%}), "
                f"IGD+ {igd_plus:.2g}, {seconds:.1f} s"
            )


def origin():
    """A sphere of 30 variables, moved with its box. `de` is the control."""
    for algo in [*DRAWN_TO_THE_ORIGIN, "de"]:
        chosen = arm(problem("dejong"), algo, "budget.evaluations=20000")
        for shift in (0.0, 10.0, 1000.0):
            costs = [run_trial(chosen, Bowl(shift, dimension=30), seed).cost for seed in range(10)]
            yield f"{algo}, optimum at {shift:g}: median cost {np.median(costs):.2g}"
