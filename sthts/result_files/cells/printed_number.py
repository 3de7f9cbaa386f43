"""Figures as papers print them, such as `412.5`, `4.1e+02 ± 1.0e+01` or `412.5 (10.2)`."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from sthts.tables.files import Cell
from sthts.tables.numbers import is_failure, is_number
from sthts.tables.table import DataTable

_LARGEST = 1e100
_NOT_GIVEN = {"", "-", "--", "---", "–", "—", "−", ".", "nr", "n.r.", "n.a.", "not reported"}
_PLUS_MINUS = re.compile(r"±|\+/-|\+/−|\+-|\\pm")
_IN_BRACKETS = re.compile(r"(?P<mean>[^()]+)\((?P<sd>[^()]+)\)")
# Papers put the outcome of their own test, or a footnote's sign, after a figure.
_SIGN_AFTER = re.compile(r"(?<=[\d)])\s*(\([-−–+=≈~]\)|[-−–+=≈~*†‡]{1,3})$")
_POWER_OF_TEN = re.compile(r"\s*[×x·]\s*10(?:\^\{?([-−+]?\d+)\}?|([⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+))")
_SUPERSCRIPTS = str.maketrans("⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹", "-+0123456789")
_LONGEST_CELL = 200  # characters


@dataclass(frozen=True)
class PrintedNumber:
    value: float
    rounding: float  # half a unit of the last digit
    sd: float | None  # where the cell gives one after the value


def is_figure(cell: Cell) -> bool:
    value, sd = _split(cell)
    return is_number(value) and (sd == "" or is_number(sd))


def has_sd(cell: Cell) -> bool:
    _, sd = _split(cell)
    return sd != "" and is_figure(cell)


def is_missing(cell: Cell) -> bool:
    return str(cell).casefold() in _NOT_GIVEN or is_failure(cell)


def read_figures(table: DataTable, columns: Sequence[int]) -> dict[tuple[int, int], PrintedNumber]:
    """By row and column. A figure that the table does not give is left out."""
    # The standard deviations get columns of their own, so that one decimal mark holds for all.
    width = len(table.header)
    rows = {}
    for row, cells in table.rows.items():
        halves = [_split(cell) for cell in cells]
        rows[row] = [value for value, _ in halves] + [sd for _, sd in halves]
    doubled = replace(table, header=table.header * 2, rows=rows)
    numbers = doubled.numbers([*columns, *(width + column for column in columns)])

    figures = {}
    for column in columns:
        for row, value in numbers[column].items():
            sd = numbers[width + column].get(row)
            figures[row, column] = _checked(table, row, column, value, sd)
    return figures


def _checked(
    table: DataTable, row: int, column: int, value: Decimal, sd: Decimal | None
) -> PrintedNumber:
    if sd is not None and sd.is_nan():
        sd = None
    if value.is_nan() or abs(value) > _LARGEST:
        fault = f"'{table.text(row, column)[:40]}' is no result. Leave the cell empty."
        raise table.error(row, column, fault)
    if sd is not None and not 0 <= sd <= _LARGEST:
        raise table.error(row, column, f"{sd} is no standard deviation. Correct it.")
    last_digit = 10.0 ** min(int(value.as_tuple().exponent), 100)
    return PrintedNumber(float(value), last_digit / 2, None if sd is None else float(sd))


def _split(cell: Cell) -> tuple[Cell, Cell]:
    """The value and the standard deviation. What is not given is empty."""
    if is_missing(cell):
        return "", ""
    if not isinstance(cell, str) or len(cell) > _LONGEST_CELL:
        return cell, ""
    text = _POWER_OF_TEN.sub(_as_exponent, cell.strip("$* "))
    text = _SIGN_AFTER.sub("", text)
    brackets = _IN_BRACKETS.fullmatch(text)
    if brackets:
        return brackets["mean"].strip(), _PLUS_MINUS.sub("", brackets["sd"]).strip()
    parts = _PLUS_MINUS.split(text)
    if len(parts) == 2 and parts[0].strip():
        return parts[0].strip(), parts[1].strip()
    return text, ""


def _as_exponent(power: re.Match[str]) -> str:
    return "e" + (power[1] or power[2]).translate(_SUPERSCRIPTS)
