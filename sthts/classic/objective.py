"""`fobj`, as a classic function calls it."""

import sys
import warnings
from types import FrameType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sthts.record import Array
from sthts.search import BudgetSpent, Search


class Objective:
    """Scores one point or a matrix of them, and ends the function when the budget is spent."""

    def __init__(self, search: Search) -> None:
        self.has_ended_it = False
        self._search = search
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

    def _score(self, x: Array) -> float | Array:
        dimension = self._search.dimension
        if x.size == dimension and x.shape != (1, dimension):
            value = self._search.objective(x.ravel())
            is_pair_for_a_column = self._search.objectives == 2 and x.ndim == 2
            return np.reshape(value, (2, 1)) if is_pair_for_a_column else value
        if x.ndim != 2 or dimension not in x.shape:
            raise ValueError(
                f"fobj takes one point of {dimension} numbers, or a matrix with such a point in "
                f"each row or each column, not an array of shape {x.shape}."
            )
        if self._has_points_in_columns(x):
            return self._search.evaluate(x.T).T
        return self._search.evaluate(x)

    def _has_points_in_columns(self, x: Array) -> bool:
        """Code for the CEC suites passes them so. A square matrix is read like the one before."""
        rows, columns = x.shape
        if rows != columns:
            self._in_columns = columns != self._search.dimension
        elif self._in_columns is None and rows > 1:
            self._in_columns = False
            warnings.warn(
                "fobj was given a square matrix, and took each row for a point. If the points are "
                "its columns, choose a population that differs from the number of variables.",
                stacklevel=1,
            )
        return bool(self._in_columns)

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
