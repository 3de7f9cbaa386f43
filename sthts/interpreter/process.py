"""One running interpreter, and the messages that pass between it and Python.

A message starts with two doubles. From the interpreter:

    rows, count     a call of fobj; `count` doubles follow, column by column
    -1, count       `count` bytes of text follow: its version, or the report that ends a trial

To the interpreter, in answer to a call of fobj:

    0, value        the value of one point
    rows, columns   a matrix of values follows, column by column
    -1, 0           stop the function

A trial starts with one double, and that many bytes of an expression for sthts_serve.m.
"""

import os
import struct
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping
from contextlib import closing, suppress
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from sthts.errors import InputError
from sthts.interpreter.engines import Engine
from sthts.interpreter.guard import remove_folder
from sthts.interpreter.pipes import Pipe
from sthts.interpreter.stand_ins import link_files
from sthts.record import Array

START_SECONDS = 300  # MATLAB may wait long for a licence
_LAST_WORDS_BYTES = 600
_GUARD = Path(__file__).with_name("guard.py")
_HEADER = struct.Struct("dd")
# Workers fill the cores, and threaded sums would round differently.
_ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}


class Interpreter:
    """Once its process has ended, reading and writing raise EOFError."""

    def __init__(self, engine: Engine) -> None:
        command = engine.command("sthts_serve")
        self.engine = engine
        self.folder = Path(tempfile.mkdtemp(prefix="sthts-")).resolve()  # the guard removes it
        write_files(self.folder, link_files())
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        with closing(Pipe(self.folder, "in")) as inward, closing(Pipe(self.folder, "out")) as out:
            pipes = {"STHTS_TO_INTERPRETER": inward.path, "STHTS_FROM_INTERPRETER": out.path}
            self._guard = subprocess.Popen(
                [sys.executable, "-I", "-S", str(_GUARD), str(self.folder), *command],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=self._errors,
                bufsize=0,
                env=os.environ | _ONE_THREAD | pipes,
                start_new_session=True,  # Ctrl-C is for Python, which then stops the interpreter
            )
            try:
                self._wait_for(self.folder / "ready")
                self._writer = inward.take_end("wb")
                self._reader = out.take_end("rb")
            except BaseException:
                self.kill()
                raise
        self.version = str(self.receive()).partition(" ")[0]

    def _wait_for(self, file: Path) -> None:
        deadline = time.monotonic() + START_SECONDS
        while not file.exists():
            if not self.is_running or time.monotonic() > deadline:
                raise InputError(
                    f"{self.engine.title} did not start. Check that {self.engine.program()} runs "
                    f"in a terminal. {self.last_words()}".rstrip()
                )
            time.sleep(0.005)

    @property
    def is_running(self) -> bool:
        return self._guard.poll() is None

    def last_words(self) -> str:
        """The end of what it wrote to standard error."""
        size = self._errors.seek(0, os.SEEK_END)
        self._errors.seek(max(size - _LAST_WORDS_BYTES, 0))
        return self._errors.read().decode(errors="replace").strip()

    def kill(self) -> None:
        """Another thread may call this too."""
        if self._guard.stdin:
            with suppress(OSError, ValueError):
                self._guard.stdin.write(b"x")
        self._guard.wait()
        remove_folder(self.folder)  # if Ctrl-C ended the guard itself

    def close(self) -> None:
        self.kill()
        for file in (self._guard.stdin, self._writer, self._reader, self._errors):
            if file:
                with suppress(OSError):
                    file.close()

    def begin(self, expression: str) -> None:
        self._write(struct.pack("d", len(expression)) + expression.encode("ascii"))

    def receive(self) -> Array | str:
        """Points or text. A row or a column is one point, and has one dimension."""
        rows, count = _HEADER.unpack(self._read(_HEADER.size))
        if rows < 0:
            return self._read(int(count)).decode(errors="replace")
        numbers = np.frombuffer(bytearray(self._read(8 * int(count))))
        if rows <= 1 or rows == count:
            return numbers
        return numbers.reshape((int(rows), -1), order="F")

    def answer(self, values: ArrayLike) -> None:
        """A list of values arrives as a column."""
        if isinstance(values, float):
            self._write(_HEADER.pack(0, values))
            return
        matrix = np.asarray(values, dtype=np.float64)
        if matrix.ndim == 1:
            matrix = matrix[:, None]
        self._write(_HEADER.pack(*matrix.shape) + matrix.tobytes(order="F"))

    def answer_stop(self) -> None:
        self._write(_HEADER.pack(-1, 0))

    def _read(self, size: int) -> bytes:
        data = self._reader.read(size)
        if len(data) < size:
            raise EOFError
        return data

    def _write(self, data: bytes) -> None:
        try:
            self._writer.write(data)
            self._writer.flush()
        except OSError:
            raise EOFError from None


def write_files(folder: Path, files: Mapping[str, bytes]) -> None:
    for name, data in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)
