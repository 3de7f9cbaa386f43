"""The columns of results, and what tells them apart: algorithms, problems, trials or steps."""

from collections.abc import Sequence

import numpy as np

from sthts.errors import InputError
from sthts.result_files import vocabulary
from sthts.result_files.options import Choice, UnclearError
from sthts.result_files.roles import derived, questions
from sthts.result_files.roles.labels import is_setting
from sthts.result_files.roles.meaning import DECLARABLE, name_and_trial
from sthts.result_files.roles.objections import (
    COUNTS,
    objections,
    objections_to_headings,
    unread_figures,
)
from sthts.result_files.roles.roles import Result, Roles
from sthts.result_files.roles.statistics import find_statistics, is_summary, statistics_in
from sthts.result_files.vocabulary import bare, name_key


def find_results(roles: Roles, is_among_files: bool) -> None:
    layout = roles.options.layout
    if _holds_statistics(roles):
        find_statistics(roles, statistics_in(roles))
    elif layout == "curves":
        _find_curves(roles)
    elif "cost" in roles.declared:
        _take_declared(roles)
    elif layout in ("wide", "problems", "means") and not _has_trials_for_problems(roles):
        _find_named(roles)
    elif not _find_by_heading(roles, is_among_files):
        _check_can_be_named(roles)
        _find_named(roles)


def _holds_statistics(roles: Roles) -> bool:
    options = roles.options
    if roles.has("statistic"):
        return False
    if options.layout == "summary" or options.columns.keys() & {*DECLARABLE} - {"n"}:
        return True
    if options.layout not in (None, "means") or "cost" in roles.declared:
        return False
    return is_summary(roles, statistics_in(roles))


def _take_declared(roles: Roles) -> None:
    columns = roles.declared["cost"]
    layout = roles.options.layout
    if len(columns) == 1 and layout in (None, "long"):
        roles.results = [Result(columns[0])]
    elif layout == "long" or (layout is None and roles.has("algo")):
        roles.results = [Result(at, trial=roles[at].called) for at in columns]
    else:
        _name_results(roles, columns)


def _find_by_heading(roles: Roles, is_among_files: bool) -> bool:
    """For headings such as `cost`, `Iter50` and `run 3`."""
    trials = {at: name_and_trial(roles[at].name) for at in roles.free}
    trials = {at: both for at, both in trials.items() if both[1]}
    steps = {at: vocabulary.iteration_of(roles[at].name) for at in roles.free}
    steps = {at: step for at, step in steps.items() if step is not None}
    cost = _cost_column(roles)
    if cost is not None:
        roles.results = [Result(cost)]
    elif len(steps) > 1 or (steps and roles.has("algo")):
        roles.results = [Result(at, step=step) for at, step in steps.items()]
        roles.results.sort(key=lambda result: result.step or 0)
    elif trials and len({name for name, _ in trials.values()}) < max(2, len(trials)):
        roles.results = [Result(at, name, trial=trial) for at, (name, trial) in trials.items()]
        roles.names_are = _kind_of_names(roles, [result.name for result in roles.results])
        is_labelled = roles.has("algo", "problem") or _unknown_names(roles)
        if not is_labelled and roles.options.layout is None:
            _take_rows_as_steps(roles)
    elif _has_trials_for_problems(roles) and (is_among_files or roles.options.layout):
        roles.results = [Result(at, trial=roles[at].name) for at in _counted(roles)]
    if roles.results and not roles.rows_are_steps:
        _find_steps_of_runs(roles)
    return bool(roles.results)


def _cost_column(roles: Roles) -> int | None:
    found = next(filter(None, map(roles.named, vocabulary.COST)), [])
    if len(found) > 1:
        choices = [
            Choice(f"it is '{name}'", {"columns.cost": name}) for name in roles.called(found)
        ]
        finding = f"{roles.table.path}: the cost may be in columns {roles.listed(found)}."
        raise UnclearError(finding, choices)
    rivals = [at for at in roles.numeric if vocabulary.is_algorithm(roles[at].name)]
    return found[0] if found and (roles.has("algo") or len(rivals) < 2) else None


def _counted(roles: Roles) -> list[int]:
    """The columns that are headed 1, 2, 3 and so on."""
    columns = [at for at in roles.numeric if roles[at].name.isdecimal()]
    numbers = [int(roles[at].name) for at in columns]
    counts = numbers in (list(range(len(numbers))), list(range(1, len(numbers) + 1)))
    return columns if counts and len(columns) > 1 and roles.table.has_header else []


def _has_trials_for_problems(roles: Roles) -> bool:
    """Whether a row is a problem, and the headings number its trials."""
    is_numbered = _counted(roles) or any(vocabulary.is_trial(roles[at].name) for at in roles.free)
    is_open = roles.options.layout in (None, "long", "problems")
    return bool(is_numbered) and is_open and roles.has("problem") and not roles.has("seed")


def _find_steps_of_runs(roles: Roles) -> None:
    """Rows that repeat a run number at rising steps are that run's curve."""
    runs = roles.keys("algo", "problem", "size", "seed")
    if not roles.has("seed") or len(set(runs)) == len(runs):
        return
    for at in roles.named(vocabulary.STEP):
        reached: dict[tuple[str, ...], float] = {}
        for run, step in zip(runs, roles[at].values.tolist()):
            if not step > reached.get(run, -1):
                break
            reached[run] = step
        else:
            roles.labels["step"] = [at]
            roles.rows_are_steps = True
            return


def _find_curves(roles: Roles) -> None:
    columns = roles.declared.get("cost") or _curve_columns(roles)
    is_a_row_each = roles.has("algo", "problem", "seed") and not roles.named(vocabulary.STEP)
    if is_a_row_each and len(columns) > 1:
        roles.results = [Result(at, step=step) for step, at in enumerate(columns, start=1)]
        return
    roles.results = [Result(at, trial=roles[at].called * (len(columns) > 1)) for at in columns]
    _take_rows_as_steps(roles)


def _curve_columns(roles: Roles) -> list[int]:
    trials = [at for at in roles.free if vocabulary.is_trial(roles[at].name)]
    cost = _cost_column(roles)
    if trials:
        return trials
    if cost is not None:
        return [cost]
    step = _step_column(roles)
    columns = [at for at in roles.numeric if at != step]
    figures = objections_to_headings(roles, columns).items()
    if found := {
        at: why for at, why in figures if not vocabulary.is_numbered_result(roles[at].name)
    }:
        raise questions.about_objections(roles, found)
    return columns


def _take_rows_as_steps(roles: Roles) -> None:
    step = _step_column(roles)
    roles.labels["step"] = [] if step is None else [step]
    roles.labels["row number"] = [at for at in roles.labels["row number"] if at != step]
    roles.rows_are_steps = True


def _step_column(roles: Roles) -> int | None:
    named = [*roles.named(vocabulary.STEP), *roles.labels["row number"]]
    if named:
        return named[0]
    columns = roles.table.columns
    if len(columns) == 1 or 0 not in roles.numeric or vocabulary.is_trial(columns[0].name):
        return None
    # Whole numbers that rise beside a curve that does not.
    first, second = np.diff(columns[0].values), np.diff(columns[1].values)
    rises = not (columns[0].values % 1).any() and (first > 0).any() and not (first < 0).any()
    return 0 if columns[0].counts_rows or (rises and not (second > 0).any()) else None


def _unknown_names(roles: Roles) -> list[int]:
    """The columns of names that tell rows apart, and have no role."""
    has_runs = any(len(column.distinct) > 1 for column in roles.columns("seed"))
    most = len(roles.table.lines) - has_runs  # beside run numbers, a name for each row is an id
    return [
        at
        for at in roles.free
        if not roles[at].holds_numbers
        and 1 < len(roles[at].distinct) <= most
        and not vocabulary.describes_a_trial(roles[at].name)
        and bare(roles[at].name) not in vocabulary.INDICATOR
    ]


def _check_can_be_named(roles: Roles) -> None:
    """Whether the headings may be taken for algorithms or problems, without a word from the user."""
    path = roles.table.path
    if not roles.numeric:
        raise InputError(f"{path} holds no results. Add them under its header.")
    names = [at for at in _unknown_names(roles) if at < roles.numeric[-1]]
    is_told = roles.has("algo", "seed") or (roles.has("problem") and roles.rows_are_unique)
    if names and not is_told and (names[0] < roles.numeric[0] or not roles.table.has_header):
        raise questions.about_names(roles, names[0])
    if not roles.table.has_header:
        raise questions.about_columns(
            roles, f"{path} has no header that says what its columns are."
        )
    headings = [roles[at].name for at in roles.numeric]
    is_single = roles.has("statistic") and len(headings) == 1
    has_problems = _kind_of_names(roles, headings, by_names=True) == "problem"
    if roles.options.layout == "long" or (roles.has("algo") and not (has_problems or is_single)):
        finding = (
            f"{path} seems to have a row per algorithm or trial, but no column of results is known "
            "by its name. It needs one named 'cost', or columns.cost."
        )
        raise questions.about_columns(roles, finding)
    if _has_trials_for_problems(roles):
        raise questions.about_columns(roles, f"{path}: its columns are only numbered.")


def _find_named(roles: Roles) -> None:
    """Each column of numbers is an algorithm or a problem, unless something speaks against it."""
    layout = roles.options.layout
    if layout == "means" and not roles.has("problem", "algo", "statistic"):
        _take_first_column_as_problems(roles)
    for at in roles.free:
        name = bare(roles[at].name)
        is_short = name in vocabulary.SHORT_SETTING and is_setting(roles, at)
        if name in vocabulary.SETTING or is_short:
            roles.labels["size"].append(at)  # all algorithms of a row share it
        elif name in vocabulary.TRIAL_COUNT - {"n"} and roles.has("problem") and layout != "wide":
            roles.labels["n"] = [at]
    roles.labels["size"].sort()
    columns = roles.numeric
    if not columns:
        raise InputError(f"{roles.table.path} holds no results. Add them under its header.")

    if _kind_of_names(roles, [roles[at].name for at in columns]) == "problem":
        found = _objections_to_problems(roles, columns)
    elif layout is None and derived.summary_columns([roles[at] for at in columns]):
        finding = "its columns relate as a best, a mean, a worst and a deviation do"
        raise questions.about_columns(roles, f"{roles.table.path}: {finding}.")
    else:
        found = objections(roles, columns) | unread_figures(roles)
    if found:
        raise questions.about_objections(roles, found)
    _name_results(roles, columns)
    is_bare = not roles.has("problem", "seed") and not roles.holds_summaries
    if is_bare and layout is None and not roles.options.paired and roles.names_are == "algo":
        questions.check_rows_are_trials(roles, columns)


def _objections_to_problems(roles: Roles, columns: list[int]) -> dict[int, str]:
    """Problems may have any numbers, and names such as Step."""
    found = {at: "has no heading" for at in columns if not roles[at].name}
    first, *others = (roles[at] for at in columns)
    if derived.counts(first, others) and not vocabulary.is_problem(first.name):
        found[columns[0]] = COUNTS
    for at, why in objections_to_headings(roles, columns).items():
        is_figure = vocabulary.is_aside(roles[at].name) or "statistic" in why
        if is_figure and roles.options.layout is None and not vocabulary.is_problem(roles[at].name):
            found[at] = why
    return found


def _take_first_column_as_problems(roles: Roles) -> None:
    first = roles.table.columns[0]
    are_names = not first.holds_numbers or (roles.table.has_header and not (first.values % 1).any())
    if roles.labels["row number"] and not _unknown_names(roles):
        roles.labels["problem"] = [roles.labels["row number"].pop(0)]
    elif _unknown_names(roles) or (are_names and 0 in roles.free):
        roles.labels["problem"] = _unknown_names(roles)[:1] or [0]
    else:
        numbers = [str(number + 1) for number in range(len(first.cells))]
        roles.labels["problem"] = [roles.add_column("row", numbers)]


def _name_results(roles: Roles, columns: Sequence[int]) -> None:
    names = [roles[at].called for at in columns]
    keys = list(map(name_key, names))
    if len(set(keys)) < len(keys):
        at = next(at for index, at in enumerate(columns) if keys[index] in keys[:index])
        raise roles.table.error(0, roles[at], "two columns have this name. Rename one.")
    roles.names_are = _kind_of_names(roles, names)
    is_nameless = not roles.table.has_header and roles.names_are == "problem"
    if len(columns) == 1 and (is_nameless or (roles.has("statistic") and roles.has("algo"))):
        names = [""]
    statistic = "mean" if _are_means(roles, columns) and not roles.has("statistic") else ""
    roles.results = [Result(at, name, statistic) for at, name in zip(columns, names)]


def _kind_of_names(roles: Roles, names: Sequence[str], by_names: bool = False) -> str:
    layout = roles.options.layout
    if layout == "problems" or roles.table.path.stem.endswith("_best_fit") and layout is None:
        return "problem"
    if roles.has("algo") and not by_names and layout != "wide":
        return "problem"
    is_open = layout is None and not (roles.has("problem") and roles.rows_are_unique)
    return "problem" if is_open and vocabulary.are_problems(names) else "algo"


def _are_means(roles: Roles, columns: Sequence[int]) -> bool:
    if roles.options.layout is not None:
        return roles.options.layout == "means"
    if any(roles[at].has_sd for at in columns):
        return True
    is_table = len(columns) > 1 and len(roles.table.lines) > 1 and roles.rows_are_unique
    return is_table and roles.has("problem", "algo") and not roles.has("seed")


def check_names(roles: Roles) -> None:
    """The file is one algorithm only if no column of names could name several."""
    names = _unknown_names(roles)
    has_names = any(result.name for result in roles.results)
    if not names or roles.has("algo"):
        return
    if roles.options.layout == "summary" and not has_names and not roles.has("problem"):
        roles.labels["algo"] = names[:1]
    elif roles.holds_summaries and not roles.rows_are_unique:
        raise questions.about_names(roles, names[0])
    elif not roles.holds_summaries and not (has_names and roles.names_are == "algo"):
        if roles.options.layout not in ("problems", "curves") or not has_names:
            raise questions.about_names(roles, names[0])
