"""Columns whose numbers show that they are no algorithm, whatever their headings say."""

from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sthts.record import Array
from sthts.result_files.finding.table import SheetColumn

_ROWS = 20  # that are looked at for a formula
_COLUMNS = 30  # likewise
_CHANCE = 1e-3  # that a column of results follows a formula
_MOST_STATISTICS = 9  # columns of a summary


def counts(column: SheetColumn, others: Sequence[SheetColumn]) -> bool:
    """Whether it rises in equal whole steps, beside results of another kind."""
    values = column.given
    steps = np.diff(values)
    if len(values) < 2 or (values % 1).any() or values[0] < 0:
        return False
    starts_again = values[1:] == values[0]
    is_even = steps[0] > 0 and bool(((steps == steps[0]) | starts_again).all())
    goes_far = len(np.unique(values)) >= min(3, len(values))
    return is_even and goes_far and values[0] <= steps[0] and _is_unlike(values, others)


def is_round(column: SheetColumn, others: Sequence[SheetColumn]) -> bool:
    """Whether it holds a few round numbers, as a setting does, which no other column reaches."""
    values = column.given
    distinct = np.unique(values)
    if len(values) < 2 or distinct[0] < 0.01:
        return False
    if (values % 1).any() and (len(distinct) > 1 or len(others) < 2):
        return False
    if any(float(f"{value:.2g}") != value for value in distinct[:_ROWS]):
        return False
    is_reached = any((other.values == column.values).any() for other in others)
    are_few = 3 * len(distinct) <= 2 * len(values) or not (distinct % 10).any()
    return are_few and not is_reached and _is_unlike(values, others, alone=True)


def is_like_an_optimum(column: SheetColumn, others: Sequence[SheetColumn]) -> bool:
    """Whether the others lie just above it, as they do above an algorithm that reaches one."""
    with np.errstate(all="ignore"):
        ratios = np.fmin.reduce([other.values for other in others or [column]]) / column.values
    ratios = ratios[np.isfinite(ratios)]
    return bool(len(ratios) and ratios.min() >= 1 and np.median(ratios) < 1.5)


def is_among(column: SheetColumn, others: Sequence[SheetColumn]) -> bool:
    theirs = np.abs(np.concatenate([other.given for other in others]))
    own = np.abs(column.given)
    return bool(len(theirs) and ((own > theirs.min() / 2) & (own < 2 * theirs.max())).all())


def are_counts(column: SheetColumn, others: Sequence[SheetColumn]) -> bool:
    """Such as seeds, sizes or flags, beside results that have fractions and are never near them."""
    values = column.given
    if len(values) < 3 or (values % 1).any() or not others:
        return False
    if not all((other.given % 1).any() for other in others):
        return False
    is_flag = set(values.tolist()) == {0, 1}
    with np.errstate(all="ignore"):
        ratios = np.array([other.values for other in others]) / column.values
    is_near = ((ratios > 1 / 5) & (ratios < 5)).any(axis=0)
    return is_flag or bool(values.min() >= 1 and np.ptp(values) > 0 and is_near.mean() < 0.25)


def _is_unlike(values: Array, others: Sequence[SheetColumn], alone: bool = False) -> bool:
    for other in (column.given for column in others):
        is_larger = bool(len(other)) and np.median(np.abs(other)) > max(100, 10 * values.max())
        has_fractions = (other % 1).any() and (alone or len(values) > 2)
        if is_larger or has_fractions:
            return True
    return False


class _Formula(NamedTuple):
    """Its values for each pair of columns, by the first, the second and the row."""

    name: str
    values: Array
    slack: Array  # how far the rounding of the two may have moved them


def derived_columns(columns: Sequence[SheetColumn], may_tie: bool) -> dict[int, str]:
    """By index among the columns, with what each is, such as "the difference of 'A' and 'B'"."""
    columns = columns[:_COLUMNS]
    if len(columns) < 3:
        return {}
    values = np.array([column.values[:_ROWS] for column in columns])
    rows = np.flatnonzero(~np.isnan(values).any(axis=0))
    values = values[:, rows]
    rounding = np.array([_rounding(column, rows) for column in columns])
    found: dict[int, str] = {}
    with np.errstate(all="ignore"):
        formulas = list(_formulas(values, rounding))
        # A = B + C also says that C = A - B. The column that was added last is the rightmost.
        for index in reversed(range(len(columns))):
            others = [other for other in range(len(columns)) if other not in (index, *found)]
            if len(rows) < 2 or len(others) < 2 or not values[index].any():
                continue
            is_copy = (values[index] == values[others]).all(axis=1).any()
            if is_copy and may_tie:
                continue
            for name, sources in _fitting(index, others, formulas, values, rounding):
                names = " and ".join(f"'{columns[source].called}'" for source in sources)
                found[index] = f"the {name} of {names if len(sources) <= 2 else 'the others'}"
                break
    return found


def _rounding(column: SheetColumn, rows: NDArray[np.intp]) -> Array:
    values = column.values[rows]
    are_counts = not (values % 1).any() and (np.abs(values) < 1000).all()
    printed = [0.0 if are_counts else column.rounding(row) for row in rows]
    rounding: Array = 1e-9 * np.abs(values) + 1.01 * np.array(printed)
    return rounding


def _formulas(values: Array, rounding: Array) -> Iterator[_Formula]:
    a, b = values[:, None], values[None, :]
    slack = rounding[:, None] + rounding[None, :]
    yield _Formula("lesser", np.minimum(a, b), 0 * slack)
    yield _Formula("greater", np.maximum(a, b), 0 * slack)
    yield _Formula("sum", a + b, slack)
    yield _Formula("mean", (a + b) / 2, slack / 2)
    yield _Formula("difference", a - b, slack)
    yield _Formula("difference", np.abs(a - b), slack)
    relative = (rounding[:, None] + rounding[None, :] * np.abs(a / b)) / np.abs(b)
    for factor in (1, 100):
        for ratio in (a / b, a / b - 1, 1 - a / b, np.abs(a / b - 1)):
            yield _Formula("ratio", factor * ratio, factor * relative)


def _fitting(
    index: int, others: list[int], formulas: list[_Formula], values: Array, rounding: Array
) -> Iterator[tuple[str, list[int]]]:
    """The formulas that the column follows beyond chance, each with the columns that it takes."""
    own = values[index]
    for name, exact, slack in formulas:
        tolerance = rounding[index] + slack
        for a, b in np.argwhere((np.abs(own - exact) <= tolerance).all(axis=2)).tolist():
            is_pair = a != b and a in others and b in others
            if is_pair and _is_telling(own, tolerance[a, b], values[[a, b]]):
                yield name, [a, b]
    for other in others:  # such as a cost less the optimum
        shift = own[0] - values[other][0]
        tolerance = 2 * (rounding[index] + rounding[other])
        is_shifted = (np.abs(own - values[other] - shift) <= tolerance).all()
        if (
            shift
            and len(own) > 3
            and is_shifted
            and np.ptp(own) > 50 * tolerance.max()
            and (own % 1).any()
        ):
            yield "shifted copy", [other]
    rest, slack = values[others], rounding[others].max(axis=0)
    of_all = [
        _Formula("least", rest.min(axis=0), 0 * slack),
        _Formula("greatest", rest.max(axis=0), 0 * slack),
        _Formula("mean", rest.mean(axis=0), slack),
        _Formula("sum", rest.sum(axis=0), len(others) * slack),
        _Formula("range", np.ptp(rest, axis=0), 2 * slack),
        _Formula("deviation", rest.std(axis=0, ddof=1), slack),
    ]
    for name, exact, slack in of_all:
        tolerance = rounding[index] + slack
        if (np.abs(own - exact) <= tolerance).all() and _is_telling(own, tolerance, rest):
            yield name, others


def _is_telling(own: Array, tolerance: Array, sources: Array) -> bool:
    """Algorithms that all reach the optimum, or stay close together, agree with many formulas."""
    if np.ptp(own) == 0 and (own == sources).all(axis=1).any():
        return False
    spread = np.ptp(sources, axis=0)
    is_among = (own >= sources.min(axis=0)) & (own <= sources.max(axis=0))
    # Results could lie anywhere between the others', or else anywhere on their own scale.
    scale = np.where(is_among, np.minimum(spread, np.abs(own)), np.abs(own))
    telling = (spread > 0) & (own != 0)
    chances = np.minimum(1, 2 * tolerance / scale)[telling]
    return bool(telling.sum() > 1 and chances.prod() < _CHANCE)


def summary_columns(columns: Sequence[SheetColumn]) -> dict[str, int]:
    """The best, mean, worst and sd, if some columns relate as those do in every row."""
    if not 4 <= len(columns) <= _MOST_STATISTICS or len(columns[0].cells) < 2:
        return {}
    values = np.array([column.values[:_ROWS] for column in columns])
    if len(columns) > 4 and ((np.diff(values, axis=0) <= 0).all()):
        return {}  # each row is a curve
    for best, worst, sd in permutations(range(len(columns)), 3):
        width = values[worst] - values[best]
        is_wide = width > 1e-3 * np.abs(values[worst])
        # No sample's deviation exceeds 0.71 of its range, and that of 100 trials is over 0.07.
        shares = values[sd][is_wide] / width[is_wide]
        if (width < 0).any() or is_wide.sum() < 2 or not ((shares > 0.1) & (shares < 0.72)).all():
            continue
        is_inside = ((values >= values[best]) & (values <= values[worst])).all(axis=1)
        inside = [at for at in np.flatnonzero(is_inside).tolist() if at not in (best, worst, sd)]
        if len(inside) in (1, 2) and sd > inside[0] and len(columns) - len(inside) <= 6:
            # The median, if there is one, is the further from the deviation.
            mean = min(inside, key=lambda at: abs(at - sd))
            # The inequality of Bhatia and Davis, with room for small samples.
            room = (values[worst] - values[mean]) * (values[mean] - values[best])
            if (values[sd] ** 2 > 2.1 * room)[is_wide].any():
                continue
            return {"best": best, "mean": mean, "worst": worst, "sd": sd}
    return {}


def differ_by_row(columns: Sequence[SheetColumn]) -> bool:
    """Whether the columns rise and fall together by factors, as results on several problems do."""
    values = np.array([column.values for column in columns])
    values = np.abs(values[:, (np.abs(values) > 0).all(axis=0)])
    if len(columns) < 2 or values.shape[1] < 5:
        return False
    logs = np.log10(values)
    logs -= logs.mean(axis=1, keepdims=True)
    by_row = logs.mean(axis=0)
    share = 0.9 if logs.size > 14 else 0.97  # a few numbers reach the former by chance
    return bool(np.ptp(by_row) > 1 and by_row.var() > share * logs.var())
