"""How a store's schema stands to that of the installed MLflow, found without importing MLflow."""

import importlib.util
import re
from functools import cache
from pathlib import Path
from typing import Literal
from urllib.parse import quote

from runner.config.shell import is_safe
from runner.tracking.backends.database import Database
from sthts.errors import without_password

Age = Literal["older", "current", "newer"]


def revision_of(database: Database) -> str | None:
    """None if MLflow has not made its tables here."""
    if not database.columns("alembic_version"):
        return None
    rows = database.execute("SELECT version_num FROM alembic_version")
    return str(rows[0][0]) if rows else None


def age_of(revision: str) -> Age:
    known, superseded = _installed_revisions()
    if revision in superseded:
        return "older"
    if known and revision not in known:
        return "newer"
    return "current"


def mismatch(revision: str, uri: str) -> str | None:
    """Why the installed MLflow cannot open a store, and the fix.

    Such a store must never reach MLflow, which would migrate it unasked if it lacks a table.
    """
    age = age_of(revision)
    if age == "newer":
        return (
            "The store is newer than the installed MLflow, which cannot open it. "
            "Upgrade MLflow: python -m pip install --upgrade mlflow"
        )
    if age == "older":
        return (
            "The store is older than the installed MLflow, which cannot open it. Back it up, and "
            "when all who use it have this MLflow, migrate it: "
            f'python -m mlflow db upgrade "{_for_any_shell(without_password(uri))}"'
        )
    return None


def _for_any_shell(uri: str) -> str:
    """MLflow knows no --escaped, but an address has codes of its own."""
    return "".join(c if is_safe(c) or c == "%" else quote(c) for c in uri)


@cache
def _installed_revisions() -> tuple[set[str], set[str]]:
    """All that MLflow's migrations define, and those of them that a later one follows."""
    spec = importlib.util.find_spec("mlflow")
    assert spec is not None and spec.origin is not None  # it is a dependency
    known: set[str] = set()
    superseded: set[str] = set()
    for file in Path(spec.origin).parent.glob("store/db_migrations/versions/*.py"):
        text = file.read_text("utf-8")
        known.update(_assigned("revision", text))
        superseded.update(_assigned("down_revision", text))
    return known, superseded


def _assigned(name: str, text: str) -> list[str]:
    """The quoted words on the line that sets a variable."""
    line = re.search(rf"\n{name}\b[^=\n]*=(.*)", f"\n{text}")
    return re.findall(r"""["'](\w+)["']""", line[1]) if line else []
