"""The commands that repeat a study, and what they need or cannot repeat."""

from collections.abc import Iterator, Sequence

from runner.config.command_line import Unrepeatable, as_sweeps, command, override
from runner.config.request import Request
from runner.config.settings import Stats
from runner.report.document import Block, Commands, Text
from runner.report.methods.fronts import other_reference_fronts
from runner.results.labels import differing
from runner.results.records import ArmResult, ProblemResult
from runner.tracking.repeat import needed_files, repeat_words, seeds_words
from runner.wording import listed
from sthts.errors import HIDDEN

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
            for seeds in seeds_words([trial.seed for trial in arm.trials]):
                runs.append([*words, "-m", seeds])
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
        words.append(override("stats.control", stats.control))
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
            "gaps, repeat the solve, audit or trial that gave it before you compare."
        )
    yield from other_reference_fronts(results)
    if any(result.published for result in results):
        yield Text(
            "For the published rows, add published=FILE to the last command, with any keys such "
            "as n= that you gave to read it."
        )


def as_typed(request: Request, what: str) -> list[Block]:
    """A command that is a study in itself, without the keys that only say where it runs."""
    words = [request.command, *request.flags]
    for word in request.typed:
        key = word.lstrip("+~").partition("=")[0]
        if key.split(".")[0] not in _NOT_OF_THE_STUDY:
            words.append(word)
    introduction = f"This command repeats {what}, given any files of your own that it names:"
    return [Text(introduction), Commands([command(words)])]
