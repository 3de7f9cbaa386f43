import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from mlflow import MlflowClient

from runner.api import compare, fetch_trials
from runner.config.settings import Tracking
from runner.tracking.backends import client
from runner.tracking.backends.bulk import BulkBackend
from runner.tracking.backends.protocol import Run
from runner.tracking.encoding.tags import pack, unpack
from runner.tracking.schema import opening
from runner.tracking.store import Store
from tests.support import DATA, stored

LINE = ["problem=case2", "algo=apso,iapso", "-m", "seed=range(3)"]


@pytest.fixture
def mlflow(cli):
    return MlflowClient(f"sqlite:///{Path('outputs/mlflow.db').resolve()}")


def use_the_client(monkeypatch):
    monkeypatch.setattr(opening, "obstacle", lambda database: "this is a test")


def runs(mlflow, kind, experiment="sthts"):
    number = mlflow.get_experiment_by_name(experiment).experiment_id
    return sorted(
        mlflow.search_runs([number], f"tags.`sthts.kind` = '{kind}'"),
        key=lambda run: run.info.run_name,
    )


def test_the_bulk_writer_serves_the_installed_mlflow(empty_store):
    assert isinstance(
        Store(Tracking(uri=str(empty_store), experiment="Default")).backend, BulkBackend
    )


def test_mlflow_sees_the_stored_names(cli, mlflow):
    cli(*LINE)
    trial, arm = runs(mlflow, "trial")[0], runs(mlflow, "arm")[0]
    params, metrics = trial.data.params, trial.data.metrics
    assert [params[key] for key in ("problem", "algo", "seed", "algo.alpha")] == [
        "case2",
        "apso",
        "0",
        "0.2",
    ]
    assert params["problem.conventions.spill"] == "False"
    assert set(metrics) == {
        *("cost", "iterations", "time_s", "evaluations", "converged_at"),
        *("violation", "feasible", "gap", "best_cost"),
    }
    assert metrics["gap"] == pytest.approx(metrics["cost"] - 727824.0266, abs=1e-3)
    assert metrics["best_cost"] == pytest.approx(metrics["cost"], rel=1e-13)
    assert (trial.data.tags["mlflow.parentRunId"], trial.data.tags["sthts.format"]) == (
        arm.info.run_id,
        "1",
    )
    assert arm.data.metrics["trials"] == 3


@pytest.mark.slow
def test_both_backends_write_what_mlflow_reads_as_the_same(cli, mlflow, monkeypatch):
    cli(*LINE)
    use_the_client(monkeypatch)
    cli(*LINE, "tracking.experiment=client")

    def seen(run):
        own = ("mlflow.parentRunId", "sthts.swept", "sthts.summarised")
        own += ("mlflow.note.content", "sthts.note")  # a description names its store
        tags = {k: v for k, v in run.data.tags.items() if k not in own}
        curve = [(m.step, m.value) for m in mlflow.get_metric_history(run.info.run_id, "best_cost")]
        info = (
            run.info.run_name,
            run.info.status,
            run.info.artifact_uri.replace(run.info.run_id, ""),
        )
        return tags, run.data.params, run.data.metrics | {"time_s": 0}, sorted(curve), info

    for kind, count in [("trial", 6), ("arm", 2)]:
        bulk, other = (list(map(seen, runs(mlflow, kind, name))) for name in ("sthts", "client"))
        assert bulk == other
        assert len(bulk) == count


@pytest.mark.slow
def test_every_trial_is_read_past_mlflows_page_size(cli, monkeypatch):
    cli("problem=dejong", "algo=random", "budget.evaluations=1", "-m", "seed=range(1005)")
    use_the_client(monkeypatch)
    assert len(stored()) == 1005


@pytest.mark.slow
@pytest.mark.usefixtures("either_backend")
def test_arms_are_reported_in_the_order_of_their_sweep(cli):
    order = ["random", "de", "ga", "apso", "cuckoo", "iapso"]
    cli("problem=dejong", f"algo={','.join(order)}", "budget.evaluations=1", "-m")
    assert fetch_trials().algo.tolist() == order


@pytest.mark.usefixtures("either_backend")
class TestChangesMadeInTheUi:
    @pytest.mark.slow
    def test_a_deleted_trial_leaves_reports_and_is_computed_again(self, cli, mlflow):
        cli(*LINE)
        mlflow.delete_run(runs(mlflow, "trial")[0].info.run_id)
        assert [arm["n"] for arm in compare()["arms"]] == [2, 3]
        assert "1 trial computed" in cli(*LINE).out

    @pytest.mark.slow
    def test_a_deleted_parent_keeps_its_trials_and_comes_back(self, cli, mlflow):
        cli(*LINE)
        mlflow.delete_run(runs(mlflow, "arm")[0].info.run_id)
        assert len(fetch_trials()) == 6
        assert "0 trials computed" in cli(*LINE).out
        assert len(runs(mlflow, "arm")) == 2

    @pytest.mark.slow
    def test_a_deleted_experiment_is_begun_afresh_and_can_be_restored(self, cli, mlflow):
        cli(*LINE)
        mlflow.delete_experiment("1")
        cli("compare", status=2)
        assert "6 trials computed" in cli(*LINE).out
        mlflow.restore_experiment("1")
        assert stored(experiment="sthts (deleted 1)") == stored()

    @pytest.mark.slow
    def test_a_half_written_trial_does_not_count(self, cli, mlflow):
        cli(*LINE)
        mlflow.update_run(runs(mlflow, "trial")[0].info.run_id, status="RUNNING")
        assert len(stored()) == 5
        assert "1 trial computed" in cli(*LINE).out


def test_a_moved_folder_keeps_its_trials_and_files(cli):
    cli(*LINE)
    Store(Tracking()).log("report", "old", {}, {}, files=[DATA / "README.md"])
    shutil.move("outputs", "moved")
    assert "0 trials computed" in cli(*LINE, "tracking.uri=sqlite:///moved/mlflow.db").out
    mlflow = MlflowClient(f"sqlite:///{Path('moved/mlflow.db').resolve()}")
    assert [file.path for file in mlflow.list_artifacts(runs(mlflow, "report")[0].info.run_id)] == [
        "README.md"
    ]


@pytest.mark.usefixtures("either_backend")
@pytest.mark.parametrize("folder", ["with space", "été", "100%", "a%20b"])
def test_odd_paths_open_the_right_file(cli, folder):
    shutil.move("outputs", folder)
    cli(f"tracking.uri=sqlite:///{folder}/mlflow.db")
    assert len(stored(uri=f"{folder}/mlflow.db")) == 1
    assert [path.parent.name for path in Path().rglob("*.db")] == [folder]


def test_the_environment_may_name_the_store(cli, monkeypatch):
    shutil.move("outputs", "other")
    monkeypatch.setenv("MLFLOW_TRACKING_URI", "sqlite:///other/mlflow.db")
    cli()
    assert len(stored(uri="other/mlflow.db")) == 1


def test_a_file_that_is_no_store_is_left_alone(cli):
    Path("notes.db").write_text("my notes, " * 100)
    assert "Cannot open" in cli("tracking.uri=notes.db", status=2).err
    assert Path("notes.db").read_text() == "my notes, " * 100


def test_a_value_longer_than_a_tag_comes_back_whole():
    value = list(range(5000))
    tags = pack("key", value)
    assert max(map(len, tags.values())) <= 5000
    assert unpack("key", Run(tags=tags | {"sthts.format": "1"})) == value
    assert unpack("key", Run(tags=tags | pack("key", [1]) | {"sthts.format": "1"})) == [1]


def test_the_client_skips_no_run_when_others_are_deleted_between_its_pages(
    cli, mlflow, monkeypatch
):
    cli("problem=dejong", "algo=random", "budget.evaluations=1", "-m", "seed=range(9)")
    use_the_client(monkeypatch)
    monkeypatch.setattr(client, "PAGE", 3)
    seen = []
    for run in Store(Tracking()).backend.find("sthts.kind", ["trial"]):
        seen.append(int(run.params["seed"]))
        mlflow.delete_run(run.id)
    assert sorted(seen) == list(range(9))


def test_the_slow_way_is_named_once_with_its_cost(cli, monkeypatch):
    use_the_client(monkeypatch)
    assert cli(*LINE).err.count("some tens of trials a second") == 1


@pytest.mark.slow
def test_sweeps_that_start_at_once_through_the_client_can_all_save_their_views(cli, monkeypatch):
    use_the_client(monkeypatch)
    backends = [Store(Tracking()).backend for _ in range(4)]
    tags = {f"view{number}": "{}" for number in range(30)}
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda backend: backend.tag_experiment(tags), backends))
    assert tags.items() <= backends[0].experiment_tags().items()
