"""A study's winner, as a YAML file and as the opening of its report."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import yaml

from runner.config.command_line import override
from runner.config.request import Request
from runner.config.shell import shell_line
from runner.report.analysis.doubts import COPIES, with_failed_checks
from runner.report.deliver import Report
from runner.report.document import Heading, Table, Text, printable
from runner.report.methods.paragraph import with_more_methods
from runner.report.methods.repeat_commands import as_typed
from runner.report.numbers import number
from runner.results.records import ArmResult
from runner.tuning.study import Candidate, best_of
from sthts.arm import Algorithm, Arm
from sthts.problems.problem import has_front
from sthts.user_code.versions import version_of

_WITHOUT_HYPERVOLUME = (
    "Some trials of the tuning had no hypervolume. A feasible one counted against its candidate by "
    "its distance beyond the reference point, and an infeasible or failed one put it behind all "
    "candidates with fewer such trials."
)


def winner_yaml(tuned: Sequence[Arm], original: dict[str, Any]) -> str:
    """`original` is the config of the algorithm that was tuned."""
    algorithm = tuned[0].algorithm
    problems = ", ".join(arm.problem.name for arm in tuned)
    if has_front(tuned[0].problem):
        problems += " with problem.objective=pareto"
    about = printable(f"Tuned on {problems} at {tuned[0].budget.evaluations} evaluations.")
    config: dict[str, object] = {"_target_": algorithm.code.target}
    if algorithm.code.folder:
        config["_folder_"] = algorithm.code.folder
    if algorithm.code.files:
        config["_files_"] = list(algorithm.code.files)
    if algorithm.code.engine:
        config["_engine_"] = algorithm.code.engine
    if algorithm.call:
        config |= algorithm.call.keys
    if "_objectives_" in original:
        config["_objectives_"] = original["_objectives_"]
    config |= algorithm.settings
    config["tune"] = original["tune"]
    return f"# {about}\n" + yaml.safe_dump(config, sort_keys=False)


def closing_advice(winner_file: Path, tested: Sequence[ArmResult]) -> Text:
    if any(arm.sample.has_copies for arm in tested):
        advice = f"There is no winner, since the algorithm has {COPIES}. Mend that, and tune again."
        return Text(advice, "warning")
    choice = shell_line([override("algo", winner_file.as_posix())])
    return Text(with_failed_checks(f"Use the winner with {choice}", tested))


def with_tuning(
    test: Report,
    tested: Sequence[ArmResult],
    default: Algorithm,
    tuned: Algorithm,
    tried: Sequence[Candidate],
    seen: list[int],
    unseen: list[int],
    request: Request,
) -> Report:
    """The report on the unseen seeds, behind what tuning chose."""
    rows = [
        [key, _shown(default.settings.get(key)), _shown(value)]
        for key, value in tuned.settings.items()
    ]
    default_and_best = [tried[0], best_of(tried)]
    measure = tried[0].kind.tuned_on
    shown = tried[0].kind.tuning_metrics[-1]
    figures = [number(candidate.metrics[shown]) for candidate in default_and_best]
    rows.append([f"{measure} on the tuning seeds", *figures])
    caption = f"The best of {len(tried)} candidates on seeds 0 to {seen[-1]}."
    caution = (
        f"Those seeds flatter the winner. What follows is on seeds {unseen[0]} to {unseen[-1]}, "
        "which tuning never saw."
    )
    table = Table(with_failed_checks(caption, tested), ["Setting", "Default", "Tuned"], rows)
    summary = {
        "settings": tuned.settings,
        "candidates": len(tried),
        "tuning_seeds": seen,
        "test_seeds": unseen,
    }
    how_chosen = (
        f"The settings of {tuned.name} were the best of {len(tried)} candidates, the defaults and "
        f"those proposed by Optuna {version_of('optuna')}, by their {measure} on seeds 0 "
        f"to {seen[-1]}, which the comparison does not use."
    )
    if tried[0].baselines and best_of(tried).score < 0:
        baselines = ", ".join(number(baseline, 10) for baseline in tried[0].baselines)
        caution += f" The table's gaps are from {baselines}, fixed at the start and since beaten."
    if any(_lacks_hypervolume(candidate) for candidate in tried):
        caution += f" {_WITHOUT_HYPERVOLUME}"
        how_chosen += f" {_WITHOUT_HYPERVOLUME}"
    test = with_more_methods(test, how_chosen, as_typed(request, "the tuning as well"))
    return replace(
        test,
        title=f"Tuning {default.name}",
        blocks=[Heading("Tuning"), table, Text(caution), *test.blocks],
        data=test.data | {"tuning": summary},
    )


def _lacks_hypervolume(candidate: Candidate) -> bool:
    return candidate.hypervolume is not None and candidate.score < candidate.hypervolume


def _shown(value: object) -> str:
    return f"{value:.6g}" if isinstance(value, float) else str(value)
