"""A user's file as bytes, text or cells, within the limits on its size."""

import codecs
import math
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from sthts.errors import InputError

MEGABYTE = 2**20
MAX_BYTES = 50 * MEGABYTE
MAX_CELLS = 5_000_000
# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_INVISIBLE = ("\ufeff", "\u200b", "\x00")  # a byte order mark, a zero-width space, padding
CLOSE_IT = "If it is open in Excel or another program, close it"
UNCALCULATED = "#UNCALCULATED"  # stands for a formula whose value the workbook does not hold

# A binary file's numbers arrive as floats; everything else is text.
Cell = str | float

_read: ContextVar[set[Path]] = ContextVar("read")


@contextmanager
def noting_reads() -> Iterator[None]:
    """Within this, `was_read` knows every file that `read_bytes` has read."""
    token = _read.set(set())
    try:
        yield
    finally:
        _read.reset(token)


def note_read(path: Path) -> None:
    _read.get(set()).add(path.absolute())


def was_read(path: Path) -> bool:
    """Under this name or any other."""
    files = [file for file in _read.get(set()) if file.exists()]
    return path.exists() and any(path.samefile(file) for file in files)


def read_bytes(path: Path, limit: int = MAX_BYTES) -> bytes:
    note_read(path)
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        fix = f"{CLOSE_IT}." if may_be_held_open(path, error) else "Check the path."
        raise InputError(f"Cannot read {path}: {error.strerror}. {fix}") from None
    if len(data) > limit:
        raise InputError(f"{path} is larger than the limit of {limit // MEGABYTE} MB. Shorten it.")
    return data


def may_be_held_open(path: Path, error: OSError) -> bool:
    """Windows reports a file that another program holds as it does one that is forbidden."""
    with suppress(OSError):
        return isinstance(error, PermissionError) and path.is_file()
    return False


def too_large_unpacked(path: Path) -> InputError:
    limit = MAX_BYTES // MEGABYTE
    return InputError(f"{path} unpacks to over {limit} MB. Save only the table that you need.")


def decode(data: bytes, path: Path, encoding: str | None = None) -> str:
    """Text in the encoding marked or given, else UTF-8, else Western Windows with a warning."""
    encoding = marked_encoding(data) or encoding or unmarked_utf16(data)
    try:
        return data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"Unknown encoding '{encoding}'. Use a name such as cp1251.") from None
    except UnicodeError:
        if encoding:
            raise InputError(f"{path} is not {encoding} text. Save it as UTF-8.") from None
    warnings.warn(
        f"{path} is not UTF-8 and was read as Windows-1252. If names look wrong, "
        "save it as UTF-8 or set its encoding.",
        stacklevel=1,
    )
    return data.decode("cp1252", errors="replace")


def marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    return None


def unmarked_utf16(data: bytes) -> str | None:
    """UTF-16 shows itself by the zero byte beside each Latin letter and digit."""
    start = data[:200]
    if start.count(0) <= len(start) / 8:
        return None
    zeros_first = start[0::2].count(0)
    zeros_second = start[1::2].count(0)
    return "utf-16-be" if zeros_first > zeros_second else "utf-16-le"


def trimmed_rows(rows: Iterable[Sequence[object]], path: Path) -> list[list[Cell]]:
    trimmed = []
    cell_count = 0
    for row in rows:
        cell_count += max(len(row), 1)
        if cell_count > MAX_CELLS:
            raise too_many_cells(path)
        trimmed.append([_cell(value) for value in row])
    return trimmed


def _cell(value: object) -> Cell:
    if isinstance(value, str) and value.isprintable():  # as nearly all are
        return value.strip()
    if value is None:
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        # NaN and the infinities become the words that a text file has for them.
        return float(value) if math.isfinite(value) else str(value)
    text = str(value)
    for character in _INVISIBLE:
        text = text.replace(character, "")
    return text.strip()


def too_many_cells(path: Path) -> InputError:
    return InputError(f"{path} has more than the limit of {MAX_CELLS:,} cells. Shorten it.")
