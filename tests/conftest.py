import gc
import shutil
import socket
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from runner.cli import main
from runner.config.settings import Tracking
from runner.tracking.store import Store
from tests.support import EXAMPLES, kill_tree, spawn

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_collection_finish():
    """Spare the garbage collector the libraries' objects, which would take a tenth of the time.

    statsmodels asks for a full collection in every Holm adjustment.
    """
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("MLFLOW_TRACKING_URI", raising=False)


@pytest.fixture(scope="session")
def empty_store(tmp_path_factory, worker_id):
    """MLflow takes seconds to make a store, so one is made, for all workers, and then copied."""
    base = tmp_path_factory.getbasetemp()
    path = (base if worker_id == "master" else base.parent) / "template" / "mlflow.db"
    Store(Tracking(uri=str(path), experiment="Default"))
    return path


@dataclass
class Ran:
    status: int
    out: str
    err: str


@pytest.fixture
def cli(empty_store, capsys):
    """The command line, in a folder with an empty store."""
    Path("outputs").mkdir()
    shutil.copy(empty_store, "outputs")

    def run(*words, status=0):
        ran = Ran(main([str(word) for word in words]), *capsys.readouterr())
        assert ran.status == status, ran.err + ran.out
        return ran

    return run


@pytest.fixture
def examples(tmp_path):
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)


@pytest.fixture
def port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@pytest.fixture
def start():
    """Starts processes, and ends them and their children after the test."""
    started = []

    def run(*words, **options):
        started.append(spawn(*words, **options))
        return started[-1]

    yield run
    for process in started:
        if process.poll() is None:
            kill_tree(process)
        process.communicate()
