"""Opening a store: making or migrating it if need be, and choosing the backend."""

import importlib.util
import sys
import warnings
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from runner.config.settings import Tracking
from runner.tracking.backends.bulk import BulkBackend
from runner.tracking.backends.database import Database
from runner.tracking.backends.mlflow_tables import obstacle
from runner.tracking.backends.protocol import Backend
from runner.tracking.backends.sqlite import Sqlite
from runner.tracking.location import DEFAULT, is_server
from runner.tracking.schema.creation import create_store, exists, make_tables
from runner.tracking.schema.migration import migrate
from runner.tracking.schema.revisions import age_of, mismatch, revision_of
from sthts.errors import InputError

_POSTGRES = ("postgres:", "postgresql:", "postgresql+")
_COST = "That stores some tens of trials a second, where bulk writing stores about a thousand."


@dataclass(frozen=True)
class Opened:
    backend: Backend
    uri: str  # as MLflow takes it
    lock: Callable[[], AbstractContextManager[object]] = nullcontext
    mismatch: str | None = None  # why the installed MLflow cannot open it


def open_store(place: Path | str, tracking: Tracking, create: bool) -> Opened:
    """Raises LookupError if the store or the experiment does not exist and `create` is false."""
    experiment = tracking.experiment
    if isinstance(place, Path):
        return _open_database(_sqlite(place, create, tracking.timeout), experiment, create)
    if is_server(place):
        return Opened(_client(place, experiment, create, None, "it is a server"), place)
    if place.startswith(_POSTGRES) and importlib.util.find_spec("psycopg"):
        return _open_database(_postgres(place, create, tracking.timeout), experiment, create)
    return _open_other_database(place, experiment, create)


def _sqlite(path: Path, create: bool, timeout: float) -> Database:
    if not exists(path):
        if not create:
            raise LookupError(path)
        create_store(path)
    database = Sqlite(path, timeout)
    revision = revision_of(database)
    if revision is None:
        raise InputError(f"{path} is not an MLflow store. Set tracking.uri to another file.")
    # Any other file may be shared with people or programs that have the older MLflow.
    if age_of(revision) == "older" and path == Path(DEFAULT).resolve():
        migrate(path, revision)
    return database


def _postgres(uri: str, create: bool, timeout: float) -> Database:
    from runner.tracking.backends.postgres import Postgres

    database = Postgres(uri, timeout)
    if revision_of(database) is None:
        if not create:
            raise LookupError(uri)
        with database.lock(), TemporaryDirectory() as scratch:
            if revision_of(database) is None:  # unless another process was first
                print("Creating MLflow's tables in the database.", file=sys.stderr)
                make_tables(database.uri, scratch)
    return database


def _open_database(database: Database, experiment: str, create: bool) -> Opened:
    fault = mismatch(revision_of(database) or "", database.uri)
    reason = obstacle(database)
    backend: Backend
    if reason is None:
        if fault:
            warnings.warn(f"Sweeps and reports work, but ui does not. {fault}", stacklevel=1)
        backend = BulkBackend(database, experiment, create, fault)
    elif fault:
        raise InputError(fault)
    else:
        reason += "; a newer sthts may know it"
        backend = _client(database.uri, experiment, create, database.artifact_root, reason)
    return Opened(backend, database.uri, database.lock, fault)


def _open_other_database(uri: str, experiment: str, create: bool) -> Opened:
    from runner.tracking.backends.client import look_up_revision

    reason = "it is neither SQLite nor PostgreSQL"
    advice = "Check tracking.uri, and that the database's driver is installed."
    if uri.startswith(_POSTGRES):
        reason = "the 'postgres' extra is not installed"
        advice = (
            "This needs the 'postgres' extra. In the checkout, run: pip install \".[postgres]\""
        )
    revision = look_up_revision(uri, advice)
    if revision and (fault := mismatch(revision, uri)):
        raise InputError(fault)
    artifacts = Path("outputs/artifacts").resolve().as_uri()
    return Opened(_client(uri, experiment, create, artifacts, reason), uri)


def _client(uri: str, experiment: str, create: bool, artifacts: str | None, reason: str) -> Backend:
    from runner.tracking.backends.client import ClientBackend  # imports MLflow, which takes seconds

    backend = ClientBackend(uri, experiment, create, artifacts)
    warnings.warn(f"This store goes through MLflow's client, since {reason}. {_COST}", stacklevel=1)
    return backend
