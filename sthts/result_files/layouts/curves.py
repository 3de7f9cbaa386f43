"""The layout `curves`: a file per algorithm, a row per iteration and a column per trial."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

from sthts.errors import InputError
from sthts.result_files.cells import column_names
from sthts.result_files.cells.column_names import bare
from sthts.result_files.cells.columns import counts_rows, holds_numbers, listed, texts_of
from sthts.result_files.layouts.long import has_trial_rows
from sthts.result_files.options import Choice, Options, UnclearError
from sthts.result_files.paths import Source
from sthts.result_files.records import Contents, FileTrial, FinalScore, Layout, outcome_of
from sthts.tables.table import DataTable

ByRow = Mapping[int, Decimal]  # a column's numbers


def matches(table: DataTable, options: Options) -> bool:
    """Whether columns are named like `trial_1`, and no names set the rows apart."""
    is_labelled = any(texts_of(table, 0)) and not holds_numbers(table, 0)
    if is_labelled or column_names.columns_named(table, column_names.ALGO_OR_PROBLEM):
        return False
    return bool(_trial_columns(table)) and not has_trial_rows(table)


def _trial_columns(table: DataTable) -> list[int]:
    return [column for column, name in enumerate(table.header) if column_names.is_trial(name)]


def read(table: DataTable, source: Source, options: Options) -> Contents:
    step = _step_column(table)
    columns = _trial_columns(table) or [
        column
        for column in range(len(table.header))
        if column != step and holds_numbers(table, column)
    ]
    if ends_with_evaluations(table, columns):
        table = _without_last_row(table)
        finding = "The last row of the curves rises and holds whole numbers."
        warnings.warn(f"{finding} It was left out as a count of evaluations.", stacklevel=1)
    numbers = numbers_in(table, columns)
    _check_direction(table, list(numbers.values()), options)

    steps = {row: position for position, row in enumerate(table.rows, start=1)}
    if step is not None:
        steps = dict(zip(table.rows, map(int, table.series([step])[step])))
    trials = []
    for column, costs in numbers.items():
        outcome = FinalScore()
        last_row = max(costs, default=0)  # a trial may have stopped before the others
        if costs:
            outcome = outcome_of(table, last_row, column, costs[last_row])
        curve = [(steps[row], float(cost)) for row, cost in costs.items()]
        trials.append(
            FileTrial(table.path, last_row, source.problem, source.algo, outcome, curve=curve)
        )

    description = (
        f"the algorithm is named after the file; trials in columns {listed(table, columns)}; "
        "the last number of each is its result"
    )
    counts_evaluations = step is not None and bare(table.header[step]) in column_names.EVALUATIONS
    curve_steps = "Evaluations" if counts_evaluations else "Iterations"
    return Contents(description, trials, curve_steps=curve_steps)


def numbers_in(table: DataTable, columns: Sequence[int]) -> dict[int, ByRow]:
    """Without the NaN with which a short column is padded."""
    return {
        column: {row: number for row, number in numbers.items() if not number.is_nan()}
        for column, numbers in table.numbers(columns).items()
    }


def rises(column: ByRow) -> bool:
    return any(later > earlier for earlier, later in pairwise(column.values()))


def falls(column: ByRow) -> bool:
    return any(later < earlier for earlier, later in pairwise(column.values()))


def _step_column(table: DataTable) -> int | None:
    named = column_names.columns_named(table, column_names.STEP | column_names.ROW_NUMBER)
    if named:
        return named[0]
    is_a_curve = len(table.header) == 1 or column_names.is_trial(table.header[0])
    if is_a_curve or not holds_numbers(table, 0):
        return None
    if counts_rows(table, 0):
        return 0
    # Whole numbers that rise beside a curve that falls.
    first, second = numbers_in(table, [0, 1]).values()
    are_whole = all(number == int(number) for number in first.values())
    return 0 if are_whole and rises(first) and not falls(first) and not rises(second) else None


def ends_with_evaluations(table: DataTable, columns: Sequence[int]) -> bool:
    """The files of CEC 2022 end with a row that holds the evaluations of each trial."""
    last_row = max(table.rows)
    whole = numbers_in(table, columns).values()
    if not any(rises(column) for column in whole):
        return False
    if not all(
        last_row in column and column[last_row] == int(column[last_row]) for column in whole
    ):
        return False
    above = numbers_in(_without_last_row(table), columns).values()
    return any(falls(column) for column in above) and not any(rises(column) for column in above)


def _without_last_row(table: DataTable) -> DataTable:
    return replace(table, rows=dict(list(table.rows.items())[:-1]))


def _check_direction(table: DataTable, columns: Sequence[ByRow], options: Options) -> None:
    """A curve of the best result so far never gets worse."""
    some_rise = any(rises(column) for column in columns)
    some_fall = any(falls(column) for column in columns)
    if some_rise and not some_fall and not options.maximise:
        choice = Choice("If more is better", {"layout": "curves", "maximise": "true"})
        raise UnclearError(f"{table.path} seems to hold curves, and they only rise.", [choice])
    if some_fall and not some_rise and options.maximise:
        choice = Choice("If less is better", {"layout": "curves", "maximise": "false"})
        raise UnclearError(f"{table.path} seems to hold curves, and they only fall.", [choice])
    if not (some_rise and some_fall):
        return

    finding = f"The columns of {table.path} go up and down, unlike a best result so far."
    if _rows_are_curves(table, columns):
        raise InputError(f"{finding} Its rows do not: transpose it, so that a column is a trial.")
    if options.layout is None:
        choice = Choice("If the last row holds each trial's result", {"layout": "curves"})
        raise UnclearError(f"{finding} If its rows are problems, add a column of them.", [choice])
    warnings.warn(f"{finding} The last number of each was taken as its result.", stacklevel=1)


def _rows_are_curves(table: DataTable, columns: Sequence[ByRow]) -> bool:
    rows = [
        {position: column[row] for position, column in enumerate(columns) if row in column}
        for row in table.rows
    ]
    return len(columns) > 3 and not any(rises(row) for row in rows)


_ABOUT = "a file per algorithm, with the convergence curve of each trial"
LAYOUT = Layout("curves", _ABOUT, [], matches, read, needs_header=False)
