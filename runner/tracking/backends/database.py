"""What the bulk backend needs of SQLite and of PostgreSQL."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any, Protocol

Row = tuple[Any, ...]


class Database(Protocol):
    """A connection to a database that MLflow made. In SQL, `?` marks an argument."""

    uri: str  # as MLflow takes it
    artifact_root: str  # where it keeps the files of runs

    def execute(self, sql: str, *arguments: object) -> list[Row]: ...

    def insert(self, table: str, columns: Sequence[str], rows: Sequence[Row]) -> None: ...

    def transaction(self) -> AbstractContextManager[object]: ...

    def lock(self) -> AbstractContextManager[object]:
        """Keeps out every other process of ours that asks for the lock."""

    def columns(self, table: str) -> dict[str, bool]:
        """For each column, whether a new row must give it a value. Empty if there is no table."""

    def can_reach(self, artifact_root: str) -> bool:
        """Whether everyone who uses this database could read files there."""

    def keep_files(self, run_id: str, files: Sequence[Path]) -> None: ...
