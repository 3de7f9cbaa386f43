"""Numbers as text, with the digits that tell them apart."""

import math
from collections.abc import Callable, Iterable
from itertools import pairwise

from sthts.stats.sample import Summary
from sthts.stats.ties import NOISE

_LEAST_P = 1e-300
_DIGITS_OF_A_FLOAT = 15


def number(value: float | None, digits: int = 5) -> str:
    """At least `digits` significant digits, or one fewer where it needs an exponent."""
    if value is None:
        return ""
    if value == 0:
        return "0"
    if not 1e-4 <= abs(value) < 1e15:
        return f"{value:.{digits - 2}e}"
    decimals = max(_decimals_for(value, digits), 0)
    return f"{value:.{decimals}f}"


def _decimals_for(value: float, digits: int) -> int:
    """The decimals that show this many significant digits of the value."""
    return digits - 1 - math.floor(math.log10(abs(value)))


def as_given(value: float | None) -> str:
    """A table's figure, with no digit added."""
    return "" if value is None else f"{value:z.{_DIGITS_OF_A_FLOAT}g}"


def fixed(value: float | None, decimals: int = 3) -> str:
    if value is None:
        return ""
    return f"{value:z.{decimals}f}"  # z drops the sign of a value that rounds to zero


def p_value(p: float | None) -> str:
    if p is None:
        return ""
    if p < _LEAST_P:
        return f"<{_LEAST_P}"
    if p < 0.001:
        return f"{p:.1e}"
    return f"{p:.4f}"


def p_equals(p: float | None) -> str:
    """For a sentence, as in "p = 0.0123"."""
    if p is not None and p < _LEAST_P:
        return f"p < {_LEAST_P}"
    return f"p = {p_value(p)}"


def percent_level(alpha: float) -> str:
    """The confidence level, as in "95%"."""
    return f"{100 * (1 - alpha):g}%"


def cost_format(summaries: Iterable[Summary]) -> Callable[[float | None], str]:
    """Four to ten decimals: as many as show the smallest spread or difference of means."""
    needed = _decimals_for(_smallest_difference(list(summaries)), digits=3)
    wanted = min(max(needed, 4), 10)

    def show(value: float | None) -> str:
        if value is None or abs(value) < 0.01:
            return number(value)
        meaningful = max(_decimals_for(value, _DIGITS_OF_A_FLOAT), 0)
        return fixed(value, min(wanted, meaningful))

    return show


def _smallest_difference(summaries: list[Summary]) -> float:
    """The least standard deviation or step between two means that is more than rounding noise."""
    means = sorted(summary.mean for summary in summaries if summary.mean is not None)
    steps = [higher - lower for lower, higher in pairwise(means)]
    spreads = [summary.sd for summary in summaries if summary.sd is not None]
    noise = NOISE * max((abs(mean) for mean in means), default=0.0)
    return min((size for size in steps + spreads if size > noise), default=1.0)


def amount(value: float, unit: str) -> str:
    """For a sentence, as in "-$1,234.50"."""
    sign = "-" if value < 0 else ""
    size = abs(value)
    digits = f"{size:,.2f}" if unit and size >= 10 else number(size, 4)
    return f"{sign}{unit}{digits}"
