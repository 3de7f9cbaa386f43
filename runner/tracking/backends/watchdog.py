"""A limit on the wait for PostgreSQL.

The server's own timeouts do not help, since a frozen server ends no statement. Nor does TCP notice,
since the server's operating system goes on answering.
"""

import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import psycopg

from runner.tracking.backends.database import Row

_TICK = 0.25  # seconds. Ticks are counted, so the time for which we are suspended does not count


class Watchdog:
    """It hangs up on a statement that takes too long, which then raises psycopg's error."""

    def __init__(self, db: psycopg.Connection[Row], timeout: float) -> None:
        self.timeout = timeout
        self.has_hung_up = False
        self._db = db
        self._statement: object = None  # stands for the one under way
        self._stopped = threading.Event()
        threading.Thread(target=self._watch, daemon=True).start()

    @contextmanager
    def statement(self) -> Iterator[None]:
        try:
            self._statement = object()
            yield
        finally:
            self._statement = None

    def stop(self) -> None:
        self._stopped.set()

    def _watch(self) -> None:
        watched = None
        seconds = 0.0
        while not self._stopped.wait(_TICK):
            if watched is None or watched is not self._statement:
                watched = self._statement
                seconds = 0.0
                continue
            seconds += _TICK
            if seconds >= self.timeout:
                self._hang_up()
                return

    def _hang_up(self) -> None:
        self.has_hung_up = True
        with (
            suppress(OSError, psycopg.Error),
            socket.socket(fileno=socket.dup(self._db.fileno())) as connection,
        ):
            connection.shutdown(socket.SHUT_RDWR)
