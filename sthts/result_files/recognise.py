"""A table's layout from its marks, or a refusal that says what the table may be."""

from sthts.errors import InputError
from sthts.result_files.cells import column_names
from sthts.result_files.cells.column_names import bare
from sthts.result_files.cells.columns import (
    FILE,
    counts_rows,
    holds_numbers,
    listed,
    row_columns,
    texts_of,
)
from sthts.result_files.layouts import curves, wide
from sthts.result_files.layouts.known import LAYOUTS
from sthts.result_files.options import Choice, Options, UnclearError, ignoring
from sthts.result_files.records import Layout
from sthts.tables.table import DataTable

_CURVE_FROM = 8  # rows; fewer trials may be in falling order by chance
_COUNTER_FROM = 5  # rows
_SMALL_NUMBER = 100


def recognise(table: DataTable, options: Options, shares_header: bool) -> Layout:
    """`shares_header` tells that another of the files has the same columns."""
    name = options.layout
    if name is None and {"algo", "cost"} & options.columns.keys():
        name = "long"
    if name:
        return next(layout for layout in LAYOUTS if layout.name == name)
    layout = next(layout for layout in LAYOUTS if layout.matches(table, options))
    if layout.name == "wide":
        _check_wide(table, options, shares_header)
    return layout


def _check_wide(table: DataTable, options: Options, shares_header: bool) -> None:
    """A wide table has no mark of its own, so it must have none of anything else."""
    costs = wide.result_columns(table, options)
    _check_first_column(table, costs, options)
    _check_for_steps(table, costs)
    _check_for_other_figures(table, costs, options)
    if shares_header and "problem" not in options.columns and not _names_problems(table, options):
        choices = [
            Choice("If a file is an algorithm and a column a problem", {"layout": "problems"}),
            Choice("If a file is a problem and a column an algorithm", {"columns.problem": FILE}),
        ]
        raise UnclearError(f"Several files have the columns {listed(table, costs)}.", choices)


def without_header(table: DataTable) -> InputError:
    """The refusal of a table of bare numbers."""
    finding = f"{table.path} has no header."
    advice = "Put a row of column names above the numbers, or name its layout."
    numeric = [column for column in range(len(table.header)) if holds_numbers(table, column)]
    if len(numeric) < len(table.header):
        return InputError(f"{finding} Put a row of column names above the numbers.")
    choices = [
        Choice("If a row is an iteration and a column a trial", {"layout": "curves"}),
        Choice("If a row is a trial and a column a problem", {"layout": "problems"}),
        Choice("If a row is a trial and a column an algorithm", {"layout": "wide"}),
    ]
    if len(numeric) == 1:
        choices[1:] = [Choice("If a row is a trial", {"layout": "problems"})]
    columns = curves.numbers_in(table, numeric).values()
    wavering = [column for column in columns if curves.rises(column) and curves.falls(column)]
    if wavering and not curves.ends_with_evaluations(table, numeric):
        del choices[0]
    elif not any(curves.falls(column) for column in columns) and any(map(curves.rises, columns)):
        meaning = "If a row is an iteration, a column a trial, and more is better"
        choices[0] = Choice(meaning, {"layout": "curves", "maximise": "true"})
    return UnclearError(f"{finding} {advice}", choices)


def _names_problems(table: DataTable, options: Options) -> bool:
    return row_columns(table, options).problem is not None


def _check_first_column(table: DataTable, costs: list[int], options: Options) -> None:
    """Names in the first column say that a row is more than a trial."""
    name = table.header[0]
    texts = texts_of(table, 0)
    is_understood = 0 in row_columns(table, options).taken or name in options.where
    if is_understood or holds_numbers(table, 0) or not any(texts) or not costs:
        return
    finding = f"{table.path}: the first column holds names, such as '{texts[0]}'."
    if all(bare(text) in column_names.STATISTIC | {"n"} for text in texts):
        raise InputError(
            f"{finding} It seems to be a summary with a column per algorithm. Transpose it, "
            "and call its first column 'algo'."
        )
    headings = [table.header[column] for column in costs]
    choices = []
    if len(set(texts)) == len(texts) and len(costs) > 1:
        choices.append(Choice("If a row is a problem and holds means", {"layout": "means"}))
        if name:
            choices.append(Choice("If a row is a trial", {"columns.seed": name}))
    elif name:
        if len(costs) > 1:
            meaning = "If they are problems, and each other column is an algorithm"
            choices.append(Choice(meaning, {"columns.problem": name}))
        for heading in filter(None, headings):
            settings = {"columns.algo": name, "columns.cost": heading}
            choices.append(Choice(f"If they are algorithms, with results in '{heading}'", settings))
    raise UnclearError(f"{finding} Call it 'algo' or 'problem' if that is what they are.", choices)


def _check_for_steps(table: DataTable, costs: list[int]) -> None:
    """Rows that are iterations must not be taken for trials."""
    steps = [column for column in costs if _counts_steps(table, column)]
    rest = [column for column in costs if column not in steps]
    if not steps and len(costs) > 1 and _is_counter(table, costs):
        steps, rest = costs[:1], costs[1:]
    columns = curves.numbers_in(table, rest).values()
    only_fall = all(curves.falls(column) and not curves.rises(column) for column in columns)
    as_curves = Choice("If a column is a trial of one algorithm", {"layout": "curves"})

    if steps:
        name = table.header[steps[0]]
        settings = {"layout": "wide", "columns.seed": name}
        choices = [Choice("If each row is a separate trial", settings)]
        if only_fall:
            last = {f"where.{name}": texts_of(table, steps[0])[-1]}
            choices.insert(0, Choice("If a column is the one trial of an algorithm", last))
        finding = f"{table.path}: '{name}' seems to count the rows, and is no algorithm."
    elif rest and only_fall and len(table.rows) >= _CURVE_FROM:
        choices = [Choice("If the rows are trials in sorted order", {"layout": "wide"})]
        finding = f"{table.path}: no column ever rises."
    else:
        return
    if only_fall:
        finding += " It seems to hold convergence curves, and one curve is only one trial."
        choices.insert(0, as_curves)
    raise UnclearError(finding, choices)


def _counts_steps(table: DataTable, column: int) -> bool:
    name = bare(table.header[column])
    if name not in column_names.STEP:
        return False
    steps = curves.numbers_in(table, [column])[column]
    return name in column_names.ITERATION or (curves.rises(steps) and not curves.falls(steps))


def _is_counter(table: DataTable, costs: list[int]) -> bool:
    """Whether the first column counts the rows, beside costs of quite another kind."""
    if len(table.rows) < _COUNTER_FROM or not counts_rows(table, costs[0]):
        return False
    columns = curves.numbers_in(table, costs[1:]).values()
    numbers = [number for column in columns for number in column.values()]
    return any(number != int(number) or number > _SMALL_NUMBER for number in numbers)


def _check_for_other_figures(table: DataTable, costs: list[int], options: Options) -> None:
    """Times, counts and statistics must not compete with costs."""
    figures = [column for column in costs if _is_other_figure(table.header[column])]
    rest = [column for column in costs if column not in figures]
    if not figures or len(costs) == 1:
        return
    are_all_times = all(column_names.is_time(table.header[column]) for column in costs)
    if are_all_times:
        return
    choices = []
    if rest:
        headings = [table.header[column] for column in figures]
        choices.append(Choice(f"To compare {listed(table, rest)}", ignoring(headings, options)))
    choices.append(Choice("If every column is an algorithm after all", {"layout": "wide"}))
    raise UnclearError(
        f"{table.path} seems to hold more than costs: {listed(table, figures)}.",
        choices,
    )


def _is_other_figure(name: str) -> bool:
    if bare(name) in column_names.STEP | column_names.STATISTIC | column_names.OPTIMUM:
        return True
    last_word = bare(name.replace("_", " ").split(" ")[-1])
    is_count_or_spread = last_word in column_names.EVALUATIONS | {"sd", "std"}
    return is_count_or_spread or column_names.describes_a_trial(name)
