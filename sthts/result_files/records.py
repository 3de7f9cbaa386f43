"""A layout of result files, and what its reader finds in one."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Any

from sthts.curves import Curve
from sthts.result_files.cells.columns import RowColumns
from sthts.result_files.options import Options
from sthts.result_files.paths import Source
from sthts.stats.sample import Reported
from sthts.tables.table import DataTable

_TRUE = {"1", "true", "yes"}
_FALSE = {"0", "false", "no", ""}
_MAX_COST = 1e100


@dataclass(frozen=True, slots=True)
class FinalScore:
    cost: float = math.nan  # NaN for a trial that failed
    rounding: float = 0.0  # half a unit of the last printed digit
    infeasible: bool = False


@dataclass(frozen=True, slots=True)
class FileTrial:
    path: Path
    row: int
    problem: str  # empty if the file names none
    algo: str
    outcome: FinalScore
    runs: Mapping[str, str] = field(default_factory=dict)  # its run numbers, by column
    number: str | None = None  # what pairs it; without one, its position in its arm does
    others: Mapping[str, str] = field(default_factory=dict)  # its cells that were not understood
    curve: Curve = ()
    settings: Mapping[str, Any] = field(default_factory=dict)  # known only of our own exports
    header_row: int = 0  # in a file of several exports, this tells which one it is from
    igd_plus: float | None = None  # of an exported front, whose hypervolume is its outcome
    failed_checks: tuple[str, ...] = ()  # of an exported trial's arm


@dataclass(frozen=True)
class Contents:
    columns: str  # a sentence on what was taken from which column
    trials: Sequence[FileTrial] = ()
    reported: Mapping[str, list[Reported]] = field(default_factory=dict)  # by problem
    quantity: str = ""  # the compared figure, if it is no cost
    curve_steps: str = "Iterations"


@dataclass(frozen=True)
class Layout:
    """One way in which a table holds results."""

    name: str
    about: str  # for the report's sentence on how the files were read
    roles: Sequence[str]  # the keys under `columns` that it has a use for
    matches: Callable[[DataTable, Options], bool]
    read: Callable[[DataTable, Source, Options], Contents]
    needs_header: bool = True  # if not, `layout=` may name it for a table of bare numbers
    path_names_problem: bool = True  # if not, a lone file's path is taken for no problem's name


def outcome_of(table: DataTable, row: int, column: int, number: Decimal | None) -> FinalScore:
    if table.text(row, column).casefold() == "infeasible":
        return FinalScore(infeasible=True)
    if number is None or number.is_nan():
        return FinalScore()
    if abs(number) > _MAX_COST:
        raise table.error(row, column, f"{float(number)} is no cost. Write NaN for a failed trial.")
    last_digit = 10.0 ** min(int(number.as_tuple().exponent), 100)
    return FinalScore(float(number), last_digit / 2)


def judged(outcome: FinalScore, table: DataTable, row: int, feasible: int | None) -> FinalScore:
    """The outcome, unless the row's column `feasible` says no."""
    if feasible is None or math.isnan(outcome.cost):
        return outcome
    text = table.text(row, feasible).casefold().removesuffix(".0")
    if text not in _TRUE | _FALSE:
        raise table.error(row, feasible, f"'{text}' is neither true nor false. Correct it.")
    return outcome if text in _TRUE else FinalScore(infeasible=True)


def cells_by_name(table: DataTable, row: int, columns: Sequence[int]) -> dict[str, str]:
    return {table.header[column]: table.text(row, column) for column in columns}


def number_of(table: DataTable, row: int, columns: RowColumns) -> str | None:
    named = [column for column in columns.runs + columns.row_numbers if table.header[column]]
    return table.text(row, named[0]) if named else None


def name_in(table: DataTable, row: int, column: int) -> str:
    name = table.text(row, column)
    if not name:
        raise table.error(row, column, "the name is missing. Fill it in on every row.")
    return unquoted(name)


def unquoted(name: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from reading the name as a formula."""
    return re.sub(r"^'(?=[-=+@])", "", name)
