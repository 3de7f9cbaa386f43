"""The layout `wide`: a column per algorithm and a row per trial."""

import warnings

from sthts.errors import InputError
from sthts.result_files.cells import column_names
from sthts.result_files.cells.column_names import bare
from sthts.result_files.cells.columns import (
    counts_rows,
    file_is_problem,
    holds_numbers,
    listed,
    row_columns,
    texts_of,
)
from sthts.result_files.cells.rows import without_totals
from sthts.result_files.options import Options
from sthts.result_files.paths import Source
from sthts.result_files.records import (
    Contents,
    FileTrial,
    Layout,
    cells_by_name,
    judged,
    name_in,
    number_of,
    outcome_of,
    unquoted,
)
from sthts.tables.table import DataTable


def read(table: DataTable, source: Source, options: Options) -> Contents:
    columns = row_columns(table, options)
    table = without_totals(table, [columns.problem, *columns.runs, *columns.row_numbers])
    costs = result_columns(table, options)
    taken = columns.taken | set(costs)
    others = [column for column in range(len(table.header)) if column not in taken]
    _check_columns(table, costs, others)

    problem = table.path.stem if file_is_problem(table, options) else source.problem
    trials = []
    for column, numbers in table.numbers(costs).items():
        for position, row in enumerate(table.rows):
            if row not in numbers:
                continue  # the columns may differ in length
            outcome = outcome_of(table, row, column, numbers[row])
            number = number_of(table, row, columns)
            trial = FileTrial(
                path=table.path,
                row=row,
                problem=problem
                if columns.problem is None
                else name_in(table, row, columns.problem),
                algo=unquoted(table.header[column]),
                outcome=judged(outcome, table, row, columns.feasible),
                runs=cells_by_name(table, row, columns.runs),
                number=str(position) if number is None else number,
                others=cells_by_name(table, row, others),
            )
            trials.append(trial)

    parts = [f"results in {listed(table, costs)}"]
    if columns.problem is not None:
        parts.append(f"problems in {listed(table, [columns.problem])}")
    if columns.runs:
        parts.append(f"run numbers in {listed(table, columns.runs)}")
    return Contents("; ".join(parts), trials)


def result_columns(table: DataTable, options: Options) -> list[int]:
    """The columns of numbers that do not say which trial a row is."""
    taken = row_columns(table, options).taken
    filtered_on = {bare(name) for name in options.where}
    return [
        column
        for column, name in enumerate(table.header)
        if column not in taken
        and bare(name) not in column_names.FACTOR | filtered_on
        and holds_numbers(table, column)
    ]


def _check_columns(table: DataTable, costs: list[int], others: list[int]) -> None:
    first_row = next(iter(table.rows))
    if not costs:
        raise InputError(f"{table.path} holds no costs. Add them under its header.")
    seen = set()
    for column in costs:
        name = table.header[column]
        if not name:
            raise table.error(first_row, column, "the column has no name. Name its algorithm.")
        if name.casefold() in seen:
            raise table.error(first_row, column, "two columns have this name. Rename one.")
        seen.add(name.casefold())
        if len(table.rows) > 2 and counts_rows(table, column):
            warnings.warn(
                f"'{name}' counts the rows, but was read as costs. If it is not an algorithm, "
                "call it 'trial'.",
                stacklevel=1,
            )
    for column in others:
        if any(texts_of(table, column)) and not holds_numbers(table, column):
            name = table.header[column]
            warnings.warn(f"Column '{name}' holds no numbers, and was left out.", stacklevel=1)


_ABOUT = "a column per algorithm and a row per trial"
LAYOUT = Layout(
    "wide",
    _ABOUT,
    ["problem", "seed"],
    lambda table, options: True,
    read,
    needs_header=False,
    path_names_problem=False,
)
