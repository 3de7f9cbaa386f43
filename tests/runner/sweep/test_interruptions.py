"""Real processes, signals and servers on loopback."""

import errno
import json
import os
import re
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing, suppress
from http.client import HTTPConnection
from pathlib import Path

import psutil
import pytest
from distributed import Client

from runner.tracking.backends.sqlite import Sqlite
from tests.support import OWN_CONSOLE, gone, kill_tree, press_ctrl_c, stored, until

pytestmark = pytest.mark.slow
SEEDS = 60
LINE = ["problem=dejong", "algo=slow", "-m", f"seed=range({SEEDS})"]
# Trials are slow while the file "hold" exists, so a test can always catch the sweep halfway.
SLOW = """
import os, time

def run(search):
    search.sample(10)
    time.sleep(0.5 * os.path.exists({hold!r}))
"""


@pytest.fixture(autouse=True)
def slow_algorithm(own_folder):
    Path("hold").touch()
    Path("slow.py").write_text(SLOW.format(hold=str(Path("hold").resolve())))
    Path("slow.yaml").write_text("_target_: slow.run")


def live_trials(path="outputs/mlflow.db"):
    """The seeds of all finished runs, read past our own code."""
    with closing(sqlite3.connect(path, timeout=60)) as db:
        return sorted(
            int(seed)
            for (seed,) in db.execute(
                "SELECT value FROM params JOIN runs USING (run_uuid) WHERE key = 'seed'"
                " AND status = 'FINISHED' AND lifecycle_stage = 'active'"
            )
        )


def finish(process, status=0):
    Path("hold").unlink(missing_ok=True)
    out = process.communicate(timeout=180)[0]
    assert process.returncode == status, out
    assert "Traceback" not in out
    return out


def assert_complete(cli, path="outputs/mlflow.db"):
    assert live_trials(path) == list(range(SEEDS))
    cli(*LINE, "executor=serial", "tracking.uri=outputs/mlflow.db", "tracking.experiment=calm")
    assert stored(uri=path) == stored(experiment="calm")


def workers_of(process):
    family = psutil.Process(process.pid).children(recursive=True)
    return [member for member in family if "spawn_main" in str(member.cmdline())]


def answers(port, path="/health"):
    with suppress(OSError), closing(HTTPConnection("127.0.0.1", port, timeout=5)) as connection:
        connection.request("GET", path)
        return connection.getresponse().read()
    return None


def listens_on_loopback_only(process, port):
    """Wine does not tell whose a socket is, so there the port stands for the process."""
    family = [psutil.Process(process.pid), *psutil.Process(process.pid).children(recursive=True)]
    sockets = [socket for member in family for socket in member.net_connections()]
    if sys.platform == "win32":
        sockets += [socket for socket in psutil.net_connections() if socket.laddr.port == port]
    return {socket.laddr.ip for socket in sockets if socket.status == "LISTEN"} == {"127.0.0.1"}


@pytest.mark.parametrize("is_killed", [False, True])
def test_after_ctrl_c_or_a_kill_the_same_command_finishes_the_rest(cli, start, is_killed):
    process = start(*LINE, "executor.workers=2", **OWN_CONSOLE)
    until(lambda: len(live_trials()) > 3)
    workers = workers_of(process)
    if is_killed:
        process.kill()
    else:
        press_ctrl_c(process)
    status = process.wait(60)
    finish(process, status if is_killed else 130)
    until(lambda: all(map(gone, workers)))
    unsaved = [json.loads(file.read_text()) for file in Path("outputs/unsaved").glob("*.json")]
    kept = len({*live_trials(), *(int(run["params"]["seed"]) for runs in unsaved for run in runs)})
    assert len(workers) == 2 and kept < SEEDS
    assert f"{SEEDS - kept} trials computed, {kept} already" in cli(*LINE).out
    assert_complete(cli)


def test_a_dead_worker_is_replaced(cli, start):
    process = start(*LINE, "executor.workers=2")
    until(live_trials)
    workers_of(process)[0].kill()
    finish(process)
    assert_complete(cli)


def test_a_full_disk_stops_the_sweep_and_loses_nothing(cli, monkeypatch):
    Path("hold").unlink()
    cli(*LINE[:-1], "seed=range(5)")
    opened = Sqlite.__init__

    def on_a_full_disk(backend, *arguments):
        opened(backend, *arguments)
        pages = backend._db.execute("PRAGMA page_count").fetchone()[0]
        backend._db.execute(f"PRAGMA max_page_count = {pages + 3}")  # then SQLITE_FULL

    with monkeypatch.context() as patch:
        patch.setattr(Sqlite, "__init__", on_a_full_disk)
        assert "disk is full" in cli(*LINE, status=1).err
    assert live_trials() == list(range(5))
    cli(*LINE)
    assert_complete(cli)


def test_overlapping_sweeps_share_a_new_store_with_the_ui(cli, start, port):
    where = "tracking.uri=new é 5%20/mlflow.db"
    path = where.partition("=")[2]
    ui = start("ui", where, f"port={port}", **OWN_CONSOLE)
    first = start(*LINE[:-1], "seed=range(40)", where, "executor=serial")
    second = start(*LINE[:-1], f"seed=range(2,{SEEDS})", where, "executor=serial")
    link = next(line for line in ui.stdout if line.startswith("http"))
    assert link.startswith(f"http://127.0.0.1:{port}/#/experiments/1/runs?")
    assert listens_on_loopback_only(ui, port)
    finish(first)
    finish(second)
    assert (
        json.loads(answers(port, "/api/2.0/mlflow/experiments/get?experiment_id=1"))["experiment"][
            "name"
        ]
        == "sthts"
    )
    assert_complete(cli, path)
    press_ctrl_c(ui)
    assert ui.wait(60) == 0
    until(lambda: not answers(port))


def test_a_dask_cluster_needs_no_files_and_outlives_a_worker(cli, start, port):
    Path("elsewhere").mkdir()
    address = f"tcp://127.0.0.1:{port}"
    quiet = ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard"]
    options = {"module": "dask", "cwd": "elsewhere", "stdout": subprocess.DEVNULL}
    start("scheduler", "--port", str(port), *quiet, **options)
    workers = [
        start("worker", address, "--no-nanny", "--nthreads", "2", *quiet, **options)
        for _ in range(2)
    ]
    with Client(address, timeout=120) as client:
        client.wait_for_workers(2, 120)
    process = start(*LINE, "executor=dask", f"executor.address={address}")
    until(lambda: len(live_trials()) > 3)
    workers[0].kill()
    finish(process)
    assert_complete(cli)
    assert not list(Path("elsewhere").iterdir())


def test_a_sweep_outlasts_a_restart_of_the_server_and_resumes_after_a_longer_loss(cli, start, port):
    Path("served").mkdir()
    shutil.copy("outputs/mlflow.db", "served")
    path, line = (
        "served/mlflow.db",
        [*LINE, f"tracking.uri=http://127.0.0.1:{port}", "executor=serial"],
    )
    refused = errno.WSAECONNREFUSED if sys.platform == "win32" else errno.ECONNREFUSED
    assert re.search(f"Cannot open the store at .* {refused}]", cli(*line, status=2).err)

    def serve():
        words = ["server", "--backend-store-uri", "sqlite:///mlflow.db", "--host", "127.0.0.1"]
        quiet = {"MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false", "MLFLOW_MODEL_CATALOG_URI": ""}
        options = {"module": "mlflow", "cwd": "served", "env": os.environ | quiet}
        server = start(
            *words, "--port", str(port), "--workers", "1", stdout=subprocess.DEVNULL, **options
        )
        until(lambda: answers(port))
        return server

    server = serve()
    impatient = start(*line, env=os.environ | {"MLFLOW_HTTP_REQUEST_MAX_RETRIES": "0"})
    patient = start(*line, env=os.environ | {"MLFLOW_HTTP_REQUEST_MAX_RETRIES": "7"})

    def both_are_writing():
        for sweep in (impatient, patient):
            assert sweep.poll() is None, sweep.stdout.read()
        seeds = live_trials(path)
        return len(seeds) > len(set(seeds))

    until(both_are_writing)
    kill_tree(server)
    assert "the same command does the rest" in finish(impatient, 1)
    serve()
    finish(patient)
    assert f"0 trials computed, {SEEDS} already" in cli(*line).out
    assert_complete(cli, path)
    assert "Report:" in cli("compare", line[-2], "out=report").out
    assert list(Path("served").rglob("report.html"))
