"""The rows that hold no results: those that `where` drops, totals, and other statistics."""

from collections import Counter
from collections.abc import Callable
from itertools import groupby
from operator import itemgetter

import numpy as np

from sthts.errors import InputError, suggest
from sthts.result_files import vocabulary
from sthts.result_files.finding.printed_number import is_word
from sthts.result_files.finding.table import SheetColumn
from sthts.result_files.records import some_of
from sthts.result_files.roles.meaning import DECLARABLE, meaning_of
from sthts.result_files.roles.roles import Label, Roles
from sthts.result_files.vocabulary import bare, name_key
from sthts.tables.numbers import parse

_NOTES = vocabulary.SETTING | vocabulary.EVALUATIONS | {"iterations", "runs", "trials"}
_NO_RESULT = _NOTES | vocabulary.OPTIMUM | vocabulary.TRIAL_COUNT | vocabulary.STEP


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
    leave_out(roles, totals, "statistics of other rows, or notes")

    for column in roles.columns("statistic"):
        meanings = {text: meaning_of(text, roles.options.columns) for text in set(column.texts)}
        unused = {
            text for text, one in meanings.items() if one.statistic not in DECLARABLE or one.name
        }
        rows = {row: text for row, text in enumerate(column.texts) if text in unused}
        leave_out(roles, rows, "no statistic that the report uses")


def leave_out_empty(roles: Roles) -> None:
    """A table of means may have a row for something that only its other columns give."""
    cells = zip(*(roles[result.at].cells for result in roles.results))
    empty = {row: "" for row, results in enumerate(cells) if results.count("") == len(results)}
    leave_out(roles, empty, "no results")


def leave_out(roles: Roles, names: dict[int, str], reason: str) -> None:
    table = roles.table
    if not names or len(names) == len(table.lines):
        return
    called = [f"'{name}'" if name else str(table.lines[row]) for row, name in sorted(names.items())]
    roles.rows_left_out.append(f"rows {some_of(list(dict.fromkeys(called)))} ({reason})")
    roles.table = table.with_rows([row for row in range(len(table.lines)) if row not in names])


def _total_words(roles: Roles, column: SheetColumn, label: Label) -> set[str]:
    """The names in the column that are no algorithm, problem or run."""
    # Names such as F12 and 12 are none of these, and a table may have very many.
    every = Counter(column.texts)
    rows = {text: count for text, count in every.items() if text and not text[-1].isdigit()}
    known = {text for text in rows if vocabulary.is_total(text) or vocabulary.is_extreme(text)}
    known |= {text for text in rows if bare(text) in _NOTES}
    if label in ("seed", "row number"):
        are_numbered = column.holds_numbers or column.texts[0][-1:].isdigit()
        return known | _last_names(roles, column, _has_no_digit) if are_numbered else known

    totals = set(filter(vocabulary.is_plain_total, known))
    for text in rows:
        name, _, last_word = text.replace("_", " ").rpartition(" ")
        if vocabulary.is_total(last_word) and rows[text] < every[name]:  # as in a pivot table
            totals.add(text)
    most = max(every.values())
    if label == "problem" and not roles.has("algo", "seed"):
        return known | totals | _last_names(roles, column, vocabulary.starts_as_total)
    # An algorithm may be called Best or SD. It then has as many rows as others, or run numbers.
    totals |= {text for text in known if totals or 2 * rows[text] < most}
    runs = roles.keys("seed") if totals else []
    numbered = Counter(text for text, run in zip(column.texts, runs) if run and run[0].isdigit())
    return {text for text in totals if numbered[text] < max(2, most / 2)}


def _last_names(roles: Roles, column: SheetColumn, fits: Callable[[str], bool]) -> set[str]:
    """Those that fit, at the end of each table. A known total may stand among them."""
    names = set()
    for _, rows in groupby(zip(roles.table.parts, column.texts), itemgetter(0)):
        for _, text in reversed(list(rows)):
            if text and not (fits(text) or vocabulary.is_total(text)):
                break
            names.add(text)
    return names - {""}


def _has_no_digit(text: str) -> bool:
    return not any(map(str.isdigit, text))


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
