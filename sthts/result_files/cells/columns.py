"""Which column of a table holds what."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from sthts.errors import InputError, suggest
from sthts.result_files.cells import column_names
from sthts.result_files.cells.column_names import bare
from sthts.result_files.options import Choice, Options, UnclearError
from sthts.tables.numbers import is_failure, is_number
from sthts.tables.table import DataTable

FILE = "file"  # stands for a column that holds the name of each row's file


@dataclass(frozen=True)
class RowColumns:
    """The columns that say which trial a row is."""

    problem: int | None
    feasible: int | None
    runs: list[int]  # the first of them pairs the trials
    row_numbers: list[int]

    @property
    def taken(self) -> set[int | None]:
        return {self.problem, self.feasible, *self.runs, *self.row_numbers}


def row_columns(table: DataTable, options: Options) -> RowColumns:
    problem = None
    if not file_is_problem(table, options):
        problem = find_role(table, "problem", column_names.PROBLEM, options)
    if "seed" in options.columns:
        runs = [column_called(table, options.columns["seed"], "columns.seed")]
    else:
        runs = [column for rank in column_names.RUN for column in _free(table, rank, options)]
    row_numbers = _free(table, column_names.ROW_NUMBER, options)
    row_numbers = [column for column in row_numbers if holds_numbers(table, column)]
    if not runs:  # numbers that start again count an arm's trials
        runs = [column for column in row_numbers if _repeats(table, column)]
    if not table.header[0] and counts_rows(table, 0):
        row_numbers.append(0)  # as pandas writes them
    return RowColumns(problem, table.find({"feasible"}), runs, row_numbers)


def file_is_problem(table: DataTable, options: Options) -> bool:
    return options.columns.get("problem") == FILE and not column_names.columns_named(table, {FILE})


def find_role(
    table: DataTable, role: str, ranks: Sequence[set[str]], options: Options
) -> int | None:
    """The column that the user named for this role, or else the one with a usual name."""
    key = f"columns.{role}"
    if role in options.columns:
        return column_called(table, options.columns[role], key)
    for rank in ranks:
        found = _free(table, rank, options)
        if len(found) == 1:
            return found[0]
        if found:
            headings = [table.header[column] for column in found]
            both = f"'{headings[0]}' and '{headings[1]}'"
            if len(set(headings)) < len(headings):
                raise InputError(f"{table.path}: columns {both} mean the same. Rename one.")
            choices = [Choice(f"If it is '{name}'", {key: name}) for name in headings]
            raise UnclearError(f"{table.path}: the {role} may be in columns {both}.", choices)
    return None


def _free(table: DataTable, rank: set[str], options: Options) -> list[int]:
    """The columns with one of these names, unless the user gave them another role."""
    given = {bare(name) for name in options.columns.values()}
    return column_names.columns_named(table, rank - given)


def column_called(table: DataTable, name: str, key: str) -> int:
    found = [column for column, heading in enumerate(table.header) if heading == name]
    found = found or column_names.columns_named(table, {bare(name)})
    if not found:
        hint = suggest(name, filter(None, table.header))
        raise InputError(f"{key}: {table.path} has no column '{name}'. {hint}")
    if len(found) > 1:
        raise InputError(f"{key}: {table.path} has several columns like '{name}'. Rename one.")
    return found[0]


def texts_of(table: DataTable, column: int) -> list[str]:
    return [table.text(row, column) for row in table.rows]


def holds_numbers(table: DataTable, column: int) -> bool:
    return any(
        is_number(cells[column]) or is_failure(cells[column]) for cells in table.rows.values()
    )


def _repeats(table: DataTable, column: int) -> bool:
    return len(set(texts_of(table, column))) < len(table.rows)


def counts_rows(table: DataTable, column: int) -> bool:
    texts = texts_of(table, column)
    from_zero = [str(number) for number in range(len(texts))]
    from_one = [str(number + 1) for number in range(len(texts))]
    return texts in (from_zero, from_one)


def listed(table: DataTable, columns: Sequence[int]) -> str:
    headings = [f"'{table.header[column]}'" for column in columns]
    if len(headings) > 6:
        return f"{headings[0]} to {headings[-1]}"
    return ", ".join(headings)


def with_usual_names(table: DataTable, options: Options) -> DataTable:
    """With the usual names for the columns that the user named."""
    header = list(table.header)
    for role, name in options.columns.items():
        header[column_called(table, name, f"columns.{role}")] = "mean" if role == "cost" else role
    return replace(table, header=header)
