"""The layout `long`: a row per trial."""

from sthts.errors import InputError
from sthts.result_files.cells import column_names
from sthts.result_files.cells.column_names import bare
from sthts.result_files.cells.columns import (
    RowColumns,
    file_is_problem,
    find_role,
    holds_numbers,
    listed,
    row_columns,
    texts_of,
)
from sthts.result_files.cells.rows import without_totals
from sthts.result_files.options import Choice, Options, UnclearError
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
)
from sthts.tables.table import DataTable


def matches(table: DataTable, options: Options) -> bool:
    return has_trial_rows(table) or any(map(column_names.is_trial, table.header))


def has_trial_rows(table: DataTable) -> bool:
    """Whether a column names the algorithms, or holds the results of just one."""
    has_iterations = len(_iteration_columns(table)) > 1
    usual_names = set().union(*column_names.ALGO, *column_names.COST)
    return has_iterations or bool(column_names.columns_named(table, usual_names))


def read(table: DataTable, source: Source, options: Options) -> Contents:
    columns = row_columns(table, options)
    algo = find_role(table, "algo", column_names.ALGO, options)
    table = without_totals(table, [algo, columns.problem, *columns.runs, *columns.row_numbers])
    taken = columns.taken | {algo}
    if "algo" not in options.columns:
        algo = _label_column(table, algo)
    iterations = _iteration_columns(table)
    costs = _cost_columns(table, taken | {algo}, options)
    if costs[0] not in iterations:
        iterations = {}
    taken |= {algo, *costs, *iterations}
    others = [column for column in range(len(table.header)) if column not in taken]
    if algo is None:
        _check_for_names(table, others, options)

    numbers = table.numbers({*costs, *iterations})
    problem = table.path.stem if file_is_problem(table, options) else source.problem
    trials = []
    for row in table.rows:
        steps = [column for column in iterations if row in numbers[column]]
        curve = [(iterations[column], float(numbers[column][row])) for column in steps]
        for cost in steps[-1:] or costs:  # a trial may have stopped before the last iteration
            outcome = outcome_of(table, row, cost, numbers[cost].get(row))
            runs = cells_by_name(table, row, columns.runs)
            if len(costs) > 1:
                if row not in numbers[cost]:
                    continue
                runs["trial"] = table.header[cost]
            trial = FileTrial(
                path=table.path,
                row=row,
                problem=problem
                if columns.problem is None
                else name_in(table, row, columns.problem),
                algo=source.algo if algo is None else name_in(table, row, algo),
                outcome=judged(outcome, table, row, columns.feasible),
                runs=runs,
                number=number_of(table, row, columns) if len(costs) == 1 else None,
                others=cells_by_name(table, row, others),
                curve=curve,
            )
            trials.append(trial)
    description = _description(table, algo, columns, costs, others)
    return Contents(description, trials, quantity=_quantity(table, costs[0]))


def _label_column(table: DataTable, algo: int | None) -> int | None:
    """A column `label` names the arms if it tells an algorithm's settings apart."""
    label = table.find({"label"})
    if algo is None or label is None:
        return algo
    labels = texts_of(table, label)
    pairs = set(zip(labels, texts_of(table, algo)))
    each_of_one_algorithm = len(pairs) == len(set(labels))
    return label if each_of_one_algorithm and all(labels) else algo


def _iteration_columns(table: DataTable) -> dict[int, int]:
    """The iteration of each column such as EvoloPy's `Iter50`, the earliest first."""
    found = {}
    for column, name in enumerate(table.header):
        iteration = column_names.iteration_of(name)
        if iteration is not None:
            found[column] = iteration
    return dict(sorted(found.items(), key=lambda item: item[1]))


def _cost_columns(table: DataTable, taken: set[int | None], options: Options) -> list[int]:
    """One column, unless each row holds several trials under names such as `run_1`."""
    cost = find_role(table, "cost", column_names.COST, options)
    if cost is not None:
        return [cost]
    iterations = list(_iteration_columns(table))
    if iterations:
        return iterations[-1:]
    trials = [column for column, name in enumerate(table.header) if column_names.is_trial(name)]
    if trials:
        return trials

    message = (
        f"{table.path} seems to have a row per trial, but no column of results is known by its "
        "name. It needs one named 'cost', or columns.cost."
    )
    candidates = [
        name
        for column, name in enumerate(table.header)
        if name and column not in taken and holds_numbers(table, column)
    ]
    if len(candidates) > 1 and all(name.isdigit() for name in candidates):
        raise InputError(f"{message} If the numbered columns are trials, call them run1, run2, ...")
    if not candidates:
        raise InputError(message)
    candidates.sort(key=column_names.describes_a_trial)
    raise UnclearError(message, [_cost_choice(name) for name in candidates])


def _cost_choice(name: str) -> Choice:
    if bare(name) in column_names.MORE_IS_BETTER:
        settings = {"columns.cost": name, "maximise": "true"}
        return Choice(f"To compare '{name}', where more is better", settings)
    return Choice(f"To compare '{name}', where less is better", {"columns.cost": name})


def _check_for_names(table: DataTable, others: list[int], options: Options) -> None:
    """The file is one algorithm only if no column of text could name several."""
    for column in others:
        name = table.header[column]
        if holds_numbers(table, column) or column_names.describes_a_trial(name):
            continue
        if len(set(texts_of(table, column))) > 1 and bare(name) not in column_names.INDICATOR:
            if not name:
                raise InputError(f"{table.path}: column {column + 1} has no name. Call it 'algo'.")
            choices = [Choice("If they are algorithms", {"columns.algo": name})]
            if "problem" not in options.columns:
                choices.append(Choice("If they are problems", {"columns.problem": name}))
            raise UnclearError(
                f"{table.path} seems to have a row per trial, and '{name}' holds names.", choices
            )


def _quantity(table: DataTable, cost: int) -> str:
    for column in column_names.columns_named(table, column_names.INDICATOR):
        indicators = set(texts_of(table, column))
        if len(indicators) == 1:
            return indicators.pop()
    name = table.header[cost]
    is_numbered = column_names.is_trial(name) or column_names.iteration_of(name) is not None
    return "" if is_numbered or "cost" in bare(name) else name


def _description(
    table: DataTable, algo: int | None, columns: RowColumns, costs: list[int], others: list[int]
) -> str:
    if algo is None:
        parts = ["the algorithm is named after the file"]
    else:
        parts = [f"algorithms in {listed(table, [algo])}"]
    if columns.problem is not None:
        parts.append(f"problems in {listed(table, [columns.problem])}")
    if columns.runs:
        parts.append(f"run numbers in {listed(table, columns.runs)}")
    parts.append(f"results in {listed(table, costs)}")
    unused = [column for column in others if table.header[column]]
    if unused:
        parts.append(f"not used: {listed(table, unused)}")
    return "; ".join(parts)


_ROLES = ["algo", "problem", "seed", "cost"]
LAYOUT = Layout("long", "a row per trial", _ROLES, matches, read, path_names_problem=False)
