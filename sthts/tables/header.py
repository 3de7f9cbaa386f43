"""Telling a table's header from the titles, units and footers around it."""

import re
from collections.abc import Collection
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from sthts.errors import InputError
from sthts.tables.files import Cell
from sthts.tables.numbers import is_failure, is_number

Rows = dict[int, list[Cell]]  # by the row number that a spreadsheet shows

_HEADER_WITHIN = 100  # rows from the top
_SUMMARY_WORD = re.compile(
    r"(total|sum|mean|average|avg|median|min|minimum|max|maximum|best|worst|sd|std|stdev)\b"
)
_UNIT = re.compile(
    r"""
    | -                           # nothing, or a dash for no unit
    | [$€£](/h)? | USD | MW | h
    | [(\[].*[)\]]                # anything in brackets
    | acre-?ft(/h)?
    | [\d^⁴e ×x]*m[3³](/[hs])?    # cubic metres, after a factor such as 10^4
    """,
    re.VERBOSE,
)
_UNIT_AFTER_NAME = re.compile(r"\s*[(\[][^()\[\]]*[)\]]$")


def column_key(name: str) -> str:
    """A column's name without case, units in brackets, or the choice of separator."""
    bare = _UNIT_AFTER_NAME.sub("", name) or name
    return re.sub(r"[\s_-]+", "_", bare.strip().casefold())


class NoHeaderError(InputError):
    """A file without column names, which `read_without_header` can read."""


def filled(cells: list[Cell]) -> list[Cell]:
    return [cell for cell in cells if cell != ""]


def drop_row_of_units(rows: Rows) -> None:
    for above, number in pairwise(list(rows)[:_HEADER_WITHIN]):
        if _holds_units(rows[number], rows[above]):
            del rows[number]
            return


def _holds_units(cells: list[Cell], above: list[Cell]) -> bool:
    """Whether this is a row such as "-, MW, $" under a row of names."""
    if len(cells) > len(above) or any(is_number(name) for name in above):
        return False
    if any(cell and not name for cell, name in zip(cells, above)):
        return False
    return all(_UNIT.fullmatch(str(cell)) for cell in cells)


class _HeaderRow(NamedTuple):
    """A row that may be the header. Candidates compare field by field, and the greatest wins."""

    known_names: int
    width: int
    row: int


def find_header(rows: Rows, known: Collection[str], path: Path) -> int:
    """The row above the first numbers that has most known names, or else the widest and last."""
    candidates: list[_HeaderRow] = []
    for number, cells in rows.items():
        entries = filled(cells)
        known_names = sum(column_key(str(cell)) in known for cell in entries)
        has_numbers = any(is_number(cell) or is_failure(cell) for cell in entries)
        if known_names or not has_numbers:
            candidates.append(_HeaderRow(known_names, len(entries), number))
        elif candidates:
            # These numbers start the data, unless the row is a title such as "Trials, 200".
            fits_under_header = len(entries) <= max(candidates).width
            if fits_under_header or isinstance(entries[0], float):
                break
        if len(candidates) > _HEADER_WITHIN:
            break
    if not candidates:
        raise NoHeaderError(f"{path} has no header. Put a row of column names above the numbers.")
    return max(candidates).row


def drop_footers(body: Rows) -> None:
    numbers = list(body)
    for number in reversed(numbers):
        if not _is_footer(body[number], first_row=body[numbers[0]]):
            return
        del body[number]


def _is_footer(cells: list[Cell], first_row: list[Cell]) -> bool:
    """Whether this is a row such as "Total" or "Mean", where a number or other names belong."""
    column = next(column for column, cell in enumerate(cells) if cell != "")
    word = str(cells[column]).casefold()
    if is_number(first_row[column]):
        return _SUMMARY_WORD.match(word) is not None
    lacks_a_name = any(
        cell == "" and above != "" and not is_number(above) for cell, above in zip(cells, first_row)
    )
    return lacks_a_name and _SUMMARY_WORD.fullmatch(word) is not None
