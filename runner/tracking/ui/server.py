"""MLflow's web interface on a store, on this machine only."""

import os
import socket
import subprocess
import sys
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import quote

from runner.tracking.store import Store
from runner.tracking.ui.arm_page import complete_arms
from runner.tracking.ui.views import View, save_views, stored_candidates_views, views_for
from sthts.errors import InputError, StoppedError, without_password
from sthts.interpreter.guard import Family

HOST = "127.0.0.1"
_SERVER_ENVIRONMENT = {
    "MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false",
    "MLFLOW_LOGGING_LEVEL": "WARNING",
    "MLFLOW_MODEL_CATALOG_URI": "",  # or the server fetches a list of language models
    "PYTHONWARNINGS": "ignore",
}


def prepare(store: Store) -> list[View]:
    """Give the experiment its views and its arms their summaries, where they lack them.

    Returns the views that deserve a link: of several tuning studies, the newest.
    """
    studies = stored_candidates_views(store)
    views = views_for([arm.params for arm in store.arms().values()])
    try:
        save_views(store, [*views, *studies])
        complete_arms(store)
    except StoppedError as error:  # a store that may only be read can still be browsed
        warnings.warn(f"Some views or summaries are missing. {error}", stacklevel=1)
    return [*studies[-1:], *views]


def link(server: str, store: Store, view: View) -> str:
    experiment = f"{server.rstrip('/')}/#/experiments/{store.backend.experiment_id}"
    runs = f"{experiment}/runs?workflowType=machine_learning"  # else a view for GenAI opens
    return without_password(f"{runs}&viewStateShareKey={view.key}")


@contextmanager
def serve(store: Store, port: int | None) -> Iterator[tuple[subprocess.Popen[bytes], str]]:
    """The server's process once it answers, and its address."""
    port = _free_port(port)
    uri = store.uri_for_mlflow()
    folder = None
    if isinstance(store.place, Path):
        # From the store's own folder, no character of its path has to survive a URI.
        uri = f"sqlite:///{quote(store.place.name)}"
        folder = store.place.parent
    command = [sys.executable, "-m", "mlflow", "server", "--host", HOST, "--port", str(port)]
    command += ["--workers", "1"]  # more cost 0.5 GB each
    command += ["--uvicorn-opts", "--log-level warning"]
    # Other users of this machine can read a command line, and the URI may hold a password.
    environment = os.environ | _SERVER_ENVIRONMENT | {"MLFLOW_BACKEND_STORE_URI": uri}
    server = subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.DEVNULL)
    # Only on Windows does MLflow get no chance to end the processes that it started.
    family = Family(server.pid) if sys.platform == "win32" else None
    try:
        while not _answers(port):
            if server.poll() is not None:
                raise StoppedError("MLflow's server did not start; its reason is above.")
            time.sleep(0.2)
        yield server, f"http://{HOST}:{port}"
    finally:
        server.terminate()
        server.wait()
        if family:
            family.kill()


def _free_port(wanted: int | None) -> int:
    for port in [wanted] if wanted else range(5000, 5100):
        with suppress(OSError), socket.create_server((HOST, port)):
            return port
    raise InputError(f"Port {wanted or 5000} is in use. Choose another with port=NUMBER.")


def _answers(port: int) -> bool:
    connection = HTTPConnection(HOST, port, timeout=2)
    try:
        connection.request("GET", "/health")
        return connection.getresponse().status == 200
    except OSError:
        return False
    finally:
        connection.close()
