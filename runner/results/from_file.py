"""The results in a user's file that a report is asked for."""

import math
from dataclasses import replace
from typing import Any

from runner.config.request import Config, Request
from runner.config.result_files import DataKeys
from runner.config.settings import tracking_of
from runner.results.file_reading import reading_record
from runner.results.from_export import named_as_in_store
from runner.results.labels import OF_FRONTS
from runner.results.problem_lookup import has_config, is_path, load_problem
from runner.results.records import ArmResult, ProblemResult
from runner.results.select import Selection, choose
from runner.score_kind import HYPERVOLUME, kind_in_file, kind_of_settings, score_kind
from runner.tracking.standing import Standing
from runner.tracking.store import existing_store
from sthts.checkup.findings import Check, CheckUp
from sthts.errors import InputError
from sthts.problems.problem import Problem, has_front
from sthts.result_files.arms import FileArm, arms_by_problem, reported_by_problem
from sthts.result_files.opened import OpenedFiles
from sthts.result_files.options import Choice, Options, UnclearError
from sthts.result_files.programs.exported import NO_FRONTS_IN_FILES
from sthts.result_files.read import FileResults, read_results
from sthts.tables.options import TableOptions


def results_from_file(
    request: Request, config: Config, selection: Selection, paired: bool, opened: OpenedFiles
) -> tuple[list[ProblemResult], dict[str, Any], str]:
    """The results, how they were read, and a corner of the first table with its roles."""
    keys = DataKeys.pick(config)
    options = keys.options(TableOptions.pick(config), paired)
    found = read_results(keys.data, options, opened)
    if found.trials and keys.n is not None and config.get("published") is None:
        raise UnclearError(
            f"n is for a table of means, but {found.paths[0]} seems to hold trials.",
            [Choice("it holds trials, which need no n", {"n": None})],
        )
    try:
        by_name = _plain_results(found, options)
    except UnclearError as error:
        error.corner = found.first.corner
        raise

    if not selection.problems:
        # Results get an optimum only if the command names the problem: a file's "case1" may be any.
        results = list(by_name.values())
    elif "" in by_name:  # the file names no problem, so the command does
        typed = selection.problems[0]
        results = [_with_problem(request, config, typed, replace(by_name[""], name=typed))]
    else:
        names = choose("problem", selection.problems, by_name)
        results = [
            _with_problem(request, config, typed, by_name[name])
            for typed, name in zip(selection.problems, names)
        ]
        results += [by_name[name + OF_FRONTS] for name in names if name + OF_FRONTS in by_name]
    if selection.algos:
        results = _only_algos(results, selection.algos)
    return results, reading_record(found, options, results), found.first.corner


def _plain_results(found: FileResults, options: Options) -> dict[str, ProblemResult]:
    """By the name that the files give the problem, which is empty if they give none."""
    arms_on = arms_by_problem(named_as_in_store(found.trials), options)
    reported_on = reported_by_problem(found.summaries, options)
    score = kind_in_file(found.first.quantity, bool(options.maximise))
    results = {}
    for name in [*arms_on, *reported_on]:
        arms = [_arm_result(arm) for arm in arms_on.get(name, [])]
        result = ProblemResult(
            name=name or "results",
            arms=arms,
            reported=reported_on.get(name, []),
            score=score,
            curve_steps=found.first.curve_steps,
        )
        if any(kind_of_settings(arm.params) is HYPERVOLUME for arm in arms):
            if options.maximise is False:
                raise InputError(f"More hypervolume is better on {name}. Leave out maximise.")
            result = replace(result, score=HYPERVOLUME)
        results[name] = result
    return results


def _arm_result(arm: FileArm) -> ArmResult:
    failures = [Check(name, False, "Its export says so.") for name in arm.failed_checks]
    return ArmResult(
        arm.sample,
        dict(arm.settings),
        curves=arm.curves,
        exported=arm.metrics,
        check_up=CheckUp(failures) if failures else None,
    )


def _with_problem(
    request: Request, config: Config, typed: str, result: ProblemResult
) -> ProblemResult:
    """The result with the problem that the command names. An unknown name is only a title."""
    if not is_path(typed) and not has_config(request, typed):
        return result
    if result.score is HYPERVOLUME:  # these are exported, and have no use for the problem's optimum
        return result
    problem = load_problem(request, typed)
    if has_front(problem):
        raise InputError(f"{typed} has two objectives. {NO_FRONTS_IN_FILES}")
    if result.direction.maximise:
        raise InputError(f"The costs of {typed} are minimised. Leave out maximise or problem.")
    standing = _standing(problem, config)
    standing = _with_cheapest(standing, result)
    return replace(
        result,
        name=problem.name,
        problem=problem,
        score=replace(score_kind(problem), word=result.score.word),
        reference=standing.reference,
        notes=standing.notes,
    )


def _with_cheapest(standing: Standing, result: ProblemResult) -> Standing:
    """A cost in the files is the best known one, if it is the least and no bound rules it out."""
    reference = standing.reference
    if reference is None or reference.proven:
        return standing
    costs = [cost for arm in result.arms for cost in arm.sample.costs.tolist()]
    least = min((cost for cost in costs if not reference.rules_out(cost)), default=math.inf)
    if least >= reference.value:
        return standing
    note = (
        f"A trial costs {least:.10g}, less than the best known {reference.value:.10g}, so gaps are "
        "measured from it. The files hold no schedule; audit it before you claim a record."
    )
    return Standing(reference.model_copy(update={"value": least}), [*standing.notes, note])


def _standing(problem: Problem, config: Config) -> Standing:
    """A file needs no store, but one may hold a proof or refute it."""
    try:
        store = existing_store(tracking_of(config))
    except InputError as error:
        return Standing(problem.reference, [f"Stored references were not looked at. {error}"])
    return store.standing(problem) if store else Standing(problem.reference)


def _only_algos(results: list[ProblemResult], algos: list[str]) -> list[ProblemResult]:
    """Only these arms, in this order, and only the problems that have one of them."""
    present = {name for result in results for arm in result.arms for name in _names_of(arm)}
    present |= {row.label for result in results for row in result.reported}
    names = list(dict.fromkeys(choose("algo", algos, present)))
    chosen = []
    for result in results:
        arms = {arm.label: arm for name in names for arm in result.arms if name in _names_of(arm)}
        reported = [row for name in names for row in result.reported if row.label == name]
        if arms or reported:
            chosen.append(replace(result, arms=list(arms.values()), reported=reported))
    return chosen


def _names_of(arm: ArmResult) -> set[str]:
    """An exported arm answers to its algorithm's name too, as in the store."""
    return {arm.label, arm.params.get("algo", arm.label)}
