"""A column is an algorithm only if nothing speaks against it."""

import re
from collections.abc import Sequence

from sthts.result_files import vocabulary
from sthts.result_files.finding.table import SheetColumn
from sthts.result_files.roles.doubts import derived
from sthts.result_files.roles.meaning import meaning_of
from sthts.result_files.roles.roles import Roles
from sthts.result_files.vocabulary import bare

_COMPARED = 20  # of the other columns
COUNTS = "counts the rows"
ROUND = "holds only round numbers, as a setting does"
_PREFIX = re.compile(
    r"^[A-Za-z]+(-|\. )(?=[A-Z]|based|varying)(?!M(in|ax))"
)  # of SD-PSO, or Rank-based AS
_FORMULA = re.compile(r"^(abs|max|min|log\d*)\(.*\)$|\bvs\b", re.IGNORECASE)
_STARTS_AS_NUMBER = re.compile(r"[-+−]?[.,]?\d")


def objections(roles: Roles, columns: Sequence[int]) -> dict[int, str]:
    """By column, as the ends of sentences. A layout overrules the weaker ones."""
    found = {at: "has no heading" for at in columns if not roles[at].name}
    if roles.options.layout not in ("wide", "problems"):
        found |= objections_to_headings(roles, columns)
    is_open = roles.options.layout is None
    for at in columns:
        others = [roles[other] for other in columns[:_COMPARED] if other != at]
        name = roles[at].name
        if vocabulary.is_algorithm(name) or vocabulary.is_named_problem(name) or roles[at].has_sd:
            continue
        if derived.counts(roles[at], others):
            found[at] = COUNTS
        elif at not in found and is_open and (why := _to_numbers(roles[at], others)):
            found[at] = why

    rest = [at for at in columns if at not in found]
    if roles.table.has_header:
        # On several problems, two algorithms may both reach each optimum.
        may_tie = not is_open or (roles.has("problem") and roles.rows_are_unique)
        formulas = derived.derived_columns([roles[at] for at in rest], may_tie)
        found |= {rest[index]: f"is {what}" for index, what in formulas.items()}
    return found


def _to_numbers(column: SheetColumn, others: Sequence[SheetColumn]) -> str:
    if derived.is_like_an_optimum(column, others):
        return ""
    if derived.is_round(column, others):
        return ROUND
    if derived.are_counts(column, others):
        return "holds whole numbers of quite another size than the results"
    is_alone = _count(column) == 1 and max(map(_count, others), default=0) > 2
    return "holds a single number" if is_alone and not derived.is_among(column, others) else ""


def objections_to_problems(roles: Roles, columns: Sequence[int]) -> dict[int, str]:
    """Far less speaks against a problem, which may have any numbers and a name such as Step."""
    found = {at: "has no heading" for at in columns if not roles[at].name}
    unusual = [at for at in columns if not vocabulary.is_problem(roles[at].name)]
    is_open = roles.options.layout is None
    for at in unusual:
        others = [roles[other] for other in columns[:_COMPARED] if other != at]
        name = roles[at].name
        is_figure = vocabulary.is_aside(name) or not meaning_of(name, {}).name
        if at == columns[0] and derived.counts(roles[at], others):
            found[at] = COUNTS
        elif is_open and is_figure and name and roles.table.has_header and len(columns) > 1:
            found[at] = "is named like a figure"
        elif is_open and len(unusual) == 1 and derived.is_round(roles[at], others):
            found[at] = ROUND
    return found


def _count(column: SheetColumn) -> int:
    return len(column.cells) - column.cells.count("")


def objections_to_headings(roles: Roles, columns: Sequence[int]) -> dict[int, str]:
    names = [roles[at].name for at in columns]
    if len(columns) == 1 or not roles.table.has_header or all(map(vocabulary.is_time, names)):
        return {}
    # Beside its own deviation, a mean called SE is an algorithm's.
    named = [
        at
        for at in columns
        if roles[at].name and not (roles[at].has_sd and len(roles[at].name) < 3)
    ]
    return {at: why for at in named if (why := objection_to_heading(roles[at].name))}


def objection_to_heading(name: str) -> str:
    name = _PREFIX.sub("", name)
    meaning = meaning_of(name, {})
    if vocabulary.is_time(name):
        return "is a time"
    if vocabulary.is_optimum(name):
        return "is a known optimum"
    if bare(name) in vocabulary.STEP | vocabulary.SETTING | vocabulary.RUN_WORDS:
        return "is a setting or a count"
    if bare(name) in ("minmin", "maxmin"):  # two heuristics for scheduling
        return ""
    if meaning.statistic in ("sd", "se", "variance") or (meaning.statistic and not meaning.name):
        return "is a statistic"
    if vocabulary.is_numbered_result(name):
        return "is numbered like a trial"
    is_figure = not meaning.name or bare(name) in vocabulary.MORE_IS_BETTER
    if is_figure or vocabulary.is_aside(name) or vocabulary.describes_a_trial(name):
        return "is named like a figure"
    return "is named like a formula" if _FORMULA.search(name) else ""


def unread_figures(roles: Roles) -> dict[int, str]:
    """Columns that start like numbers but are none, such as `12.5 s` or `412.5 [3.1]`."""
    first = min(roles.numeric, default=0)
    return {
        at: "holds figures in a form that is not known"
        for at in roles.free
        if at > first
        and not roles[at].holds_numbers
        and not vocabulary.describes_a_trial(roles[at].name)
        and any(_is_unread(text) for text in roles[at].distinct[:20])
    }


def _is_unread(text: str) -> bool:
    is_tally = re.fullmatch(r"\d+(/\d+)+", text) is not None  # of wins, ties and losses
    return _STARTS_AS_NUMBER.match(text) is not None and not is_tally
