from pathlib import Path

import pytest

from runner.api import compare, fetch_trials, run_trial
from runner.config.settings import Tracking
from runner.tracking.encoding.trial import ERROR
from runner.tracking.store import Store

LINE = ["problem=dejong", "algo=own", "-m", "seed=range(6)"]


def write(body, settings=""):
    Path("own.py").write_text(f"import numpy as np\n\ndef run(search, size=10):\n    {body}\n")
    Path("own.yaml").write_text(f"_target_: own.run\n{settings}")


def test_editing_the_function_makes_new_trials_and_reports_use_the_newest(cli):
    for size in (10, 20, 10):
        write(f"search.sample({size})")
        out = cli(*LINE).out
        assert set(fetch_trials().evaluations) == {size}
    assert "0 trials computed" in out
    assert "leaves out 6 trials of older ones" in cli("export").out


def test_editing_a_module_that_it_imports_makes_new_trials_too(cli):
    write("import sizes; search.sample(sizes.SIZE)")
    for size in (10, 20):
        Path("sizes.py").write_text(f"SIZE = {size}")
        cli(*LINE)
        assert set(fetch_trials().evaluations) == {size}


def test_an_exception_fails_its_trial_and_the_others_go_on(cli):
    write("search.sample(size); 1 / int(search.rng.random() < 0.5)")
    assert "ZeroDivisionError" in cli(*LINE, status=1).out
    trials, (arm,) = fetch_trials(), compare()["arms"]
    failed = trials[trials.status == "failed"]
    assert 0 < len(failed) == arm["failed"] == 6 - arm["n"] < 6
    run = Store(Tracking()).run(failed.run_id.iloc[0])
    assert run.status == "FAILED"
    assert "1 / int(search.rng.random() < 0.5)" in run.tags[ERROR]
    assert f"{len(failed)} trial" in cli(*LINE, status=1).out  # tried again, and not doubled
    assert len(fetch_trials()) == 6


def test_numpys_global_generator_is_seeded_for_a_users_code():
    write("search.evaluate(np.random.rand(size, 2))")
    first, other, again = (run_trial("dejong", "own", seed=seed).cost for seed in (1, 2, 1))
    assert first == again != other


@pytest.mark.parametrize(
    ("body", "settings", "message"),
    [
        ("return (", "", "own.py, line 4"),
        ("pass\nimport nowhere", "", "No module named 'nowhere'"),
        ("pass", "sise: 3", "Unknown key 'algo.sise'. Did you mean 'size'?"),
        ("pass", "size: .nan", "should be a finite number"),
    ],
)
def test_a_broken_file_is_refused_before_any_trial(cli, body, settings, message):
    write(body, settings)
    assert message in cli(*LINE, status=2).err


def test_scipys_optimiser_solves_a_users_function_within_the_budget(examples):
    trial = run_trial("booth", "annealing", "budget.evaluations=500")
    assert trial.evaluations == 500
    assert trial.solution["x"] == pytest.approx([1, 3], abs=1e-4)


def test_an_objective_that_gives_nan_is_survived():
    Path("holes.py").write_text("def f(x):\n    return x[0] if x[0] > 0.5 else float('nan')")
    Path("holes.yaml").write_text("_target_: holes.f\nbounds: [[0, 1]]")
    assert run_trial("holes", "de").cost == pytest.approx(0.5, abs=1e-3)


@pytest.mark.parametrize("rest", ["alpha, beta, scaled, decay, redraw", "**rest"])
def test_a_file_that_extends_a_shipped_one_is_spared_the_settings_added_since(cli, rest):
    Path("own.py").write_text(f"def run(search, particles, {rest}):\n    search.sample(particles)")
    Path("own.yaml").write_text("defaults: [apso, _self_]\n_target_: own.run")
    cli(*LINE)
    assert "algo.outside" not in fetch_trials()
