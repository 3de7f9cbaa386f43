"""The interpreters of this process: one for each engine, which serves trial after trial."""

import atexit
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from sthts.interpreter.engines import Engine
from sthts.interpreter.process import Interpreter

versions: dict[str, str] = {}  # of those that have run here, by title

_lock = threading.Lock()
_idle: dict[Engine, Interpreter] = {}


@contextmanager
def borrowed(engine: Engine) -> Iterator[Interpreter]:
    """A running interpreter. One that has ended is replaced."""
    with _lock:
        interpreter = _idle.pop(engine, None)
    if interpreter and not interpreter.is_running:
        interpreter.close()
        interpreter = None
    if interpreter is None:
        interpreter = Interpreter(engine)
        versions[engine.title] = interpreter.version
    try:
        yield interpreter
    finally:
        with _lock:
            kept = _idle.setdefault(engine, interpreter)
        if kept is not interpreter:
            interpreter.close()


@atexit.register
def stop_idle() -> None:
    with _lock:
        while _idle:
            _, interpreter = _idle.popitem()
            interpreter.close()
