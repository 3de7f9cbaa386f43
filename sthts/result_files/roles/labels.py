"""The columns that say what a row is: its algorithm, its problem, its run, and so on."""

from collections.abc import Callable, Sequence

import numpy as np

from sthts.errors import InputError
from sthts.result_files import vocabulary
from sthts.result_files.finding.printed_number import is_figure
from sthts.result_files.finding.table import SheetColumn
from sthts.result_files.options import Choice, UnclearError
from sthts.result_files.roles.meaning import DECLARABLE, meaning_of, phrase_of, without_phrase
from sthts.result_files.roles.roles import Label, Roles
from sthts.result_files.roles.spans import TABLE, add_titles, fill_spans, find_titles
from sthts.result_files.vocabulary import bare
from sthts.tables.files import UNCALCULATED
from sthts.tables.numbers import why_no_number

FILE, SHEET, ROW = "file", "sheet", "row"  # stand for columns of where each row is from
CELL = "cell"  # stands for the second number in cells such as 4.5 ± 0.1
_NAMING: tuple[Label, ...] = ("algo", "problem", "seed")
_MOST_STATISTICS = 30


def take_declared(roles: Roles) -> None:
    options = roles.options
    for name in options.ignore:
        if name == CELL and not roles.find(name, "columns.ignore"):
            roles.remarks.append("the second number of each cell is ignored")
            continue
        for at in roles.column_called(name, "columns.ignore"):
            roles.left_out[at] = "ignored"
    if not roles.free:
        raise InputError(f"columns.ignore leaves no column of {roles.table.path}. Name fewer.")
    for role, names in options.columns.items():
        roles.declared[role] = [at for name in names for at in _declared(roles, role, name)]
    given = [at for columns in roles.declared.values() for at in columns]
    if twice := [at for at in given if given.count(at) > 1 or at in roles.left_out]:
        raise InputError(f"columns gives {roles.listed(twice[:1])} two roles. Keep one.")
    for label in _NAMING:
        if label in roles.declared:
            roles.labels[label] = roles.declared[label]


def _declared(roles: Roles, role: str, name: str) -> list[int]:
    key = f"columns.{role}"
    table = roles.table
    if role in DECLARABLE and (name == CELL or _is_word_in(roles, name)):
        return []
    if role == "problem" and name == ROW and not roles.find(name, key):
        return [add_row_numbers(roles)]
    if role in _NAMING and name in (FILE, SHEET, TABLE) and not roles.find(name, key):
        if role == "seed":
            roles.is_batch = True
            return []
        if name == TABLE:
            return [add_titles(roles)]
        if name == SHEET and not table.sheet.name:
            raise InputError(f"{key}: {table.path} is no workbook, so it has no sheets.")
        place = table.path.stem if name == FILE else table.sheet.name
        return [roles.add_column(name, [place] * len(table.lines))]
    return roles.column_called(name, key)


def add_row_numbers(roles: Roles) -> int:
    return roles.add_column(ROW, [str(row + 1) for row in range(len(roles.table.lines))])


def _is_word_in(roles: Roles, word: str) -> bool:
    """Whether it labels rows, or is a part of headings, and is not one whole heading."""
    columns = roles.table.columns
    namesakes = sum(bare(column.name) == bare(word) for column in columns)
    if namesakes:
        return namesakes > 1
    texts = [part.title for part in set(roles.table.parts)]
    texts += [column.name for column in columns if roles.table.has_header]
    texts += [text for column in columns if not column.holds_numbers for text in column.distinct]
    return any(without_phrase(text, {phrase_of(word)}) is not None for text in texts)


def find_labels(roles: Roles) -> None:
    """What a column holds weighs more than its heading, which in a corner may mean the row."""
    _find_statistic(roles)
    _find(roles, "problem", vocabulary.PROBLEM)
    if not roles.has("problem"):
        _find_by_names(roles, "problem", vocabulary.is_named_problem)
    _find(roles, "algo", vocabulary.ALGO)
    if not roles.has("seed"):
        roles.labels["seed"] = [at for rank in vocabulary.RUN for at in roles.named(rank)]
    if not roles.has("seed"):
        _find_by_names(roles, "seed", vocabulary.is_trial)
    _find_by_rarer_headings(roles)
    if "algo" not in roles.declared:
        _prefer_label(roles)
    _find_row_numbers(roles)
    roles.labels["feasible"] = roles.named({"feasible"})[:1]
    roles.labels["size"] = [at for at in roles.free if _is_size(roles, at)]
    _find_numbered_blocks(roles)
    find_titles(roles)
    _check_formulas(roles)
    fill_spans(roles)


def _tells_rows_apart(roles: Roles, at: int) -> bool:
    is_filtered = bare(roles[at].name) in map(bare, roles.options.where)
    return len(roles[at].distinct) > 1 and not is_filtered


def _find_by_rarer_headings(roles: Roles) -> None:
    """These count only where the column's cells agree."""
    has_means = roles.has_mean_heading
    rarer: dict[Label, set[str]] = {"algo": vocabulary.ALGO_TOO, "problem": vocabulary.PROBLEM_TOO}
    for label, names in rarer.items():
        found = [at for at in roles.named(names) if has_means or _tells_rows_apart(roles, at)]
        found = [at for at in found if _may_be_names(roles[at], has_means)]
        roles.labels[label] = roles.labels.get(label) or found[:1]
    for at in roles.named(vocabulary.RUN_WORDS):
        runs = set(zip(roles.keys("algo", "problem"), roles[at].texts, roles.table.parts))
        is_unique = len(runs) == len(roles.table.lines)
        if (
            is_unique
            and roles[at].texts[0][-1:].isdigit()
            and not roles.has("seed")
            and not has_means
        ):
            roles.labels["seed"] = [at]


def _may_be_names(column: SheetColumn, has_means: bool) -> bool:
    """Under a heading such as `f`, numbers may as well be results."""
    return not column.holds_numbers or (has_means and not np.nansum(column.values % 1))


def _find(roles: Roles, label: Label, ranks: Sequence[set[str]]) -> None:
    if roles.has(label):
        return
    found = next(filter(None, map(roles.named, ranks)), [])
    if label == "problem" and len(found) == 1 and len(roles[found[0]].distinct) == 1:
        further = [at for at in roles.named(ranks[-1]) if _tells_rows_apart(roles, at)]
        roles.labels[label] = found + further[:1]  # one kind of problem, with several instances
        return
    varying = [at for at in found if len(roles[at].distinct) > 1]
    if len(varying) > 1:
        rows = set(zip(*(roles[at].texts for at in varying)))
        if len(rows) > len(set(roles[varying[0]].texts)):
            names = roles.called(varying)
            choices = [Choice("they name it together", {f"columns.{label}": names})]
            choices += [Choice(f"it is '{name}'", {f"columns.{label}": name}) for name in names]
            finding = f"{roles.table.path}: the {label} may be in columns {roles.listed(varying)}."
            raise UnclearError(finding, choices)
    roles.labels[label] = (varying or found)[:1]


def _find_by_names(roles: Roles, label: Label, fits: Callable[[str], bool]) -> None:
    for at in roles.free:
        if roles[at].holds_numbers or not _tells_rows_apart(roles, at):
            continue
        names = roles[at].distinct
        # Algorithms may be called F1 and F2. Over a row of algorithms, their word is only a corner.
        are_algorithms = any(
            bare(roles[at].name) in rank for rank in vocabulary.ALGO
        ) and _has_cost(roles)
        if fits(names[0]) and 3 * sum(map(fits, names)) >= 2 * len(names) and not are_algorithms:
            roles.labels[label] = [at]
            return


def _has_cost(roles: Roles) -> bool:
    """Whether some heading of numbers is no name."""
    names = [roles[at].name for at in roles.numeric]
    return len(names) < 2 or any(
        not meaning_of(name, {}).name or vocabulary.is_trial(name) for name in names
    )


def _find_statistic(roles: Roles) -> None:
    """A column such as Best, Mean, Std, Best, Mean, Std."""
    runs = [at for rank in vocabulary.RUN for at in roles.named(rank)]
    if roles.has("seed") or any(roles[at].holds_numbers for at in runs):
        return
    for at in roles.free:
        column = roles[at]
        if column.holds_numbers or bare(column.name) in map(bare, roles.options.where):
            continue
        texts = column.distinct
        if len(texts) > _MOST_STATISTICS or any(map(vocabulary.is_trial, texts)):
            continue
        meanings = [meaning_of(text, roles.options.columns) for text in texts]
        statistics = {one.statistic for one in meanings if not one.name} - {""}
        is_summary = len(texts) > 1 and ("mean" in statistics or {"best", "worst"} <= statistics)
        if bare(column.name) in vocabulary.LABELS:  # then they may be scenarios or algorithms
            is_summary = {"mean", "sd"} <= statistics
        is_most = 2 * sum(bool(one.statistic) or one.is_aside for one in meanings) > len(texts)
        if is_summary and (is_most or len(statistics) > 1) and not any(map(is_figure, texts)):
            if _are_totals(column, [bool(one.statistic) for one in meanings]):
                continue
            roles.labels["statistic"] = [at]
            return


def _are_totals(column: SheetColumn, are_statistics: list[bool]) -> bool:
    """Whether the statistics only follow a list of other names, which they sum up."""
    others = are_statistics.index(True)
    return others > 1 and not vocabulary.is_aside(column.distinct[0])


def _prefer_label(roles: Roles) -> None:
    """A column `label` names the arms if it tells an algorithm's settings apart."""
    labels = roles.named({"label"})
    if not labels or not roles.has("algo"):
        return
    (algo,) = roles.labels["algo"]
    texts = roles[labels[0]].texts
    if all(texts) and len(set(zip(texts, roles[algo].texts))) == len(set(texts)):
        roles.labels["algo"] = labels[:1]
        roles.left_out[algo] = "the label names the algorithm"


def _find_row_numbers(roles: Roles) -> None:
    found = [at for at in roles.named(vocabulary.ROW_NUMBER) if roles[at].holds_numbers]
    if not roles.has("seed"):  # numbers that start again count an arm's trials
        roles.labels["seed"] = [at for at in found if roles[at].repeats]
    if 0 in roles.free and not roles[0].name and _counts_in_each_part(roles, roles[0]):
        found.append(0)  # as pandas writes them
    roles.labels["row number"] = [at for at in found if at not in roles.labels["seed"]]


def _counts_in_each_part(roles: Roles, column: SheetColumn) -> bool:
    numbers = column.given
    starts_again = np.isin(numbers, (0, 1))
    goes_on = np.diff(numbers, prepend=np.nan) == 1
    restarts = int((~goes_on).sum())
    is_count = column.holds_numbers and bool((starts_again | goes_on).all())
    return is_count and restarts <= len(set(roles.table.parts))


def _find_numbered_blocks(roles: Roles) -> None:
    """Blocks of statistics may have just a number, which then is their problem's."""
    if not roles.has("statistic") or roles.has("problem"):
        return
    left = [*roles.labels["row number"], *roles.numeric[:1]]
    for at in left[:1]:
        if at < roles.labels["statistic"][0] and len(roles[at].distinct) < len(roles[at].cells):
            roles.labels["problem"] = [at]
            roles.labels["row number"] = roles.labels["row number"][1:]


def _check_formulas(roles: Roles) -> None:
    for column in roles.columns(*roles.labels):
        if UNCALCULATED in column.cells:
            fault = why_no_number(UNCALCULATED, "point")
            raise roles.table.error(column.cells.index(UNCALCULATED), column, fault)


def _is_size(roles: Roles, at: int) -> bool:
    name = bare(roles[at].name)
    if name in vocabulary.SIZE:
        return True
    is_of_all_algorithms = roles.has("problem") and not roles.has("algo")
    return name in vocabulary.SHORT_SIZE and is_of_all_algorithms and is_setting(roles, at)


def is_setting(roles: Roles, at: int) -> bool:
    """For a heading such as D, which may also be an algorithm's name."""
    values = roles[at].given
    if not roles[at].holds_numbers or (values < 1).any() or (values % 1 != 0).any():
        return False
    others = [roles[other].given for other in roles.numeric if other != at]
    have_fractions = any((other % 1).any() for other in others)
    repeats = 2 * len(np.unique(values)) <= len(values)
    are_lettered = any(bare(column.name) in ("a", "b", "c") for column in roles.table.columns)
    return not are_lettered and (repeats or (roles.has("problem") and have_fractions))
