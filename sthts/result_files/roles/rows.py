"""The rows that hold no results: those that `where` drops, totals, and other statistics."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from sthts.errors import InputError, suggest
from sthts.record import Array
from sthts.result_files import vocabulary
from sthts.result_files.finding.printed_number import is_figure, is_word
from sthts.result_files.finding.table import Column
from sthts.result_files.options import Choice, UnclearError
from sthts.result_files.roles.meaning import DECLARABLE, meaning_of
from sthts.result_files.roles.roles import Label, Roles
from sthts.result_files.vocabulary import bare, name_key
from sthts.tables.numbers import parse

_NAMED = 6  # of the rows that are left out
_LAST_ROWS = 8  # of a table, among which its statistics are sought
_COLUMNS = 10  # in which they are sought
_CHANCE = 0.002  # that a row of results equals a statistic of the others
_NO_RESULT = vocabulary.SETTING | vocabulary.OPTIMUM | vocabulary.TRIAL_COUNT | vocabulary.STEP


def keep_chosen_rows(roles: Roles) -> None:
    for name, value in roles.options.where.items():
        at = roles.column_called(name, f"where.{name}")[0]
        column = roles[at]
        fitting = {text for text in set(column.texts) if is_same_value(text, value)}
        if not fitting:
            hint = suggest(value, column.distinct[:20])
            raise InputError(f"No row of {roles.table.path} has {name}={value}. {hint}")
        if at in roles.free:
            roles.left_out[at] = "it chooses the rows"
        rows = [row for row, text in enumerate(column.texts) if text in fitting]
        roles.table = roles.table.with_rows(rows)


def is_same_value(text: str, wanted: str) -> bool:
    if name_key(text) == name_key(wanted):
        return True
    number = parse(wanted, "point")
    return number is not None and number == parse(text, "point")


def leave_out_totals(roles: Roles) -> None:
    labels: list[Label] = ["algo", "problem", "seed", "row number"]
    totals = _footers(roles)
    for label in labels:
        for column in roles.columns(label):
            words = _total_words(roles, column, label)
            totals |= {row: text for row, text in enumerate(column.texts) if text in words}
    _leave_out(roles, totals, "statistics of other rows, or notes")

    for column in roles.columns("statistic"):
        meanings = {text: meaning_of(text, roles.options.columns) for text in set(column.texts)}
        unused = {
            text for text, one in meanings.items() if one.statistic not in DECLARABLE or one.name
        }
        rows = {row: text for row, text in enumerate(column.texts) if text in unused}
        _leave_out(roles, rows, "no statistic that the report uses")


def _leave_out(roles: Roles, names: dict[int, str], reason: str) -> None:
    table = roles.table
    if not names or len(names) == len(table.lines):
        return
    called = [f"'{name}'" if name else str(table.lines[row]) for row, name in sorted(names.items())]
    called = list(dict.fromkeys(called))
    more = " and more" if len(called) > _NAMED else ""
    roles.rows_left_out.append(f"rows {', '.join(called[:_NAMED])}{more} ({reason})")
    roles.table = table.with_rows([row for row in range(len(table.lines)) if row not in names])


def _total_words(roles: Roles, column: Column, label: Label) -> set[str]:
    """The names in the column that are no algorithm, problem or run."""
    rows = Counter(text for text in column.texts if text and not text.isdigit())
    if label in ("seed", "row number"):
        if column.holds_numbers or any(map(vocabulary.is_trial, column.distinct[:1])):
            return {text for text in rows if not any(map(str.isdigit, text))}
        return {text for text in rows if vocabulary.is_total(text) or vocabulary.is_extreme(text)}

    totals = {text for text in rows if vocabulary.is_total(text)}
    for text in rows:
        name, _, last_word = text.replace("_", " ").rpartition(" ")
        if vocabulary.is_total(last_word) and rows[text] < rows[name]:  # as in a pivot table
            totals.add(text)
    if label == "problem":
        return totals | set(filter(vocabulary.is_extreme, rows))
    # An algorithm may be called Best or SD. It then has run numbers, or as many rows as others.
    most = max(rows.values(), default=0)
    extremes = filter(vocabulary.is_extreme, rows)
    totals |= {text for text in extremes if totals or 2 * rows[text] < most}
    runs = roles.keys("seed")
    numbered = Counter(text for text, run in zip(column.texts, runs) if run and run[0].isdigit())
    return {text for text in totals if numbered[text] < max(2, most / 2)}


def _footers(roles: Roles) -> dict[int, str]:
    """Rows that have a word such as "Mean" or "Population" where a number belongs."""
    footers = {}
    for at in [*roles.numeric, *roles.labels.get("size", [])]:
        column = roles[at]
        for row in np.flatnonzero(np.isnan(column.values)).tolist():
            cell = column.cells[row]
            is_first = all(one.cells[row] == "" for one in roles.table.columns[:at])
            if is_first and is_word(cell) and _is_no_result(str(cell)):
                footers[row] = str(cell)
    return footers


def _is_no_result(text: str) -> bool:
    is_statistic = bool(meaning_of(text, {}).statistic) or vocabulary.is_total(text)
    return is_statistic or vocabulary.is_time(text) or bare(text.rstrip(":")) in _NO_RESULT


def check_last_rows(roles: Roles) -> None:
    """A row of averages may have no label, or one in any language. `range` overrules this."""
    table = roles.table
    if roles.options.area or roles.rows_are_steps or roles.has("statistic"):
        return
    columns = [roles[result.at] for result in roles.results]
    parts = [list(rows) for _, rows in groupby(range(len(table.lines)), table.parts.__getitem__)]
    for rows in parts:
        for row in rows[-_LAST_ROWS:]:
            what = _what_it_is(roles, columns, range(rows[0], row), row)
            if not what:
                continue
            while row > rows[0] + 2 and _is_extreme(columns, range(rows[0], row - 1), row - 1):
                row -= 1
            choices = [Choice("the results end above it", {"range": table.area_above(row)})]
            raise UnclearError(
                f"{table.path}: {table.sheet.line(table.lines[row])} seems to start {what}. Call "
                "such rows 'Mean', or give the range of the results.",
                choices if len(parts) == 1 else [],
            )


def _what_it_is(roles: Roles, columns: Sequence[Column], above: range, row: int) -> str:
    if len(above) < 2:
        return ""
    first = roles.table.columns[0]
    if first.holds_numbers and is_word(first.cells[row]) and not first.texts[row][0].isdigit():
        return "notes under the table"
    runs = roles.columns("seed")
    if runs and all(is_figure(column.cells[row]) for column in runs):
        return ""
    if _is_statistic(columns, above, row):
        return "statistics of the rows above"
    if roles.holds_summaries and _are_ranks(np.array([column.values[row] for column in columns])):
        earlier = np.array([column.values[above[0]] for column in columns])
        return "" if _are_ranks(earlier) else "the ranks"
    return ""


def _is_statistic(columns: Sequence[Column], above: range, row: int) -> bool:
    """Whether the row is the mean, the sum or the deviation of those above, beyond chance."""
    chances = np.ones(4)
    for column in columns[:_COLUMNS]:
        values = column.values[above.start : above.stop]
        values = values[~np.isnan(values)]
        value = column.values[row]
        if len(values) < 2 or np.isnan(value) or (width := np.ptp(values)) == 0:
            continue
        tolerance = 1.01 * column.rounding(row) + 1e-9 * abs(value)
        if value % 1 or (values % 1).any():
            tolerance += column.rounding(above.start)
        with np.errstate(over="ignore", invalid="ignore"):
            statistics = np.array([values.mean(), values.sum(), values.std(), values.std(ddof=1)])
        # A result would lie among the others, so a number far from them fits by less chance.
        distance = abs(value - statistics[0])
        scale = 10 * distance if distance > 2 * width else width
        fits = np.abs(statistics - value) <= tolerance
        chances *= np.where(fits, min(1, 2 * tolerance / scale), np.inf)
        if np.isinf(chances).all():
            break
    return bool(chances.min() < _CHANCE)


def _is_extreme(columns: Sequence[Column], above: range, row: int) -> bool:
    return all(column.values[row] in column.values[above.start : above.stop] for column in columns)


def _are_ranks(values: Array) -> bool:
    count = len(values)
    has_their_sum = abs(values.sum() - count * (count + 1) / 2) < 0.011 * count
    return bool(count > 2 and has_their_sum and values.min() >= 1 and values.max() <= count)
