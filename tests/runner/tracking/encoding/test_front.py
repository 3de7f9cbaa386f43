"""Fronts in the store."""

import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from runner.api import fetch_trials, load_problem, run_trial
from runner.config.settings import Tracking
from runner.tracking.encoding.front import unpack_front
from runner.tracking.front_standing import add_reference_front
from runner.tracking.store import Store
from runner.tracking.ui.arm_page import rescore_arms
from sthts.fronts.reference import BoundedPoint, ReferenceFront
from sthts.trial import FrontPoint
from tests.support import arm, problem

PARETO = "problem.objective=pareto"
OWN = ["problem=fixed_head_2h4t", PARETO, "problem.load=[900,1100,1000,1250]"]


def test_a_front_comes_back_bit_for_bit(cli):
    cli("problem=cascade4_mixed", PARETO, "algo=random", "-m", "seed=4")
    (run_id,) = fetch_trials()["run_id"]
    trial = run_trial("cascade4_mixed", "random", PARETO, seed=4)
    assert len(trial.front) > 2
    assert unpack_front(Store(Tracking()).run(run_id)) == trial.front


def size_of_store():
    with closing(sqlite3.connect("outputs/mlflow.db")) as database:
        database.execute("PRAGMA wal_checkpoint(TRUNCATE)")
    return Path("outputs/mlflow.db").stat().st_size


@pytest.mark.usefixtures("cli")
@pytest.mark.parametrize("name", ["fixed_head_2h4t", "ramps5", "cascade4_mixed"])
def test_a_trial_with_a_full_front_and_curve_takes_under_200_kb(name):
    system = problem(name, PARETO)
    trial = run_trial(system, "random", "budget.evaluations=500")
    rng = np.random.default_rng(0)
    front = []
    for _ in range(system.most_front_points):
        solution = {column: rng.random(system.periods) for column in trial.solution}
        front.append(FrontPoint(*rng.random(2), solution))
    curve = [(1000 * step, rng.random()) for step in range(100)]
    trials = [replace(trial, seed=seed, front=front, curve=curve) for seed in range(20)]
    store = Store(Tracking())
    one = arm(system, "random")
    parent = store.register([one])[one.fingerprint]
    before = size_of_store()
    store.add_trials(one, parent, trials)
    assert 10_000 < (size_of_store() - before) / len(trials) < 200_000


def area_within(front, corner):
    inside = [point for point in front if point[0] < corner[0] and point[1] < corner[1]]
    ends = [cost for cost, _ in inside[1:]] + [corner[0]]
    return sum((end - cost) * (corner[1] - emission) for (cost, emission), end in zip(inside, ends))


def test_trials_from_before_and_after_a_reference_front_share_its_scorer(cli):
    system = load_problem("fixed_head_2h4t", *OWN[1:])
    cli(*OWN, "algo=random", "-m", "seed=0")
    assert "igd_plus" not in fetch_trials().dropna(axis="columns")

    store = Store(Tracking())
    ends = [(60000, 40000), (90000, 20000)]
    points = [BoundedPoint(cost=cost, emission=emission) for cost, emission in ends]
    add_reference_front(store, "solve", ReferenceFront(points=points, data=system.digest), {}, [])
    cli(*OWN, "algo=random", "-m", "seed=1")
    rows = fetch_trials()
    corner = (93000, 42000)
    expected = []
    for run_id in rows["run_id"]:
        front = [(point.cost, point.emission) for point in unpack_front(store.run(run_id))]
        expected.append(area_within(front, corner) / area_within(ends, corner))
    assert rows["hypervolume"].tolist() == pytest.approx(expected)
    in_the_ui = [store.run(run_id).metrics["hypervolume"] for run_id in rows["run_id"]]
    assert in_the_ui == pytest.approx(expected)
    (stored_arm,) = store.arms().values()
    assert stored_arm.run.metrics["best"] == pytest.approx(max(expected))

    better = ReferenceFront(points=[BoundedPoint(cost=70000, emission=25000)], data=system.digest)
    add_reference_front(store, "solve", better, {}, [])
    rescore_arms(store, system)
    shrunk = area_within(ends, corner) / area_within([ends[0], (70000, 25000), ends[1]], corner)
    in_the_ui = [store.run(run_id).metrics["hypervolume"] for run_id in rows["run_id"]]
    assert in_the_ui == pytest.approx([shrunk * share for share in expected])
