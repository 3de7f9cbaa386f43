"""The tables of a LaTeX text, as rows of cells.

Each table stands under a comment with its caption, and an empty row follows it. A cell that spans
several is in the first of them, as in a workbook.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

from sthts.errors import InputError
from sthts.tables.files import MEGABYTE, Cell, trimmed_rows

_MAX_CHARACTERS = MEGABYTE  # pylatexenc is slow
_LONGEST_CELL = 1000

_GROUP = r"\s*\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"  # braces, nested up to three deep
_OPTION = r"(?:\s*\[[^\[\]]*\])?"
_ENVIRONMENT = r"\{(?:tabular[*xy]?|longtable|tabu|tblr|NiceTabular|supertabular|array)\}"
_WIDTH = r"(?:\s*\{[\d.]*(?:\\[a-z]+|cm|mm|in|pt)\})?"
_BEGIN = re.compile(rf"\\begin{_ENVIRONMENT}{_WIDTH}{_OPTION}{_GROUP}")
_END = re.compile(rf"\\end{_ENVIRONMENT}")
_BEGIN_OR_END = re.compile(f"(?P<begin>{_BEGIN.pattern})|{_END.pattern}")
_FLOAT_BORDER = re.compile(r"\\(?:begin|end)\{(?:sideways|sub)?table\*?\}")
_CAPTION = re.compile(rf"\\caption\*?{_OPTION}(?P<text>{_GROUP})")
_ROW_OF_CELLS = re.compile(r"&[^&\n]*\\\\[^&\n]*$", re.MULTILINE)
_COMMENT = re.compile(r"(?<!\\)%.*")
_DIVIDER = re.compile(rf"(?P<row>\\\\\*?{_OPTION}|\\tabularnewline)|\\.|[&{{}}]")
_SPAN = re.compile(rf"\\multicolumn\s*\{{(?P<columns>\d{{1,3}})\}}{_GROUP}")
# Commands that draw or place something, with the arguments that are no part of the text.
_LAYOUT = re.compile(
    rf"""\\(?:
      (?:top|mid|bottom)rule{_OPTION} | addlinespace{_OPTION} | h(?:dash)?line
    | cmidrule{_OPTION}(?:\([lr]*\))?{_GROUP} | specialrule{_GROUP}{_GROUP}{_GROUP}
    | (?:cline|hhline|Xhline|noalign|label|[hv]?phantom|[hv]space\*?|tnote|footnote){_GROUP}
    | (?:cell|row|text|arrayrule)?color(?:box)?{_OPTION}{_GROUP}
    | multirow{_OPTION}{_GROUP}{_OPTION}(?:\s*\*|{_GROUP}){_OPTION}
    | (?:rotatebox|parbox){_OPTION}{_GROUP} | (?:makecell|shortstack|thead|bigstrut){_OPTION}
    | rule{_OPTION}{_GROUP}{_GROUP} | end(?:first)?head | end(?:last)?foot
    | text(?:bf|it|rm)? | math(?:bf|it|rm) | boldsymbol | bm | underline | num
    )(?![A-Za-z])""",
    re.VERBOSE,
)
_CITATION = re.compile(r"\\cite[a-z]*\{([^{}]*)\}")
# Dropping an unknown command would run two numbers into one, as in 1.2\sci{3} or \pair{1.2}{3}.
_COMMAND_BETWEEN_DIGITS = re.compile(r"(?<=\d)\}*\\(?!pm|times|cdot)[A-Za-z]+\{(?=[-+]?\d)")
_ARGUMENT_AFTER_DIGIT = re.compile(r"(?<=\d)\}\s*\{(?=[-+]?\d)")


def is_latex(text: str) -> bool:
    """Rows that were copied without their environment count too."""
    if "\\\\" not in text and "\\tabularnewline" not in text:
        return False
    return _BEGIN.search(text) is not None or len(_ROW_OF_CELLS.findall(text[:10_000])) > 1


def latex_rows(text: str, path: Path) -> list[list[Cell]]:
    if len(text) > _MAX_CHARACTERS:
        raise InputError(f"{path} is larger than the limit of 1 MB for LaTeX. Save it as CSV.")
    has_environments = _BEGIN.search(text) is not None
    rows: list[list[str]] = []
    for piece in _FLOAT_BORDER.split(_COMMENT.sub("", text)):
        caption = _CAPTION.search(piece)
        for body in _bodies(piece) if has_environments else [piece]:
            if caption:
                rows.append([f"# {plain_text(caption['text'])}"])
            rows += [row for row in _rows(_CAPTION.sub("", body)) if any(row)]
            rows.append([])
    return trimmed_rows(rows, path)


def _bodies(text: str) -> Iterator[str]:
    """What stands in each outermost table. A table within a cell becomes a group in braces."""
    depth = 0
    start = 0
    for border in _BEGIN_OR_END.finditer(text):
        if border["begin"]:
            depth += 1
            if depth == 1:
                start = border.end()
        elif depth:
            depth -= 1
            if depth == 0:
                yield _END.sub("}", _BEGIN.sub("{", text[start : border.start()]))
    if depth:
        yield text[start:]


def _rows(body: str) -> Iterator[list[str]]:
    """Divided at each & and \\\\ that stands outside braces."""
    cells: list[str] = []
    depth = 0
    start = 0
    for divider in _DIVIDER.finditer(body):
        depth += {"{": 1, "}": -1}.get(divider[0], 0)
        if depth <= 0 and (divider[0] == "&" or divider["row"]):
            cells += _cells(body[start : divider.start()])
            start = divider.end()
            if divider["row"]:
                yield cells
                cells = []
    yield cells + _cells(body[start:])


def _cells(code: str) -> list[str]:
    span = _SPAN.search(code)
    further = int(span["columns"]) - 1 if span else 0
    return [plain_text(_SPAN.sub("", code))] + [""] * further


@lru_cache(maxsize=1000)
def plain_text(code: str) -> str:
    """What the code prints, with a power as in 10^2."""
    from pylatexenc.latex2text import LatexNodes2Text

    code = _CITATION.sub(r"[\1]", _LAYOUT.sub("", code[:_LONGEST_CELL]))
    code = _ARGUMENT_AFTER_DIGIT.sub("}^{", _COMMAND_BETWEEN_DIGITS.sub("^{", code))
    if re.search(r"[\\${}~]", code):
        try:
            code = LatexNodes2Text().latex_to_text(code)
        except Exception:  # pylatexenc raises many kinds on broken code, which then stays as it is
            return code.strip()
    # An index belongs to its letter: the function F_1 is F1.
    return re.sub(r"\b([A-Za-z])_(?=\d+\b)", r"\1", " ".join(code.split()))
