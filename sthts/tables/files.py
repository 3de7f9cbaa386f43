"""A user's file as text, or as rows of cells."""

import codecs
import csv
import io
import warnings
import zipfile
from collections.abc import Iterable, Sequence
from pathlib import Path

from sthts.errors import InputError

MAX_BYTES = 50 * 2**20
MAX_CELLS = 5_000_000
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}

# A spreadsheet's numbers arrive as floats; everything else is text.
Cell = str | float


def read_bytes(path: Path, limit: int = MAX_BYTES) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    if len(data) > limit:
        raise InputError(f"{path} is larger than the limit of {limit // 2**20} MB. Shorten it.")
    return data


def decode(data: bytes, path: Path, encoding: str | None = None) -> str:
    """Text in the encoding given or marked, else UTF-8, else Western Windows with a warning."""
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), encoding)
    if encoding is None and data[:200].count(0) > len(data[:200]) / 8:
        even, odd = data[:200:2].count(0), data[1:200:2].count(0)
        encoding = "utf-16-be" if even > odd else "utf-16-le"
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


def read_rows(path: Path, encoding: str | None = None) -> tuple[list[list[Cell]], str]:
    """The trimmed cells of a CSV or xlsx file, and the delimiter ("" for a workbook)."""
    data = read_bytes(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path} is an old .xls or an encrypted workbook. Save it as xlsx or CSV.")
    if data.startswith(b"PK\x03\x04"):
        return _workbook(data, path), ""
    text = decode(data, path, encoding).rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if text[:4].lower() == "sep=" and text[5:6] == "\n":  # Excel's own hint
        delimiter, text = text[4], text[5:]
    else:
        delimiter = _delimiter(text)
    if text.count(delimiter) + text.count("\n") > 2 * MAX_CELLS:
        raise _too_many_cells(path)
    try:
        return _trimmed(_split(text, delimiter), path), delimiter
    except csv.Error as error:
        raise InputError(f"{path} is not a CSV file ({error}). Check its quotes.") from None


def _split(text: str, delimiter: str) -> Iterable[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)


def _delimiter(text: str) -> str:
    """The separator that splits most of the first lines.

    csv.Sniffer takes a decimal comma for the separator and is thrown by titles.
    """
    lines = [line[:10_000] for line in text[:1_000_000].split("\n") if line.strip()][:50]

    def splits(delimiter: str) -> int:
        return sum(len(row) > 1 for line in lines for row in _split(line.strip(" "), delimiter))

    for delimiter in "\t;|":
        if splits(delimiter) > len(lines) / 2:
            return delimiter
    # A header line has a comma and a word. Without one, commas are decimal or thousands marks.
    if any("," in line and any(c.isalpha() and c not in "eE" for c in line) for line in lines):
        return ","
    if splits(";") or splits("\t"):  # one long column beside short ones
        return max(";\t", key=splits)
    return " " if splits(" ") == len(lines) else "\t"


def _workbook(data: bytes, path: Path) -> list[list[Cell]]:
    import openpyxl

    try:
        unpacked = sum(item.file_size for item in zipfile.ZipFile(io.BytesIO(data)).infolist())
        if unpacked > MAX_BYTES:
            raise InputError(f"{path} unpacks to over {MAX_BYTES // 2**20} MB. Save it as CSV.")
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        sheets = {}
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # some programs write a wrong size
            if sheet.sheet_state == "visible":
                sheets[sheet.title] = _trimmed(sheet.iter_rows(values_only=True), path)
    except InputError:
        raise
    except Exception as error:  # openpyxl raises many kinds on a damaged file
        raise InputError(f"{path} is not a readable xlsx file ({error}). Save it again.") from None
    tables = [name for name, rows in sheets.items() if sum(map(_has_digits, rows)) > 1]
    if len(tables) > 1:
        warnings.warn(f"{path} has several sheets; only '{tables[0]}' was read.", stacklevel=1)
    return sheets[tables[0]] if tables else next(iter(sheets.values()), [])


def _has_digits(row: list[Cell]) -> bool:
    return any(isinstance(cell, float) or cell[:1].isdigit() for cell in row)


def _trimmed(rows: Iterable[Sequence[object]], path: Path) -> list[list[Cell]]:
    kept, cells = [], 0
    for row in rows:
        cells += len(row) or 1
        if cells > MAX_CELLS:
            raise _too_many_cells(path)
        kept.append([_cell(value) for value in row])
    return kept


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else str(value).replace("\ufeff", "").replace("\u200b", "").strip()


def _too_many_cells(path: Path) -> InputError:
    return InputError(f"{path} has more than the limit of {MAX_CELLS:,} cells. Shorten it.")
