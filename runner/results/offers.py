"""A refusal of a file of results, with the commands that would read it.

Each choice is tried as a whole command. One that leads to another question is tried with each of
that question's choices, so that every command that is shown runs as it is.
"""

import re
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from heapq import heappop, heappush

from runner.config.command_line import command, override
from runner.config.request import Request
from runner.results.records import Gathered, ProblemResult
from runner.wording import listed, plural
from sthts.errors import InputError
from sthts.result_files.opened import OpenedFiles
from sthts.result_files.options import Choice, Setting, Settings, UnclearError, choices_of
from sthts.result_files.roles.doubts.likelihood import Values, is_absurd, unlikeliness

_SHOWN = 5  # commands
_NAMED = 3  # algorithms
_QUESTIONS = 5  # that one command may answer
_TRIES = 50
_TRIES_ON_LARGE_FILES = 12
_CELLS = 1_000_000  # in all tries together, beyond which the first command that works will do
_FAR_LESS_LIKELY = 2  # than the first command, and so not shown

Rehearsal = Callable[[Request, OpenedFiles], Gathered]


@dataclass(frozen=True, order=True)
class _Answers:
    """To the questions so far. The least have strayed least from each question's first choice."""

    detours: int = 0
    places: tuple[int, ...] = ()  # of each among its question's choices
    meanings: tuple[str, ...] = field(default=(), compare=False)
    settings: Settings = field(default_factory=dict, compare=False)

    def then(self, place: int, choice: Choice) -> "_Answers":
        return _Answers(
            self.detours + place,
            (*self.places, place),
            (*self.meanings, choice.meaning),
            {**self.settings, **choice.settings},
        )


@dataclass(frozen=True)
class _Offer:
    answers: _Answers
    gathered: Gathered
    values: Values

    @cached_property
    def unlikeliness(self) -> float:
        are_trials = any(not arm.curves for one in self.gathered.results for arm in one.arms)
        drops_rows = "range" in self.answers.settings
        effort = (len(self.answers.places) + self.answers.detours) / 3
        return unlikeliness(self.values, are_trials) + drops_rows + effort


def _offers(
    question: InputError, request: Request, opened: OpenedFiles, rehearse: Rehearsal
) -> list[_Offer]:
    queue = [_Answers().then(*placed) for placed in enumerate(choices_of(question))]
    tried = {frozenset(_words(request, {}))}
    offers: list[_Offer] = []
    cost_of_a_try = 0
    while queue and len(tried) <= _TRIES:
        is_costly = opened.cells + cost_of_a_try > _CELLS
        if is_costly and (offers or len(tried) > _TRIES_ON_LARGE_FILES):
            break
        cells_before = opened.cells
        answers = heappop(queue)
        words = _words(request, answers.settings)
        if frozenset(words) in tried or _overrules_the_direction(request, answers):
            continue
        tried.add(frozenset(words))
        try:
            attempt = Request("compare", words, request.config_dir, config_name=request.config_name)
            gathered = rehearse(attempt, opened)
        except InputError as further:
            for placed in enumerate(
                choices_of(further) if len(answers.places) < _QUESTIONS else []
            ):
                heappush(queue, answers.then(*placed))
        else:
            offer = _Offer(answers, gathered, _values(gathered.results))
            if not is_absurd(offer.values):
                offers.append(offer)
        cost_of_a_try = opened.cells - cells_before
    return offers


def _overrules_the_direction(request: Request, answers: _Answers) -> bool:
    """A reading under which the user is wrong about `maximise` is itself more likely wrong."""
    is_typed = any(word.startswith("maximise=") for word in request.typed)
    return is_typed and "maximise" in answers.settings and len(answers.places) > 1


def _likeliest(offers: Sequence[_Offer]) -> list[_Offer]:
    kept: list[_Offer] = []
    for offer in sorted(offers, key=lambda offer: offer.unlikeliness):
        if kept and offer.unlikeliness >= kept[0].unlikeliness + _FAR_LESS_LIKELY:
            break
        if not any(_yield_the_same(offer, other) for other in kept):
            kept.append(offer)
    return kept[:_SHOWN]


def with_offers(
    question: InputError, request: Request, opened: OpenedFiles, rehearse: Rehearsal
) -> InputError:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        offers = _likeliest(_offers(question, request, opened, rehearse))

    lines = [str(question)]
    if offers and offers[0].gathered.corner:
        lines += ["The first command would read it so:", offers[0].gathered.corner]
    elif isinstance(question, UnclearError) and question.corner:
        lines.append(question.corner)
    for offer in offers:
        lines.append(f"If {listed(offer.answers.meanings)}: {_in_words(offer.gathered.results)}")
        words = _words(request, offer.answers.settings)
        lines.append(f"  {command(['compare', *request.flags, *words])}")
    if not offers and isinstance(question, UnclearError):
        lines.append("Say what it holds with columns, range and transpose. See compare --help.")
    return InputError("\n".join(lines))


def _values(results: Sequence[ProblemResult]) -> Values:
    """Those of the published rows, if the question was about them."""
    values = {}
    for result in results:
        rows = result.published or result.reported
        trials = {arm.label: arm.sample.costs.tolist() for arm in result.arms}
        figures = {row.label: list(row.costs.values()) for row in rows}
        means = {row.label: [row.mean] for row in rows if row.mean is not None}
        values[result.name] = trials | figures | means
    return values


def _yield_the_same(one: _Offer, other: _Offer) -> bool:
    """But for the names of the problems."""
    directions = [offer.gathered.results[0].direction for offer in (one, other)]
    figures = [[result.reported for result in offer.gathered.results] for offer in (one, other)]
    values = [list(offer.values.values()) for offer in (one, other)]
    return all(ours == theirs for ours, theirs in (directions, figures, values))


def _in_words(results: Sequence[ProblemResult]) -> str:
    """Such as "2 algorithms (Wolf, Moth), 3 problems, 30 trials"."""
    rows = [row for result in results for row in [*result.reported, *result.published]]
    samples = [arm.sample for result in results for arm in result.arms]
    algos = list(dict.fromkeys([one.label for one in samples] + [row.label for row in rows]))
    problems = [result.name for result in results]
    trials = [sample.trials for sample in samples] + [row.n for row in rows if row.n]
    words = [
        f"{plural(len(algos), 'algorithm')} ({_some(algos)})",
        plural(len(problems), "problem"),
    ]
    if len(problems) > 1:
        words[1] += f" ({_some(problems)})"
    if trials:
        fewest = f"{min(trials):,} to " if min(trials) < max(trials) else ""
        words.append(fewest + plural(max(trials), "trial"))
    if rows and not samples:
        words.append("means and deviations" if any(row.sd is not None for row in rows) else "means")
    return ", ".join(words)


def _some(names: Sequence[str]) -> str:
    return ", ".join(name[:30] for name in names[:_NAMED]) + ", ..." * (len(names) > _NAMED)


def _words(request: Request, settings: Settings) -> list[str]:
    """The overrides as they were typed, with these settings."""
    written = {key: override(key, _as_typed(key, value)) for key, value in settings.items()}
    words = []
    for word in request.typed:
        if word != "out=null":  # the Python API sets that
            words.append(written.pop(word.partition("=")[0].lstrip("+"), word))
    return words + list(written.values())


def _as_typed(key: str, value: Setting) -> object:
    """The plainest value that means the same. A name in brackets must stay inside a list."""
    if key.startswith("columns.") and isinstance(value, str):
        value = [value]
    if isinstance(value, list) and len(value) == 1 and not value[0].startswith("["):
        return value[0]
    if key.startswith("where.") and re.fullmatch("0|[1-9][0-9]*", str(value)):
        return int(str(value))
    return value
