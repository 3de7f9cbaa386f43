"""A program that runs the interpreter, and kills it when the process that wanted it has gone.

    python guard.py FOLDER COMMAND...

A killed worker cannot clean up, and a busy interpreter would not notice. But the system closes the
worker's end of our standard input however the worker ends. The command runs in FOLDER, which
is removed at the end.
"""

import ctypes
import os
import shutil
import signal
import subprocess
import sys
import threading
from contextlib import suppress

PR_SET_PDEATHSIG = 1
SIGKILL = 9  # Windows has no name for it


def die_with_parent() -> None:
    """Linux can end this process when its parent is killed, however busy it is."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)


if sys.platform == "win32":

    def start(command: list[str], folder: str) -> subprocess.Popen[bytes]:
        return subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL)

    def kill_with_children(process: subprocess.Popen[bytes]) -> None:
        if process.poll() is None:
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(process.pid)], capture_output=True)

else:

    def start(command: list[str], folder: str) -> subprocess.Popen[bytes]:
        return subprocess.Popen(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            process_group=0,
            preexec_fn=die_with_parent,
        )

    def kill_with_children(process: subprocess.Popen[bytes]) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)


def guard(folder: str, command: list[str]) -> None:
    interpreter = start(command, folder)

    def watch() -> None:
        os.read(sys.stdin.fileno(), 1)
        kill_with_children(interpreter)

    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    threading.Thread(target=watch, daemon=True).start()
    try:
        status = interpreter.wait()
        if status < 0 and -status != SIGKILL:  # which is how we end it ourselves
            print(f"It was ended by signal {signal.Signals(-status).name}.", file=sys.stderr)
    finally:
        kill_with_children(interpreter)
        interpreter.wait()
        shutil.rmtree(folder, ignore_errors=True)


if __name__ == "__main__":
    guard(sys.argv[1], sys.argv[2:])
