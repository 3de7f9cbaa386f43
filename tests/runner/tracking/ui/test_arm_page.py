"""An arm's run in the UI, and the saved views, as MLflow's client reads them."""

import json
import shutil
import statistics
import sys
from pathlib import Path

import pytest
from mlflow import MlflowClient

from runner.api import fetch_trials
from runner.config.settings import Tracking
from runner.tracking.store import Store
from runner.tracking.ui.server import prepare
from sthts.curves import median_curve
from tests.runner.tracking.encoding.test_format_1 import STUDY, restore
from tests.runner.tracking.test_repeat import command_in

LINE = ["problem=case2", "algo=apso", "budget.iterations=5", "executor=serial", "-m"]
NOTE = "mlflow.note.content"
VIEW = "mlflow.sharedViewState."


@pytest.fixture
def mlflow(cli):
    return MlflowClient(f"sqlite:///{Path('outputs/mlflow.db').resolve()}")


def arms(mlflow):
    return mlflow.search_runs(["1"], "tags.`sthts.kind` = 'arm'")


def test_the_median_starts_where_most_trials_are_feasible_and_outlasts_short_ones():
    curves = [[(1, 9.0), (4, 1.0)], [(2, 7.0), (6, 5.0), (8, 0.0)], []]
    assert median_curve(curves) == [(2, 9.0), (4, 7.0), (6, 5.0), (8, 1.0)]
    assert median_curve([[], []]) == []


def test_curve_and_duration_follow_the_trials(cli, mlflow):
    for seeds in ("seed=0,1", "seed=range(7)"):
        cli(*LINE, seeds)
        (arm,) = arms(mlflow)
        trials = fetch_trials()
        curve = mlflow.get_metric_history(arm.info.run_id, "median_best_cost")
        costs = [point.value for point in sorted(curve, key=lambda point: point.step)]
        assert costs == sorted(costs, reverse=True)
        assert costs[-1] == pytest.approx(statistics.median(trials.cost), rel=1e-12)
        duration = arm.info.end_time - arm.info.start_time
        assert duration == pytest.approx(1000 * trials.time_s.sum(), abs=1)
        assert duration > 0


def test_a_repeated_sweep_reads_no_curve(cli, monkeypatch):
    cli(*LINE, "seed=0,1")
    monkeypatch.delattr(Store, "curve")
    assert "\n0 trials computed" in cli(*LINE, "seed=0,1").out


def test_a_users_description_and_views_are_kept(cli, mlflow):
    cli(*LINE, "seed=0")
    mlflow.set_tag(arms(mlflow)[0].info.run_id, NOTE, "For chapter 3")
    mlflow.set_experiment_tag("1", f"{VIEW}sthts-arms", "edited")
    mlflow.set_experiment_tag("1", f"{VIEW}mine", "made")
    mlflow.delete_experiment_tag("1", f"{VIEW}sthts-trials")
    cli(*LINE, "seed=1")
    prepare(Store(Tracking()))
    tags = mlflow.get_experiment("1").tags
    assert (tags[f"{VIEW}sthts-arms"], tags[f"{VIEW}mine"]) == ("edited", "made")
    assert json.loads(tags[f"{VIEW}sthts-trials"])["name"] == "Trials"
    assert arms(mlflow)[0].data.tags[NOTE] == "For chapter 3"


@pytest.mark.slow
@pytest.mark.usefixtures("examples")
def test_the_command_follows_the_users_code_and_the_stores_name_and_place(cli, mlflow):
    def note_in(**tracking):
        store = Store(Tracking(**tracking))
        prepare(store)
        (arm,) = store.arms().values()
        return arm.run.tags[NOTE]

    cli("problem=dejong", "algo=mine", "executor=serial", "-m", "seed=0,1")
    code = Path("mine.py").read_text()
    Path("mine.py").write_text(f"{code}\nCHANGED = True\n")
    assert "No command repeats it" in note_in()
    Path("mine.py").write_text(code)
    mlflow.rename_experiment("1", "a,b")
    shutil.copytree("outputs", "moved 100%")
    note = note_in(uri="moved 100%/mlflow.db", experiment="a,b")
    assert "moved 100" in note
    assert "\n0 trials computed, 2 already" in cli(*command_in(note)).out


@pytest.mark.slow
def test_the_command_of_a_package_holds_where_that_is_not_imported(cli, mlflow, monkeypatch):
    Path("site/walks").mkdir(parents=True)
    Path("site/walks/__init__.py").touch()
    Path("site/walks/one.py").write_text("def run(search, step: float = 1): search.sample(5)")
    monkeypatch.syspath_prepend("site")
    line = ["problem=dejong", "~algo", "algo.name=walk", "algo._target_=walks.one.run"]
    cli(*line, "executor=serial", "-m", "seed=0,1")
    written = arms(mlflow)[0].data.tags[NOTE]
    del sys.modules["walks.one"], sys.modules["walks"]
    prepare(Store(Tracking()))
    assert arms(mlflow)[0].data.tags[NOTE] == written
    assert "walks" not in sys.modules


@pytest.mark.slow
@pytest.mark.usefixtures("examples")
def test_a_colleague_without_the_files_leaves_a_shared_command_alone(cli, server, database):
    uri = server.uri(database)
    cli("problem=dejong", "algo=mine", "executor=serial", f"tracking.uri={uri}", "-m", "seed=0,1")
    Path("mine.py").unlink()
    store = Store(Tracking(uri=uri))
    prepare(store)
    (arm,) = store.arms().values()
    assert "algo._target_=mine." in arm.run.tags[NOTE]


def test_a_store_of_the_release_gains_them_all(cli):
    shutil.copytree(STUDY, ".", dirs_exist_ok=True)
    restore(STUDY / "store.sql")
    store = Store(Tracking())
    before = fetch_trials()
    assert [view.name for view in prepare(store)] == ["Arms", "Trials"]
    assert fetch_trials().equals(before)
    for arm in store.arms().values():
        assert arm.run.end > arm.run.start
        assert store.backend.series(arm.run.id, "median_best_cost")
        note = arm.run.tags[NOTE]
        if arm.params["problem"] == "stopped":
            assert "No command repeats it. It ran under a fault" in note
        elif arm.params["algo"] == "blind":  # an installed package, which is not on the path here
            assert "algo._target_=installed." in note
        else:
            assert "\n0 trials computed, 2 already" in cli(*command_in(note)).out
    study = prepare(Store(Tracking(experiment="sthts-tuning")))[0]
    assert study.name == "Candidates of drift on dejong"
    assert study.columns[0] == study.sorted_by == "metrics.`score`"
    assert len(study.columns) > 1
