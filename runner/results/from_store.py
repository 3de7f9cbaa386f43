"""The stored trials that a report is asked for."""

from dataclasses import dataclass, replace
from pathlib import Path

from runner.config.command_line import problem_filter
from runner.config.lookup import is_reserved
from runner.config.request import Request
from runner.config.shell import shell_line
from runner.results.problem_lookup import has_config, is_path, load_problem
from runner.results.records import ProblemResult
from runner.results.select import Selection, select
from runner.tracking.store import Store
from sthts.errors import InputError
from sthts.problems.problem import Problem


@dataclass(frozen=True)
class _ProblemFile:
    path: str
    problem: Problem


def results_from_store(request: Request, store: Store, selection: Selection) -> list[ProblemResult]:
    names = []
    files = []
    for typed in selection.problems or []:
        if _must_be_read(request, typed):
            problem = load_problem(request, typed)
            files.append(_ProblemFile(typed, problem))
            names.append(problem.name)
        else:
            names.append(typed)
    results = select(store, selection.model_copy(update={"problems": names}))

    for name in dict.fromkeys(file.problem.name for file in files):
        also_by_name = name in (selection.problems or [])
        if not also_by_name:
            results = _only_of(results, [file for file in files if file.problem.name == name])
    return results


def _must_be_read(request: Request, typed: str) -> bool:
    """A path is read. One that is gone stands for its name, unless that is a shipped problem's."""
    if not is_path(typed):
        return False
    return has_config(request, typed) or is_reserved("problem", Path(typed).stem)


def _only_of(results: list[ProblemResult], files: list[_ProblemFile]) -> list[ProblemResult]:
    """The results, without those that share the name of these files but not their data."""
    name = files[0].problem.name
    paths = " or ".join(file.path for file in files)
    digests = {file.problem.digest for file in files}

    def is_namesake(result: ProblemResult) -> bool:
        return result.problem is not None and result.problem.name == name

    def has_other_data(result: ProblemResult) -> bool:
        assert result.problem is not None
        return is_namesake(result) and result.problem.digest not in digests

    if not any(has_other_data(result) for result in results):
        return results
    kept = [result for result in results if not has_other_data(result)]
    if any(is_namesake(result) for result in kept):
        by_name = shell_line([problem_filter([name])])
        note = f"Trials on other data than those of {paths} are left out; {by_name} shows all."
    elif is_reserved("problem", name):
        raise InputError(
            f"No stored trial ran on the data in {paths}. Sweep that file first, or see every "
            f"problem called {name} with problem={name}."
        )
    else:
        # The file was edited since, or swept with overrides. No other problem can be meant.
        kept = results
        note = f"These trials ran on other data than {paths} holds."
    return [
        replace(result, notes=[*result.notes, note]) if is_namesake(result) else result
        for result in kept
    ]
