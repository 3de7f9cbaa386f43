"""The means, deviations and other statistics in a table whose roles are known."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from sthts.errors import InputError
from sthts.result_files.finding.table import SheetColumn, rounding_of
from sthts.result_files.options import Choice, UnclearError, ignoring
from sthts.result_files.records import LARGEST, FileSummary
from sthts.result_files.roles.labels import CELL
from sthts.result_files.roles.meaning import meaning_of
from sthts.result_files.roles.roles import Result, Roles
from sthts.result_files.sources.names import Source
from sthts.result_files.subjects import subjects_of
from sthts.stats.sample import Reported

_NO_DEVIATION = re.compile(
    r"(±|\+/-|\(|\band)\s*(\d+ ?% )?"
    r"((?P<se>s\.?e\.?m?|standard errors?)|(?P<median>iqr|interquartile)|ci|confidence)\b",
    re.IGNORECASE,
)
_MIN_OR_MAX = re.compile(r"m[ií]n|m[aá]x|最[小大]", re.IGNORECASE)


class _Statistic(NamedTuple):
    row: int
    result: Result
    statistic: str
    number: Decimal | None
    says_min_or_max: bool = False


def summaries_in(roles: Roles, source: Source) -> list[FileSummary]:
    keys: list[object] = list(roles.keys("algo", "problem", "size"))
    if not any(column.is_added for column in roles.columns("statistic")):
        keys = list(zip(keys, roles.table.parts))
    subjects = subjects_of(roles, source)
    groups: list[dict[str, _Statistic]] = []
    latest: dict[object, dict[str, _Statistic]] = {}
    for figure in _figures(roles):
        key = (keys[figure.row], figure.result.name, figure.result.problem)
        if key not in latest or figure.statistic in latest[key]:
            latest[key] = {}
            groups.append(latest[key])
        latest[key][figure.statistic] = figure

    firsts = [next(iter(group.values())) for group in groups]
    about = [subjects.of(first.row, first.result) for first in firsts]
    _tell_namesakes_apart(roles, about, firsts)
    summaries = [
        FileSummary(**subject, figures=_reported(subject["algo"], group, roles))
        for subject, group in zip(about, groups)
    ]
    if not any(summary.figures.costs for summary in summaries):
        raise roles.no_results()
    return summaries


def _figures(roles: Roles) -> Iterator[_Statistic]:
    """Row by row."""
    table = roles.table
    columns = [roles[result.at] for result in roles.results]
    values, deviations = table.numbers(columns), table.numbers(columns, half=1)
    counts = table.numbers(roles.columns("n"))
    second = _second_statistic(roles, columns)
    for row, labels in enumerate(roles.keys("statistic")):
        of_row = meaning_of(labels[0], roles.options.columns).statistic if labels else ""
        for index, (result, column) in enumerate(zip(roles.results, columns)):
            statistic = result.statistic or of_row
            words = labels[0] if labels else column.name
            says_min_or_max = statistic in ("best", "worst") and bool(_MIN_OR_MAX.search(words))
            number = _checked(roles, row, column, statistic, values[index][row])
            yield _Statistic(row, result, statistic, number, says_min_or_max)

            deviation = _checked(roles, row, column, "sd", deviations[index][row])
            if deviation is not None and second:
                if statistic != "mean" or any(one.statistic == "sd" for one in roles.results):
                    raise table.error(row, column, "the cell holds two numbers. Keep one.")
                yield _Statistic(row, result, second, deviation)
            if counts and statistic == "mean":
                count = _checked(roles, row, roles.columns("n")[0], "n", counts[0][row])
                yield _Statistic(row, result, "n", count)


def _checked(
    roles: Roles, row: int, column: SheetColumn, statistic: str, number: Decimal | None
) -> Decimal | None:
    if number is None or number.is_nan():
        return None
    fault = ""
    if abs(number) > LARGEST:
        fault = f"'{column.texts[row][:40]}' is no result. Leave the cell empty."
    elif statistic in ("sd", "se") and number < 0:
        fault = "a standard deviation is never negative. Correct it."
    elif statistic == "n" and not (1 <= number <= 1e9 and number == int(number)):
        fault = "the number of trials is a whole number from 1."
    if fault:
        raise roles.table.error(row, column, fault)
    return number


def _second_statistic(roles: Roles, columns: list[SheetColumn]) -> str:
    """What the second number in a cell is. Empty if it is to be ignored."""
    if not any(column.has_sd for column in columns) or CELL in roles.options.ignore:
        return ""
    for statistic in ("sd", "se"):
        if CELL in roles.options.columns.get(statistic, []):
            return statistic
    _check_for_ranks(roles, columns)
    other = _NO_DEVIATION.search(roles.table.sheet.prose)
    if other is None:
        return "sd"
    choices = [Choice("the second number of a cell is left out", ignoring([CELL], roles.options))]
    if other["se"]:
        choices = [Choice("it is the standard error", {"columns.se": CELL})]
    raise UnclearError(
        f"{roles.table.path} says '{other[0].strip('( ')}', so the second number of a cell may be "
        f"no standard deviation. If it is one, set columns.sd={CELL}.",
        [] if other["median"] else choices,
    )


def _check_for_ranks(roles: Roles, columns: list[SheetColumn]) -> None:
    """Papers also put an algorithm's rank in brackets after its mean."""
    ranks = {f"{half / 2:g}" for half in range(2, 2 * len(columns) + 1)}
    in_brackets = {
        str(sd).removesuffix(".0")
        for column in columns
        if column.has_sd
        for cell, (_, sd) in zip(column.cells, column.halves)
        if "(" in str(cell) and sd != ""
    }
    if len(columns) > 1 and "1" in in_brackets and in_brackets <= ranks:
        raise InputError(
            f"{roles.table.path}: the numbers in brackets may be ranks. Remove them, or write "
            "mean ± sd if they are standard deviations."
        )


def _tell_namesakes_apart(
    roles: Roles, about: list[dict[str, Any]], firsts: list[_Statistic]
) -> None:
    """One algorithm's rows from several papers get the paper's name."""
    if not roles.has("source"):
        return
    counts = Counter((subject["problem"], subject["algo"]) for subject in about)
    sources = roles.keys("source")
    for subject, first in zip(about, firsts):
        if counts[subject["problem"], subject["algo"]] > 1 and any(sources[first.row]):
            subject["algo"] = f"{subject['algo']}, {sources[first.row][0]}"


def _reported(label: str, group: dict[str, _Statistic], roles: Roles) -> Reported:
    given = {name: one.number for name, one in group.items() if one.number is not None}
    values = {name: float(number) for name, number in given.items()}
    n = int(values["n"]) if "n" in values else roles.options.n if given else None
    sd = values.get("sd")
    if sd is None and "se" in values:
        sd = values["se"] * math.sqrt(n) if n else None
        remark = "the sd is the standard error times the root of n"
        remark = remark if n else "a standard error gives no sd without n"
        roles.remarks[:] = list(dict.fromkeys([*roles.remarks, remark]))
    return Reported(
        label,
        mean=values.get("mean"),
        sd=sd,
        n=n,
        best=values.get("best"),
        worst=values.get("worst"),
        rounding={name: rounding_of(number) for name, number in given.items()},
        min_and_max=any(figure.says_min_or_max for figure in group.values()),
    )


def signs_prefer_more(roles: Roles) -> bool:
    """PlatEMO marks with + what is better than its last column, whichever way that is."""
    if not roles.has("size") or roles.layout != "means":
        return False
    *others, last = (roles[result.at] for result in roles.results)
    if any(text.endswith(("+", "-")) for text in last.texts):
        return False
    votes = 0.0
    for column in others:
        signs = [text.endswith("+") - text.endswith("-") for text in column.texts]
        votes += np.nansum(np.sign(column.values - last.values) * signs)
    return bool(votes > 0)
