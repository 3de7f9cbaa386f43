"""Figures as papers print them, such as `412.5`, `4.1e+02 ± 1.0e+01` or `412.5 (10.2) +`."""

import re
from functools import lru_cache

from sthts.tables.files import UNCALCULATED, Cell
from sthts.tables.numbers import is_failure, is_number, is_plain

_NOT_GIVEN = {"", "-", "--", "---", "–", "—", "−", ".", "nr", "n.r.", "n.a.", "not reported"}
_PLUS_MINUS = re.compile(r"_?±|\+/-|\+/−|\+-|\\pm")
_IN_BRACKETS = re.compile(r"(?P<mean>[^()]+)\((?P<sd>[^()]+)\)")
_AS_INDEX = re.compile(r"(\S+e[-+]\d+)_\s*(\S+e[-+]\d+)")  # as jMetal writes them in LaTeX
# Papers put the outcome of their own test, a rank or a footnote's sign after a figure.
_SIGN_AFTER = re.compile(r"(?<=[\d)])\s*\^?(\([-−–+=≈~]\)|[-−–+=≈~∼*†‡§↑↓]{1,3}|\[\d{1,2}\])$")
_POWER_OF_TEN = re.compile(r"\s*[×x·]\s*10(?:\^\{?([-−+]?\d+)\}?|([⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+|[-−]\d+))")
_SUPERSCRIPTS = str.maketrans("⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹", "-+0123456789")
_SPACED_EXPONENT = re.compile(r"(?<=\d) ?([eE]) ?([-−+]) ?(?=\d)")
_LONGEST_CELL = 200  # characters


def is_figure(cell: Cell) -> bool:
    """Whether the cell holds a number, or stands for one that was not obtained."""
    if isinstance(cell, float) or is_plain(cell):
        return True
    return _is_printed_figure(cell)


def is_word(cell: Cell) -> bool:
    return not is_figure(cell) and not is_not_given(cell)


def is_not_given(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.casefold() in _NOT_GIVEN


@lru_cache(maxsize=10_000)
def _is_printed_figure(cell: str) -> bool:
    value, sd = split(cell)
    return _is_outcome(value) and (sd == "" or _is_outcome(sd))


def _is_outcome(cell: Cell) -> bool:
    return is_failure(cell) or cell == UNCALCULATED or is_number(cell)


def split(cell: Cell) -> tuple[Cell, Cell]:
    """The value, and the deviation that follows it. What is not given is empty."""
    if isinstance(cell, float) or is_plain(cell) or len(cell) > _LONGEST_CELL:
        return cell, ""
    if is_not_given(cell):
        return "", ""
    text = _POWER_OF_TEN.sub(_as_exponent, cell.strip("$* "))
    text = _SIGN_AFTER.sub("", _SPACED_EXPONENT.sub(r"\1\2", text))
    brackets = _IN_BRACKETS.fullmatch(text) or _AS_INDEX.fullmatch(text)
    halves = list(brackets.groups()) if brackets else _PLUS_MINUS.split(text)
    if len(halves) != 2 or not _is_outcome(halves[0].strip()):
        return text, ""
    sd = _PLUS_MINUS.sub("", halves[1]).strip()
    return halves[0].strip(), "" if is_not_given(sd) else sd


def _as_exponent(power: re.Match[str]) -> str:
    return "e" + (power[1] or power[2]).translate(_SUPERSCRIPTS)
