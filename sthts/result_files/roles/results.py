"""The columns of results, found from the user's keys or from their headings."""

from sthts.result_files import vocabulary
from sthts.result_files.roles import named, steps
from sthts.result_files.roles.doubts.unknown_names import about_names
from sthts.result_files.roles.labels import CELL
from sthts.result_files.roles.meaning import DECLARABLE, name_and_trial
from sthts.result_files.roles.roles import Result, Roles
from sthts.result_files.roles.statistics import find_statistics, is_summary, statistics_in
from sthts.result_files.roles.trial_headings import (
    cost_column,
    counted_columns,
    has_trials_for_problems,
)


def find_results(roles: Roles, is_among_files: bool) -> None:
    layout = roles.options.layout
    if _holds_statistics(roles):
        find_statistics(roles, statistics_in(roles))
    elif layout == "curves":
        steps.find_curves(roles)
    elif "cost" in roles.declared:
        _take_declared(roles)
    elif layout in ("wide", "problems", "means") and not has_trials_for_problems(roles):
        named.find_named(roles)
    elif not _find_by_heading(roles, is_among_files):
        named.check_can_be_named(roles)
        named.find_named(roles)


def _holds_statistics(roles: Roles) -> bool:
    """Whether its headings name statistics."""
    options = roles.options
    if roles.has("statistic"):
        return False
    declared = [key for key, names in options.columns.items() if names != [CELL] and key != "n"]
    if options.layout == "summary" or set(declared) & set(DECLARABLE):
        return True
    if options.layout not in (None, "means") or "cost" in roles.declared:
        return False
    return is_summary(roles, statistics_in(roles))


def _take_declared(roles: Roles) -> None:
    columns = roles.declared["cost"]
    layout = roles.options.layout
    if len(columns) == 1 and layout in (None, "long"):
        roles.results = [Result(columns[0])]
        steps.find_steps_of_runs(roles)
    elif layout == "long" or (layout is None and roles.has("algo")):
        roles.results = [Result(at, trial=roles[at].called) for at in columns]
    else:
        named.name_results(roles, columns)


def _find_by_heading(roles: Roles, is_among_files: bool) -> bool:
    """For headings such as `cost`, `Iter50` and `run 3`."""
    cost = cost_column(roles)
    iterations = [Result(at, step=vocabulary.iteration_of(roles[at].name)) for at in roles.free]
    iterations = [result for result in iterations if result.step is not None]
    trials = _trial_columns(roles)
    if cost is not None:
        roles.results = [Result(cost)]
    elif len(iterations) > 1 or (iterations and roles.has("algo")):
        roles.results = sorted(iterations, key=lambda result: result.step or 0)
    elif trials:
        roles.results = trials
        roles.names_are = named.kind_of_names(roles, [result.name for result in trials])
        is_labelled = roles.has("algo", "problem") or roles.unknown_names
        if not is_labelled and roles.options.layout is None:
            steps.take_rows_as_steps(roles)
    elif has_trials_for_problems(roles) and (is_among_files or roles.options.layout):
        roles.results = [Result(at, trial=roles[at].name) for at in counted_columns(roles)]
    if roles.results and not roles.rows_are_steps:
        steps.find_steps_of_runs(roles)
    return bool(roles.results)


def _trial_columns(roles: Roles) -> list[Result]:
    """Those like `run 3`, or like `Wolf_run3` if a name has several."""
    headings = {at: name_and_trial(roles[at].name) for at in roles.unused}
    found = [Result(at, name, trial=trial) for at, (name, trial) in headings.items() if trial]
    names = {result.name for result in found}
    return found if names == {""} or len(names) < len(found) else []


def check_names(roles: Roles) -> None:
    """The file is one algorithm only if no column of names could name several."""
    names = roles.unknown_names
    if not names or roles.has("algo"):
        return
    layout = roles.options.layout
    has_headings = any(result.name for result in roles.results)
    if layout == "summary" and not has_headings and not roles.has("problem"):
        roles.labels["algo"] = names[:1]
        return
    if roles.holds_summaries:
        is_clear = roles.rows_are_unique
    else:
        is_clear = has_headings and (roles.names_are == "algo" or layout is not None)
    if not is_clear:
        raise about_names(roles, names[0])
