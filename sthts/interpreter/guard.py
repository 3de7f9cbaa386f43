"""A program that runs the interpreter, and kills it when the process that wanted it has gone.

    python guard.py FOLDER COMMAND...

A killed worker cannot clean up, and a busy interpreter would not notice. But the system closes the
worker's end of our standard input however the worker ends. The command runs in FOLDER, which
is removed at the end.

Workers and the UI's server are ended by the same means. They are defined here, since this program
starts without the packages on its path.
"""

import ctypes
import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

PR_SET_PDEATHSIG = 1
SIGKILL = 9  # Windows has no name for it
REMOVAL_SECONDS = 2.0


def die_with_parent() -> None:
    """Linux can end this process when its parent is killed, however busy it is."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)


if sys.platform == "win32":
    from ctypes.wintypes import HANDLE

    _KERNEL = ctypes.WinDLL("kernel32")
    _KERNEL.CreateJobObjectW.restype = HANDLE
    _KERNEL.OpenProcess.restype = HANDLE
    _EXTENDED_LIMITS = 9  # the kind of information that holds the flag below
    _KILL_ON_JOB_CLOSE = 0x2000
    _SET_QUOTA_AND_TERMINATE = 0x0101  # the rights that it takes to put a process in a job

    class _Limits(ctypes.Structure):
        """JOBOBJECT_EXTENDED_LIMIT_INFORMATION, as 64-bit Windows lays it out."""

        _fields_ = (
            ("times", ctypes.c_int64 * 2),
            ("flags", ctypes.c_uint32),
            ("others", ctypes.c_byte * 124),
        )

    class Family:
        """A process and all that it starts from now on, in a job that ends when we do."""

        def __init__(self, pid: int) -> None:
            self._jobs = [HANDLE(_KERNEL.CreateJobObjectW(None, None))]
            limits = _Limits(flags=_KILL_ON_JOB_CLOSE)
            _KERNEL.SetInformationJobObject(
                self._jobs[0], _EXTENDED_LIMITS, ctypes.byref(limits), ctypes.sizeof(limits)
            )
            process = HANDLE(_KERNEL.OpenProcess(_SET_QUOTA_AND_TERMINATE, False, pid))
            _KERNEL.AssignProcessToJobObject(self._jobs[0], process)
            _KERNEL.CloseHandle(process)

        def kill(self) -> None:
            """Any thread may call this. Windows may have refused the job, so kill the head too."""
            with suppress(IndexError):
                job = self._jobs.pop()
                _KERNEL.TerminateJobObject(job, 1)
                _KERNEL.CloseHandle(job)

    def leave_ctrl_c_to_parent() -> None:
        """A console sends it to all its processes. Those that this one starts inherit this."""
        _KERNEL.SetConsoleCtrlHandler(None, True)

    def _start(command: list[str], folder: str) -> subprocess.Popen[bytes]:
        return subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL)

else:

    class Family:
        """A process that leads a group, and all that it starts."""

        def __init__(self, pid: int) -> None:
            self._group = pid

        def kill(self) -> None:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._group, signal.SIGKILL)

    def leave_ctrl_c_to_parent() -> None:
        """A terminal sends it to one group of processes, so this one founds its own."""
        os.setpgid(0, 0)

    def _start(command: list[str], folder: str) -> subprocess.Popen[bytes]:
        return subprocess.Popen(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            process_group=0,
            preexec_fn=die_with_parent,
        )


def remove_folder(folder: Path) -> None:
    """Windows keeps the files of a killed process open for a moment."""
    deadline = time.monotonic() + REMOVAL_SECONDS
    shutil.rmtree(folder, ignore_errors=True)
    while folder.exists() and time.monotonic() < deadline:
        time.sleep(0.02)
        shutil.rmtree(folder, ignore_errors=True)


def guard(folder: str, command: list[str]) -> None:
    # On Windows, Ctrl-C must end us at once, since the process that we serve cannot stop reading.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    interpreter = _start(command, folder)
    family = Family(interpreter.pid)

    def kill() -> None:
        family.kill()
        interpreter.kill()

    def watch() -> None:
        os.read(sys.stdin.fileno(), 1)
        kill()

    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    threading.Thread(target=watch, daemon=True).start()
    try:
        status = interpreter.wait()
        if status < 0 and -status != SIGKILL:  # which is how we end it ourselves
            print(f"It was ended by signal {signal.Signals(-status).name}.", file=sys.stderr)
    finally:
        kill()
        interpreter.wait()
        remove_folder(Path(folder))


if __name__ == "__main__":
    guard(sys.argv[1], sys.argv[2:])
