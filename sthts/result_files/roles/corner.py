"""The roles of a table in words: as a corner of the table, and as a sentence."""

from collections.abc import Mapping

from sthts.result_files.finding.table import text_of
from sthts.result_files.roles.roles import Label, Result, Roles

_ROWS = 3
_COLUMNS = 7
_WIDTH = 15  # of a cell
_HOLDS: Mapping[Label, tuple[str, str]] = {
    "algo": ("algorithm", "algorithms"),
    "problem": ("problem", "problems"),
    "size": ("setting", "settings"),
    "seed": ("run number", "run numbers"),
    "row number": ("row number", "row numbers"),
    "step": ("step", "steps"),
    "statistic": ("statistic", "statistics"),
    "n": ("n", "numbers of trials"),
    "feasible": ("feasible", "feasibility"),
    "source": ("source", "sources"),
}


def corner_of(roles: Roles) -> str:
    table = roles.table
    words = _role_words(roles)
    shown = [at for at, column in enumerate(table.columns) if not column.is_added]
    if len(shown) > _COLUMNS:
        shown = [*shown[: _COLUMNS - 1], shown[-1]]
    rows = [["", *map(roles.letter, shown)], ["role", *(words.get(at, "?") for at in shown)]]
    if table.has_header:
        rows.append(["", *(roles[at].name for at in shown)])
    for row, line in enumerate(table.lines[:_ROWS]):
        rows.append([str(line), *(text_of(roles[at].cells[row]) for at in shown)])

    rows = [[_shortened(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows)]
    lines = ["  ".join(cell.ljust(width) for cell, width in zip(row, widths)) for row in rows]
    return "\n".join(f"  {line}".rstrip() for line in lines)


def _shortened(text: str) -> str:
    return text if len(text) <= _WIDTH else f"{text[: _WIDTH - 2]}.."


def _role_words(roles: Roles) -> dict[int, str]:
    words = dict.fromkeys([*(roles.free if roles.results else []), *roles.left_out], "left out")
    words |= {at: _HOLDS[label][0] for label, columns in roles.labels.items() for at in columns}
    return words | {result.at: _result_word(roles, result) for result in roles.results}


def _result_word(roles: Roles, result: Result) -> str:
    if result.statistic:
        return result.statistic
    if roles.rows_are_steps or result.step is not None:
        return "curve"
    return "figures" if roles.has("statistic") else "results"


def description_of(roles: Roles) -> str:
    """What was taken from which column."""
    parts = []
    is_named = roles.names_are == "algo" and any(result.name for result in roles.results)
    if not roles.has("algo") and not is_named:
        parts.append("the algorithm is named after the file")
    for label, (_, plural) in _HOLDS.items():
        if roles.has(label):
            parts.append(f"{plural} in {roles.listed(roles.labels[label])}")
    by_word: dict[str, list[int]] = {}
    for result in roles.results:
        by_word.setdefault(_result_word(roles, result), []).append(result.at)
    for word, columns in by_word.items():
        what = "curves, whose last numbers are the results," if word == "curve" else word
        parts.append(f"{what} in {roles.listed(list(dict.fromkeys(columns)))}")
    return "; ".join(parts + roles.remarks)


def left_out_of(roles: Roles) -> list[str]:
    """Each a phrase with its reason. With the description, they account for every number."""
    by_reason: dict[str, list[int]] = {}
    for at, reason in roles.left_out.items():
        by_reason.setdefault(reason, []).append(at)
    for at in roles.free:
        kind = "other figures" if roles[at].holds_numbers else "remarks"
        by_reason.setdefault(f"{kind} that tell no experiments apart", []).append(at)
    phrases = [
        f"column{'s' * (len(columns) > 1)} {roles.listed(columns)} ({reason})"
        for reason, columns in by_reason.items()
    ]
    return phrases + roles.rows_left_out
