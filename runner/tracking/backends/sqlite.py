"""A store in a SQLite file, with the files of its runs in a folder beside it."""

import shutil
import sqlite3
import weakref
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from runner.config.settings import PATIENCE
from runner.tracking.backends.database import Row
from sthts.errors import InputError, StoppedError

_LOCKED = (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED)


def file_lock(path: Path) -> FileLock:
    return FileLock(path.with_name(path.name + ".lock"))


class Sqlite:
    def __init__(self, path: Path, timeout: float = PATIENCE) -> None:
        self.uri = "sqlite:///" + path.as_posix().replace("%", "%25").replace("?", "%3F")
        self._path = path
        self._timeout = timeout
        self._files = path.parent / "artifacts"
        self.artifact_root = self._files.as_uri()
        try:
            # The garbage collector may close it from any thread.
            self._db = sqlite3.connect(
                path, timeout=timeout, isolation_level=None, check_same_thread=False
            )
            weakref.finalize(self, self._db.close)
            self._db.execute("PRAGMA cache_size = -32000")
            self._db.execute("SELECT 1 FROM sqlite_master")
        except sqlite3.Error as error:
            if _is_lock(error):
                raise self._locked() from None
            raise InputError(
                f"Cannot open {path}: {error}. Set tracking.uri to another file."
            ) from None

    def execute(self, sql: str, *arguments: object) -> list[Row]:
        try:
            return self._db.execute(sql, arguments).fetchall()
        except sqlite3.Error as error:
            raise self._failure("use", error) from None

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
            raise self._failure("write to", error) from None

    @contextmanager
    def lock(self) -> Iterator[None]:
        try:
            with file_lock(self._path).acquire(self._timeout):
                yield
        except Timeout:
            raise self._locked() from None

    def _failure(self, verb: str, error: sqlite3.Error) -> StoppedError:
        if _is_lock(error):
            return self._locked()
        return StoppedError(f"Cannot {verb} {self._path}: {error}. Check the disk.")

    def _locked(self) -> StoppedError:
        return StoppedError(
            f"Another program has kept {self._path} locked for {self._timeout:g} s. Close it, such "
            "as a database browser or a suspended sweep, or raise tracking.timeout."
        )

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


def _is_lock(error: sqlite3.Error) -> bool:
    """The last byte of a code tells its kind. An error of Python's own has no code."""
    return getattr(error, "sqlite_errorcode", 0) & 0xFF in _LOCKED
