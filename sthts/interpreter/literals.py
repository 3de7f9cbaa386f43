"""Python values as expressions that Octave and MATLAB both read, in ASCII."""

from collections.abc import Mapping, Sequence
from numbers import Real

import numpy as np

from sthts.errors import InputError

OBJECTIVE = "fobj"  # the variable in sthts_serve.m that calls back


def literal(value: object) -> str:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if callable(value):
        return OBJECTIVE
    if value is None:
        return "[]"
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, Real):
        return repr(float(value))  # also whole numbers, since integer types round all arithmetic
    if isinstance(value, str):
        return _text(value)
    if isinstance(value, Mapping):
        # Without the braces, a cell array as a value would make an array of structs.
        fields = [f"{_text(str(key))}, {{{literal(item)}}}" for key, item in value.items()]
        return f"struct({', '.join(fields)})"
    if isinstance(value, list | tuple):
        return _array([item.tolist() if isinstance(item, np.ndarray) else item for item in value])
    raise InputError(f"Cannot pass {value!r:.60} to a .m function. Use numbers, text or lists.")


def _text(text: str) -> str:
    if text.isascii() and text.isprintable():
        return "'" + text.replace("'", "''") + "'"
    return f"native2unicode(uint8({list(text.encode())}), 'UTF-8')"


def _array(items: Sequence[object]) -> str:
    """Numbers make a row vector, equally long rows a matrix, and anything else a cell array."""
    parts = [literal(item) for item in items]
    if _is_row(items):
        return "[" + ", ".join(parts) + "]"
    rows = [item for item in items if isinstance(item, list | tuple) and _is_row(item)]
    if len(rows) == len(items) and len({len(row) for row in rows}) == 1:
        return "[" + "; ".join(parts) + "]"
    return "{" + ", ".join(parts) + "}"


def _is_row(items: Sequence[object]) -> bool:
    return all(isinstance(item, Real) for item in items)
