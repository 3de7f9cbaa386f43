"""Numbers as text, with the digits that tell them apart."""

import math
from collections.abc import Callable, Iterable
from itertools import pairwise

from sthts.problems.problem import Problem, SchedulingProblem, is_black_box
from sthts.stats.sample import Summary


def number(value: float | None, digits: int = 5) -> str:
    """At least `digits` significant digits."""
    if value is None:
        return ""
    if value and not 1e-4 <= abs(value) < 1e15:
        return f"{value:.{digits - 2}e}"
    return f"{value:.{max(digits - 1 - _magnitude(value), 0)}f}" if value else "0"


def fixed(value: float | None, decimals: int = 3) -> str:
    return "" if value is None else f"{value:z.{decimals}f}"


def p_value(p: float | None) -> str:
    if p is None:
        return ""
    return "<1e-300" if p < 1e-300 else f"{p:.1e}" if p < 0.001 else f"{p:.4f}"


def cost_format(summaries: Iterable[Summary]) -> Callable[[float | None], str]:
    """Four decimals, or as many more as show the smallest spread or difference of means."""
    known = [s for s in summaries if s.mean is not None]
    means = sorted(s.mean or 0.0 for s in known)
    spreads = [s.sd for s in known if s.sd] + [b - a for a, b in pairwise(means) if b > a]
    noise = 1e-12 * max(map(abs, means), default=0.0)
    spreads = [spread for spread in spreads if spread > noise]
    decimals = max(4, 2 - _magnitude(min(spreads, default=1.0)))

    def show(value: float | None) -> str:
        if value is None or abs(value) < 0.01:
            return number(value)
        return fixed(value, max(min(decimals, 14 - _magnitude(value), 10), 0))

    return show


def _magnitude(value: float) -> int:
    return math.floor(math.log10(abs(value)))


def measure(problem: Problem | None) -> tuple[str, str]:
    """What a problem's trials are compared on, and its unit."""
    if not isinstance(problem, SchedulingProblem):
        return "cost", ""
    name = {"cost": "cost", "emission": "emission", "weighted": "weighted cost"}[problem.objective]
    return ("penalised " if is_black_box(problem) else "") + name, "$" * (
        problem.objective == "cost"
    )


def amount(value: float, unit: str) -> str:
    digits = f"{abs(value):,.2f}" if unit and abs(value) >= 10 else number(abs(value), 4)
    return f"{'-' * (value < 0)}{unit}{digits}"


def with_unit(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
