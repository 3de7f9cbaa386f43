"""A .m function that Python can call."""

import re
import shutil
import tempfile
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from inspect import Signature
from itertools import takewhile
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sthts.errors import InputError
from sthts.interpreter.engines import Engine
from sthts.interpreter.literals import literal
from sthts.interpreter.process import Interpreter, write_files
from sthts.interpreter.running import borrowed
from sthts.record import Array

STOP_SECONDS = 2.0  # that a function may take to end once it is told to
MAX_CALLERS = 10
_FRAME = re.compile(r"(-?\d+) (.*)")

Callback = Callable[[Array], ArrayLike]


class InterpreterError(RuntimeError):
    """A fault in a .m file. The message has its place; Python's traceback adds nothing."""


@dataclass(frozen=True, eq=False)
class MFunction:
    name: str
    __signature__: Signature  # its first line's, against which `_call_` is checked
    engine: Engine
    files: dict[str, bytes]  # its working folder, by relative path
    leaves_state: bool  # of a kind that only a new interpreter is free of
    is_class: bool
    declared_globals: frozenset[str]
    unset_globals: frozenset[str]  # which its file declares, and no function in the folder assigns

    def __call__(
        self,
        *arguments: Any,
        methods: Sequence[tuple[str, list[Any]]] = (),
        global_variables: Mapping[str, Any] | None = None,
    ) -> None:
        """Run it in a new copy of its folder, seeded from NumPy's global generator.

        The callable among the arguments becomes fobj. Whatever that raises ends the function.
        A class is built from the arguments, and then has each of the methods called with its own.
        """
        calls = [(self.name, arguments), *methods]
        objectives = list(_callables_in([calls, global_variables]))
        if not objectives:
            raise InputError(
                f"{self.name}.m can only be an algorithm, with fobj among the names under _call_."
            )
        seeds = np.random.randint(2**32, size=4, dtype=np.uint32)
        steps = _cell(_cell([literal(name), *map(literal, inputs)]) for name, inputs in calls)
        variables = literal(global_variables or {})
        subfolders = _cell(map(literal, self._subfolders()))
        with borrowed(self.engine) as interpreter:
            folder = Path(tempfile.mkdtemp(dir=interpreter.folder))
            request = _cell([literal(str(folder)), subfolders, literal(seeds), variables, steps])
            try:
                write_files(folder, self.files)
                self._run(interpreter, request, objectives[0], folder)
            finally:
                shutil.rmtree(folder, ignore_errors=True)

    def _subfolders(self) -> list[str]:
        """Those with functions that only the path can reach. A demo script would add them to it."""
        folders = set()
        for file in map(PurePosixPath, self.files):
            parts = takewhile(lambda part: not is_reached_from_parent(part), file.parent.parts)
            if file.suffix == ".m" and (folder := "/".join(parts)):
                folders.add(folder)
        return sorted(folders)

    def _run(
        self, interpreter: Interpreter, request: str, objective: Callback, folder: Path
    ) -> None:
        report = None  # until the interpreter is ready for another trial
        try:
            interpreter.begin(request)
            while not isinstance(message := interpreter.receive(), str):
                try:
                    values = objective(message)
                except KeyboardInterrupt:
                    raise
                except Exception as error:
                    report = _stop(interpreter)
                    fault = f"fobj failed with {type(error).__name__}: {error}"
                    raise self._error(fault, report or "", folder) from error
                except BaseException:  # the budget is spent
                    report = _stop(interpreter)
                    raise
                interpreter.answer(values)
            report = message
        except EOFError:
            interpreter.kill()
            raise InterpreterError(
                f"{self.name}.m: {self.engine.title} ended during the trial. It crashed, was "
                f"killed, or met exit or quit. {interpreter.last_words()}".rstrip()
            ) from None
        finally:
            if report is None or self.leaves_state:
                interpreter.kill()
        if report:
            _, fault = _frames_and_message(report)
            raise self._error(fault, report, folder)

    def _error(self, fault: str, report: str, folder: Path) -> InterpreterError:
        """The fault, with the places in the user's files that led to it."""
        frames, _ = _frames_and_message(report)
        places = []
        for file, line in frames:
            if file.is_relative_to(folder) and line > 0:
                name = file.relative_to(folder).as_posix()
                places.append((f"{name}, line {line}", self._source(name, line)))
        for prefix in (f"{folder}/", f"{folder}\\"):
            fault = fault.replace(prefix, "")
        if not places:
            return InterpreterError(f"{self.name}.m: {fault.strip()}")
        (place, source), *callers = places
        lines = [f"{place}: {fault.strip()}", f"    {source}"]
        lines += [f"  called from {caller}" for caller, _ in callers[:MAX_CALLERS]]
        return InterpreterError("\n".join(lines))

    def _source(self, name: str, line: int) -> str:
        lines = self.files.get(name, b"").splitlines()
        return b"".join(lines[line - 1 : line]).decode(errors="replace").strip()


def is_reached_from_parent(folder: str) -> bool:
    """Whether it is a private, package or class folder, which is never on the path itself."""
    return folder == "private" or folder.startswith(("+", "@"))


def _cell(literals: Iterable[str]) -> str:
    return "{" + ", ".join(literals) + "}"


def _callables_in(value: object) -> Iterator[Callback]:
    if callable(value):
        yield value
    elif isinstance(value, Mapping | list | tuple):
        for part in value.values() if isinstance(value, Mapping) else value:
            yield from _callables_in(part)


def _stop(interpreter: Interpreter) -> str | None:
    """Make fobj raise an error. The report, or None if the function catches it and goes on."""
    timer = threading.Timer(STOP_SECONDS, interpreter.kill)
    timer.daemon = True
    timer.start()
    try:
        with suppress(EOFError):
            interpreter.answer_stop()
            message = interpreter.receive()
            if isinstance(message, str):
                return message
        return None
    finally:
        timer.cancel()
        timer.join()


def _frames_and_message(report: str) -> tuple[list[tuple[Path, int]], str]:
    """The file and line of each call, the innermost first, and the interpreter's message."""
    lines = report.split("\n")
    frames = []
    while lines and (frame := _FRAME.fullmatch(lines.pop(0))):
        frames.append((Path(frame[2]), int(frame[1])))
    return frames, "\n".join(lines)
