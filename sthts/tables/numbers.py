"""Numbers as people write them."""

import re
from decimal import Decimal
from typing import Literal

from sthts.tables.files import Cell

Mark = Literal["point", "comma"]
_BLANKS = {"", "-", "–", "—", "."}
_FAILURES = {"nan", "na", "n/a", "#n/a", "null", "none", "inf", "-inf", "failed", "infeasible"}
_CURRENCY = "$€£ \u00a0\u202f"


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    group = f"[{thousands} '’\u00a0\u202f\u2009]"
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:{group}\d\d)*(?:{group}\d{{3}})+)"
    return re.compile(rf"[-+]?(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+]?\d{{1,3}})?")


_PATTERNS = {"point": _pattern(".", ","), "comma": _pattern(",", ".")}


def parse(cell: Cell, mark: Mark) -> Decimal | None:
    """The cell's number with the digits that were printed, or None if it is not a number."""
    if isinstance(cell, float):
        return Decimal(repr(cell)).normalize() if cell % 1 else Decimal(int(cell))
    text = re.sub(r"^-[$€£]", "-", cell.replace("−", "-").replace("–", "-")).strip(_CURRENCY)
    if len(text) > 100 or not _PATTERNS[mark].fullmatch(text):
        return None
    if mark == "comma":
        text = text.replace(".", "").replace(",", ".")
    return Decimal(re.sub(r"[^-+.\deE]", "", text))


def is_number(cell: Cell) -> bool:
    return parse(cell, "point") is not None or parse(cell, "comma") is not None


def is_blank(cell: Cell) -> bool:
    return cell in _BLANKS


def is_failure(cell: Cell) -> bool:
    """Whether the cell stands for a result that was not obtained."""
    return isinstance(cell, str) and cell.lower() in _FAILURES
