"""A process that runs tasks, and that can crash or be killed without harm to the one that waits."""

import faulthandler
import math
import multiprocessing
import os
import pickle
import re
import signal
import subprocess
import sys
import tempfile
import threading
import time
import traceback
import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from runner.sweep.execution.steps import Begun, Steps, Task, WorkerLost
from sthts.errors import InputError, StoppedError
from sthts.interpreter.guard import Family, die_with_parent, leave_ctrl_c_to_parent, remove_folder

LOOK_SECONDS = 0.2
EXIT_SECONDS = 5.0  # that a process may take to end once it has closed its connection
_STACK = "stack.txt"
_FRAME = re.compile(r'File "(.*)", line (\d+)')

Connection = Any  # its class differs between Windows and the rest


@dataclass(frozen=True)
class _Ended:
    error: BaseException | None = None


class WorkerProcess:
    def __init__(self) -> None:
        # A killed process cannot remove its own temporary files.
        self._scratch = Path(tempfile.mkdtemp(prefix="sthts-"))
        self._lock = threading.Lock()  # one thread waits for the process, and any may kill it
        context = multiprocessing.get_context("spawn")  # as on Windows, everywhere
        self._connection, theirs = context.Pipe()
        self._process = context.Process(target=_serve, args=(theirs, self._scratch), daemon=True)
        _allow_children()
        self._process.start()
        theirs.close()
        assert self._process.pid is not None
        self._family = Family(self._process.pid)
        self._cleaner = _start_cleaner(self._process.pid, self._scratch)

    @property
    def is_running(self) -> bool:
        with self._lock:
            return self._process.is_alive()

    def steps(self, task: Task) -> Steps:
        """The task's steps as they come. Raises WorkerLost if the process ends before the task."""
        request = pickle.dumps(task.steps)
        with suppress(OSError):  # waiting for the answer tells how it ended
            self._connection.send_bytes(request)
        deadline = math.inf
        while True:
            if not self._answers_before(deadline):
                self.kill()
                raise WorkerLost(f"took longer than {task.timeout:g} s", timed_out=True)
            step = self._receive()
            if isinstance(step, _Ended):
                if step.error:
                    raise step.error
                return
            deadline = math.inf
            if isinstance(step, Begun) and task.timeout:
                deadline = time.monotonic() + task.timeout
            yield step

    def _answers_before(self, deadline: float) -> bool:
        """A process that it started may hold the connection open, so we look at it too."""
        with suppress(OSError):
            while not self._connection.poll(max(min(deadline - time.monotonic(), LOOK_SECONDS), 0)):
                if not self.is_running:
                    raise WorkerLost(self._how_it_ended())
                if time.monotonic() >= deadline:
                    return False
        return True

    def _receive(self) -> object:
        try:
            return self._connection.recv()
        except (EOFError, OSError):
            raise WorkerLost(self._how_it_ended()) from None

    def _how_it_ended(self) -> str:
        patience = time.monotonic() + EXIT_SECONDS
        while self.is_running and time.monotonic() < patience:
            time.sleep(0.005)
        self.kill()
        how = _describe_exit(self._process.exitcode or 0)
        with suppress(OSError):
            if innermost := _FRAME.search((self._scratch / _STACK).read_text(errors="replace")):
                how += f" at {innermost[1]}, line {innermost[2]}"
        return how

    def kill(self) -> None:
        """It holds nothing, and may be deep in compiled code. What it started ends with it."""
        with self._lock:
            self._family.kill()
            self._process.kill()
            self._process.join()

    def close(self) -> None:
        self.kill()
        self._connection.close()
        if self._cleaner:
            self._cleaner.kill()
            self._cleaner.communicate()
        remove_folder(self._scratch)


def _start_cleaner(group: int, scratch: Path) -> subprocess.Popen[bytes] | None:
    """If we are killed, its input closes. It then ends the family, as Windows does itself."""
    if sys.platform == "win32":
        return None
    script = 'read -r line; kill -s KILL -- "-$1"; rm -rf "$2"'
    return subprocess.Popen(
        ["/bin/sh", "-c", script, "sthts-cleaner", str(group), str(scratch)],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )


def _describe_exit(status: int) -> str:
    if status >= 0:
        # Windows has no signals, and tells a crash by a status such as 0xc0000005.
        return f"ended with exit status {status if status < 256 else hex(status)}"
    names = {number.value: number.name for number in signal.Signals}
    return f"was ended by signal {names.get(-status, -status)} ({signal.strsignal(-status)})"


def _allow_children() -> None:
    """multiprocessing forbids them to a daemon, which a Dask worker is, and ours too."""
    multiprocessing.current_process().daemon = False


def _serve(connection: Connection, scratch: Path) -> None:
    """The worker's side."""
    _detach(scratch)
    notes: list[Warning] = []
    warnings.showwarning = lambda message, *_, **__: notes.append(UserWarning(str(message)))
    with suppress(EOFError, OSError):
        while request := connection.recv_bytes():
            ending = _run(request, connection.send)
            while notes:
                connection.send(notes.pop(0))
            sys.stdout.flush()  # the process will be killed, and not asked to leave
            connection.send(ending)


def _run(request: bytes, send: Callable[[object], None]) -> _Ended:
    try:
        for step in pickle.loads(request)():
            send(step)
    except (InputError, StoppedError, KeyboardInterrupt) as error:
        return _Ended(error)
    except BaseException:  # which the other process may be unable to unpickle
        return _Ended(RuntimeError(traceback.format_exc()))
    return _Ended()


def _refuse_debugger(*_: object, **__: object) -> None:
    raise RuntimeError("A worker process has no terminal for breakpoint(). Add executor=serial.")


def _detach(scratch: Path) -> None:
    """Leave Ctrl-C to the parent, and end when it does, however it ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    leave_ctrl_c_to_parent()
    die_with_parent()
    _allow_children()
    multiprocessing.set_start_method(None, force=True)  # an algorithm may choose one, but only once
    sys.breakpointhook = _refuse_debugger
    tempfile.tempdir = str(scratch)
    faulthandler.enable((scratch / _STACK).open("w"), all_threads=False)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
