"""A header of several rows as one name for each column, and names that span several cells."""

from collections import Counter
from collections.abc import Hashable, Sequence

from sthts.result_files.finding.grid import Line
from sthts.result_files.finding.table import text_of

LEVEL = "\n"  # between the parts of a name from several lines; no cell's text has it


def joined_headings(above: Sequence[Line], first_row: Line) -> tuple[list[str], int]:
    """The names, and how many lines they take.

    The last line of `above` is the header. A line over it joins in only while names repeat or are
    missing, as under `Wolf, , Moth,` in `Mean, Std, Mean, Std`. Otherwise that line is a title.
    """
    names = [text_of(cell) for cell in above[-1].cells]
    used = 1
    for line in reversed(above[:-1]):
        upper = [text_of(cell) for cell in line.cells]
        counts = Counter(names)
        repeated = [at for at, name in enumerate(names) if name and counts[name] > 1]
        missing = [at for at, name in enumerate(names) if not name and first_row.cells[at] != ""]
        if sum(map(bool, upper)) < 2 or not (repeated or any(upper[at] for at in missing)):
            break
        spans = spread([upper[at] for at in repeated], [names[at] for at in repeated])
        for at, name in zip(repeated, spans):
            names[at] = f"{name}{LEVEL}{names[at]}" if name else names[at]
        for at in missing:
            names[at] = upper[at]
        used += 1
    return names, used


def spread(names: Sequence[str], inner: Sequence[Hashable]) -> list[str]:
    """Each name in all the cells that it spans. Those that no name spans stay empty.

    A name stands in the first of its cells. Or else it stands anywhere among them, and they end
    where the `inner` labels, such as Best, Mean and Std, start again.
    """
    spread_out = []
    for span in spans_of(names, inner, by_names=bool(names and names[0])):
        given = [name for name in span if name]
        spread_out += given * len(span) if len(given) == 1 else span
    return spread_out


def spans_of(names: Sequence[str], inner: Sequence[Hashable], by_names: bool) -> list[list[str]]:
    """The names, divided at each that is given, or else where the inner labels start again."""
    spans: list[list[str]] = []
    seen: set[Hashable] = set()
    for name, label in zip(names, inner):
        starts_span = bool(name) if by_names else label in seen
        if starts_span or not spans:
            spans.append([])
            seen = set()
        spans[-1].append(name)
        seen.add(label)
    return spans
