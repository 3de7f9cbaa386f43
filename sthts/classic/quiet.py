"""Running a function without what it prints or plots."""

import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout
from functools import cache
from pathlib import Path
from typing import TextIO

from sthts.user_code.target import Code

_PLOTTING = {"matplotlib", "pylab", "seaborn"}
_OUR_FOLDER = Path(__file__).parents[1]


@contextmanager
def quiet(code: Code) -> Iterator[None]:
    """Our own warnings, such as one about an import that cannot be followed, are still shown."""
    caught: list[warnings.WarningMessage] = []
    try:
        with ExitStack() as stack:
            caught = stack.enter_context(warnings.catch_warnings(record=True))
            stack.enter_context(redirect_stdout(_nowhere()))
            stack.enter_context(redirect_stderr(_nowhere()))
            is_at_hand = code.module == "live" and "matplotlib.pyplot" in sys.modules
            if is_at_hand or _PLOTTING.intersection(code.libraries):
                stack.enter_context(_without_windows())
            yield
    finally:
        for warning in caught:
            if Path(warning.filename).is_relative_to(_OUR_FOLDER):
                warnings.warn(warning.message, stacklevel=1)


@cache
def _nowhere() -> TextIO:
    """It stays open, since a logger that the function sets up may hold on to it."""
    return Path(os.devnull).open("w", encoding="utf-8", errors="replace")


@contextmanager
def _without_windows() -> Iterator[None]:
    """Figures are drawn in memory and dropped, and nothing waits for them to be looked at."""
    from unittest.mock import patch

    was_in_use = "matplotlib.pyplot" in sys.modules

    import matplotlib
    from matplotlib import pyplot

    backend = pyplot.get_backend() if was_in_use else "agg"
    figures = set(pyplot.get_fignums())
    pyplot.switch_backend("agg")
    waiting = ("show", "pause", "ginput", "waitforbuttonpress")
    try:
        with ExitStack() as stack:
            stack.enter_context(patch.object(matplotlib, "use", _do_nothing))
            for name in waiting:
                stack.enter_context(patch.object(pyplot, name, _do_nothing))
            if figures:
                pyplot.figure()  # so that it does not draw into one of a notebook's
            yield
    finally:
        for number in set(pyplot.get_fignums()) - figures:
            pyplot.close(number)
        pyplot.switch_backend(backend)


def _do_nothing(*arguments: object, **keywords: object) -> None:
    pass
