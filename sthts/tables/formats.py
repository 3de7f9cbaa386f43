"""Any file as rows of cells. Its first bytes say what kind it is, whatever its name."""

import warnings
from dataclasses import dataclass
from pathlib import Path

from sthts.errors import InputError
from sthts.tables.code_pages import decode_table
from sthts.tables.files import Cell, read_bytes
from sthts.tables.markdown import is_markdown, markdown_rows
from sthts.tables.matlab import is_mat, mat_rows
from sthts.tables.no_table import check_is_text
from sthts.tables.options import TableOptions
from sthts.tables.spss import sav_rows
from sthts.tables.text import text_rows
from sthts.tables.workbook import workbook_rows

_START_OF_XLSX = b"PK\x03\x04"
_STARTS_OF_SAV = (b"$FL2", b"$FL3")


@dataclass(frozen=True)
class RawCells:
    rows: list[list[Cell]]
    delimiter: str = ""  # none in a binary file
    encoding_in_doubt: InputError | None = None
    sheet: str = ""


def read_cells(path: Path, options: TableOptions) -> RawCells:
    first, *others = read_sheets(path, options)
    if others:
        warnings.warn(
            f"{path} has several sheets; only '{first.sheet}' was read. "
            f"Set sheet to read another: {', '.join(other.sheet for other in others)}.",
            stacklevel=1,
        )
    return first


def read_sheets(path: Path, options: TableOptions) -> list[RawCells]:
    """Only a workbook has more than one."""
    data = read_bytes(path)
    is_workbook = data.startswith(_START_OF_XLSX)
    if options.sheet is not None and not is_workbook:
        raise InputError(f"{path} is not an xlsx workbook, so it has no sheets. Leave sheet out.")
    if options.variable is not None and not is_mat(data, path):
        raise InputError(f"{path} is not a binary .mat file. Leave variable out.")

    if is_workbook:
        sheets = workbook_rows(data, path, options.sheet)
        return [RawCells(rows, sheet=name) for name, rows in sheets.items()]
    if is_mat(data, path):
        return [RawCells(mat_rows(data, path, options.variable))]
    if data.startswith(_STARTS_OF_SAV):
        return [RawCells(sav_rows(data, path, options.encoding))]
    check_is_text(data, path)
    text, doubt = decode_table(data, path, options.encoding)
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    return _cells_of_text(text, path, options, doubt)


def _cells_of_text(
    text: str, path: Path, options: TableOptions, doubt: InputError | None
) -> list[RawCells]:
    from sthts.tables.latex import is_latex, latex_rows  # slow to import

    if is_markdown(text):
        return [RawCells(markdown_rows(text, path), "|", doubt)]
    if is_latex(text):
        return [RawCells(latex_rows(text, path), "&", doubt)]
    rows, delimiter = text_rows(text, path, options.separator)
    return [RawCells(rows, delimiter, doubt)]
