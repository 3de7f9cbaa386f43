"""A report's tables as one LaTeX document, from which each can be copied."""

import unicodedata
from collections.abc import Iterable

from runner.report.document import Block, Table, printable

ROWS_PER_TABLE = 40
_PREAMBLE = r"""\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{booktabs,graphicx}
\begin{document}
"""
_ESCAPES = {c: "\\" + c for c in "&%$#_{}"} | {c: f"{{{c}}}" for c in "[]*"}
_ESCAPES |= {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "⁴": r"\textsuperscript{4}",
}
_SAFE = "ßæÆøØłŁ³²°×±€£–—’"
_ACCENTS = "\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327"
_GREEK = {c: unicodedata.name(c).split()[-1].lower() for c in "αβγδεζηθικμνξπρστυφχψω"}
_GREEK["λ"] = "lambda"  # Unicode spells it lamda


def escape(text: str) -> str:
    return "".join(map(_character, printable(text)))


def _character(c: str) -> str:
    """pdfLaTeX stops at a letter that it lacks, so such a one is shown by its number."""
    if c in _ESCAPES or c.isascii() or c in _SAFE:
        return _ESCAPES.get(c, c)
    if c in _GREEK:
        return f"$\\{_GREEK[c]}$"
    parts = unicodedata.normalize("NFD", c)
    if len(parts) == 2 and parts[0].isascii() and parts[1] in _ACCENTS and ord(c) < 0x180:
        return c
    return f"{{[}}U+{ord(c):04X}{{]}}"


def render(blocks: Iterable[Block]) -> str:
    parts = [
        _table(block, start)
        for block in blocks
        if isinstance(block, Table)
        for start in range(0, len(block.rows), ROWS_PER_TABLE)
    ]
    # LaTeX holds only so many floats.
    pages = ("".join(parts[at : at + 10]) for at in range(0, len(parts), 10))
    return _PREAMBLE + "\\clearpage\n".join(pages) + "\n\\end{document}\n"


def _table(table: Table, start: int) -> str:
    def line(cells: Iterable[str]) -> str:
        return (
            " & ".join(
                "$-$" + escape(c[1:]) if c[:1] == "-" and c[1:2].isdigit() else escape(c)
                for c in cells
            )
            + " \\\\\n"
        )

    columns = "l" * table.labels + "r" * (len(table.header) - table.labels)
    return (
        "\n\\begin{table}[!htbp]\n\\centering\n"
        f"\\caption{{{escape(table.caption)}{' (continued)' * bool(start)}}}\n"
        "\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%\n"
        f"\\begin{{tabular}}{{{columns}}}\n\\toprule\n{line(table.header)}\\midrule\n"
        + "".join(map(line, table.rows[start : start + ROWS_PER_TABLE]))
        + "\\bottomrule\n\\end{tabular}}\n\\end{table}\n"
    )
