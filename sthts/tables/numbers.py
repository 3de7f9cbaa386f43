"""Numbers as people write them."""

import re
from collections.abc import Sequence
from decimal import Decimal

from sthts.tables.files import UNCALCULATED, Cell
from sthts.tables.options import Mark as Mark

_BLANKS = {"", "-", "–", "—", "."}
_FAILURES = {"nan", "na", "n/a", "#n/a", "null", "none", "inf", "-inf", "failed", "infeasible"}
_CURRENCY_AND_SPACES = "$€£ \u00a0\u202f"
_MAX_LENGTH = 100
# As programs write them. Most cells are, and need none of the slower steps.
is_plain = re.compile(r"-?[0-9]{1,40}(\.[0-9]{0,40})?([eE][-+]?[0-9]{1,3})?").fullmatch


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    separator = f"[{thousands} '’\u00a0\u202f\u2009]"
    # Groups of three digits, after any groups of two as in India's 12,34,567.
    grouped = rf"[1-9]\d{{0,2}}(?:{separator}\d\d)*(?:{separator}\d{{3}})+"
    fraction = rf"(?:[{decimal}]\d*)?"
    ungrouped = rf"(?:\d+{fraction}|[{decimal}]\d+)"
    exponent = r"(?:[eE][-+]?\d{1,3})?"  # nobody groups the digits before one
    return re.compile(rf"[-+]?(?:{grouped}{fraction}|{ungrouped}{exponent})")


_PATTERNS = {
    "point": _pattern(decimal=".", thousands=","),
    "comma": _pattern(decimal=",", thousands="."),
}


def parse(cell: Cell, mark: Mark) -> Decimal | None:
    """The cell's number with the digits that were printed, or None if it is not a number."""
    if isinstance(cell, float):
        return _shortest_decimal(cell)
    if is_plain(cell) and (mark == "point" or "." not in cell):
        return Decimal(cell)
    text = cell.replace("−", "-").replace("–", "-")  # a typeset minus, and a dash
    text = re.sub(r"^-[$€£]", "-", text)
    text = text.strip(_CURRENCY_AND_SPACES)
    if len(text) > _MAX_LENGTH or not _PATTERNS[mark].fullmatch(text):
        return None
    if mark == "comma":
        text = text.replace(".", "").replace(",", ".")
    without_separators = re.sub(r"[^-+.\deE]", "", text)
    return Decimal(without_separators)


def _shortest_decimal(value: float) -> Decimal:
    if value.is_integer():
        return Decimal(int(value))
    return Decimal(repr(value)).normalize()


def decimal_mark(cells: Sequence[Cell], delimiter: str) -> Mark | None:
    """From the first number that can be read only one way. None if it stays in doubt."""
    is_in_doubt = False
    for cell in filter(has_two_readings, cells):
        if parse(cell, "comma") is None:
            return "point"
        if parse(cell, "point") is None:
            return "comma"
        is_in_doubt = True
    if not is_in_doubt:
        return "point"

    # Files with decimal commas are separated by semicolons.
    if delimiter != ";" and not any("," in str(cell) for cell in cells):
        return "point"
    if delimiter == ";" and not any("." in str(cell) for cell in cells):
        return "comma"
    return None


def has_two_readings(cell: Cell) -> bool:
    """Whether the decimal mark makes a difference to it."""
    if isinstance(cell, float) or cell.isdecimal():
        return False
    return parse(cell, "point") != parse(cell, "comma")


def doubt_about(cell: Cell) -> str:
    return (
        f"'{cell}' may have a decimal mark or a thousands separator. Set decimal to point or comma."
    )


def why_no_number(cell: Cell, mark: Mark) -> str:
    if cell == UNCALCULATED:
        return (
            "the cell holds a formula that was never calculated. Open the workbook in a "
            "spreadsheet program, and save it again."
        )
    return f"'{str(cell)[:40]}' is not a number with a decimal {mark}. Correct it."


def is_number(cell: Cell) -> bool:
    return parse(cell, "point") is not None or parse(cell, "comma") is not None


def is_blank(cell: Cell) -> bool:
    return cell in _BLANKS


def is_failure(cell: Cell) -> bool:
    """Whether the cell stands for a result that was not obtained."""
    return isinstance(cell, str) and cell.lower() in _FAILURES
