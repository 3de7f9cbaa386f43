"""A store in PostgreSQL. The files of its runs lie in the database too, where all can read them."""

import weakref
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

import psycopg
from psycopg.conninfo import conninfo_to_dict, make_conninfo

from runner.config.settings import PATIENCE
from runner.tracking.backends.database import Row
from runner.tracking.backends.watchdog import Watchdog
from sthts.errors import InputError, StoppedError, without_password

CONNECT_SECONDS = 4  # for each address of the host, of which most have two
_LOCK = int.from_bytes(b"sthts")


class Postgres:
    artifact_root = "sthts-database:/runs"  # pyproject.toml registers this scheme with MLflow

    def __init__(self, uri: str, timeout: float = PATIENCE) -> None:
        _, _, address = uri.partition("://")
        self.uri = f"postgresql+psycopg://{address}"
        self._shown = without_password(uri)
        try:
            settings = conninfo_to_dict(f"postgresql://{address}")
        except psycopg.Error:  # its message would quote the password
            raise InputError(
                f"Cannot read the address {self._shown}. Write it as "
                "postgresql://USER:PASSWORD@HOST:PORT/DATABASE."
            ) from None
        settings.setdefault("connect_timeout", CONNECT_SECONDS)
        try:
            # A prepared statement would keep the plan that suited the tables while they were small.
            self._db = psycopg.connect(
                make_conninfo("", **settings), autocommit=True, prepare_threshold=None
            )
        except psycopg.Error as error:
            raise InputError(
                f"Cannot open the store at {self._shown}: {_reason(error)}. Check tracking.uri."
            ) from None
        self._watchdog = Watchdog(self._db, timeout)
        weakref.finalize(self, self._db.close)
        weakref.finalize(self, self._watchdog.stop)
        # Every query of ours has an index, but the statistics lag far behind a running sweep.
        self.execute("SET enable_seqscan = off")
        self.execute("SET jit = off")

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            with self._watchdog.statement():
                yield
        except psycopg.Error as error:
            if self._watchdog.has_hung_up:
                raise StoppedError(
                    f"The store at {self._shown} has not answered for {self._watchdog.timeout:g} "
                    "s. Check whether its server is frozen or a table is locked, or raise "
                    "tracking.timeout."
                ) from None
            raise StoppedError(f"The store at {self._shown} failed: {_reason(error)}.") from None

    def execute(self, sql: str, *arguments: object) -> list[Row]:
        with self._explained():
            cursor = self._db.execute(sql.replace("?", "%s"), arguments)
            return cursor.fetchall() if cursor.description else []

    def insert(self, table: str, columns: Sequence[str], rows: Sequence[Row]) -> None:
        sql = f"COPY {table} ({', '.join(columns)}) FROM STDIN"
        with self._explained(), self._db.cursor().copy(sql) as copy:
            for row in rows:
                copy.write_row(row)

    @contextmanager
    def transaction(self) -> Iterator[None]:
        self.execute("BEGIN")
        try:
            yield
        except BaseException:
            with suppress(StoppedError):  # a lost connection has rolled back
                self.execute("ROLLBACK")
            raise
        self.execute("COMMIT")

    @contextmanager
    def lock(self) -> Iterator[None]:
        self.execute("SELECT pg_advisory_lock(?)", _LOCK)
        try:
            yield
        finally:
            with suppress(StoppedError):  # a lost connection has let go of its lock
                self.execute("SELECT pg_advisory_unlock(?)", _LOCK)

    def columns(self, table: str) -> dict[str, bool]:
        rows = self.execute(
            "SELECT attname, attnotnull AND NOT atthasdef AND attidentity = '' FROM pg_attribute"
            " WHERE attrelid = to_regclass(?) AND attnum > 0 AND NOT attisdropped",
            table,
        )
        return dict(rows)

    def can_reach(self, artifact_root: str) -> bool:
        """The first release chose its user's own folder, and only a server can follow the other."""
        is_private = artifact_root.startswith("file:") and artifact_root.endswith(
            "/outputs/artifacts"
        )
        return not is_private and not artifact_root.startswith("mlflow-artifacts:")

    def keep_files(self, run_id: str, files: Sequence[Path]) -> None:
        for file in files:
            self.write_file(
                f"{self.artifact_root}/{run_id}/artifacts/{file.name}", file.read_bytes()
            )

    def write_file(self, uri: str, content: bytes) -> None:
        if not self._has_files():
            with self.lock():
                self.execute(
                    "CREATE TABLE IF NOT EXISTS sthts_files"
                    ' (uri text COLLATE "C" PRIMARY KEY, content bytea NOT NULL)'
                )
        self.execute(
            "INSERT INTO sthts_files VALUES (?, ?)"
            " ON CONFLICT (uri) DO UPDATE SET content = excluded.content",
            uri,
            content,
        )

    def file_sizes(self, folder: str) -> dict[str, int]:
        """The size of every file under a folder, by its path from there."""
        if not self._has_files():
            return {}
        sql = "SELECT uri, length(content) FROM sthts_files WHERE starts_with(uri, ?) ORDER BY uri"
        rows = self.execute(sql, f"{folder}/")
        return {uri.removeprefix(f"{folder}/"): size for uri, size in rows}

    def read_file(self, uri: str) -> bytes | None:
        if not self._has_files():
            return None
        rows = self.execute("SELECT content FROM sthts_files WHERE uri = ?", uri)
        return bytes(rows[0][0]) if rows else None

    def delete_files(self, uri: str) -> None:
        """A file, or all that are under a folder."""
        if self._has_files():
            self.execute("DELETE FROM sthts_files WHERE starts_with(uri || '/', ?)", f"{uri}/")

    def _has_files(self) -> bool:
        return bool(self.columns("sthts_files"))


def _reason(error: Exception) -> str:
    first_line = str(error).strip().partition("\n")[0]
    return first_line.rpartition("failed: ")[2].removeprefix("FATAL:").strip()
