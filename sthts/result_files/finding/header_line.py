"""Telling a header from the titles and rows around it."""

from collections.abc import Collection, Sequence

from sthts.result_files.finding.grid import Line
from sthts.result_files.finding.printed_number import is_figure, is_word
from sthts.result_files.finding.table import text_of
from sthts.result_files.vocabulary import bare
from sthts.tables.table import is_comment

_HEADER_WITHIN = 100  # lines above the numbers


def header_among(
    words: Sequence[Line], first_row: Line, earlier: Line | None, known: Collection[str]
) -> int | None:
    """Which of the lines names the row's columns. `earlier` is the header of the table above."""
    numeric = [at for at in first_row.places if is_figure(first_row.cells[at])] if words else []
    ranks = {}
    for index, line in list(enumerate(words))[-_HEADER_WITHIN:]:
        named = [at for at in numeric if is_word(line.cells[at]) or line.has_numbers]
        is_title = is_comment(line.cells) or (len(line.places) == 1 and len(first_row.places) > 2)
        if is_title or not named or (earlier and not _starts_table(line, earlier, named, known)):
            continue
        # Names such as Mean, Std, Mean, Std are the lowest line of a header.
        repeats_names = len({line.cells[at] for at in named}) < len(named)
        ranks[index] = (repeats_names, _known_names(line, known), len(line.places), index)
    return max(ranks, key=ranks.__getitem__) if ranks else None


def _starts_table(line: Line, earlier: Line, named: list[int], known: Collection[str]) -> bool:
    """Whether words under a table are a header, and not a row with words in place of numbers."""
    if line.cells == earlier.cells:
        return True
    if len(line.places) == 1:
        return line.follows_gap and len(earlier.places) == 1
    repeats_a_name = any(line.cells[at] == earlier.cells[at] for at in named)
    return line.follows_gap or repeats_a_name or len(named) > 1 or _known_names(line, known) > 0


def is_numbered_header(
    line: Line, above: Line | None, below: Line | None, known: Collection[str]
) -> bool:
    """Such as `Function, 1, 2, 3` or `run, 0.5, 0.7`. `above` is a line of words."""
    if below is None or not below.has_numbers:
        return False
    is_under_header = above is not None and len(above.places) > 1
    if len(line.places) >= len(below.places) and (names := _known_names(line, known)):
        return names > 1 or not is_under_header

    numbers = _numbers(line)
    counts_from_zero = numbers == [str(number) for number in range(len(numbers))]
    counts_from_one = numbers == [str(number + 1) for number in range(len(numbers))]
    has_corner = not is_figure(line.cells[0])
    if is_under_header or not (counts_from_zero or (counts_from_one and has_corner)):
        return False
    may_be_results = all(map(str.isdigit, _numbers(below)))
    return len(numbers) > (4 if may_be_results else 1)


def _numbers(line: Line) -> list[str]:
    return [text_of(cell) for cell in line.cells if is_figure(cell)]


def _known_names(line: Line, known: Collection[str]) -> int:
    return sum(bare(str(cell)) in known for cell in line.cells if is_word(cell))
