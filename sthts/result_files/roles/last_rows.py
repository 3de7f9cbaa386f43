"""Rows at the end of a table that sum up the others, under no label or one in any language."""

from collections.abc import Sequence
from itertools import groupby
from string import digits

import numpy as np

from sthts.record import Array
from sthts.result_files.finding.printed_number import is_figure, is_word
from sthts.result_files.finding.table import SheetColumn
from sthts.result_files.options import Choice, UnclearError
from sthts.result_files.roles.roles import Roles
from sthts.result_files.roles.rows import leave_out
from sthts.result_files.vocabulary import is_problem

_ROWS = 8  # at the end of each table, among which its statistics are sought
_COLUMNS = 10  # in which they are sought
# The chance that a row of results equals a statistic of the others. Between the two, we ask.
_SUSPECT = 2e-3
_CERTAIN = 1e-5
_UNNUMBERED = 0.05  # suffices for a row that lacks the run number which the others have


def check_last_rows(roles: Roles, results: Sequence[int]) -> None:
    """Leave them out, or ask. A `range` answers the question."""
    if roles.rows_are_steps or roles.has("statistic"):
        return
    if roles.has("seed"):
        _check_groups(roles, results, list(zip(roles.keys("algo", "problem"), roles.table.parts)))
    _check_groups(roles, results, roles.table.parts)


def _check_groups(roles: Roles, results: Sequence[int], keys: Sequence[object]) -> None:
    table = roles.table
    columns = [roles[at] for at in results]
    groups = [list(rows) for _, rows in groupby(range(len(keys)), keys.__getitem__)]
    certain = _UNNUMBERED if roles.has("seed") else _CERTAIN
    statistics: dict[int, str] = {}
    for rows in groups:
        for first in rows[2:][-_ROWS:]:
            above, tail = range(rows[0], first), range(first, rows[-1] + 1)
            if _has_run_number(roles, first):
                continue
            chance = _chance(columns[:_COLUMNS], above, tail)
            if chance < certain and len(above) > 3:
                statistics |= dict.fromkeys(tail, "")
                break
            if not roles.options.area and (what := _suspicion(roles, columns, above, chance)):
                choices = [Choice("the results end above it", {"range": table.area_above(first)})]
                to_the_end = table.area.rstrip(digits)
                if len(tail) > len(above) and not table.sheet.is_turned:
                    choices.insert(0, Choice("all rows are results", {"range": to_the_end}))
                raise UnclearError(
                    f"{table.path}: {table.sheet.line(table.lines[first])} seems to start {what}. "
                    "Call such rows 'Mean', or give the range of the results.",
                    choices if len(groups) == 1 else [],
                )
    leave_out(roles, statistics, "their numbers are statistics of the rows above")


def _has_run_number(roles: Roles, row: int) -> bool:
    runs = roles.columns("seed")
    return bool(runs) and all(
        is_figure(column.cells[row]) or column.texts[row][-1:].isdigit() for column in runs
    )


def _suspicion(roles: Roles, columns: Sequence[SheetColumn], above: range, chance: float) -> str:
    row = above.stop
    first = roles.table.columns[0]
    has_word = is_word(first.cells[row]) and not first.texts[row][0].isdigit()
    if (
        has_word
        and is_figure(first.cells[above.start])
        and first not in roles.columns("algo", "problem")
    ):
        return "notes under the table"
    if min(chance, _chance_of_row(columns[:_COLUMNS], above, row)) < _SUSPECT:
        return "statistics of the rows above"
    top, own = (np.array([column.values[at] for column in columns]) for at in (above.start, row))
    is_open = roles.holds_summaries and not is_problem(first.texts[row])
    return "the ranks" if is_open and _are_ranks(own) and not _are_ranks(top) else ""


def _chance(columns: Sequence[SheetColumn], above: range, tail: range) -> float:
    """That of the least likely row, if each of them is some statistic."""
    least = 1.0
    for row in tail:
        chance = _chance_of_row(columns, above, row)
        if chance >= 1 and not _is_order_statistic(columns, above, row):
            return 1.0
        least = min(least, chance)
    return least


def _chance_of_row(columns: Sequence[SheetColumn], above: range, row: int) -> float:
    """At least 1, unless the row is the mean, the sum or the deviation of those above."""
    chances = np.ones(4)
    for column in columns:
        values = _given(column, above)
        value = column.values[row]
        if len(values) < 2 or np.isnan(value) or (width := np.ptp(values)) == 0:
            continue
        tolerance = 1.01 * column.rounding(row) + 1e-9 * abs(value)
        if (values % 1).any():
            tolerance += column.rounding(above.start)
        with np.errstate(over="ignore", invalid="ignore"):
            statistics = np.array([values.mean(), values.sum(), values.std(), values.std(ddof=1)])
        # A result would lie among the others, so a number far from them fits by less chance.
        distance = abs(value - statistics[0])
        scale = 10 * distance if distance > 2 * width else width
        fits = np.abs(statistics - value) <= tolerance
        is_a_result_too = value in values  # then results may have few possible values
        chances *= np.where(fits, 1 if is_a_result_too else min(1, 2 * tolerance / scale), np.inf)
        if np.isinf(chances).all():
            break
    return float(chances.min())


def _is_order_statistic(columns: Sequence[SheetColumn], above: range, row: int) -> bool:
    for statistic in (np.min, np.max, np.median):
        if all(
            abs(statistic(values) - column.values[row]) <= 2 * column.rounding(row)
            for column in columns
            if len(values := _given(column, above))
        ):
            return True
    return False


def _given(column: SheetColumn, rows: range) -> Array:
    values = column.values[rows.start : rows.stop]
    return values[~np.isnan(values)]


def _are_ranks(values: Array) -> bool:
    count = len(values)
    has_their_sum = abs(values.sum() - count * (count + 1) / 2) < 0.011 * count
    return bool(count > 2 and has_their_sum and values.min() >= 1 and values.max() <= count)
