"""Bringing the default store up to the schema of the installed MLflow."""

import shutil
import sqlite3
import subprocess
import sys
import warnings
from contextlib import closing
from pathlib import Path

from runner.config.settings import PATIENCE
from runner.tracking.backends.sqlite import file_lock
from runner.tracking.schema.creation import last_error


class _MigrationError(Exception):
    """MLflow could not migrate the copy."""


def migrate(path: Path, revision: str) -> None:
    """MLflow migrates a copy, which then replaces the store's contents in one transaction.

    So the store is whole at every moment. If that fails, it stays as it is, with a note.
    """
    backup = path.with_name(f"{path.name}.{revision}.backup")
    try:
        with (
            file_lock(path),
            closing(sqlite3.connect(path, PATIENCE, isolation_level=None)) as store,
        ):
            _keep_others_out(store)
            if store.execute("SELECT version_num FROM alembic_version").fetchone() != (revision,):
                return  # another process was first
            print(f"MLflow has a newer schema. Backing up and migrating {path}.", file=sys.stderr)
            _migrate_copy(store, path.with_name("migrating.db.part"), backup)
    except (_MigrationError, OSError, sqlite3.Error) as error:
        warnings.warn(f"Could not migrate {path}, which is unchanged: {error}", stacklevel=1)
    else:
        print(f"Migrated the store. Its backup is {backup}.", file=sys.stderr)


def _keep_others_out(store: sqlite3.Connection) -> None:
    """Until the connection closes. What another process wrote meanwhile would be lost."""
    store.execute("PRAGMA locking_mode = EXCLUSIVE")
    store.execute("BEGIN EXCLUSIVE")
    store.execute("COMMIT")


def _migrate_copy(store: sqlite3.Connection, copy: Path, backup: Path) -> None:
    """`copy` and its journal may be left over from a migration that was killed."""
    try:
        _remove(copy)
        with closing(sqlite3.connect(copy)) as target:
            store.backup(target)
        copy.replace(backup)  # so that a backup is never half written
        shutil.copyfile(backup, copy)
        _run_mlflow(copy)
        with closing(sqlite3.connect(copy)) as migrated:
            migrated.backup(store)
    finally:
        _remove(copy)


def _run_mlflow(copy: Path) -> None:
    command = [sys.executable, "-m", "mlflow", "db", "upgrade", f"sqlite:///{copy.name}"]
    ran = subprocess.run(command, cwd=copy.parent, capture_output=True, text=True, errors="replace")
    if ran.returncode:
        raise _MigrationError(last_error(ran))


def _remove(copy: Path) -> None:
    for file in copy.parent.glob(f"{copy.name}*"):
        file.unlink()
