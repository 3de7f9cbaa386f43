"""What all figures share."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from runner.report.document import printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Okabe and Ito's palette, which colour-blind readers can tell apart, without its faint yellow.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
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
    text = text if len(text) <= 48 else f"{text[:22]}...{text[-23:]}"
    return text.replace("$", r"\$")


def legend(axes: "Axes", handles: Sequence[Any], labels: Sequence[str]) -> None:
    axes.legend(
        handles, [literal(label) for label in labels], loc="upper left", bbox_to_anchor=(1, 1)
    )


def log_axis(axes: "Axes", axis: str) -> None:
    """A logarithmic scale with plain labels, which draw far faster than typeset powers."""
    from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter, NullLocator

    getattr(axes, f"set_{axis}scale")("log")
    ticks = getattr(axes, f"{axis}axis")
    low, high = ticks.get_view_interval()
    if high < 300 * low:
        ticks.set_major_locator(LogLocator(subs=(1, 2, 5)))
    ticks.set_major_formatter(FuncFormatter(lambda value, _: f"{value:.6g}"))
    ticks.set_minor_locator(NullLocator())
    ticks.set_minor_formatter(NullFormatter())
