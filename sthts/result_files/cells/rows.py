"""The rows and columns of a table that hold results and that the user wants."""

import re
import warnings
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from sthts.errors import InputError, suggest
from sthts.result_files.cells.columns import column_called, texts_of
from sthts.result_files.options import Options
from sthts.tables.numbers import parse
from sthts.tables.table import DataTable

_TOTAL = re.compile(
    r"(grand |overall |sub-?)?(totals?|sum|mean|average|avg|median|sd|std|stdev|std\.? ?dev"
    r"|standard deviation|variance|overall)[.:]?"
)
_EXTREME = re.compile(r"best|worst|min|max|minimum|maximum")
_SUBTOTAL = re.compile(r"(?P<name>.+?)[ _-]\(?(total|mean|average|avg|std|sd)\)?")


def narrowed(table: DataTable, options: Options) -> DataTable:
    """With only the rows that `where` keeps, and without the columns that are to be ignored."""
    for name, value in options.where.items():
        column = column_called(table, name, f"where.{name}")
        rows = {
            row: cells
            for row, cells in table.rows.items()
            if is_same_value(table.text(row, column), value)
        }
        if not rows:
            hint = suggest(value, list(dict.fromkeys(texts_of(table, column)))[:20])
            raise InputError(f"No row of {table.path} has {name}={value}. {hint}")
        table = replace(table, rows=rows)

    ignored = {column_called(table, name, "columns.ignore") for name in options.ignore}
    if not ignored:
        return table
    kept = [column for column in range(len(table.header)) if column not in ignored]
    if not kept:
        raise InputError(f"columns.ignore leaves no column of {table.path}. Name fewer.")
    rows = {row: [cells[column] for column in kept] for row, cells in table.rows.items()}
    return replace(table, header=[table.header[column] for column in kept], rows=rows)


def is_same_value(text: str, wanted: str) -> bool:
    if text.casefold() == wanted.casefold():
        return True
    number = parse(wanted, "point")
    return number is not None and number == parse(text, "point")


def without_totals(table: DataTable, naming_columns: Sequence[int | None]) -> DataTable:
    """Without the rows that say "Total" or "Mean" where a name or a run number belongs."""
    totals: dict[int, str] = {}
    for column in naming_columns:
        if column is not None:
            rows_by_name = Counter(text.casefold() for text in texts_of(table, column))
            words = {name for name in rows_by_name if _is_total(name, rows_by_name)}
            for row in table.rows:
                if table.text(row, column).casefold() in words:
                    totals[row] = table.text(row, column)
    if not totals or len(totals) == len(table.rows):
        return table
    called = ", ".join(f"'{word}'" for word in list(dict.fromkeys(totals.values()))[:10])
    warnings.warn(
        f"{table.path}: rows called {called} are no trials, and were left out.", stacklevel=1
    )
    return replace(
        table, rows={row: cells for row, cells in table.rows.items() if row not in totals}
    )


def _is_total(name: str, rows_by_name: Counter[str]) -> bool:
    if _TOTAL.fullmatch(name):
        return True
    subtotal = _SUBTOTAL.fullmatch(name)
    if subtotal:
        return rows_by_name[name] < rows_by_name[subtotal["name"]]
    if _EXTREME.fullmatch(name):
        # An algorithm may be called Best. It then has about as many rows as the others.
        is_run_number = any(other.isdigit() for other in rows_by_name)
        return is_run_number or 2 * rows_by_name[name] < max(rows_by_name.values())
    return False
