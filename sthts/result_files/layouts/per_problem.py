"""The layout `problems`: a file per algorithm, a column per problem and a row per trial."""

from dataclasses import replace

from sthts.result_files.cells import column_names
from sthts.result_files.cells.columns import listed
from sthts.result_files.layouts import wide
from sthts.result_files.options import Options
from sthts.result_files.paths import Source
from sthts.result_files.records import Contents, Layout
from sthts.tables.table import DataTable


def matches(table: DataTable, options: Options) -> bool:
    """Whether mealpy named the file, or the columns are named like test functions."""
    headings = [table.header[column] for column in wide.result_columns(table, options)]
    if table.path.stem.endswith("_best_fit"):
        return True
    return 2 * sum(column_names.is_problem(name) for name in headings) > len(headings)


def read(table: DataTable, source: Source, options: Options) -> Contents:
    # The cells lie as in a wide table. Only the header means something else.
    costs = wide.result_columns(table, options)
    trials = []
    for trial in wide.read(table, source, options).trials:
        is_bare_column = table.header == ["1"]
        problem = trial.problem if is_bare_column else f"{trial.problem} {trial.algo}".strip()
        trials.append(replace(trial, algo=source.algo, problem=problem))
    description = f"the algorithm is named after the file; problems in {listed(table, costs)}"
    return Contents(description, trials)


_ABOUT = "a file per algorithm, a column per problem and a row per trial"
LAYOUT = Layout("problems", _ABOUT, ["seed"], matches, read, needs_header=False)
