"""The layout `means`: a row per problem and a column per algorithm, plain or as `mean ± sd`."""

import re
import warnings
from dataclasses import replace

from sthts.errors import InputError
from sthts.result_files.cells.columns import with_usual_names
from sthts.result_files.cells.printed_number import PrintedNumber, has_sd, is_figure, read_figures
from sthts.result_files.layouts.summary import ALGO, PROBLEM, TRIAL
from sthts.result_files.options import Options
from sthts.result_files.paths import Source
from sthts.result_files.records import Contents, Layout
from sthts.stats.sample import Reported
from sthts.tables.header import column_key
from sthts.tables.table import DataTable

_NUMBERED_FUNCTION = re.compile(r"(f|fn|func|function|cec|zdt|dtlz|wfg)[\s_-]?\d+\b.*", re.I)
_ROW_NUMBER = {"#", "no", "no.", "index", "id"}
# A column with one of these words in its name holds something else than an algorithm's means.
_OTHER_FIGURE = re.compile(
    r"^(n|d|dims?|dimensions?|best|worst|min|max|mean|average|avg|cost|fitness|error|value|score"
    r"|f\*|f_?min|f_?opt|optimum|optimal|feasible|p|p_value|runs|trials|evals|nfe|fes|year"
    r"|(best|worst|final|total|mean|min|max)_.*|(run|trial|seed|iter)_?\d+)$"
    r"|(^|_)(sd|std|stdev|median|time|runtime|seconds|rank)(_|$)"
)
_LAST_ROW = re.compile(
    r"(total|sum|mean|average|avg|median|overall|friedman|wins?|(\w+\.? )?rank(s|ing)?)\b.*"
    r"|[-−+=≈~wtl](\s*/\s*[-−+=≈~wtl]){1,2}",
    re.I,
)


def matches(table: DataTable, options: Options) -> bool:
    """Whether each row is another problem, and each column of figures an algorithm."""
    keys = {column_key(name) for name in table.header}
    if options.columns or keys & (ALGO | TRIAL):
        return False
    problem = _problem_column(table)
    table = _without_last_rows(table, problem)
    algos = _algo_columns(table, problem)
    names = [table.text(row, problem) for row in table.rows]
    if not algos or not all(names) or len(set(names)) < len(names):
        return False
    if any(_is_no_algorithm(table.header[column]) for column in algos):
        return False

    are_functions = all(_NUMBERED_FUNCTION.fullmatch(name) for name in names)
    are_problems = column_key(table.header[problem]) in PROBLEM or are_functions
    with_sd = any(has_sd(cells[column]) for cells in table.rows.values() for column in algos)
    return are_problems and (with_sd or (len(names) > 1 and len(algos) > 1))


def read(table: DataTable, source: Source, options: Options) -> Contents:
    table = with_usual_names(table, options)
    if table.find(ALGO) is not None:
        raise InputError(
            f"{table.path} has a column of algorithms, and layout=means needs a column for each. "
            "A row per algorithm is layout=summary."
        )
    problem = _problem_column(table)
    whole = table
    table = _without_last_rows(whole, problem)
    algos = _algo_columns(table, problem)
    _check_algorithms(table, algos)
    _note_the_rest(whole, table, problem, algos)
    figures = read_figures(table, algos)
    _check_for_ranks(table, figures, len(algos))

    results: dict[str, list[Reported]] = {}
    for row in table.rows:
        name = table.text(row, problem)
        if not name or name in results:
            fault = "each row needs a problem of its own. Name it, or keep one row per problem."
            raise table.error(row, problem, fault)
        results[name] = [
            _reported(table.header[column], figures.get((row, column)), options.n)
            for column in algos
        ]
    description = "a row is a problem, and each column of figures an algorithm's means"
    return Contents(description, reported=results)


def _problem_column(table: DataTable) -> int:
    keys = [column_key(name) for name in table.header]
    return next((column for column, key in enumerate(keys) if key in PROBLEM), 0)


def _without_last_rows(table: DataTable, problem: int) -> DataTable:
    """Without the rows such as "Mean rank" or "w/t/l" that end a paper's table."""
    rows = dict(table.rows)
    for row in reversed(table.rows):
        if not _LAST_ROW.fullmatch(table.text(row, problem)):
            break
        del rows[row]
    return replace(table, rows=rows)


def _algo_columns(table: DataTable, problem: int) -> list[int]:
    columns = []
    for column, name in enumerate(table.header):
        numbers_the_rows = column_key(name) in _ROW_NUMBER | PROBLEM or (column == 0 and not name)
        if column == problem or numbers_the_rows:
            continue
        if any(is_figure(cells[column]) for cells in table.rows.values()):
            columns.append(column)
    return columns


def _is_no_algorithm(name: str) -> bool:
    key = column_key(name)
    in_brackets = re.search(r"[(\[](sd|std|s|sec|rank)[)\]]$", name.casefold())
    return not name or key in TRIAL or bool(_OTHER_FIGURE.search(key) or in_brackets)


def _check_algorithms(table: DataTable, algos: list[int]) -> None:
    if not algos:
        raise InputError(f"{table.path} holds no means. Give each algorithm a column of them.")
    first_row = next(iter(table.rows))
    names = [table.header[column] for column in algos]
    for column, name in zip(algos, names):
        if _is_no_algorithm(name):
            fault = "this seems to be no algorithm. Remove the column, or name its algorithm."
            raise table.error(first_row, column, fault)
        if names.count(name) > 1:
            raise table.error(first_row, column, "two columns have this name. Rename one.")


def _note_the_rest(whole: DataTable, table: DataTable, problem: int, algos: list[int]) -> None:
    rest = [f"row '{whole.text(row, problem)}'" for row in whole.rows if row not in table.rows]
    for column, name in enumerate(table.header):
        if name and column != problem and column not in algos:
            rest.append(f"column '{name}'")
    if rest:
        warnings.warn(f"{table.path}: left out, as no means: {', '.join(rest)}.", stacklevel=1)


def _check_for_ranks(
    table: DataTable, figures: dict[tuple[int, int], PrintedNumber], arms: int
) -> None:
    """Papers also put an algorithm's rank in brackets after its mean."""
    ranks = {half / 2 for half in range(2, 2 * arms + 1)}
    in_brackets = [
        figure.sd for (row, column), figure in figures.items() if "(" in table.text(row, column)
    ]
    if in_brackets and 1 in in_brackets and all(number in ranks for number in in_brackets):
        raise InputError(
            f"{table.path}: the numbers in brackets may be ranks. Remove them, or write "
            "mean ± sd if they are standard deviations."
        )


def _reported(label: str, figure: PrintedNumber | None, n: int | None) -> Reported:
    if figure is None:
        return Reported(label)
    return Reported(label, figure.value, figure.sd, n, rounding={"mean": figure.rounding})


_ABOUT = "a row per problem and a column per algorithm"
LAYOUT = Layout("means", _ABOUT, ["problem"], matches, read)
