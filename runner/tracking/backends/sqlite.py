"""A store in a SQLite file, with the files of its runs in a folder beside it."""

import shutil
import sqlite3
import weakref
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

from filelock import FileLock

from runner.tracking.backends.database import Row
from sthts.errors import InputError, StoppedError

PATIENCE = 120  # seconds to wait for another process's lock


def file_lock(path: Path) -> AbstractContextManager[object]:
    return FileLock(path.with_name(path.name + ".lock"))


class Sqlite:
    def __init__(self, path: Path) -> None:
        self.uri = "sqlite:///" + path.as_posix().replace("%", "%25").replace("?", "%3F")
        self._path = path
        self._files = path.parent / "artifacts"
        self.artifact_root = self._files.as_uri()
        try:
            self._db = sqlite3.connect(path, timeout=PATIENCE, isolation_level=None)
            weakref.finalize(self, self._db.close)
            self._db.execute("PRAGMA cache_size = -32000")
            self._db.execute("SELECT 1 FROM sqlite_master")
        except sqlite3.Error as error:
            raise InputError(
                f"Cannot open {path}: {error}. Set tracking.uri to another file."
            ) from None

    def execute(self, sql: str, *arguments: object) -> list[Row]:
        try:
            return self._db.execute(sql, arguments).fetchall()
        except sqlite3.Error as error:
            raise StoppedError(f"Cannot use {self._path}: {error}. Check the disk.") from None

    def insert(self, table: str, columns: Sequence[str], rows: Sequence[Row]) -> None:
        marks = ", ".join("?" for _ in columns)
        self._db.executemany(f"INSERT INTO {table} ({', '.join(columns)}) VALUES ({marks})", rows)

    @contextmanager
    def transaction(self) -> Iterator[None]:
        try:
            with self._db:
                self._db.execute("BEGIN IMMEDIATE")
                yield
        except sqlite3.Error as error:
            raise StoppedError(f"Cannot write to {self._path}: {error}. Check the disk.") from None

    def lock(self) -> AbstractContextManager[object]:
        return file_lock(self._path)

    def columns(self, table: str) -> dict[str, bool]:
        sql = 'SELECT name, "notnull" AND dflt_value IS NULL FROM pragma_table_info(?)'
        return {name: bool(is_required) for name, is_required in self.execute(sql, table)}

    def can_reach(self, artifact_root: str) -> bool:
        """All who use the file are on this machine."""
        return True

    def keep_files(self, run_id: str, files: Sequence[Path]) -> None:
        folder = self._files / run_id / "artifacts"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            for file in files:
                shutil.copy(file, folder)
        except OSError as error:
            raise StoppedError(f"Cannot write to {folder}: {error.strerror}.") from None
