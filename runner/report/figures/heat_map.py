"""An algorithm's mean result over two of the settings that were swept."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from runner.report.analysis.doubts import with_doubts
from runner.report.analysis.grids import SettingsGrid, grids
from runner.report.document import Axes, Canvas, Figure
from runner.report.figures.axis import ScoreAxis
from runner.report.figures.style import literal
from runner.report.figures.subject import Subject
from runner.report.numbers import number
from runner.results.records import ArmResult
from sthts.record import Array

if TYPE_CHECKING:
    from matplotlib.image import AxesImage

ROOM_FOR_TEXT_UP_TO = 10  # columns


def heat_maps(subject: Subject) -> Iterator[Figure]:
    """One for each algorithm that was swept over a grid."""
    for count, grid in enumerate(grids(subject.result), start=1):
        sound = [arm for arm in grid.arms if arm.label not in subject.ruled_out]
        if not sound:
            continue
        caption = f"{subject.result.name}: the mean of {grid.arms[0].params['algo']} over its grid"
        if keys_without_axis := grid.keys[2:]:
            caption += f", at the best {', '.join(keys_without_axis)} for each cell"
        caption += "."
        if len(sound) < len(grid.arms):
            caption += f" Arms with {subject.analysis.why_ruled_out} are left out."
        name = "heat_map" if count == 1 else f"heat_map{count}"
        draw = partial(_draw, grid, sound, subject.axis)
        yield Figure(name, with_doubts(caption, sound), draw)


def _draw(grid: SettingsGrid, arms: Sequence[ArmResult], scale: ScoreAxis, canvas: Canvas) -> None:
    """The whole grid gives the axes. Each cell shows the best of those `arms` that fall in it."""
    column_key, row_key = grid.keys[:2]
    columns = _values_of(column_key, grid)
    rows = _values_of(row_key, grid)
    means = np.full((len(rows), len(columns)), np.nan)
    better = np.fmax if scale.maximise else np.fmin
    for arm in arms:
        if len(arm.sample.costs):
            row = rows.index(str(arm.params[row_key]))
            column = columns.index(str(arm.params[column_key]))
            means[row, column] = better(means[row, column], scale(arm.sample.costs).mean())

    known = means[~np.isnan(means)]
    spans_decades = len(known) > 0 and known.max() > 100 * known.min()
    norm = "log" if scale.shows_gaps and spans_decades else None
    axes = canvas.subplots()
    image = axes.imshow(means, cmap="cividis", origin="lower", aspect="auto", norm=norm)
    canvas.colorbar(image, label=f"{scale.label}, mean")

    has_room = len(columns) <= ROOM_FOR_TEXT_UP_TO
    if has_room:
        _write_means(axes, image, means)
    column_names = [literal(value) for value in columns]
    row_names = [literal(value) for value in rows]
    axes.set_xticks(range(len(columns)), column_names, rotation=0 if has_room else 90)
    axes.set_yticks(range(len(rows)), row_names)
    axes.set(xlabel=literal(column_key), ylabel=literal(row_key))


def _values_of(key: str, grid: SettingsGrid) -> list[str]:
    """A setting's distinct values as text: numbers in rising order, others as they were swept."""
    values = [arm.params[key] for arm in grid.arms]
    if all(isinstance(value, int | float) for value in values):
        values.sort()
    return list(dict.fromkeys(str(value) for value in values))


def _write_means(axes: Axes, image: "AxesImage", means: Array) -> None:
    for (row, column), mean in np.ndenumerate(means):
        if np.isnan(mean):
            continue
        red, green, blue, _ = image.to_rgba(np.array(mean))
        is_dark = (red + green + blue) / 3 < 0.5
        ink = "white" if is_dark else "black"
        axes.text(column, row, number(mean, 4), ha="center", va="center", color=ink, size=8)
