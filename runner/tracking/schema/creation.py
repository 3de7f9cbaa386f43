"""Making a new store."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from runner.tracking.backends.sqlite import file_lock
from sthts.errors import InputError, StoppedError

# The process is brief, and collecting its garbage would only slow it.
_SCRIPT = """
import gc
gc.disable()
import mlflow
mlflow.MlflowClient().search_experiments()
gc.freeze()
"""


def exists(path: Path) -> bool:
    return path.exists() and path.stat().st_size > 0


def create_store(path: Path) -> None:
    """MLflow makes the tables in a scratch folder, so the store appears whole or not at all."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with file_lock(path), tempfile.TemporaryDirectory() as scratch:
            if exists(path):
                return
            print(f"Creating the MLflow store {path}. A first run is slow.", file=sys.stderr)
            make_tables("sqlite:///new.db", scratch)
            arriving = path.with_name(path.name + ".new")
            shutil.copyfile(Path(scratch, "new.db"), arriving)
            arriving.replace(path)
    except OSError as error:
        raise InputError(f"Cannot create {path}: {error.strerror}. Set tracking.uri.") from None


def make_tables(uri: str, folder: str) -> None:
    """MLflow does it. It gets the address by the environment, which other users cannot read."""
    made = subprocess.run(
        [sys.executable, "-c", _SCRIPT],
        cwd=folder,
        env=os.environ | {"MLFLOW_TRACKING_URI": uri},
        capture_output=True,
        text=True,
        errors="replace",
    )
    if made.returncode:
        raise StoppedError(f"MLflow could not create a store: {last_error(made)}")


def last_error(process: subprocess.CompletedProcess[str]) -> str:
    """The line of a traceback that names the fault. SQLAlchemy prints more below it."""
    errors = re.findall(r"^[\w.]*(?:Error|Exception)\b.*", process.stderr, re.MULTILINE)
    return errors[-1] if errors else f"it ended with status {process.returncode}."
