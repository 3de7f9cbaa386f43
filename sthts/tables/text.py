"""Text with a delimiter or with aligned columns, as rows of cells."""

import csv
import io
import re
from collections.abc import Iterable
from pathlib import Path

from sthts.errors import InputError
from sthts.tables.files import MAX_CELLS, Cell, too_many_cells, trimmed_rows
from sthts.tables.no_table import check_is_table
from sthts.tables.numbers import is_failure, is_number
from sthts.tables.options import OptionNeededError, Separator

_DOS_END_OF_FILE = "\x1a"
_WIDE_GAP = re.compile(r" {2,}")
_DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " "}
_RULE = re.compile(r"^(?=.{0,20}[-=.]{3})[-=.+| ]+$", re.MULTILINE)  # drawn under a header
_FENCE = re.compile(r"^```\w*$", re.MULTILINE)  # around a table that was copied from Markdown
_BANNER = re.compile(r"^(?:==|--|\*\*)[-=* ]{0,80}(\w.{0,200}?) ?[-=*]{2,80} *$", re.MULTILINE)
_QUOTED_CELL = re.compile(r'(?<=[,;\t])"[^"]*"(?=[,;\t\n])')
_THOUSANDS_OR_CELLS = re.compile(r"\d{1,3}(,\d{3}){2,}")


def text_rows(text: str, path: Path, separator: Separator | None) -> tuple[list[list[Cell]], str]:
    """The cells of a text, and the delimiter between them."""
    text = text.rstrip(_DOS_END_OF_FILE)
    text = _FENCE.sub("", text)
    text = _BANNER.sub(r"# \1", _RULE.sub("", text))
    has_excel_hint = text[:4].lower() == "sep=" and text[5:6] == "\n"  # a first line like "sep=;"
    if has_excel_hint:
        delimiter = text[4]
        text = text[5:]  # its line stays, empty, so that rows keep their numbers
    elif separator:
        delimiter = _DELIMITERS[separator]
    else:
        delimiter = _find_delimiter(text, path)
    if text.count(delimiter) + text.count("\n") > 2 * MAX_CELLS:
        raise too_many_cells(path)
    check_is_table(_first_lines(text), delimiter, path)
    if delimiter == " ":
        text = _for_splitting_at_spaces(text, path)
    try:
        return trimmed_rows(_split(text, delimiter), path), delimiter
    except csv.Error as error:
        raise InputError(f"{path} is not a CSV file ({error}). Check its quotes.") from None


def _split(text: str, delimiter: str) -> Iterable[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)


def _first_lines(text: str) -> list[str]:
    """A line break within a quoted cell starts no new line."""
    start = _QUOTED_CELL.sub(lambda cell: cell[0].replace("\n", " "), text[:1_000_000])
    filled_lines = [line for line in start.split("\n") if line.strip()]
    return [line[:10_000] for line in filled_lines[:50]]


def _find_delimiter(text: str, path: Path) -> str:
    """The separator that splits most of the first lines.

    csv.Sniffer takes a decimal comma for the separator and is thrown by titles.
    """
    lines = _first_lines(text)
    lines = [line for line in lines if not line.startswith("# ")] or lines
    if _has_numbers_between_spaces(lines):
        return " "
    split_by = {delimiter: _count_split(lines, delimiter) for delimiter in "\t;| "}

    for delimiter in "\t;|":
        if split_by[delimiter] > len(lines) / 2:
            return delimiter
    if sum(map(_is_aligned_row, lines)) > sum("," in line for line in lines) > 0:
        return " "  # the commas are those of notes
    # A header line has a comma and a word. Without one, commas are decimal or thousands marks.
    if any("," in line and _has_word(line) for line in lines):
        return ","
    if split_by[";"] or split_by["\t"]:  # one long column beside short ones
        return ";" if split_by[";"] >= split_by["\t"] else "\t"
    if split_by[" "] == len(lines):
        return " "
    return _for_bare_numbers(lines, path)


def _for_bare_numbers(lines: list[str], path: Path) -> str:
    """The delimiter of lines whose commas may lie between numbers, or within them."""
    with_commas = [line.strip() for line in lines if "," in line]
    if any(not is_number(line.strip('"')) for line in with_commas):
        return ","
    if lines and all(_THOUSANDS_OR_CELLS.fullmatch(line.strip()) for line in lines):
        message = (
            f"{path}: the commas in '{with_commas[0][:40]}' may separate cells or thousands. "
            "Set separator to comma for cells, or to tab for one number in each line."
        )
        raise OptionNeededError(message, "separator", ["comma", "tab"])
    return "\t"


def _count_split(lines: list[str], delimiter: str) -> int:
    """How many of the lines have more than one cell with this delimiter."""
    count = 0
    for line in lines:
        for cells in _split(line.strip(" "), delimiter):
            if len(cells) > 1:
                count += 1
    return count


def _is_aligned_row(line: str) -> bool:
    cells = _WIDE_GAP.split(line.strip())
    return "," not in line and sum(map(is_number, cells)) > 1


def _has_word(line: str) -> bool:
    """Whether there is a letter other than the e of an exponent."""
    return any(character.isalpha() and character not in "eE" for character in line)


def _has_numbers_between_spaces(lines: list[str]) -> bool:
    """Whether most lines are numbers alone, with spaces between them and perhaps tabs too."""
    lines = [line for line in lines if not line.startswith(("#", "%"))]
    numeric = [line for line in lines if _has_only_numbers(line)]
    if not numeric or len(numeric) < len(lines) / 2:
        return False
    spaced = [line for line in numeric if _has_space_between_numbers(line)]
    return len(spaced) >= len(numeric) / 2


def _has_only_numbers(text: str) -> bool:
    return all(is_number(word) or is_failure(word) for word in text.split())


def _has_space_between_numbers(line: str) -> bool:
    """The space in 1 200,5 does not count, since that is one number."""
    parts = [part.strip() for part in line.split("\t")]
    return any(" " in part and not is_number(part) for part in parts)


def _for_splitting_at_spaces(text: str, path: Path) -> str:
    """Aligned columns as a text that splits rightly at the spaces outside quotes."""
    lines = [line.expandtabs().rstrip() for line in text.split("\n")]
    if sum(len(line.split()) for line in lines) > MAX_CELLS:
        raise too_many_cells(path)
    lines = _without_comments(lines)

    # Where wide gaps make a full table, a single space belongs to a name such as "Grey wolf".
    rows = [_WIDE_GAP.split(line.strip()) if line else [] for line in lines]
    widths = {len(row) for row in rows if row}
    if len(widths) == 1 and widths != {1} and '"' not in text:
        has_joined_numbers = any(
            " " in cell and _has_only_numbers(cell) for row in rows for cell in row
        )
        if not has_joined_numbers:
            return "\n".join(" ".join(f'"{cell}"' for cell in row) for row in rows)
    _check_no_gaps(lines, path)
    return "\n".join(lines)


def _without_comments(lines: list[str]) -> list[str]:
    """Comments become empty lines, except for a header behind a # just above the first numbers."""
    kept = ["" if line.split()[:1] in (["#"], ["%"]) else line for line in lines]
    first = next((index for index, line in enumerate(kept) if line), 0)
    if first == 0 or not lines[first - 1].lstrip().startswith("#"):
        return kept
    cells = kept[first].split()
    if not any(is_number(cell) for cell in cells):
        return kept
    comment = lines[first - 1]
    if len(comment.split()) == len(cells) + 1:  # as NumPy writes a header
        kept[first - 1] = comment.replace("#", " ", 1)
    elif len(comment.split()) == len(cells):  # the # heads the run numbers
        kept[first - 1] = comment
    return kept


def _check_no_gaps(lines: list[str], path: Path) -> None:
    """An empty cell in aligned text would move the numbers after it into the wrong columns."""
    ends_above: list[int] = []  # where each cell of the last full line ends
    for number, line in enumerate(lines, start=1):
        cells = list(re.finditer(r"\S+", line))
        if not cells or not is_number(cells[-1][0]):
            continue
        if len(cells) >= len(ends_above):
            ends_above = [cell.end() for cell in cells]
        elif "  " in line and cells[-1].start() > ends_above[len(cells) - 1]:
            raise InputError(
                f"{path}, row {number}: a cell is empty, and spaces do not show which. "
                "Write NaN there, or save the table as CSV."
            )
