from pathlib import Path

import pytest

from runner.api import compare, fetch_trials
from tests.support import stored

SMALL = ["problem=case2", "budget.iterations=5", "-m"]


def test_any_keys_sweep_and_arms_are_labelled_by_what_differs(cli):
    cli("-m", "problem=case1,case2", "algo.beta=0.3,0.5", "seed=range(3)", "budget.iterations=2")
    report = compare()
    assert [(arm["problem"], arm["label"], arm["n"]) for arm in report["arms"]] == [
        (name, f"iapso beta={beta}", 3) for name in ("case1", "case2") for beta in (0.3, 0.5)
    ]
    assert [c["design"] for c in report["comparisons"]] == ["paired", "paired"]


def test_only_missing_trials_are_computed_and_force_replaces(cli):
    cli(*SMALL, "seed=range(4)", "algo.beta=1")
    assert "2 trials computed, 4 already" in cli(*SMALL, "seed=range(6)", "algo.beta=1.0").out
    before = fetch_trials()
    assert "6 trials computed" in cli(*SMALL, "seed=range(6)", "algo.beta=1", "force=true").out
    after = fetch_trials()
    assert after.cost.tolist() == before.cost.tolist()
    assert set(after.run_id).isdisjoint(before.run_id)


def test_streams_decide_the_design(cli):
    cli(*SMALL, "algo=apso,iapso", "seed=range(5)")
    cli(*SMALL, "algo=apso,iapso", "seed=range(5)", "stream=common", "tracking.experiment=shared")
    assert compare()["comparisons"][0]["design"] == "independent"
    assert compare("tracking.experiment=shared")["comparisons"][0]["design"] == "paired"


@pytest.mark.slow
@pytest.mark.parametrize(
    "how", ["hydra/sweeper=basic", "executor.workers=2", "executor=dask executor.workers=2"]
)
def test_every_way_of_running_gives_the_same_bits(cli, examples, how):
    line = [*SMALL, "algo=iapso,mine"]
    cli(*line, "seed=range(3)", "executor=serial")
    cli(*line, "seed=2,0,1", *how.split(), "tracking.experiment=other")
    assert stored() == stored(experiment="other")
    assert len(stored()) == 6


def test_a_file_may_hold_the_sweep(cli):
    Path("study").mkdir()
    Path("study/own.yaml").write_text("sweeps: [['algo=de,ga', seed=range(9)], [algo=random]]")
    cli("study=own", "seed=0,1", "budget.iterations=1")
    assert sorted(stored()) == [("case2", a, s) for a in ("de", "ga", "random") for s in (0, 1)]


def test_trials_without_a_feasible_schedule_are_counted_and_explained(cli):
    line = [
        "problem=cascade4",
        "problem.constraints=reject",
        "problem.encoding=volume",
        "algo=apso",
    ]
    assert "Try problem.constraints=repair" in cli(*line, "-m", "seed=0,1", status=1).out
    (arm,) = compare()["arms"]
    assert (arm["n"], arm["infeasible"], arm["mean"]) == (0, 2, None)


def test_a_trial_below_a_proven_bound_is_an_error(cli):
    ran = cli("problem.reference.value=800000", "problem.reference.bound=800000", status=1)
    assert "below the proven bound" in ran.out


def test_a_black_box_is_compared_on_its_penalised_cost_and_stores_the_true_one(cli):
    cli("problem=cec2011_t11_8", "algo=random", "budget.iterations=1", "-m", "seed=0,1")
    trials = fetch_trials()
    assert (trials.cost < 1.1e6).all() and not trials.feasible.any() and trials.gap.isna().all()
    assert compare()["arms"][0]["mean"] == pytest.approx(trials.penalised_cost.mean())


def failing_sweep(cli, body, *words):
    Path("broken.py").write_text(f"def run(search, n=0):\n{body}")
    Path("broken.yaml").write_text("_target_: broken.run")
    return cli("problem=dejong", "algo=broken", "-m", *words, status=1).out


@pytest.mark.slow
@pytest.mark.parametrize("words", [[], ["hydra/launcher=basic"]])
def test_each_distinct_error_is_printed_once_with_its_count(cli, words):
    body = "    if n < 2:\n        raise ValueError(object())\n    raise KeyError('two')"
    out = failing_sweep(cli, body, "algo.n=0,1,2", "seed=0,1", *words)
    lines = [line for line in out.splitlines() if "this error" in line or "Error: " in line]
    assert [line.partition(" at 0x")[0] for line in lines] == [
        "4 trials failed with this error.",
        "ValueError: <object object",
        "2 trials failed with this error.",
        "KeyError: 'two'",
    ]


def test_messages_from_one_line_share_a_traceback(cli):
    out = failing_sweep(cli, "    raise ValueError(min(n, 1))", "algo.n=0,1,2", "seed=0,1")
    assert out.count("Traceback") == 1
    assert "2 trials failed with this error." in out
    assert "4 trials failed at that line with ValueError: 1" in out


def test_errors_that_all_differ_are_cut_short(cli):
    out = failing_sweep(cli, "    raise ValueError(search.rng.random())", "seed=range(100)")
    assert out.count("ValueError: ") == 11
    assert "89 more trials failed at that line, with 89 other messages." in out
