"""The commands on a system whose front is known in closed form.

With p from the gas unit, the cost is p**2 and the emission (10 - p)**2.
"""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

from runner.api import fetch_trials, load_problem
from runner.config.settings import Tracking
from runner.tracking.store import Store
from runner.tracking.ui.server import prepare

SYSTEM = """
objective: pareto
hours: 1
load: [10]
thermal:
  gas: {a: 0, b: 0, c: 1, p_min: 0, p_max: 10, emission: {alpha: 0, beta: 0, gamma: 0}}
  coal: {a: 0, b: 0, c: 0, p_min: 0, p_max: 10, emission: {alpha: 0, beta: 0, gamma: 1}}
  oil: {a: 0, b: 30, c: 0, p_min: 0, p_max: 5, emission: {alpha: 0, beta: 30, gamma: 0}}
"""
# The points for p = 0, 4, 6 and 10, in another order and layout than solve writes.
FRONT = "Emission;Lower_bound;Cost\n16;35,5;36\n100;0;0\n0;;100\n36;16;16\n"
TRIALS = ["problem=pair", "algo=moead_de", "budget.evaluations=1500"]
SOLVE = ["solve", "problem=pair", "time_limit=30", "out=s"]


@pytest.fixture(autouse=True)
def pair(own_folder):
    Path("pair.yaml").write_text(SYSTEM)


def give_reference(front=FRONT):
    digest = load_problem("pair").digest
    Path("known.csv").write_text(front)
    reference = f"reference_front: {{points: {{file: known.csv}}, data: {digest}}}"
    Path("pair.yaml").write_text(SYSTEM + reference)


def audited(cli, powers, *more, status=0):
    Path("printed.csv").write_text(f"period,power_gas,power_coal,power_oil\n1,{powers}\n")
    ran = cli("audit", "problem=pair", "schedule=printed.csv", "out=a", *more, status=status)
    return json.loads(Path("a/audit.json").read_text()), " ".join(ran.out.split())


def test_solve_writes_audited_points_and_rescores_the_trials(cli):
    assert "has no reference front" in " ".join(cli(*TRIALS).out.split())
    cli(*SOLVE, "points=5")
    front = pd.read_csv("s/front.csv")
    assert list(front) == ["cost", "emission", "lower_bound"]
    assert np.sqrt(front[["cost", "emission"]].abs()).sum(axis=1).tolist() == pytest.approx(
        [10] * 5, 1e-4
    )
    listed = json.loads(Path("s/solution.json").read_text())["points"]
    for point, row in zip(listed, front.itertuples(), strict=True):
        cli("audit", "problem=pair", f"schedule=s/{point['schedule']}", "out=a")
        found = json.loads(Path("a/audit.json").read_text())
        assert [found["cost"], found["emission"]] == pytest.approx(
            [row.cost, row.emission], abs=1e-6
        )
        assert found["dominated"] is False
    (trial,) = fetch_trials().itertuples()
    assert trial.igd_plus < 0.05
    assert Store(Tracking()).run(trial.run_id).metrics["hypervolume"] == trial.hypervolume

    Path("s/schedule_09.csv").write_text("my own")
    cli(*SOLVE, "points=2")
    left = sorted(path.name for path in Path("s").glob("schedule*"))
    assert left == ["schedule_01.csv", "schedule_02.csv", "schedule_09.csv"]


def test_a_reference_front_counts_for_its_own_data_alone():
    give_reference()
    assert load_problem("pair").reference_front.front.tolist() == [
        [0, 100],
        [16, 36],
        [36, 16],
        [100, 0],
    ]
    Path("known.csv").unlink()
    assert load_problem("pair", "problem.load=[9]").reference_front is None


def test_a_system_without_a_schedule_has_no_front(cli):
    ramps = ["+problem.thermal.coal.ramp_up=1", "+problem.thermal.gas.ramp_up=1"]
    ran = cli(*SOLVE, "problem.load=[1,8,15]", *ramps, status=1)
    assert "No schedule satisfies" in ran.out
    assert not Path("s/front.csv").exists()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("solve problem=case2 points=5", "points is for problem.objective=pareto"),
        ("solve problem=pair points=1", "points"),
        ("solve problem=pair points=2.5", "points"),
        ("problem=pair algo=de", "Choose from: moead, moead_de, mopso, nsga2, random."),
        ("problem=case2 algo=de,nsga2 -m", "nsga2 is for two objectives"),
        ("tune problem=pair,case2 algo=random", "Tune on each kind of problem separately"),
    ],
)
def test_a_mistake_is_refused_before_any_work(cli, words, cause):
    assert cause in " ".join(cli(*words.split(), status=2).err.split())
    assert not Store(Tracking()).arms()


def test_show_writes_the_front_or_the_schedule_of_one_point(cli):
    cli(*TRIALS, "problem.front_size=9")
    (trial,) = fetch_trials().itertuples()
    show = ["show", f"run={trial.run_id}"]
    cli(*show, "out=front.csv")
    front = pd.read_csv("front.csv")
    assert (list(front), len(front)) == (["cost", "emission"], 9)
    memberships = (front.max() - front) / (front.max() - front.min())
    compromise = memberships.sum(axis=1).idxmax()
    assert [trial.cost, trial.emission] == pytest.approx(front.loc[compromise].tolist())

    for point, row in (("cheapest", 0), ("compromise", compromise), ("cleanest", 8), (3, 2)):
        cli(*show, f"point={point}", "out=one.csv")
        (powers,) = pd.read_csv("one.csv").itertuples()
        cost = powers.power_gas**2 + 30 * powers.power_oil
        assert cost == pytest.approx(front.cost[row], abs=1e-6)
    for point in (0, 10, "best"):
        assert "from 1 to 9" in " ".join(cli(*show, f"point={point}", status=2).err.split())


def test_an_arm_shows_its_greatest_hypervolume(cli):
    cli(*TRIALS, "-m", "seed=range(4)")
    (arm,) = Store(Tracking()).arms().values()
    best = fetch_trials().sort_values("hypervolume").run_id.iloc[-1]
    assert best in cli("show", f"run={arm.run.id}").out
    assert [view.name for view in prepare(Store(Tracking()))] == [
        "Arms by hypervolume",
        "Trials by hypervolume",
    ]


def test_audit_says_what_a_dominated_schedule_loses_in_each_objective(cli):
    give_reference()
    found, _ = audited(cli, "4.000,5.000,1.000")  # it costs 46 and emits 55
    assert found["dominated"] is True
    cheapest, cleanest = (found["dominance"][key] for key in ("cheapest", "cleanest"))
    assert (cheapest["cost"], cheapest["gain"]) == (16, 30)
    assert (cleanest["emission"], cleanest["gain"]) == (16, 39)


@pytest.mark.parametrize(
    ("powers", "verdict", "dominated"),
    [
        ("4.000,6.000,0.000", "on_front", False),
        ("5.000,5.000,0.000", "not_dominated", False),
        ("4.0,5.9,0.1", "on_front", False),
    ],
)
def test_audit_allows_for_rounding_and_for_gaps_in_the_reference(cli, powers, verdict, dominated):
    give_reference()
    found, _ = audited(cli, powers)
    assert (found["dominance"]["verdict"], found["dominated"]) == (verdict, dominated)


def test_audit_gives_no_verdict_without_a_reference_or_on_an_infeasible_schedule(cli):
    found, text = audited(cli, "4.000,5.000,1.000")
    assert found["dominated"] is None
    assert "has no reference front" in text
    give_reference()
    found, text = audited(cli, "1.000,1.000,0.000", status=1)
    assert found["dominated"] is None


def test_a_claim_is_held_against_the_bound_at_its_emission(cli):
    give_reference()
    below = [audited(cli, "7.000,3.000,0.000", f"claimed={cost}")[0] for cost in (35.3, 35.6)]
    assert [found["claim"]["below_bound"] for found in below] == [True, False]


def test_an_audited_schedule_withdraws_a_bound_that_it_refutes(cli):
    give_reference("cost,emission,lower_bound\n0,100,0\n30,30,29\n100,0,100\n")
    found, _ = audited(cli, "5.000,5.000,0.000")
    assert found["refuted_bound"] == 29
    assert "it is withdrawn" in " ".join(str(cli(*TRIALS)).split())


@pytest.mark.slow
def test_tune_takes_the_greatest_hypervolume_and_its_winner_runs(cli):
    give_reference()
    effort = ["candidates=6", "tuning_seeds=2", "test_seeds=3", "budget.evaluations=600"]
    cli("tune", "problem=pair", "algo=moead_de", *effort, "out=t")
    tried = Store(Tracking(experiment="sthts-tuning")).results("candidate")
    best = max(tried, key=lambda candidate: candidate["hypervolume"])
    winner = yaml.safe_load(Path("t/algo/moead_de_tuned.yaml").read_text())
    assert best["settings"].items() <= winner.items()
    assert len({candidate["hypervolume"] for candidate in tried}) == 6

    words = ["algo=t/algo/moead_de_tuned.yaml", "stream=moead_de", "budget.evaluations=600"]
    cli("problem=pair", *words, "-m", "seed=0,1")
    assert fetch_trials().hypervolume.mean() == pytest.approx(best["hypervolume"])
