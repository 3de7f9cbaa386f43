"""What all figures share."""

from collections.abc import Sequence
from typing import Any, Literal

from runner.report.document import Axes, printable

# Okabe and Ito's palette, which colour-blind readers can tell apart, without its faint yellow.
BLUE = "#0072B2"
VERMILION = "#D55E00"
GREEN = "#009E73"
PURPLE = "#CC79A7"
ORANGE = "#E69F00"
SKY_BLUE = "#56B4E9"
BLACK = "#000000"
COLOURS = (BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY_BLUE, BLACK)
_LONGEST_NAME = 48  # characters
_DASHES = ("-", "--", "-.", ":")
STYLE: Any = {
    "figure.figsize": (7.0, 3.6),
    "font.size": 9,
    "axes.titlesize": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "legend.frameon": False,
    "pdf.fonttype": 42,  # publishers refuse Type 3 fonts
    "text.usetex": False,
}


def line(index: int) -> dict[str, Any]:
    """Colour and dashes both differ between neighbours, for print in grey."""
    return {"color": COLOURS[index % len(COLOURS)], "linestyle": _DASHES[index % len(_DASHES)]}


def literal(text: str) -> str:
    """A user's text, short enough for a figure, that Matplotlib will not read as mathematics."""
    text = printable(text)
    if len(text) > _LONGEST_NAME:
        text = f"{text[:22]}...{text[-23:]}"
    return text.replace("$", r"\$")


def legend(axes: Axes, handles: Sequence[Any], labels: Sequence[str]) -> None:
    """A legend to the right of the axes, where it hides nothing."""
    names = [literal(label) for label in labels]
    axes.legend(handles, names, loc="upper left", bbox_to_anchor=(1, 1))


def log_axis(axes: Axes, axis: Literal["x", "y"], crowded: bool = False) -> None:
    """A logarithmic scale with plain labels, which draw far faster than typeset powers."""
    from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter, NullLocator

    if axis == "x":
        axes.set_xscale("log")
    else:
        axes.set_yscale("log")
    ticks = axes.xaxis if axis == "x" else axes.yaxis
    low, high = ticks.get_view_interval()
    if crowded:  # there is room for only a few labels
        ticks.set_major_locator(LogLocator(subs=(1, 3) if high < 100 * low else (1,), numticks=5))
    elif high < 300 * low:  # too few powers of ten to read the axis by
        ticks.set_major_locator(LogLocator(subs=(1, 2, 5)))
    ticks.set_major_formatter(FuncFormatter(lambda value, _: f"{value:.6g}"))
    ticks.set_minor_locator(NullLocator())
    ticks.set_minor_formatter(NullFormatter())
