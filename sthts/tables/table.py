"""A table with a header, found in the rows of a file."""

import math
import unicodedata
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from sthts.errors import InputError
from sthts.tables.files import Cell
from sthts.tables.formats import RawCells, read_cells
from sthts.tables.header import (
    Rows,
    column_key,
    drop_footers,
    drop_row_of_units,
    filled,
    find_header,
)
from sthts.tables.numbers import (
    decimal_mark,
    doubt_about,
    has_two_readings,
    is_blank,
    is_failure,
    is_number,
    parse,
    why_no_number,
)
from sthts.tables.options import NO_OPTIONS, Mark, OptionNeededError, TableOptions


@dataclass(frozen=True)
class DataTable:
    path: Path
    header: list[str]
    rows: Rows
    delimiter: str
    decimal: Mark | None

    def find(self, names: Collection[str]) -> int | None:
        """The one column that goes by any of `names`."""
        found = [column for column, name in enumerate(self.header) if column_key(name) in names]
        if len(found) > 1:
            both = " and ".join(f"{column + 1} ('{self.header[column]}')" for column in found[:2])
            raise InputError(f"{self.path}: columns {both} mean the same. Remove or rename one.")
        return found[0] if found else None

    def text(self, row: int, column: int) -> str:
        cell = self.rows[row][column]
        if isinstance(cell, str):
            return unicodedata.normalize("NFC", cell)
        return f"{cell:.15g}"

    def error(self, row: int, column: int, fault: str) -> InputError:
        name = self.header[column]
        which = f"'{name}'" if name else str(column + 1)
        return InputError(f"{self.path}, row {row}, column {which}: {fault}")

    def numbers(self, columns: Iterable[int]) -> dict[int, dict[int, Decimal]]:
        """Numbers by column and row. A blank is left out; a word such as "failed" gives NaN."""
        columns = list(columns)
        mark = self.decimal or self._decimal_mark(columns)
        found: dict[int, dict[int, Decimal]] = {column: {} for column in columns}
        for row, cells in self.rows.items():
            for column in columns:
                if not is_blank(cells[column]):
                    found[column][row] = self._number(row, column, mark)
        return found

    def series(self, columns: Iterable[int]) -> dict[int, list[Decimal]]:
        """Columns that need a number in every row."""
        found = self.numbers(columns)
        for column, numbers in found.items():
            for row in self.rows:
                if row not in numbers or numbers[row].is_nan():
                    raise self.error(row, column, "a number is missing. Fill it in.")
        return {column: list(numbers.values()) for column, numbers in found.items()}

    def _number(self, row: int, column: int, mark: Mark) -> Decimal:
        cell = self.rows[row][column]
        if is_failure(cell):
            return Decimal("nan")
        number = parse(cell, mark)
        if number is None or math.isinf(number):
            raise self.error(row, column, why_no_number(cell, mark))
        return number

    def _decimal_mark(self, columns: list[int]) -> Mark:
        cells = [row[column] for row in self.rows.values() for column in columns]
        if mark := decimal_mark(cells, self.delimiter):
            return mark
        places = ((row, column) for row in self.rows for column in columns)
        row, column = next(at for at, cell in zip(places, cells) if has_two_readings(cell))
        message = str(self.error(row, column, doubt_about(self.text(row, column))))
        raise OptionNeededError(message, "decimal", ["point", "comma"])


def read_table(path: Path, known: Collection[str], options: TableOptions = NO_OPTIONS) -> DataTable:
    """The table under a file's header. `known` column names help to tell that from a title."""
    grid = read_cells(path, options)
    rows = _filled_rows(grid)
    drop_row_of_units(rows)
    header_row = find_header(rows, known, path)
    names = rows[header_row]
    # Files that were joined repeat their header.
    body = {
        number: cells for number, cells in rows.items() if number > header_row and cells != names
    }
    _check_widths(body, len(names), header_row, grid.delimiter, path)
    body = {number: _with_width(cells, len(names)) for number, cells in body.items()}
    drop_footers(body)
    if not body:
        raise InputError(f"{path} has no rows under its header. Add the data.")
    header = [_column_name(name) for name in names]
    _check_encoding(grid, header, body)
    return DataTable(path, header, body, grid.delimiter, options.decimal)


def read_without_header(path: Path, options: TableOptions = NO_OPTIONS) -> DataTable:
    """All rows of a file but empty ones and comments, under columns named "1", "2" and so on.

    Titles, headers (repeated ones too) and footers stay as rows, and short rows are padded with "".
    To take numbers from some of the rows, use `dataclasses.replace(table, rows=some)`.
    """
    return whole_table(read_cells(path, options), path, options.decimal)


def whole_table(grid: RawCells, path: Path, decimal: Mark | None) -> DataTable:
    rows = padded(_filled_rows(grid), path)
    header = [str(column + 1) for column in range(len(next(iter(rows.values()))))]
    _check_encoding(grid, header, rows)
    return DataTable(path, header, rows, grid.delimiter, decimal)


def padded(rows: Rows, path: Path) -> Rows:
    """Rows that are not empty, all as wide as the widest."""
    if not rows:
        raise InputError(f"{path} is empty. Add the data.")
    width = max(_filled_width(cells) for cells in rows.values())
    if _is_mostly_padding(rows, width):
        raise InputError(f"{path} is not one table: one row is far wider than the others.")
    return {number: _with_width(cells, width) for number, cells in rows.items()}


def _filled_rows(grid: RawCells) -> Rows:
    return {
        number: cells
        for number, cells in enumerate(grid.rows, start=1)
        if filled(cells) and not is_comment(cells)
    }


def _check_encoding(grid: RawCells, header: list[str], rows: Rows) -> None:
    """A code page in doubt matters only if the table has text in it, and not just a title."""
    if grid.encoding_in_doubt is None:
        return
    names_are_plain = all(column_key(name).isascii() for name in header)
    cells_are_plain = all(str(cell).isascii() for cells in rows.values() for cell in cells)
    if not (names_are_plain and cells_are_plain):
        raise grid.encoding_in_doubt


def _filled_width(cells: list[Cell]) -> int:
    width = len(cells)
    while cells[width - 1] == "":
        width -= 1
    return width


def is_comment(cells: list[Cell]) -> bool:
    return str(cells[0]).startswith("# ") and not any(is_number(cell) for cell in cells[1:])


def _column_name(cell: Cell) -> str:
    if isinstance(cell, str):
        return unicodedata.normalize("NFC", cell)
    return f"{cell:g}"


def _check_widths(body: Rows, width: int, header_row: int, delimiter: str, path: Path) -> None:
    for number, cells in body.items():
        if filled(cells[width:]):
            raise InputError(
                f"{path}, row {number}, column {width + 1}: more cells than the header in row "
                f"{header_row} has. Quote values that hold a '{delimiter or ','}', or name the "
                "column."
            )
    if delimiter == " " and body and all(len(cells) < width for cells in body.values()):
        raise InputError(
            f"{path}: the header in row {header_row} has more words than the rows have cells. "
            "Put names that hold a space in quotes, or save the table as CSV."
        )
    if _is_mostly_padding(body, width):
        raise InputError(
            f"{path}: the header in row {header_row} is far wider than the rows under it."
        )


def _is_mostly_padding(rows: Rows, width: int) -> bool:
    """Short rows are padded to the table's width, which must not fill the memory."""
    cells_given = sum(len(cells) for cells in rows.values())
    cells_padded = width * len(rows)
    return cells_padded > 20 * cells_given + 1_000_000


def _with_width(cells: list[Cell], width: int) -> list[Cell]:
    if len(cells) == width:
        return cells
    padding: list[Cell] = [""] * (width - len(cells))
    return cells[:width] + padding
