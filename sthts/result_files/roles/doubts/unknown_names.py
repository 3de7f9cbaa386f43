"""The ways to read a column of names whose heading does not say what they are."""

from collections.abc import Iterator

import numpy as np

from sthts.result_files import vocabulary
from sthts.result_files.options import Choice, UnclearError, ignoring
from sthts.result_files.roles.labels import ROW
from sthts.result_files.roles.meaning import Meaning, meaning_of
from sthts.result_files.roles.roles import Label, Roles

_LOOKED_AT = 50  # names
_NAMES: dict[Label, str] = {"algo": "algorithms", "problem": "problems", "seed": "trials"}


def about_names(roles: Roles, at: int) -> UnclearError:
    (name,) = roles.called([at])
    choices = [] if _are_figures(roles, at) else list(_as_labels(roles, name))
    names_repeat = len(roles[at].distinct) < len(roles[at].cells)
    if roles.holds_summaries and names_repeat and not roles.has("problem"):
        choices.append(Choice("each row is a problem", {"columns.problem": ROW}))
    if roles.has("problem", "seed"):
        choices.append(Choice(f"'{name}' makes no difference", ignoring([name], roles.options)))
    if at == 0 and not roles.options.transpose and not roles.has_mean_heading:
        choices.append(Choice(f"'{name}' holds the headings", {"transpose": True}))
    if _look_like_problems(roles, at):
        choices.sort(key=lambda choice: "columns.problem" not in choice.settings)
    choices[:0] = _as_statistics(roles, at)
    finding = f"{roles.table.path}: '{name}' holds names, such as '{roles[at].distinct[0]}'."
    return UnclearError(finding, choices)


def _are_figures(roles: Roles, at: int) -> bool:
    """Whether one of the names is that of a deviation."""
    names = roles[at].distinct[:_LOOKED_AT]
    return any(meaning_of(name, {}) == Meaning("", "sd") for name in names)


def _as_labels(roles: Roles, name: str) -> Iterator[Choice]:
    taken = {"seed"} if roles.holds_summaries else set()
    if roles.names_are == "algo" and any(result.name for result in roles.results):
        taken.add("algo")
    for label, what in _NAMES.items():
        earlier = roles.called(roles.labels.get(label, []))
        if label == "problem" or not (earlier or label in taken):
            yield Choice(f"'{name}' names {what}", {f"columns.{label}": [*earlier, name]})


def _as_statistics(roles: Roles, at: int) -> Iterator[Choice]:
    """A few names that come round in turn, of which the last has the smallest numbers."""
    names = roles[at].distinct
    texts = np.array(roles[at].texts)
    comes_round = len(texts) > len(names) and (texts[: -len(names)] == texts[len(names) :]).all()
    if not comes_round or len(names) > 5 or not roles.numeric or not roles.has("problem"):
        return
    values = roles.matrix(roles.numeric)
    last, before = values[:, texts == names[-1]], values[:, texts == names[-2]]
    if last.shape != before.shape or not (last >= 0).all():
        return
    if (last < np.abs(before) / 2).mean() > 0.6:
        settings = {"columns.mean": names[-2], "columns.sd": names[-1]}
        yield Choice("these rows hold a mean and a deviation", settings)


def _look_like_problems(roles: Roles, at: int) -> bool:
    """Instances are mostly named with a number, such as berlin52."""
    names = roles[at].distinct
    if roles.has("problem") or any(map(vocabulary.is_algorithm, names[:_LOOKED_AT])):
        return False
    with_digits = sum(any(map(str.isdigit, name)) for name in names)
    return 2 * with_digits > len(names)
