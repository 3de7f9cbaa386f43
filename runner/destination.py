"""Where a command's files go. This is the only code that writes or removes them.

A destination is opened before the work, with the names that it will write, and refuses if one is a
file that the command has read. Each file is written under a passing name and then renamed, so it is
whole or as it was before. Only a file that an earlier result lists as its own is ever removed.
"""

import hashlib
import itertools
import json
import math
import os
import shutil
import uuid
import warnings
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from sthts.errors import InputError
from sthts.tables.files import CLOSE_IT, may_be_held_open, was_read

Files = Mapping[str, bytes]  # each file's content, under its name in the folder

_OWN_FILES = "files"  # the key under which a result lists the others, with a digest of each


class OutputFolder:
    def __init__(self, out: object, names: Iterable[str]) -> None:
        """The folder is made now, so that a bad path shows before the work."""
        self.path = Path(str(out)).expanduser()
        try:
            self.path.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(
                f"Cannot make the folder {self.path}: {error.strerror}. Set another out=."
            ) from None
        self._names = list(names)
        for name in self._names:
            with _explained(self.path / name):
                (self.path / name).parent.mkdir(parents=True, exist_ok=True)
            _check_replaceable(self.path / name)

    def write(self, files: Files) -> list[Path]:
        """None is replaced until all are written."""
        paths = [self.path / name for name in files]
        passing = [path.with_name(f".{uuid.uuid4().hex}.part") for path in paths]
        try:
            for path, part, content in zip(paths, passing, files.values()):
                _check_replaceable(path)
                with _explained(path):
                    part.write_bytes(content)
                    if path.exists():
                        shutil.copymode(path, part)
            for path, part in zip(paths, passing):
                with _explained(path):
                    part.replace(path)
        finally:
            for part in filter(os.path.exists, passing):
                part.unlink()
        return paths

    def write_result(self, name: str, record: dict[str, Any], others: Files) -> list[Path]:
        """A record as JSON, and other files that it lists, in place of an earlier result."""
        earlier = _files_of_result(self.path / name)
        for wanted in (name, *others):
            if wanted not in earlier:
                _set_aside(self.path / wanted)
        listed = {other: _digest(content) for other, content in others.items()}
        *written, result = self.write({**others, name: as_json(record | {_OWN_FILES: listed})})

        for left in sorted({*earlier, *self._names} - {name, *others}):
            path = self.path / left
            with _explained(path):
                if left in earlier and not was_read(path):
                    path.unlink()  # it would pass for a part of this result
                elif path.exists():
                    warnings.warn(f"{path} is no part of this result. It is kept.", stacklevel=1)
        return [result, *written]


class CsvFile:
    def __init__(self, out: object, command: str, endings: Collection[str] = (".csv",)) -> None:
        self.path = Path(str(out)).expanduser()
        with _explained(self.path):
            self._is_device = self.path.parent == Path("/dev") or self.path.is_fifo()
            self._file = self.path if self._is_device else self.path.resolve()
        if str(out).endswith(("/", os.sep)):
            raise InputError(f"{command} writes one file. Name it, as in out={out}result.csv.")
        if self._file.suffix.lower() not in endings:
            raise InputError(
                f"{command} writes CSV, which '{self._file.name}' is not. Let out end in .csv."
            )
        if not self._is_device:
            _check_replaceable(self.path)

    def write(self, text: str, encoding: str = "utf-8") -> None:
        if self._is_device:  # such as /dev/stdout, which must not be replaced
            with _explained(self.path):
                self.path.write_text(text, encoding, newline="")
        else:
            OutputFolder(self._file.parent, []).write({self._file.name: text.encode(encoding)})


def _check_replaceable(path: Path) -> None:
    with _explained(path):
        if was_read(path):
            raise InputError(
                f"This command reads {path}, and its output would overwrite that. Set another "
                "out=, or rename the file."
            )
        if path.exists():
            path.open("ab").close()  # renaming would replace even a file that is read-only


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        fix = "Set another out=."
        if may_be_held_open(path, error):
            fix = f"{CLOSE_IT}, or set another out=."
        raise InputError(f"Cannot write {path}: {error.strerror}. {fix}") from None


def _set_aside(path: Path) -> None:
    """Move any file of the user's out of the way."""
    with _explained(path):
        if not path.is_file():
            return
        names = (path.with_stem(f"{path.stem}_kept{number}") for number in itertools.count(1))
        kept = path.rename(next(name for name in names if not name.exists()))
    warnings.warn(f"{path} was no earlier result's file. It is kept as {kept.name}.", stacklevel=1)


def _files_of_result(result: Path) -> set[str]:
    """The result, and those of its listed files that are unchanged. Empty if it is not ours."""
    try:
        record = json.loads(result.read_bytes())
        beside = list(result.parent.iterdir())
        if _OWN_FILES in record:
            listed = dict(record[_OWN_FILES])
            files = [file for file in beside if file.name in listed]
            own = [file for file in files if listed[file.name] == _digest(file.read_bytes())]
        else:
            names = _written_before(record)
            own = [file for file in beside if file.name in names]
    except (OSError, ValueError, KeyError, TypeError):
        return set()
    return {file.name for file in (result, *own)}


def _written_before(record: dict[str, Any]) -> list[str]:
    """The files of a solution.json of the first two releases, which has no digests."""
    if "least_cost_proven" in record:
        schedules = [point["schedule"] for point in record["points"]]
        return [*schedules, "front.csv"] if schedules else []
    has_schedule = record["status"] in ("optimal", "feasible") and "lower_bound" in record
    return ["schedule.csv"] if has_schedule else []


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def as_json(data: object) -> bytes:
    text = json.dumps(_with_null_for_nan(data), indent=2, allow_nan=False)
    return f"{text}\n".encode()


def _with_null_for_nan(data: object) -> object:
    """JSON has no NaN and no infinity."""
    if isinstance(data, dict):
        return {key: _with_null_for_nan(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [_with_null_for_nan(value) for value in data]
    if isinstance(data, float) and not math.isfinite(data):
        return None
    return data
