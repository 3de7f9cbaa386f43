"""A lab's shared store."""

import json
import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import chdir
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import psutil
import pytest
from mlflow import MlflowClient

from runner.api import compare, fetch_trials, load_problem
from runner.config.settings import Tracking
from runner.tracking.backends.bulk import BulkBackend
from runner.tracking.postgres_artifacts import PostgresArtifacts
from runner.tracking.store import Store
from tests.postgres import PASSWORD, USER
from tests.support import arm, stored

pytestmark = pytest.mark.slow

LINE = ["problem=case2", "algo=apso,iapso", "budget.iterations=3", "-m", "seed=range(3)"]


@pytest.fixture
def uri(server, database):
    return server.uri(database)


def mlflow_on(uri):
    return MlflowClient(Store(Tracking(uri=uri)).uri_for_mlflow())


def count(server, database, kind):
    sql = "SELECT count(*) FROM tags JOIN runs USING (run_uuid) WHERE lifecycle_stage = 'active'"
    return server.execute(database, f"{sql} AND key = 'sthts.kind' AND value = '{kind}'")[0][0]


def test_it_is_written_in_bulk_and_holds_what_sqlite_holds(cli, uri):
    cli(*LINE)
    assert "client" not in cli(*LINE, f"tracking.uri={uri}").err
    assert isinstance(Store(Tracking(uri=uri)).backend, BulkBackend)
    here, there = fetch_trials(), fetch_trials(f"tracking.uri={uri}")
    assert there.drop(columns=["run_id", "time_s"])[here.columns.drop(["run_id", "time_s"])].equals(
        here.drop(columns=["run_id", "time_s"])
    )
    assert compare(f"tracking.uri={uri}")["comparisons"] == compare()["comparisons"]
    assert "0 trials computed" in cli(*LINE, f"tracking.uri={uri}").out

    mlflow = mlflow_on(uri)
    run = mlflow.get_run(there.run_id[0])
    assert (run.data.metrics["cost"], run.data.params["seed"]) == (here.cost[0], "0")
    curve = mlflow.get_metric_history(there.run_id[0], "best_cost")
    expected = Store(Tracking()).backend.series(here.run_id[0], "best_cost")
    assert sorted((point.step, point.value) for point in curve) == expected


def test_a_front_comes_back_as_from_sqlite(cli, uri):
    schedules = []
    for place in ("outputs/mlflow.db", uri):
        cli("problem=ramps5", "problem.objective=pareto", "algo=moead_de", f"tracking.uri={place}")
        (run_id,) = fetch_trials(f"tracking.uri={place}").run_id
        cli("show", f"run={run_id}", "point=cleanest", "out=one.csv", f"tracking.uri={place}")
        schedules.append(Path("one.csv").read_text())
    assert schedules[0] == schedules[1]


def test_text_stays_text_and_replaced_trials_are_tidied(cli, server, database, uri):
    Path("own.yaml").write_text('defaults: [de]\nname: "é\'%s?\\t\\\\N"', "utf-8")
    for _ in range(2):
        cli("algo=own", "force=true", f"tracking.uri={uri}", "tracking.experiment='a?%s'")
    ((_, algo, _),) = stored(uri=uri, experiment="a?%s")
    assert algo == "é'%s?\t\\N"
    assert count(server, database, "trial") == 1


def test_a_deleted_experiment_is_begun_afresh(cli, uri):
    cli(*LINE, f"tracking.uri={uri}")
    mlflow_on(uri).delete_experiment("1")
    assert "6 trials computed" in cli(*LINE, f"tracking.uri={uri}").out


@pytest.mark.parametrize(
    "form",
    [
        "postgresql://{user}:{password}@127.0.0.1:{port}/{database}",
        "postgres://{user}@127.0.0.1:{port}/{database}?password={password}",
        "postgresql+psycopg2://127.0.0.1:{port}/{database}?user={user}&password={password}",
    ],
)
def test_a_password_is_taken_as_typed_and_never_shown(cli, server, database, form):
    place = {"user": USER, "port": server.port, "database": database}
    right = cli(*LINE, "tracking.uri=" + form.format(password=PASSWORD, **place))
    wrong = cli(*LINE, "tracking.uri=" + form.format(password=f"{PASSWORD}!", **place), status=2)
    assert "password authentication failed" in wrong.err
    for part in ("s3cr", "Xy"):
        assert part not in right.out + right.err + wrong.err


def test_other_faults_of_the_address_are_named(cli, server, port):
    assert (
        'database "nowhere" does not exist'
        in cli(f"tracking.uri={server.uri('nowhere')}", status=2).err
    )
    with socket.create_server(("127.0.0.1", port)):  # it never answers
        assert "timeout" in cli(f"tracking.uri=postgresql://127.0.0.1:{port}/x", status=2).err


def test_without_the_extra_it_is_named(cli, monkeypatch, port):
    monkeypatch.setitem(sys.modules, "psycopg", None)
    ran = cli(f"tracking.uri=postgresql://127.0.0.1:{port}/x", status=2)
    assert 'pip install ".[postgres]"' in ran.err


def test_reading_an_empty_database_creates_nothing(cli, server):
    empty = server.new_database()
    assert "Run some first" in cli("compare", f"tracking.uri={server.uri(empty)}", status=2).err
    assert server.execute(empty, "SELECT 1 FROM pg_tables WHERE schemaname = 'public'") == []


def test_two_first_sweeps_share_an_empty_database(start, server):
    empty = server.new_database()
    sweeps = [start(*LINE, f"tracking.uri={server.uri(empty)}") for _ in range(2)]
    for sweep in sweeps:
        out = sweep.stdout.read()
        assert sweep.wait() == 0, out
    assert (count(server, empty, "arm"), count(server, empty, "trial")) == (2, 6)


def test_sweeps_that_start_at_once_give_an_arm_one_run(server, database, uri):
    arms = [arm(load_problem("case2"), algo) for algo in ("de", "ga")]
    with ThreadPoolExecutor(8) as pool:
        parents = list(pool.map(lambda _: Store(Tracking(uri=uri)).register(arms), range(8)))
    assert len({parent.run.id for found in parents for parent in found.values()}) == 2
    assert count(server, database, "arm") == 2


def test_a_colleague_reads_a_report_in_the_ui_and_through_mlflow(
    cli, start, server, database, port
):
    uri = server.uri(database)
    Path("first").mkdir()
    with chdir("first"):
        cli(*LINE, f"tracking.uri={uri}")
        # As the first release left an experiment.
        server.execute(database, "DELETE FROM experiment_tags WHERE key = 'sthts.artifacts'")
        private = Path("outputs/artifacts").resolve().as_uri()
        server.execute(database, f"UPDATE experiments SET artifact_location = '{private}'")
        cli("compare", f"tracking.uri={uri}", "out=report")
        report = Path("report/report.html").read_bytes()
    Path("first").rename("gone")

    mlflow = mlflow_on(uri)
    (run,) = mlflow.search_runs(["1"], "tags.`sthts.kind` = 'report'")
    assert Path(mlflow.download_artifacts(run.info.run_id, "report.html")).read_bytes() == report

    ui = start("ui", f"tracking.uri={uri}", f"port={port}")
    next(line for line in ui.stdout if "http://" in line)
    get = build_opener(ProxyHandler({})).open
    address = f"http://127.0.0.1:{port}"
    listing = json.load(get(f"{address}/api/2.0/mlflow/artifacts/list?run_id={run.info.run_id}"))
    assert {"report.html", "tables.tex"} < {file["path"] for file in listing["files"]}
    assert (
        get(f"{address}/get-artifact?path=report.html&run_uuid={run.info.run_id}").read() == report
    )
    for child in psutil.Process(ui.pid).children(recursive=True):
        assert "s3cr" not in " ".join(child.cmdline())


def test_folders_of_files_are_kept_listed_and_purged(cli, uri):
    cli(f"tracking.uri={uri}")
    run_id = fetch_trials(f"tracking.uri={uri}").run_id[0]
    Path("notes/deep").mkdir(parents=True)
    Path("notes/deep/a.txt").write_text("abc")
    mlflow = mlflow_on(uri)
    mlflow.log_artifacts(run_id, "notes", "mine")
    (folder,) = mlflow.list_artifacts(run_id, "mine")
    (file,) = mlflow.list_artifacts(run_id, "mine/deep")
    assert (folder.path, folder.is_dir) == ("mine/deep", True)
    assert (file.path, file.file_size) == ("mine/deep/a.txt", 3)
    PostgresArtifacts(mlflow.get_run(run_id).info.artifact_uri, uri).delete_artifacts()
    assert mlflow.list_artifacts(run_id) == []
