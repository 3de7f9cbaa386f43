"""Counts and lists in sentences."""

from collections.abc import Iterable


def plural(count: int, noun: str) -> str:
    ending = "" if count == 1 else "s"
    return f"{count:,} {noun}{ending}"


def listed(words: Iterable[str], conjunction: str = "and") -> str:
    """As in "a, b and c", with each once."""
    *first, last = dict.fromkeys(words)
    return f"{', '.join(first)} {conjunction} {last}" if first else last
