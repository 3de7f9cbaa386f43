"""The commands that repeat a study, and what they need or cannot repeat."""

from collections.abc import Iterator, Sequence

import numpy as np

from runner.config.command_line import Unrepeatable, as_sweeps, command, override
from runner.config.request import Request
from runner.config.settings import Stats, problem_of
from runner.report.document import Block, Commands, Text
from runner.report.sections.front_scales import problem_words
from runner.results.labels import differing
from runner.results.records import ArmResult, ProblemResult
from runner.tracking.repeat import needed_files, repeat_words, seeds_word
from runner.wording import listed
from sthts.errors import HIDDEN, InputError
from sthts.problems.problem import has_front

_NOT_OF_THE_STUDY = ("out", "tracking", "executor", "force")


def repetition(results: Sequence[ProblemResult], stats: Stats) -> Iterator[Block]:
    runs = []
    labels = set()
    files = []
    arms_by_obstacle: dict[str, list[str]] = {}
    for result in results:
        for arm in result.arms:
            assert arm.stored is not None
            try:
                words = repeat_words(arm.stored, _varied_settings(arm, result))
            except Unrepeatable as reason:
                arms_by_obstacle.setdefault(str(reason), []).append(f"{arm.label} on {result.name}")
                continue
            runs.append([*words, "-m", seeds_word([trial.seed for trial in arm.trials])])
            labels.add(arm.label)
            files += needed_files(arm.stored, words)

    for obstacle, names in arms_by_obstacle.items():
        yield Text(f"No command repeats {listed(names)}. {obstacle}", "warning")
    if not runs:
        return
    what = "the rest of the study" if arms_by_obstacle else "the study"
    lines = [command(words) for words in as_sweeps(runs)]
    lines.append(command(["compare", *_stats_words(stats, labels), "out=report"]))
    yield Text(f"These commands repeat {what} in an empty folder:")
    yield Commands(lines)
    if files:
        yield Text(f"They need {listed(files)}, unchanged.")
    if any(HIDDEN in line for line in lines):
        yield Text("Put the password in place of the three stars.")
    yield from _beyond_the_trials(results)


def _varied_settings(arm: ArmResult, result: ProblemResult) -> list[str]:
    namesakes = [other for other in result.arms if other.params["algo"] == arm.params["algo"]]
    return differing([other.params for other in namesakes])


def _stats_words(stats: Stats, labels: set[str]) -> list[str]:
    words = []
    if stats.rank_tests:
        words.append("stats=full" if stats.t_tests else "stats=ranks")
    elif not stats.t_tests:
        words.append("stats.t_tests=false")
    words.append(override("stats.alpha", stats.alpha))
    if stats.control in labels:
        try:
            words.append(override("stats.control", stats.control))
        except Unrepeatable:
            words.append("stats.control=???")  # Hydra's mark for a value that must be given
    return words


def _beyond_the_trials(results: Sequence[ProblemResult]) -> Iterator[Text]:
    from_the_store = [
        result.name
        for result in results
        if result.problem and result.reference and result.reference != result.problem.reference
    ]
    if from_the_store:
        yield Text(
            f"The reference of {listed(from_the_store)} comes from this store. To get the same "
            "gaps, repeat the solve or audit that gave it before you compare."
        )
    with_other_front = [result.name for result in results if _has_other_reference_front(result)]
    if with_other_front:
        yield Text(
            f"These commands do not give the reference front of {listed(with_other_front)} that "
            "this report used, which report.json lists. The trials' fronts repeat without it. To "
            "get the same scores, bring it back first, as by the solve that gave it."
        )
    if any(result.published for result in results):
        yield Text(
            "For the published rows, add published=FILE to the last command, with any keys such "
            "as n= that you gave to read it."
        )


def _has_other_reference_front(result: ProblemResult) -> bool:
    """Whether the scores rest on another reference front than the commands would bring."""
    if result.front_scorer is None:
        return False
    words = problem_words(result)
    if not words:  # no command repeats it, and the report says so
        return False
    try:
        request = Request("solve", words)
        repeated = problem_of(request.config(), request.folders)
    except InputError:
        return True
    assert has_front(repeated)
    used = result.front_scorer.reference
    brought = repeated.reference_front
    if used is None or brought is None:
        return used is not brought
    return not np.array_equal(used.front, brought.front)


def as_typed(request: Request, what: str) -> list[Block]:
    """A command that is a study in itself, without the keys that only say where it runs."""
    words = [request.command]
    if request.config_dir:
        words += ["--config-dir", request.config_dir]
    for word in request.typed:
        key = word.lstrip("+~").partition("=")[0]
        if key.split(".")[0] not in _NOT_OF_THE_STUDY:
            words.append(word)
    introduction = f"This command repeats {what}, given any files of your own that it names:"
    return [Text(introduction), Commands([command(words)])]
