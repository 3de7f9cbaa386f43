"""The layout `summary`: a row per algorithm, with its mean, sd and n, and its best and worst."""

import re
import warnings
from collections import Counter

from sthts.errors import InputError
from sthts.result_files.cells.columns import with_usual_names
from sthts.result_files.cells.printed_number import PrintedNumber, has_sd, read_figures
from sthts.result_files.options import Options
from sthts.result_files.paths import Source
from sthts.result_files.records import Contents, Layout
from sthts.stats.sample import Reported
from sthts.tables.header import column_key
from sthts.tables.table import DataTable

ALGO = {"algo", "alg", "algorithm", "method", "optimizer", "optimiser", "technique", "approach"}
ALGO |= {"algorithms", "methods", "techniques", "solver", "arm"}
PROBLEM = {"problem", "case", "function", "func", "fun", "func_id", "function_id", "objfname"}
PROBLEM |= {"benchmark", "instance", "system", "test_system", "test_function", "problem_id"}
PROBLEM |= {"problems", "functions", "fid", "dataset"}
TRIAL = {"seed", "trial", "run", "run_id", "trial_id", "run_no", "trial_no", "executionid", "rep"}
TRIAL |= {"iteration", "iter", "generation", "epoch", "evaluations"}
_SOURCE = {"source", "reference", "ref", "ref.", "paper", "author", "authors", "citation"}

# Each figure's names, without words such as "cost" or "fitness".
_FIGURES = {
    "best": {"best", "min", "minimum"},
    "mean": {"mean", "average", "avg", "ave", "mean_sd", "mean_std"},
    "worst": {"worst", "max", "maximum"},
    "sd": {"sd", "s_d", "std", "stdev", "stddev", "std_dev", "st_dev", "standard_deviation"}
    | {"std_deviation"},
    "n": {"n", "runs", "trials", "count", "n_runs", "n_trials", "no_runs", "no_trials"}
    | {"number_runs", "number_trials"},
}
_QUANTITY = {"cost", "costs", "fuel", "total", "generation", "fitness", "value", "error", "of"}
_QUANTITY |= {"objective", "result", "score", "solution"}
_FACTOR = re.compile(r"10\s*[\^⁰¹²³⁴⁵⁶⁷⁸⁹]|[×x]\s*10|1e\+?\d|1,?000|\b[km]\$|thousand|million")

NAMES = ALGO.union(PROBLEM, *_FIGURES.values())  # these tell the header from a title


def matches(table: DataTable, options: Options) -> bool:
    """Whether each algorithm has one row, under names that only a summary has."""
    keys = [column_key(name) for name in table.header]
    if not ALGO.intersection(keys) or (TRIAL - {"evaluations"}).intersection(keys):
        return False
    figures = {figure_named(name) for name in table.header}
    if "mean" not in figures and not {"best", "worst"} <= figures:
        plain = _plain_cost_column(table)
        if plain is None or not any(has_sd(cells[plain]) for cells in table.rows.values()):
            return False
    elif "cost" in keys:
        return False  # a trial's cost, with more about that trial beside it
    naming = [column for column, key in enumerate(keys) if key in ALGO | PROBLEM | _SOURCE]
    names = {tuple(cells[column] for column in naming) for cells in table.rows.values()}
    return len(names) == len(table.rows) or {"mean", "sd"} <= figures


def figure_named(name: str) -> str | None:
    """Which figure a column holds: "mean" for "Average cost ($)"."""
    words = re.findall(r"[^\W_]+", column_key(name))
    bare = "_".join(word for word in words if word not in _QUANTITY)
    if bare in ("std", "sd") and words[-1] == "error":
        return None  # a standard error is no standard deviation
    return next((figure for figure, names in _FIGURES.items() if bare in names), None)


def read(table: DataTable, source: Source, options: Options) -> Contents:
    description = ", ".join(f"'{name}'" for name in table.header if name)
    return Contents(description, reported=reported_in(with_usual_names(table, options), options.n))


def reported_in(table: DataTable, n: int | None) -> dict[str, list[Reported]]:
    """The algorithms by problem, or under "". `n` stands in where a row gives none."""
    algo = table.find(ALGO)
    if algo is None:
        algo = _first_column_of_names(table)
    problem = table.find(PROBLEM)
    columns = _figure_columns(table)
    figures = read_figures(table, list(columns.values()))
    _note_the_rest(table, used={algo, problem, *columns.values()})
    min_and_max = _says_min_and_max(table, columns)

    results: dict[str, list[Reported]] = {}
    for row, (name, label) in _names(table, problem, algo).items():
        given = {
            figure: figures[row, column]
            for figure, column in columns.items()
            if (row, column) in figures
        }
        _check_row(table, row, columns, given)
        results.setdefault(name, []).append(_reported(label, given, n, min_and_max))
    if not any(arm.costs for arms in results.values() for arm in arms):
        raise InputError(f"{table.path} holds no results. Add them under its header.")
    return results


def _first_column_of_names(table: DataTable) -> int:
    name = table.header[0]
    holds_names = all(isinstance(cells[0], str) for cells in table.rows.values())
    if not holds_names or figure_named(name) or column_key(name) in PROBLEM | TRIAL:
        raise InputError(
            f"{table.path} is no summary: it needs a row per algorithm, named in a column 'algo'."
        )
    return 0


def _figure_columns(table: DataTable) -> dict[str, int]:
    columns: dict[str, int] = {}
    for column, name in enumerate(table.header):
        figure = figure_named(name)
        if figure in columns:
            raise InputError(
                f"{table.path}: columns '{table.header[columns[figure]]}' and '{name}' both give "
                f"the {figure}. Remove one."
            )
        if figure:
            columns[figure] = column

    plain = _plain_cost_column(table)
    if plain is not None and not {"best", "mean"} & set(columns):
        # A paper that prints one cost prints its best, unless a spread comes with it.
        spread = "sd" in columns or any(has_sd(cells[plain]) for cells in table.rows.values())
        figure = "mean" if spread else "best"
        columns[figure] = plain
        warnings.warn(f"Column '{table.header[plain]}' was read as the {figure}.", stacklevel=1)
    if not {"best", "mean", "worst"} & set(columns):
        raise InputError(f"{table.path} is no summary: it needs a column 'mean' or 'best'.")
    for column in columns.values():
        if _FACTOR.search(table.header[column].casefold()):
            raise InputError(
                f"{table.path}: column '{table.header[column]}' has a factor in its name. "
                "Multiply it out, or write it after each number, as in 7.0986e5."
            )
    return columns


def _plain_cost_column(table: DataTable) -> int | None:
    """The column with a name such as "Fuel cost ($)", if there is just one."""
    found = []
    for column, name in enumerate(table.header):
        words = set(column_key(name).split("_"))
        if words <= _QUANTITY - {"of"} and words != {"generation"}:
            found.append(column)
    return found[0] if len(found) == 1 else None


def _says_min_and_max(table: DataTable, columns: dict[str, int]) -> bool:
    names = [table.header[columns[figure]] for figure in ("best", "worst") if figure in columns]
    return any(re.search("min|max", column_key(name)) for name in names)


def _note_the_rest(table: DataTable, used: set[int | None]) -> None:
    rest = [
        f"'{name}'"
        for column, name in enumerate(table.header)
        if name and column not in used and column_key(name) not in _SOURCE
    ]
    if rest:
        warnings.warn(f"{table.path}: left out, as no figure: {', '.join(rest)}.", stacklevel=1)


def _names(table: DataTable, problem: int | None, algo: int) -> dict[int, tuple[str, str]]:
    """Each row's problem and label. Namesakes from several papers are told apart by the source."""
    names = {}
    for row in table.rows:
        for column in (problem, algo):
            if column is not None and not table.text(row, column):
                raise table.error(row, column, "the name is missing. Fill it in on every row.")
        names[row] = ("" if problem is None else table.text(row, problem), table.text(row, algo))

    counts = Counter(names.values())
    sources = [column for column, name in enumerate(table.header) if column_key(name) in _SOURCE]
    seen = set()
    for row, (name, label) in names.items():
        if counts[name, label] > 1 and sources and table.text(row, sources[0]):
            label = f"{label}, {table.text(row, sources[0])}"
        if (name, label) in seen:
            fault = (
                f"{label} has a second row, and a summary has one for each algorithm. Give the "
                "rows different names, or a column 'problem' or 'source'."
            )
            raise table.error(row, algo, fault)
        seen.add((name, label))
        names[row] = (name, label)
    return names


def _check_row(
    table: DataTable, row: int, columns: dict[str, int], given: dict[str, PrintedNumber]
) -> None:
    for figure, printed in given.items():
        if printed.sd is not None and (figure != "mean" or "sd" in given):
            raise table.error(row, columns[figure], "the cell holds two numbers. Keep one.")
    if "sd" in given and given["sd"].value < 0:
        raise table.error(row, columns["sd"], "a standard deviation is never negative. Correct it.")
    if "n" in given and not (1 <= given["n"].value <= 1e9 and given["n"].value.is_integer()):
        raise table.error(row, columns["n"], "the number of trials is a whole number from 1.")


def _reported(
    label: str, given: dict[str, PrintedNumber], n: int | None, min_and_max: bool
) -> Reported:
    values = {figure: printed.value for figure, printed in given.items()}
    return Reported(
        label,
        mean=values.get("mean"),
        sd=values.get("sd", given["mean"].sd if "mean" in given else None),
        n=int(values["n"]) if "n" in values else n,
        best=values.get("best"),
        worst=values.get("worst"),
        rounding={figure: printed.rounding for figure, printed in given.items()},
        min_and_max=min_and_max,
    )


LAYOUT = Layout("summary", "a row per algorithm", ["algo", "problem", "cost"], matches, read)
