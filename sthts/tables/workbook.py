"""The sheets of an xlsx workbook, as rows of cells."""

import io
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from sthts.errors import InputError
from sthts.tables.files import MAX_BYTES, UNCALCULATED, Cell, too_large_unpacked, trimmed_rows
from sthts.tables.options import OptionNeededError

_FORMULA = re.compile(rb"<(\w+:)?f[ >]")
_TO_BE_CALCULATED = re.compile(rb'fullCalcOnLoad="(1|true)"')


def workbook_rows(data: bytes, path: Path, sheet: str | int | None) -> dict[str, list[list[Cell]]]:
    """By name: that sheet, or else the visible ones that have numbers, or else the first."""
    try:
        book = _Workbook(data, path)
        if sheet is not None:
            name = _chosen_name(list(book.values), str(sheet), path)
            return {name: book.rows(name)}
        names = [name for name, one in book.values.items() if one.sheet_state == "visible"]
        visible = {name: book.rows(name) for name in names}
    except InputError:
        raise
    except Exception as error:  # openpyxl raises many kinds on a damaged file
        raise InputError(f"{path} is not a readable xlsx file ({error}). Save it again.") from None
    tables = {name: rows for name, rows in visible.items() if _has_table_of_numbers(rows)}
    return tables or dict(list(visible.items())[:1]) or {"": []}


class _Workbook:
    """openpyxl gives either a formula or its value, so a workbook with formulas is read twice."""

    def __init__(self, data: bytes, path: Path) -> None:
        archive = zipfile.ZipFile(io.BytesIO(data))
        if not any(name.startswith("xl/") for name in archive.namelist()):
            raise InputError(
                f"{path} is a zip archive or a document such as docx or ods, not an xlsx workbook. "
                "Unpack it, or save its table as xlsx or CSV."
            )
        if sum(part.file_size for part in archive.infolist()) > MAX_BYTES:
            raise too_large_unpacked(path)
        self.path = path
        self.values = _sheets(data, values=True)
        self.formulas = _sheets(data, values=False) if _holds(archive, _FORMULA) else {}
        self.is_to_be_calculated = bool(self.formulas) and _holds(archive, _TO_BE_CALCULATED)

    def rows(self, name: str) -> list[list[Cell]]:
        if not self.formulas:
            return trimmed_rows(self.values[name].iter_rows(values_only=True), self.path)
        formulas: list[tuple[int, int]] = []
        rows = trimmed_rows(self._values(name, formulas), self.path)
        # Some programs write 0 for every formula, and leave the calculation to Excel.
        if self.is_to_be_calculated and all(rows[row][column] == 0 for row, column in formulas):
            for row, column in formulas:
                rows[row][column] = UNCALCULATED
        return rows

    def _values(self, name: str, formulas: list[tuple[int, int]]) -> Iterator[list[object]]:
        """The rows. Meanwhile, `formulas` gets the row and the column of each formula."""
        both = zip(self.values[name].iter_rows(), self.formulas[name].iter_rows())
        for row, (cells, written) in enumerate(both):
            values = [cell.value for cell in cells]
            for column, cell in enumerate(cells):
                if written[column].data_type == "f":
                    formulas.append((row, column))
                    gave_empty_text = cell.data_type == "str"
                    if cell.value is None and not gave_empty_text:
                        values[column] = UNCALCULATED
            yield values


def _holds(archive: zipfile.ZipFile, pattern: re.Pattern[bytes]) -> bool:
    parts = [name for name in archive.namelist() if name.startswith("xl/work")]
    return any(pattern.search(archive.read(name)) for name in parts)


def _sheets(data: bytes, values: bool) -> dict[str, Any]:
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some programs write a wrong size
    return {sheet.title: sheet for sheet in book.worksheets}


def _chosen_name(names: list[str], wanted: str, path: Path) -> str:
    """The sheet of that name, in any letter case, or else the sheet at that position."""
    for name in names:
        if name.strip().casefold() == wanted.strip().casefold():
            return name
    if wanted.isdecimal() and 1 <= int(wanted) <= len(names):
        return names[int(wanted) - 1]
    message = f"{path} has no sheet '{wanted}'. Set sheet to one of: {', '.join(names)}."
    raise OptionNeededError(message, "sheet", names)


def _has_table_of_numbers(rows: list[list[Cell]]) -> bool:
    rows_with_numbers = [row for row in rows if any(_starts_as_number(cell) for cell in row)]
    return len(rows_with_numbers) > 1


def _starts_as_number(cell: Cell) -> bool:
    return isinstance(cell, float) or cell[:1].isdigit() or cell == UNCALCULATED
