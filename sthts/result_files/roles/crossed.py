"""Headings with two parts, of which each repeats: PSO F1, PSO F2, GA F1, GA F2."""

import re
from collections.abc import Sequence

import numpy as np

from sthts.result_files import vocabulary
from sthts.result_files.options import Choice, UnclearError, ignoring
from sthts.result_files.roles.meaning import meaning_of
from sthts.result_files.roles.roles import Result, Roles

_AT_LAST = re.compile(r"(.+?)[-_ ]+\(?([^-_ ()]+)\)?")
_AT_FIRST = re.compile(r"([^-_ ]+)[-_ ]+(.+)")


def crossed_results(roles: Roles, columns: Sequence[int]) -> list[Result]:
    """Empty if the headings are plain names. Raises if one part may name other figures."""
    levels = [roles[at].levels for at in columns]
    has_levels = all(len(one) == 2 for one in levels)
    parts = levels if has_levels else _split([roles[at].name for at in columns])
    if not parts:
        return []
    first, second = zip(*parts)
    for algos, others in ((first, second), (second, first)):
        if all(map(vocabulary.mentions_problem, others)) and len(set(others)) > 1:
            return [
                Result(at, algo, problem=other) for at, algo, other in zip(columns, algos, others)
            ]
    for algos, others in ((first, second), (second, first)):
        if has_levels and len(set(others)) == 1:
            return [Result(at, algo) for at, algo in zip(columns, algos)]
        if any(not meaning_of(other, {}).name for other in others):
            raise _about_figures(roles, columns, others)
    if has_levels or _differ_in_size(roles, columns, second):
        are_below = any(map(vocabulary.is_algorithm, second))
        raise _about_figures(roles, columns, first if are_below else second)
    return []  # variants such as PSO-ring and GA-ring


def _differ_in_size(roles: Roles, columns: Sequence[int], kinds: Sequence[str]) -> bool:
    """Whether each second column is far below the first throughout, as a deviation is."""
    values = np.abs(roles.matrix(columns))
    is_first = np.array(kinds) == kinds[0]
    are_pairs = len(set(kinds)) == 2 and 2 * is_first.sum() == len(kinds)
    return bool(are_pairs and (values[~is_first] < values[is_first] / 2).mean() > 0.8)


def _split(names: Sequence[str]) -> list[tuple[str, ...]]:
    for pattern in (_AT_LAST, _AT_FIRST):
        parts = [match.groups() for name in names if (match := pattern.fullmatch(name))]
        if len(parts) < len(names):
            continue
        first, second = zip(*parts)
        is_grid = len(set(first)) * len(set(second)) == len(names)
        # Some algorithms may lack some figures, if all have a cost.
        costs = sum(not meaning_of(kind, {}).name for kind in second)
        has_costs = len(set(first)) <= costs and len(set(first)) < len(names)
        if len(set(first)) > 1 and len(set(second)) > 1 and (is_grid or has_costs):
            return parts
    return []


def _about_figures(roles: Roles, columns: Sequence[int], figures: Sequence[str]) -> UnclearError:
    kinds = list(dict.fromkeys(figures))
    choices = []
    if len(kinds) == 2 and not roles.has("seed") and roles.rows_are_unique:
        is_mean = meaning_of(kinds[0], {}).statistic == "mean"
        if is_mean or meaning_of(kinds[0], {}).name:
            words = {"columns.mean": kinds[0], "columns.sd": kinds[1]}
            choices.append(Choice("they are a mean and a deviation", words))
    for kind in sorted(kinds, key=lambda kind: bool(meaning_of(kind, {}).name))[:2]:
        others = [at for at, figure in zip(columns, figures) if figure != kind]
        settings = ignoring(roles.called(others), roles.options)
        choices.append(Choice(f"the results are under '{kind}'", settings))
    finding = f"each algorithm seems to have several figures, such as '{kinds[0]}' and '{kinds[1]}'"
    return UnclearError(f"{roles.table.path}: {finding}.", choices)
