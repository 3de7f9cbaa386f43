"""One peer's PSO on case2, in an environment that has the peer and not sthts.

Each gets 200 particles, 50 iterations, our coefficients, and a hand-written objective with the
ordering that our kernel gives. Prints the seconds and the cost of each trial as JSON.
"""

import json
import math
import sys
import time

import numpy as np

LOADS = [1200.0, 1500.0, 1100.0, 1800.0, 950.0, 1300.0]
LOAD = np.array(LOADS)
LOW, HIGH, CEILING = [60000.0] * 5, [120000.0] * 5, 3e6
W, C = 0.7298, 1.49618


def population_cost(x):
    volumes = np.empty((len(x), 7))
    volumes[:, 0], volumes[:, 1:6], volumes[:, 6] = 100000, x, 60000
    q = 2000 - (volumes[:, 1:] - volumes[:, :-1]) / 12
    steep = 1000 + (np.sqrt(144 + 0.2 * np.maximum(q - 5300, 0)) - 12) / 0.1
    hydro = np.where(q <= 5300, (q - 330) / 4.97, steep)
    thermal = LOAD + 0.00008 * hydro**2 - hydro
    excess = (np.abs(hydro - hydro.clip(0, 1100)) + np.abs(thermal - thermal.clip(150, 1500))).sum(
        1
    )
    cost = 12 * (575 + 9.2 * thermal + 0.00184 * thermal**2).sum(1)
    return np.where(excess > 0, CEILING + excess, cost)


def point_cost(x):
    before, cost, excess = 100000.0, 0.0, 0.0
    for volume, load in zip([*x.tolist(), 60000.0], LOADS):
        q, before = 2000 - (volume - before) / 12, volume
        hydro = (q - 330) / 4.97 if q <= 5300 else 1000 + (math.sqrt(0.2 * q - 916) - 12) / 0.1
        thermal = load + 0.00008 * hydro**2 - hydro
        excess += max(-hydro, hydro - 1100, 0) + max(150 - thermal, thermal - 1500, 0)
        cost += 12 * (575 + 9.2 * thermal + 0.00184 * thermal**2)
    return CEILING + excess if excess else cost


def pyswarms(seed):
    from pyswarms.single import GlobalBestPSO

    np.random.seed(seed)
    swarm = GlobalBestPSO(
        200, 5, {"w": W, "c1": C, "c2": C}, bounds=(np.array(LOW), np.array(HIGH))
    )
    return swarm.optimize(population_cost, 50, verbose=False)[0]


def mealpy(seed):
    from mealpy import PSO, FloatVar

    problem = {
        "obj_func": point_cost,
        "bounds": FloatVar(LOW, HIGH),
        "minmax": "min",
        "log_to": None,
    }
    return PSO.OriginalPSO(50, 200, c1=C, c2=C, w=W).solve(problem, seed=seed).target.fitness


def pymoo(seed):
    from pymoo.algorithms.soo.nonconvex.pso import PSO
    from pymoo.core.problem import Problem
    from pymoo.optimize import minimize

    class Case2(Problem):
        def _evaluate(self, x, out, *_, **__):
            out["F"] = population_cost(x)

    swarm = PSO(200, w=W, c1=C, c2=C, adaptive=False, pertube_best=False)
    problem = Case2(n_var=5, xl=np.array(LOW), xu=np.array(HIGH))
    return minimize(problem, swarm, ("n_gen", 50), seed=seed).F[0]


def pygmo(seed):
    import pygmo

    class Case2:
        def fitness(self, x):
            return [point_cost(x)]

        def get_bounds(self):
            return LOW, HIGH

    swarm = pygmo.pso(50, W, C, C, variant=1, neighb_type=1, seed=seed)
    return pygmo.algorithm(swarm).evolve(pygmo.population(Case2(), 200, seed=seed)).champion_f[0]


if __name__ == "__main__":
    trial, results = globals()[sys.argv[1]], []
    trial(0)  # imports are not timed
    for seed in range(int(sys.argv[2]), int(sys.argv[3])):
        started = time.perf_counter()
        cost = float(trial(seed))
        results.append((time.perf_counter() - started, cost))
    print(json.dumps(results))
