"""What a heading or a row's label says, such as "Wolf, mean" or "Wolf run 3"."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from sthts.result_files import vocabulary
from sthts.result_files.vocabulary import bare, word_spans, words_of

DECLARABLE = ("mean", "sd", "se", "n", "best", "worst")
_LONGEST_PHRASE = 5  # words
_SEPARATORS = " _-–.,:;/±"
_FILLERS = vocabulary.QUANTITY | {"of", "generation"}
_TRIAL_AT_END = re.compile(r"(?P<name>.+?)[-_ .](?P<trial>[^\W\d_]+[-_ #]?\d+)")


@dataclass(frozen=True)
class Meaning:
    name: str  # what is left of it without the statistic and words such as "cost"
    statistic: str = ""
    quantity: str = ""  # those words

    @property
    def is_aside(self) -> bool:
        """Such as a mean time."""
        return vocabulary.is_aside(self.name)


def meaning_of(text: str, declared: Mapping[str, Sequence[str]]) -> Meaning:
    """`declared` holds the user's own words for the statistics."""
    words = tuple((key, tuple(declared[key])) for key in DECLARABLE if key in declared)
    return _meaning(text, words)


@lru_cache(maxsize=10_000)
def _meaning(text: str, declared: tuple[tuple[str, tuple[str, ...]], ...]) -> Meaning:
    own = {statistic: set(map(phrase_of, words)) for statistic, words in declared}
    if text in ("±", "+/-", "μ"):
        return Meaning("", "mean" if text == "μ" else "sd")
    if bare(text) in vocabulary.TRIAL_COUNT - set().union(*own.values()):
        return Meaning("", "n")
    for phrases in (own, vocabulary.STATISTICS):
        for statistic, names in phrases.items():
            if bare(text) in names:
                return Meaning("", statistic)
            rest = without_phrase(text, names)
            if rest is not None:
                return _with_rest(statistic, rest)
    name, quantity = _name_and_quantity(text)
    return Meaning(text if name else "", quantity=quantity)


def _with_rest(statistic: str, rest: str) -> Meaning:
    # Of "Mean best value", the best is each trial's.
    others = [word for word in words_of(rest) if word not in _FILLERS]
    name, quantity = _name_and_quantity(rest)
    if others in (["best"], ["min"]):
        return Meaning("", statistic, bare(rest))
    return Meaning(name, statistic, quantity)


def phrase_of(text: str) -> str:
    return "".join(words_of(text)) or text


def without_phrase(text: str, phrases: set[str]) -> str | None:
    """None if it has none of them."""
    spans = word_spans(text)
    words = words_of(text)
    for length in range(_LONGEST_PHRASE, 0, -1):
        for first in reversed(range(len(words) - length + 1)):
            if "".join(words[first : first + length]) in phrases:
                before, after = text[: spans[first][0]], text[spans[first + length - 1][1] :]
                return _trimmed(f"{before.rstrip(_SEPARATORS)} {after.lstrip(_SEPARATORS)}")
    return None


def _name_and_quantity(text: str) -> tuple[str, str]:
    spans = word_spans(text)
    words = words_of(text)
    inner = [index for index, word in enumerate(words) if word not in _FILLERS]
    if not inner:
        return "", "".join(words)
    first, last = inner[0], inner[-1]
    start = spans[first - 1][1] if first else 0
    end = spans[last + 1][0] if last + 1 < len(spans) else len(text)
    return _trimmed(text[start:end]), "".join(words[:first] + words[last + 1 :])


def _trimmed(text: str) -> str:
    text = re.sub(r"[(\[]\s*[)\]]", "", text).strip(_SEPARATORS)
    in_brackets = re.fullmatch(r"[(\[]([^()\[\]]*)[)\]]", text)
    return in_brackets[1] if in_brackets else text


def name_and_trial(heading: str) -> tuple[str, str]:
    """The trial is empty unless the heading is like `run 3` or `Wolf_run3`."""
    if vocabulary.is_trial(heading):
        return "", heading
    both = _TRIAL_AT_END.fullmatch(heading)
    if both and vocabulary.is_trial(both["trial"]):
        return both["name"], both["trial"]
    return heading, ""
