"""A table with a header, found in the rows of a file."""

import math
import re
import unicodedata
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from pathlib import Path

from sthts.errors import InputError
from sthts.tables.files import Cell, read_rows
from sthts.tables.numbers import Mark, is_blank, is_failure, is_number, parse

_SUMMARY = re.compile(
    r"(total|sum|mean|average|avg|median|min|minimum|max|maximum|best|worst|sd|std|stdev)\b"
)
_UNIT = re.compile(r"|-|[$€£](/h)?|USD|MW|h|[(\[].*[)\]]|acre-?ft(/h)?|[\d^⁴e ×x]*m[3³](/[hs])?")


def column_key(name: str) -> str:
    """A column's name without case, units in brackets, or the choice of separator."""
    bare = re.sub(r"\s*[(\[][^()\[\]]*[)\]]$", "", name) or name
    return re.sub(r"[\s_-]+", "_", bare.strip().casefold())


@dataclass(frozen=True)
class Table:
    path: Path
    header: list[str]
    rows: dict[int, list[Cell]]  # by the row number that a spreadsheet shows
    delimiter: str
    decimal: Mark | None

    def find(self, names: Collection[str]) -> int | None:
        """The one column that goes by any of `names`."""
        found = [i for i, name in enumerate(self.header) if column_key(name) in names]
        if len(found) > 1:
            both = " and ".join(f"{i + 1} ('{self.header[i]}')" for i in found[:2])
            raise InputError(f"{self.path}: columns {both} mean the same. Remove or rename one.")
        return found[0] if found else None

    def text(self, row: int, column: int) -> str:
        cell = self.rows[row][column]
        return unicodedata.normalize("NFC", cell) if isinstance(cell, str) else f"{cell:.15g}"

    def error(self, row: int, column: int, fault: str) -> InputError:
        name = f"'{self.header[column]}'" if self.header[column] else column + 1
        return InputError(f"{self.path}, row {row}, column {name}: {fault}")

    def numbers(self, columns: Iterable[int]) -> dict[int, dict[int, Decimal]]:
        """Numbers by column and row. A blank is left out; a word such as "failed" gives NaN."""
        columns = list(columns)
        mark = self.decimal or self._mark(columns)
        found: dict[int, dict[int, Decimal]] = {column: {} for column in columns}
        for row, cells in self.rows.items():
            for column in columns:
                cell = cells[column]
                if is_blank(cell):
                    continue
                number = Decimal("nan") if is_failure(cell) else parse(cell, mark)
                if number is None or math.isinf(number):
                    fault = f"'{cell!s:.40}' is not a number with a decimal {mark}. Correct it."
                    raise self.error(row, column, fault)
                found[column][row] = number
        return found

    def series(self, columns: Iterable[int]) -> dict[int, list[Decimal]]:
        """Columns that need a number in every row."""
        found = self.numbers(columns)
        for column, numbers in found.items():
            for row in self.rows:
                if row not in numbers or numbers[row].is_nan():
                    raise self.error(row, column, "a number is missing. Fill it in.")
        return {column: list(numbers.values()) for column, numbers in found.items()}

    def _mark(self, columns: list[int]) -> Mark:
        """The decimal mark, from the first number that can be read only one way."""
        doubt = None
        for row, cells in self.rows.items():
            for column in columns:
                point, comma = parse(cells[column], "point"), parse(cells[column], "comma")
                if (point is None) != (comma is None):
                    return "point" if comma is None else "comma"
                if point != comma:
                    doubt = doubt or (row, column)
        if doubt is None:
            return "point"
        marks = {c for cells in self.rows.values() for i in columns for c in str(cells[i])}
        if "," not in marks and self.delimiter != ";":
            return "point"
        if "." not in marks and self.delimiter == ";":
            return "comma"
        fault = f"'{self.text(*doubt)}' may have a decimal mark or a thousands separator."
        raise self.error(*doubt, f"{fault} Set decimal to point or comma.")


def read_table(
    path: Path, known: Collection[str], decimal: Mark | None = None, encoding: str | None = None
) -> Table:
    """Read a CSV or xlsx file. `known` column names help to tell the header from a title."""
    grid, delimiter = read_rows(path, encoding)
    rows = {
        number: cells
        for number, cells in enumerate(grid, start=1)
        if any(cell != "" for cell in cells) and not _is_comment(cells)
    }
    for above, number in pairwise(list(rows)[:100]):
        if _holds_units(rows[number], rows[above]):
            del rows[number]
            break
    start = _header_row(rows, known, path)
    names = rows[start]
    body = {n: cells for n, cells in rows.items() if n > start and cells != names}
    for number, cells in body.items():
        if any(cell != "" for cell in cells[len(names) :]):
            raise InputError(
                f"{path}, row {number}, column {len(names) + 1}: more cells than the header in row "
                f"{start} has. Quote values that hold a '{delimiter or ','}', or name the column."
            )
    if len(names) * len(body) > 20 * sum(map(len, body.values())) + 10**6:
        raise InputError(f"{path}: the header in row {start} is far wider than the rows under it.")
    padded = {n: (cells + [""] * len(names))[: len(names)] for n, cells in body.items()}
    while padded and _is_footer(padded[last := next(reversed(padded))], padded):
        del padded[last]
    if not padded:
        raise InputError(f"{path} has no rows under its header. Add the data.")
    header = [name if isinstance(name, str) else f"{name:g}" for name in names]
    header = [unicodedata.normalize("NFC", name) for name in header]
    return Table(path, header, padded, delimiter, decimal)


def _is_comment(cells: list[Cell]) -> bool:
    return str(cells[0]).startswith("# ") and not any(map(is_number, cells[1:]))


def _holds_units(cells: list[Cell], above: list[Cell]) -> bool:
    """Whether this is a row such as "-, MW, $" under a row of names."""
    under_names = len(cells) <= len(above) and not any(map(is_number, above))
    units = all(_UNIT.fullmatch(str(cell)) for cell in cells)
    return under_names and units and all(name or not cell for cell, name in zip(cells, above))


def _header_row(rows: dict[int, list[Cell]], known: Collection[str], path: Path) -> int:
    """The row above the first numbers that has most known names, or else the widest and last."""
    candidates: list[tuple[int, int, int]] = []
    for number, cells in rows.items():
        filled = [cell for cell in cells if cell != ""]
        hits = sum(column_key(str(cell)) in known for cell in filled)
        numeric = any(is_number(cell) or is_failure(cell) for cell in filled)
        if hits or not numeric:
            candidates.append((hits, len(filled), number))
        elif candidates and (max(candidates)[1] >= len(filled) or not isinstance(filled[0], str)):
            break
        if len(candidates) > 100:
            break
    if not candidates:
        raise InputError(f"{path} has no header. Put a row of column names above the numbers.")
    return max(candidates)[2]


def _is_footer(cells: list[Cell], rows: dict[int, list[Cell]]) -> bool:
    """Whether this is a row such as "Total" or "Mean", where a number or other names belong."""
    first, model = next(i for i, cell in enumerate(cells) if cell != ""), next(iter(rows.values()))
    nameless = any(cell == "" != name and not is_number(name) for cell, name in zip(cells, model))
    word = str(cells[first]).casefold()
    if is_number(model[first]):
        return _SUMMARY.match(word) is not None
    return nameless and _SUMMARY.fullmatch(word) is not None
