"""A report's tables as one LaTeX document, from which each can be copied."""

import re
import unicodedata
from collections.abc import Iterable

from runner.report.document import Block, Table, printable

ROWS_PER_TABLE = 40
TABLES_AT_ONCE = 10  # LaTeX holds only so many floats before it must print them
_PREAMBLE = r"""\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{booktabs,graphicx}
\begin{document}
"""
_SHRINK_TO_FIT = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}"
_ESCAPES = {
    "&": r"\&",
    "%": r"\%",
    "$": r"\$",
    "#": r"\#",
    "_": r"\_",
    "{": r"\{",
    "}": r"\}",
    # At the start of a row, these three would be read as options of the line break before it.
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "⁴": r"\textsuperscript{4}",
    "λ": r"$\lambda$",  # Unicode spells it lamda, so its name gives no command
}
_GREEK = "αβγδεζηθικμνξπρστυφχψω"
_KNOWN_SYMBOLS = "ßæÆøØłŁ³²°×±€£–—’"
# Grave, acute, circumflex, tilde, diaeresis, ring, caron and cedilla.
_KNOWN_ACCENTS = "\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327"
_END_OF_LATIN_EXTENDED_A = 0x180


def escape(text: str) -> str:
    return "".join(_escape_character(character) for character in printable(text))


def _escape_character(character: str) -> str:
    """pdfLaTeX stops at a letter that it lacks, so such a one is shown by its number."""
    if character in _ESCAPES:
        return _ESCAPES[character]
    if character.isascii() or character in _KNOWN_SYMBOLS or _has_known_accent(character):
        return character
    if character in _GREEK:
        name = unicodedata.name(character).removeprefix("GREEK SMALL LETTER ").lower()
        return f"$\\{name}$"
    return escape(f"[U+{ord(character):04X}]")


def _has_known_accent(character: str) -> bool:
    parts = unicodedata.normalize("NFD", character)
    if len(parts) != 2 or ord(character) >= _END_OF_LATIN_EXTENDED_A:
        return False
    letter, accent = parts[0], parts[1]
    return letter.isascii() and accent in _KNOWN_ACCENTS


def render(blocks: Iterable[Block]) -> str:
    tables = []
    for block in blocks:
        if isinstance(block, Table):
            for first_row in range(0, len(block.rows), ROWS_PER_TABLE):
                tables.append(_table(block, first_row))
    batches = []
    for first in range(0, len(tables), TABLES_AT_ONCE):
        batches.append("".join(tables[first : first + TABLES_AT_ONCE]))
    return _PREAMBLE + "\\clearpage\n".join(batches) + "\n\\end{document}\n"


def _table(table: Table, first_row: int) -> str:
    caption = escape(table.caption)
    if first_row > 0:
        caption += " (continued)"
    alignment = "l" * table.labels + "r" * (len(table.header) - table.labels)
    rows = [_row(row) for row in table.rows[first_row : first_row + ROWS_PER_TABLE]]
    lines = [
        r"\begin{table}[!htbp]",
        r"\centering",
        r"\caption{" + caption + "}",
        _SHRINK_TO_FIT + "{%",
        r"\begin{tabular}{" + alignment + "}",
        r"\toprule",
        _row(table.header),
        r"\midrule",
        *rows,
        r"\bottomrule",
        r"\end{tabular}}",
        r"\end{table}",
    ]
    return "\n" + "\n".join(lines) + "\n"


def _row(cells: Iterable[str]) -> str:
    return " & ".join(_cell(text) for text in cells) + r" \\"


def _cell(text: str) -> str:
    """A negative number gets a true minus sign instead of a hyphen."""
    if re.match(r"-\d", text):
        return "$-$" + escape(text[1:])
    return escape(text)
