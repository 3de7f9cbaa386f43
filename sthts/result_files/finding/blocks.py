"""A strip of a sheet, divided at its empty rows, its titles and its headers."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field

from sthts.result_files.finding.grid import Line
from sthts.result_files.finding.headings import joined_headings
from sthts.result_files.finding.printed_number import is_figure, is_word
from sthts.result_files.finding.table import text_of
from sthts.result_files.vocabulary import bare, mentions_problem
from sthts.tables.header import filled
from sthts.tables.table import is_comment

_HEADER_WITHIN = 100  # lines above the numbers


@dataclass
class Block:
    """Rows that nothing divides."""

    rows: list[Line]
    top: int  # the line of its title or header
    names: list[str] = field(default_factory=list)  # empty without a header
    header: Line | None = None  # the lowest line of that
    title: str = ""
    is_set_apart: bool = False  # by more than just an empty row, or just a repeated header


def blocks_of(lines: Sequence[Line], known: Collection[str]) -> list[Block]:
    """`known` are the headings of labels, which tell a header from other lines."""
    blocks: list[Block] = []
    table: Block | None = None  # the last block that is no note
    for words, rows in _stretches(lines, known):
        header = _header(words, rows[0], table, known) if rows else None
        if table is not None:
            own = _further_rows(words if header is None else words[:header], blocks[-1])
            blocks[-1].rows += words[:own]
            words = words[own:]
            header = None if header is None else header - own
        if not rows:
            break
        if header is not None:
            table = _under_header(words, header, rows, known)
        elif table is None or _is_foreign(rows, table, is_set_off=bool(words)):
            blocks.append(Block(rows, rows[0].number, title=_title(words)))
            table = table if table and table.names else blocks[-1]
            continue
        elif not words and blocks[-1] is table and not _is_gap(table, rows):
            table.rows += rows
            continue
        else:
            top = (words or rows)[0].number
            table = Block(rows, top, table.names, table.header, _title(words), bool(words))
        blocks.append(table)
    return blocks


def _stretches(
    lines: Sequence[Line], known: Collection[str]
) -> Iterator[tuple[list[Line], list[Line]]]:
    """Lines of words, and the unbroken lines with numbers that follow them."""
    words: list[Line] = []
    rows: list[Line] = []
    numbered: list[list[object]] = []  # the headers that hold numbers
    for line, below in zip(lines, [*lines[1:], None]):
        is_row = line.has_numbers and line.cells not in numbered
        starts = line.follows_gap or not rows
        has_header = bool(words) and not rows and len(filled(words[-1].cells)) > 1
        if is_row and starts and _is_numbered_header(line, below, known, has_header):
            numbered.append(list(line.cells))
            is_row = False
        if rows and (line.follows_gap or not is_row):
            yield words, rows
            words, rows = [], []
        (rows if is_row else words).append(line)
    yield words, rows


def _is_numbered_header(
    line: Line, below: Line | None, known: Collection[str], has_header: bool
) -> bool:
    """Such as `Function, 1, 2, 3` or `run, 0.5, 0.7`."""
    if below is None or not below.has_numbers:
        return False
    texts = [text_of(cell) for cell in filled(line.cells)]
    if len(texts) >= len(filled(below.cells)) and _known_names(line, known):
        return not has_header or _known_names(line, known) > 1
    numbers = [text for text in texts if is_figure(text)]
    counts_from = [
        start for start in (0, 1) if numbers == [str(start + n) for n in range(len(numbers))]
    ]
    has_corner = not is_figure(line.cells[0]) or counts_from == [0]
    are_alike = all(text_of(cell).isdigit() for cell in filled(below.cells) if is_figure(cell))
    if has_header or not counts_from or not has_corner:
        return False
    return len(numbers) > (4 if are_alike else 1)


def _known_names(line: Line, known: Collection[str]) -> int:
    return sum(bare(cell) in known for cell in line.cells if isinstance(cell, str) and cell)


def _header(
    words: Sequence[Line], first_row: Line, table: Block | None, known: Collection[str]
) -> int | None:
    """Which of the lines of words names the columns of the row."""
    numeric = [at for at, cell in enumerate(first_row.cells) if is_figure(cell)]
    ranks = {}
    for index, line in list(enumerate(words))[-_HEADER_WITHIN:]:
        texts = [text_of(cell) for cell in line.cells]
        named = [at for at in numeric if is_word(texts[at]) or line.has_numbers]
        if is_comment(line.cells) or not named:
            continue
        is_lone = len(filled(line.cells)) == 1
        if table is not None and table.names and not _starts_table(line, table, named, known):
            continue
        if is_lone and len(filled(first_row.cells)) > 2:
            continue
        is_subheader = len({texts[at] for at in named}) < len(named)
        ranks[index] = (is_subheader, _known_names(line, known), len(filled(line.cells)), index)
    return max(ranks, key=ranks.__getitem__) if ranks else None


def _starts_table(line: Line, table: Block, named: list[int], known: Collection[str]) -> bool:
    """Whether words under a table are a header, and not a row with words in place of numbers."""
    if table.header and line.cells == table.header.cells:
        return True
    if len(filled(line.cells)) == 1:
        return line.follows_gap and len(filled(table.rows[-1].cells)) == 1
    repeats_a_name = any(text_of(line.cells[at]) == table.names[at] for at in named)
    return line.follows_gap or repeats_a_name or len(named) > 1 or _known_names(line, known) > 0


def _further_rows(words: Sequence[Line], block: Block) -> int:
    """How many of the lines are rows of the block, although they hold no number."""
    count = 0
    for line in words:
        if is_comment(line.cells) or not _is_row(line, block):
            break
        count += 1
    return count


def _is_row(line: Line, block: Block) -> bool:
    if block.header and line.cells == block.header.cells:
        return False
    last = block.rows[-1].cells
    places = [at for at, cell in enumerate(line.cells) if cell != ""]
    if len(places) > 1:
        names = [at for at in places if is_word(line.cells[at])]
        return (
            not line.follows_gap
            and all(last[at] != "" for at in names[:1])
            and (len(names) < 2 or all(last[at] != "" for at in names) and not _spans(line, last))
        )
    if not is_word(line.cells[places[0]]):
        return True
    if line.follows_gap or mentions_problem(text_of(line.cells[places[0]])):
        return False
    return len(filled(last)) <= 2 or line.cells[places[0]] == last[places[0]]


def _spans(line: Line, last: list) -> bool:
    """Whether it has names over some of the numbers only, as the upper row of a header does."""
    over_numbers = [cell for cell, below in zip(line.cells, last) if is_figure(below)]
    return "" in over_numbers and sum(map(is_word, over_numbers)) > 1


def _under_header(
    words: list[Line], header: int, rows: list[Line], known: Collection[str]
) -> Block:
    above = [line for line in words[: header + 1] if not is_comment(line.cells)]
    names, used = joined_headings(above, rows[0])
    titles = [line for line in words[:header] if line not in above[-used:]]
    first_rows = []
    for line in words[header + 1 :]:
        places = [at for at, cell in enumerate(line.cells) if cell != ""]
        text = text_of(line.cells[places[0]])
        if len(places) == 1 and bare(text) in known:  # as pandas writes the name of its index
            names[places[0]] = text
        elif not is_comment(line.cells) and _is_row(
            line._replace(follows_gap=False), Block(rows[:1], 0)
        ):
            first_rows.append(line)
        else:
            titles.append(line)

    title = _title(titles)
    corner = next(at for at, name in enumerate(names) if name)
    if (
        all(row.cells[corner] == "" for row in rows)
        and not title
        and bare(names[corner]) not in known
    ):
        title, names[corner] = names[corner], ""
    top = min(line.number for line in [*titles[-1:], above[-used]])
    is_set_apart = bool(title) or above[-used].follows_gap
    return Block(first_rows + rows, top, names, words[header], title, is_set_apart)


def _title(lines: Sequence[Line]) -> str:
    """The last line that mentions a problem, or else the last."""
    texts = [" ".join(map(text_of, filled(line.cells))).removeprefix("# ") for line in lines[-3:]]
    texts = [text.strip(":# ") for text in texts if text.strip(":# ")]
    return next(filter(mentions_problem, reversed(texts)), texts[-1] if texts else "")


def _is_foreign(rows: Sequence[Line], table: Block, is_set_off: bool) -> bool:
    """Whether rows under a table hold something else: each has a word where it has a number."""
    if not (is_set_off or rows[0].follows_gap):
        return False
    numeric = [at for at, cell in enumerate(table.rows[0].cells) if is_figure(cell)]
    if not table.names and len(filled(rows[0].cells)) > len(filled(table.rows[0].cells)):
        return True
    return all(any(is_word(row.cells[at]) for at in numeric) for row in rows)


def _is_gap(table: Block, rows: Sequence[Line]) -> bool:
    """An empty row beside a single row divides nothing, as in a file with double line ends."""
    return rows[0].follows_gap and len(table.rows) > 1 and len(rows) > 1
