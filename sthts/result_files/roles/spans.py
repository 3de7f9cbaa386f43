"""Labels that stand once for several rows: a table's title, or a name in merged cells."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import takewhile

from sthts.result_files import vocabulary
from sthts.result_files.finding.headings import spans_of, spread
from sthts.result_files.roles.meaning import meaning_of
from sthts.result_files.roles.roles import Label, Roles

TABLE = "table"  # stands for a column of the titles
_KIND_OF_TITLE = re.compile(r"^(problem|function|instance|benchmark)\s*:\s*", re.IGNORECASE)
_LONG_TITLE = 40  # characters
_OUTER: tuple[Label, ...] = ("algo", "problem", "size")


def add_titles(roles: Roles) -> int:
    parts = list(dict.fromkeys(roles.table.parts))
    titles = _shortened([_KIND_OF_TITLE.sub("", part.title) for part in parts])
    names = {part: titles[index] or f"Table {index + 1}" for index, part in enumerate(parts)}
    return roles.add_column(TABLE, [names[part] for part in roles.table.parts])


def _shortened(titles: list[str]) -> list[str]:
    """Long titles, as far as they differ. A lone letter or number keeps the word before it."""
    if min(map(len, titles)) < _LONG_TITLE or len(set(titles)) < 2:
        return titles
    words = [title.split() for title in titles]
    start = _shared_at_start(words)
    end = _shared_at_start([own[start:][::-1] for own in words])
    if start and any(len("".join(own[start : len(own) - end])) < 4 for own in words):
        start -= 1
    return [" ".join(own[start : len(own) - end]).strip(",.") for own in words]


def _shared_at_start(titles: list[list[str]]) -> int:
    """How many words."""
    return len(list(takewhile(lambda words: len(set(words)) == 1, zip(*titles))))


def find_titles(roles: Roles) -> None:
    """Tables with the same header are statistics or problems, if their titles say so."""
    titles = list(dict.fromkeys(part.title for part in roles.table.parts))
    is_declared = any(TABLE in names for names in roles.options.columns.values())
    if is_declared or len(titles) < 2:
        return
    statistics = {title: meaning_of(title, roles.options.columns).statistic for title in titles}
    is_each_another = len(set(statistics.values()) - {""}) == len(titles)
    are_of_results = not any(map(vocabulary.is_aside, titles)) and not roles.has("statistic")
    if is_each_another and are_of_results and "mean" in statistics.values():
        cells = [statistics[part.title] for part in roles.table.parts]
        roles.labels["statistic"] = [roles.add_column(TABLE, cells)]
    elif _name_problems(titles) and _repeat_problems(roles):
        roles.labels["problem"] = [*roles.labels.get("problem", []), add_titles(roles)]


def _name_problems(titles: list[str]) -> bool:
    """Not if only some are of times or tests, or if they name different algorithms."""
    words = [set(vocabulary.words_of(title)) for title in titles]
    differing = set.union(*words) - set.intersection(*words)
    if any(vocabulary.is_aside(word) or vocabulary.is_algorithm(word) for word in differing):
        return False
    return all(map(vocabulary.mentions_problem, titles))


def _repeat_problems(roles: Roles) -> bool:
    """Whether the tables name no problems of their own, or the same ones."""
    keys = zip(roles.keys("problem", "size"), roles.table.parts)
    problems = {(names, part) for names, part in keys if any(names)}
    return not problems or len(problems) > len({names for names, _ in problems})


def fill_spans(roles: Roles) -> None:
    """Give a name that stands once for several rows to each of them."""
    outer = [at for label in _OUTER for at in roles.labels.get(label, [])]
    labels = [*outer, *roles.labels["seed"], *roles.labels.get("statistic", [])]
    columns = list(roles.table.columns)
    for at in sorted(outer, reverse=True):
        if all(columns[at].texts) and not roles.has("statistic"):
            continue
        inner = [columns[one].texts for one in labels if one != at and not columns[one].is_added]
        keys = list(zip(*inner)) if inner else [()] * len(roles.table.lines)
        is_declared = any(at in declared for declared in roles.declared.values())
        # A row with no other label may be anything, such as a total.
        rows = [row for row, key in enumerate(keys) if any(key) or is_declared]
        texts, keys = [columns[at].texts[row] for row in rows], [keys[row] for row in rows]
        is_of_blocks = roles.has("statistic") and outer == [at]
        names = (is_of_blocks and _names_of_several_lines(texts, keys)) or spread(texts, keys)
        cells = list(columns[at].cells)
        for row, name in zip(rows, names):
            cells[row] = name
        columns[at] = replace(columns[at], cells=cells)
    roles.table = replace(roles.table, columns=columns)


def _names_of_several_lines(names: list[str], statistics: Sequence[Hashable]) -> list[str]:
    """Such as "F1" beside Mean and "(Sphere)" beside Std. Empty unless all blocks have such."""
    blocks = spans_of(names, statistics, by_names=False)
    lines = [list(dict.fromkeys(filter(None, block))) for block in blocks]
    if len(blocks) < 2 or min(map(len, lines)) < 2:
        return []
    return [" ".join(own) for own, block in zip(lines, blocks) for _ in block]
