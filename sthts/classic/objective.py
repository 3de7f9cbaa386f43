"""`fobj`, as a classic function calls it."""

import sys
import warnings
from collections.abc import Sequence
from types import FrameType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sthts.record import Array
from sthts.search import BudgetSpent, Search


def point_among(arguments: Sequence[Any]) -> Any:
    """Of a call such as fobj(dim, x), fobj(x, number) or fobj(*x)."""
    arrays = [argument for argument in arguments if _is_array(argument)]
    if len(arrays) > 1:
        raise ValueError(
            f"fobj was given {len(arrays)} arrays, and cannot tell which of them is the point."
        )
    return arrays[0] if arrays else arguments


def _is_array(value: object) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim > 0 and value.size > 0
    return isinstance(value, list | tuple) and len(value) > 0


class Objective:
    """Scores one point or a matrix of them, and ends the function when the budget is spent."""

    def __init__(self, search: Search, box: tuple[float, float] | None) -> None:
        self.search = search
        self.has_ended_it = False
        self.has_passed_columns = False  # as the shape of a matrix, or its numbers, have shown
        self.has_guessed_rows = False  # for a square matrix that came before any other
        self._box = box
        self._in_columns: bool | None = None
        self._attempts = 0  # at ending a function that catches every exception
        self._lines_left = 0

    def fobj(self, x: ArrayLike) -> float | Array:
        if self.has_ended_it:
            self._raise_from_a_later_line()
            raise BudgetSpent
        try:
            return self._score(np.asarray(x, dtype=np.float64))
        except BudgetSpent:
            self.has_ended_it = True
            raise

    def fobj_for_matlab(self, x: Array) -> float | Array:
        """Points in columns get their values in a row, since MATLAB tells rows from columns."""
        values = self.fobj(x)
        return np.atleast_2d(values) if x.ndim == 2 and self._in_columns else values

    def _score(self, x: Array) -> float | Array:
        dimension = self.search.dimension
        if x.size == dimension and x.shape != (1, dimension):
            value = self.search.objective(self._from_box(x.ravel()))
            is_pair_for_a_column = self.search.objectives == 2 and x.ndim == 2
            return np.reshape(value, (2, 1)) if is_pair_for_a_column else value
        if x.ndim != 2 or dimension not in x.shape:
            raise ValueError(
                f"fobj takes one point of {dimension} numbers, or a matrix with such a point in "
                f"each row or each column, not an array of shape {x.shape}."
            )
        if self._has_points_in_columns(x):
            return self.search.evaluate(self._from_box(x.T)).T
        return self.search.evaluate(self._from_box(x))

    def _from_box(self, points: Array) -> Array:
        """The problem's points for those of a function that sees one range for all variables."""
        if self._box is None:
            return points
        low, high = self._box
        lower, upper = self.search.lower, self.search.upper
        return lower + (points - low) / (high - low) * (upper - lower)

    def _has_points_in_columns(self, x: Array) -> bool:
        """Code for the CEC suites passes them so. A square matrix is read like the one before."""
        rows, columns = x.shape
        if rows != columns:
            self._in_columns = columns != self.search.dimension
            self.has_passed_columns |= self._in_columns
        elif self._in_columns is None and rows > 1:
            self._in_columns = False
            self._guess_rows(x)
        return bool(self._in_columns)

    def _guess_rows(self, x: Array) -> None:
        """Where the variables have unequal bounds, the numbers show whether the guess is right."""
        self.has_guessed_rows = True
        by_rows, by_columns = self._numbers_inside(x), self._numbers_inside(x.T)
        self.has_passed_columns |= by_columns > by_rows + len(x)
        if by_columns >= by_rows:
            warnings.warn(
                "fobj was given a square matrix, and took each row for a point. If the points are "
                "its columns, choose a population that differs from the number of variables.",
                stacklevel=1,
            )

    def _numbers_inside(self, points: Array) -> int:
        points = self._from_box(points)
        return int(((self.search.lower <= points) & (points <= self.search.upper)).sum())

    def _raise_from_a_later_line(self) -> None:
        """Get past a bare `except:` around fobj, behind which a loop might never end.

        As a debugger would, we follow the function's lines and raise from one of them. Each
        attempt waits one line longer, until it meets a line that no `try` covers.
        """
        if sys.gettrace() == self._on_line:
            return
        self._attempts += 1
        self._lines_left = self._attempts
        frame: FrameType | None = sys._getframe()
        while frame and frame.f_code.co_name != "run_classic":
            if not frame.f_globals.get("__name__", "").startswith("sthts."):
                frame.f_trace = self._on_line
            frame = frame.f_back
        sys.settrace(self._on_line)

    def _on_line(self, frame: FrameType, event: str, _: object) -> Any:
        if event == "call":
            return None
        if event == "line":
            self._lines_left -= 1
            if self._lines_left <= 0:
                raise BudgetSpent
        return self._on_line
