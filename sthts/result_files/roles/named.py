"""Columns of results whose headings name algorithms or problems."""

from collections.abc import Sequence
from dataclasses import replace

from sthts.result_files import vocabulary
from sthts.result_files.options import Choice, UnclearError
from sthts.result_files.roles.crossed import crossed_results
from sthts.result_files.roles.doubts import questions
from sthts.result_files.roles.doubts.objections import (
    objection_to_heading,
    objections,
    objections_to_problems,
    unread_figures,
)
from sthts.result_files.roles.doubts.unknown_names import about_names
from sthts.result_files.roles.labels import add_row_numbers, is_setting
from sthts.result_files.roles.last_rows import check_last_rows
from sthts.result_files.roles.roles import NameKind, Result, Roles
from sthts.result_files.roles.trial_headings import counted_columns, has_trials_for_problems
from sthts.result_files.vocabulary import bare, name_key


def check_can_be_named(roles: Roles) -> None:
    """Ask, unless the headings can be taken for names without a word from the user."""
    path = roles.table.path
    columns = roles.numeric
    if not columns:
        raise roles.no_results()
    left_of = columns[0] if roles.table.has_header else columns[-1]
    names = [at for at in roles.unknown_names if at < left_of]
    is_told = roles.has("algo", "seed") or (roles.has("problem") and roles.rows_are_unique)
    if names and not is_told:
        raise about_names(roles, names[0])
    if not roles.table.has_header:
        raise questions.about_columns(roles, f"{path} has no header that says what it holds.")

    if counted_columns(roles) and any(not one.holds_numbers for one in roles.columns("seed")):
        turned = Choice("a row is an algorithm and a column a trial", {"transpose": True})
        raise UnclearError(f"{path}: the run numbers seem to be in the header.", [turned])

    is_single = roles.has("statistic") and len(columns) == 1
    has_problems = _are_problems(roles, [roles[at].name for at in columns])
    if roles.options.layout == "long" or (roles.has("algo") and not (has_problems or is_single)):
        finding = (
            f"{path} seems to have a row per algorithm or trial, but no column of results is known "
            "by its name. It needs one named 'cost', or columns.cost."
        )
        raise questions.about_columns(roles, finding)
    if has_trials_for_problems(roles):
        raise questions.about_columns(roles, f"{path}: its columns are only numbered.")


def find_named(roles: Roles) -> None:
    """Each column of numbers is an algorithm or a problem, unless something speaks against it."""
    layout = roles.options.layout
    if layout == "means" and not roles.has("problem", "algo", "statistic"):
        _take_first_column_as_problems(roles)
    _take_settings(roles)
    columns = roles.numeric
    if not columns:
        raise roles.no_results()
    check_last_rows(roles, columns)  # they would hide how the columns relate

    crossed = [] if roles.has("algo") or layout == "problems" else crossed_results(roles, columns)
    if crossed:
        if found := {one.at: why for one in crossed if (why := objection_to_heading(one.name))}:
            raise questions.about_objections(roles, found)
        roles.results = [
            replace(result, statistic=_statistic(roles, columns)) for result in crossed
        ]
        return
    if kind_of_names(roles, [roles[at].name for at in columns]) == "problem":
        found = objections_to_problems(roles, columns)
    else:
        found = objections(roles, columns) | unread_figures(roles)
        if layout is None and not found and any(questions.as_summary(roles, columns)):
            finding = "its columns relate as a best, a mean, a worst and a deviation do"
            raise questions.about_columns(roles, f"{roles.table.path}: {finding}.")
    if found:
        raise questions.about_objections(roles, found)
    name_results(roles, columns)
    is_bare = not roles.has("problem", "seed") and not roles.holds_summaries
    if is_bare and layout is None and not roles.options.paired and roles.names_are == "algo":
        questions.check_rows_are_trials(roles, columns)


def _take_first_column_as_problems(roles: Roles) -> None:
    first = roles.table.columns[0]
    are_whole = roles.table.has_header and not (first.values % 1).any()
    if roles.unknown_names:
        roles.labels["problem"] = roles.unknown_names[:1]
    elif roles.has("row number"):
        roles.labels["problem"] = [roles.labels["row number"].pop(0)]
    elif 0 in roles.free and (are_whole or not first.holds_numbers):
        roles.labels["problem"] = [0]
    else:
        roles.labels["problem"] = [add_row_numbers(roles)]


def _take_settings(roles: Roles) -> None:
    """All results of a row share its settings, which therefore belong to the problem."""
    holds_means = roles.has("problem") and not roles.has("seed") and roles.rows_are_unique
    for at in roles.free:
        name = bare(roles[at].name)
        is_short = name in vocabulary.SHORT_SETTING and is_setting(roles, at)
        if name in vocabulary.SETTING or is_short:
            roles.labels["size"] = sorted([*roles.labels["size"], at])
        elif name in vocabulary.TRIAL_COUNT - {"n"} and holds_means:
            roles.labels["n"] = [at]


def name_results(roles: Roles, columns: Sequence[int]) -> None:
    names = [roles[at].called for at in columns]
    seen = set()
    for at, key in zip(columns, map(name_key, names)):
        if key in seen:
            raise roles.table.error(0, roles[at], "two columns have this name. Rename one.")
        seen.add(key)
    roles.names_are = kind_of_names(roles, names)
    lower = {roles[at].levels[1:] for at in columns}
    if len(columns) > 1 and len(lower) == 1 and all(lower):  # such as Cost under each name
        names = [roles[at].levels[0] for at in columns]
    is_nameless = not roles.table.has_header and roles.names_are == "problem"
    if len(columns) == 1 and (is_nameless or (roles.has("statistic") and roles.has("algo"))):
        names = [""]
    if "n" in roles.declared:
        roles.labels["n"] = roles.declared["n"]
    statistic = _statistic(roles, columns)
    roles.results = [Result(at, name, statistic) for at, name in zip(columns, names)]


def kind_of_names(roles: Roles, names: Sequence[str]) -> NameKind:
    have_algos = roles.has("algo") and roles.options.layout != "wide"
    return "problem" if have_algos or _are_problems(roles, names) else "algo"


def _are_problems(roles: Roles, names: Sequence[str]) -> bool:
    if roles.options.layout is not None:
        return roles.options.layout == "problems"
    if roles.table.path.stem.endswith("_best_fit"):  # mealpy's
        return True
    return vocabulary.are_problems(names) and not (roles.has("problem") and roles.rows_are_unique)


def _statistic(roles: Roles, columns: Sequence[int]) -> str:
    return "mean" if _are_means(roles, columns) and not roles.has("statistic") else ""


def _are_means(roles: Roles, columns: Sequence[int]) -> bool:
    if roles.options.layout is not None:
        return roles.options.layout == "means"
    if any(roles[at].has_sd for at in columns):
        return True
    is_table = len(columns) > 1 and len(roles.table.lines) > 1 and roles.rows_are_unique
    return is_table and roles.has("problem", "algo") and not roles.has("seed")
