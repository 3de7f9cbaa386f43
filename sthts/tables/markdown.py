"""The tables of a Markdown text, as rows of cells.

Each row keeps the number of its line. Headings and short lines become comments, since they may be
a table's title, and other prose is dropped. Tables within a code fence count too.
"""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from sthts.tables.files import MAX_CELLS, Cell, too_many_cells, trimmed_rows
from sthts.tables.latex import plain_text

if TYPE_CHECKING:
    from markdown_it import MarkdownIt

_RULE = re.compile(r"(?=.*\|)(?=.*-)[-|:\s]+")  # under a header
_BAR = re.compile(r"(?<!\\)\|")
_MARKUP = re.compile(r"[*`\[<\\&]|\b_|~~")
_FORMULA = re.compile(r"\$[^$]+\$")
_TAGS = {"<br>": " ", "<br/>": " ", "<br />": " ", "<sup>": "^"}
_LONGEST_TITLE = 80
_LONGEST_CELL = 1000


def is_markdown(text: str) -> bool:
    return "|" in text and any(map(_heads_a_table, _with_next(text)))


def markdown_rows(text: str, path: Path) -> list[list[Cell]]:
    if text.count("|") + text.count("\n") > 2 * MAX_CELLS:
        raise too_many_cells(path)
    return trimmed_rows(_rows(text), path)


def _with_next(text: str) -> Iterator[tuple[str, str]]:
    lines = [line.strip() for line in text.split("\n")]
    return zip(lines, [*lines[1:], ""])


def _heads_a_table(lines: tuple[str, str]) -> bool:
    line, below = lines
    return "|" in line and _RULE.fullmatch(below) is not None


def _rows(text: str) -> Iterator[list[str]]:
    is_in_table = False
    for line, below in _with_next(text):
        is_in_table = _heads_a_table((line, below)) or (is_in_table and "|" in line)
        if is_in_table and not _RULE.fullmatch(line):
            cells = _BAR.split(line.removeprefix("|").removesuffix("|"))
            yield [_plain(cell.strip()) for cell in cells]
        elif not is_in_table and line[:1] not in "`-=" and len(line) <= _LONGEST_TITLE:
            yield [f"# {_plain(line.lstrip('# '))}"]
        else:
            yield []


def _plain(cell: str) -> str:
    if len(cell) > _LONGEST_CELL or not (_MARKUP.search(cell) or _FORMULA.search(cell)):
        return cell
    return _without_markup(cell)


@lru_cache(maxsize=1000)
def _without_markup(cell: str) -> str:
    cell = _FORMULA.sub(lambda formula: plain_text(formula[0]), cell)
    (inline,) = _parser().parseInline(cell)
    pieces = [
        _TAGS.get(token.content.lower(), "") if token.type == "html_inline" else token.content
        for token in inline.children or []
    ]
    return "".join(pieces).strip()


@cache
def _parser() -> "MarkdownIt":
    from markdown_it import MarkdownIt

    return MarkdownIt().enable("strikethrough")
