"""A strip of a sheet, divided at its empty rows, its titles and its headers."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field

from sthts.result_files.finding.grid import Line
from sthts.result_files.finding.header_line import header_among, is_numbered_header
from sthts.result_files.finding.headings import joined_headings
from sthts.result_files.finding.printed_number import is_figure, is_word
from sthts.result_files.finding.table import text_of
from sthts.result_files.vocabulary import bare, is_named_problem, mentions_problem
from sthts.tables.files import Cell
from sthts.tables.numbers import parse
from sthts.tables.table import is_comment


@dataclass
class Block:
    """Rows that nothing divides."""

    rows: list[Line]
    top: int  # the line of its title or header, or else of its first row
    names: list[str] = field(default_factory=list)  # empty without a header
    header: Line | None = None  # the lowest line of that
    title: str = ""
    is_set_apart: bool = False  # by more than just an empty row, or just a repeated header


def blocks_of(lines: Sequence[Line], known: Collection[str]) -> list[Block]:
    """`known` are the headings of labels, which tell a header from other lines."""
    blocks: list[Block] = []
    table: Block | None = None  # the last block that is no note
    for words, rows in _stretches(lines, known):
        header = (
            header_among(words, rows[0], table.header if table else None, known) if rows else None
        )
        if blocks:
            own = _further_rows(words[:header], blocks[-1], known if header is None else ())
            blocks[-1].rows += own
            words = words[len(own) :]
            header = None if header is None else header - len(own)
        if not rows:
            break

        while header is None and words and _has_its_name(words[-1], rows[0]):
            rows.insert(0, words.pop())  # a trial that failed
        if header is not None:
            table = _under_header(words, header, rows, known)
            blocks.append(table)
        elif table is None or _is_foreign(rows, table, is_set_off=bool(words)):
            blocks.append(Block(rows, rows[0].number, title=_title(words)))
            table = table if table and table.header else blocks[-1]
        elif words or blocks[-1] is not table or _is_gap(table, rows):
            top = (words or rows)[0].number
            table = Block(rows, top, table.names, table.header, _title(words), bool(words))
            blocks.append(table)
        else:
            table.rows += rows
    return blocks


def _stretches(
    lines: Sequence[Line], known: Collection[str]
) -> Iterator[tuple[list[Line], list[Line]]]:
    """Lines of words, and the unbroken lines with numbers that follow them."""
    words: list[Line] = []
    rows: list[Line] = []
    numbered_header: list[Cell] = []
    for line, below in zip(lines, [*lines[1:], None]):
        is_row = line.has_numbers and line.cells != numbered_header
        above = words[-1] if words and not rows else None
        starts = line.follows_gap or not rows
        if is_row and starts and is_numbered_header(line, above, below, known):
            numbered_header = line.cells
            is_row = False
        if rows and (line.follows_gap or not is_row):
            yield words, rows
            words, rows = [], []
        (rows if is_row else words).append(line)
    yield words, rows


def _further_rows(words: Sequence[Line], block: Block, known: Collection[str]) -> list[Line]:
    """The first lines, as far as they are rows of the block that hold no number."""
    rows = []
    for line in words:
        is_header = block.header is not None and line.cells == block.header.cells
        is_set_off = line.follows_gap and any(map(is_word, line.cells))
        is_label = line.places == [0] and bare("".join(block.names[:1])) in known
        is_label &= not is_comment(line.cells) and not mentions_problem(text_of(line.cells[0]))
        if is_header or is_set_off or not (is_label or _is_like(line, block.rows[-1])):
            break
        rows.append(line)
    return rows


def _is_like(line: Line, row: Line) -> bool:
    """Whether a line without numbers is a row like the other, such as that of a failed trial."""
    if is_comment(line.cells):
        return False
    names = [at for at in line.places if is_word(line.cells[at])]
    if len(line.places) > 1 or not names:
        over_numbers = [cell for cell, other in zip(line.cells, row.cells) if is_figure(other)]
        spans_columns = "" in over_numbers and sum(map(is_word, over_numbers)) > 1
        return not spans_columns and all(row.cells[at] != "" for at in names)
    name = line.cells[names[0]]
    return not mentions_problem(text_of(name)) and (len(row.places) <= 2 or name in row.cells)


def _has_its_name(line: Line, row: Line) -> bool:
    return all(line.cells[at] == row.cells[at] for at in line.places)


def _under_header(
    words: list[Line], header: int, rows: list[Line], known: Collection[str]
) -> Block:
    above = [line for line in words[: header + 1] if not is_comment(line.cells)]
    names, used = joined_headings(above, rows[0])
    titles = [line for line in words[:header] if line.number < above[-used].number]
    first_rows = []
    for line in words[header + 1 :]:
        text = text_of(line.cells[line.places[0]])
        if len(line.places) == 1 and bare(text) in known:  # as pandas writes its index's name
            names[line.places[0]] = text
        elif _is_like(line, rows[0]):
            first_rows.append(line)
        else:
            titles.append(line)

    title = _title(titles)
    corner = next(at for at, name in enumerate(names) if name)
    if not title and bare(names[corner]) not in known and _is_title(names, corner, rows):
        title, names[corner] = names[corner], ""
    top = min(line.number for line in [*titles[-1:], above[-used]])
    is_set_apart = bool(title) or above[-used].follows_gap
    return Block(first_rows + rows, top, names, words[header], title, is_set_apart)


def _is_title(names: list[str], corner: int, rows: Sequence[Line]) -> bool:
    """Whether the corner of a header names the table: it heads nothing, or is its one problem."""
    cells = [row.cells[corner] for row in rows]
    if cells.count("") == len(cells):
        return True
    are_labels = is_word(cells[0]) or [text_of(cell) for cell in cells[:2]] == ["1", "2"]
    return are_labels and list(filter(is_named_problem, names)) == [names[corner]]


def _title(lines: Sequence[Line]) -> str:
    """Of the last few lines, the last that mentions a problem, or else the last."""
    texts = [" ".join(text_of(line.cells[at]) for at in line.places) for line in lines[-3:]]
    texts = [text.strip(":# ") for text in texts if text.strip(":# ")]
    return next(filter(mentions_problem, reversed(texts)), texts[-1] if texts else "")


def _is_foreign(rows: Sequence[Line], table: Block, is_set_off: bool) -> bool:
    """Whether rows at some distance under a table hold something else, such as its settings."""
    if not (is_set_off or rows[0].follows_gap):
        return False
    model = table.rows[0]
    if not table.header and len(rows[0].places) > len(model.places):
        return True
    numeric = [at for at in model.places if is_figure(model.cells[at])]
    if all(any(is_word(row.cells[at]) for at in numeric) for row in rows):
        return True
    if len(model.places) <= 2 or any(len(row.places) != 2 for row in rows):
        return False
    names = {row.cells[row.places[0]] for row in rows}
    earlier = table.rows[-1000:]
    are_new = len(names) == len(rows) and names.isdisjoint(
        row.cells[row.places[0]] for row in earlier
    )
    return are_new and all(map(is_word, names)) and any(_is_setting(row, earlier) for row in rows)


def _is_setting(row: Line, earlier: Sequence[Line]) -> bool:
    """Whether its one number stands under names, or is whole and unlike those above it."""
    at = row.places[1]
    number = parse(row.cells[at], "point")
    above = [parse(line.cells[at], "point") for line in earlier]
    if not any(is_figure(line.cells[at]) for line in earlier):
        return True
    if number is None or float(number) % 1:
        return False
    return not any(other is not None and abs(other - number) <= abs(number) / 10 for other in above)


def _is_gap(table: Block, rows: Sequence[Line]) -> bool:
    """An empty row beside a single row divides nothing, as in a file with double line ends."""
    return rows[0].follows_gap and len(table.rows) > 1 and len(rows) > 1
