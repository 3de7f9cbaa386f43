"""Sentences for a paper on how fronts were kept, scored and drawn."""

from collections.abc import Iterator, Sequence

import numpy as np

from runner.config.request import Request
from runner.config.settings import problem_of
from runner.report.document import Text
from runner.report.sections.front_scales import problem_words, scales_sentence
from runner.results.records import ProblemResult
from runner.wording import listed, plural
from sthts.errors import InputError
from sthts.problems.problem import has_front
from sthts.user_code.versions import version_of


def front_sentences(results: Sequence[ProblemResult]) -> Iterator[str]:
    scorers = {result.name: result.front_scorer for result in results if result.front_scorer}
    if not scorers:
        return
    yield (
        "A trial's front held the feasible non-dominated points among all that it evaluated. It "
        "was thinned to its size by dropping, one at a time, the point that added least "
        "hypervolume, and never an end. Fronts were compared by their hypervolume (Zitzler and "
        "Thiele, 1999), of which more is better."
    )
    for name, scorer in scorers.items():
        if scorer.reference:
            points = plural(len(scorer.reference.front), "point")
            yield f"On {name}, it is given as a share of that of a reference front of {points}."
        else:
            yield (
                f"On {name}, which had no reference front, it is given as a share of the box up "
                "to the reference point."
            )
        yield scales_sentence(scorer)
    if any(scorer.reference for scorer in scorers.values()):
        yield (
            "IGD+ (Ishibuchi, Masuda, Tanigaki and Nojima, 2015) was measured to the reference "
            "front on the same scales, and was not tested."
        )
    yield (
        "An algorithm's compromise is the point with the greatest sum of linear fuzzy memberships "
        "(Dhillon, Parti and Kothari, 1993) on the front that all its trials make together. "
        "Attainment curves (Grunert da Fonseca, Fonseca and Hall, 2001) show the median "
        "and the quartiles over all trials, where one without a feasible point attains nothing. "
        f"These curves and the scores were computed with moocore {version_of('moocore')}."
    )


def other_reference_fronts(results: Sequence[ProblemResult]) -> Iterator[Text]:
    """A note where the commands that repeat the study would give other scores."""
    with_other_front = [result.name for result in results if _has_other_reference_front(result)]
    if with_other_front:
        yield Text(
            f"These commands do not give the reference front of {listed(with_other_front)} that "
            "this report used, which report.json lists. The trials' fronts repeat without it. To "
            "get the same scores, bring it back first, as by the solve that gave it."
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
