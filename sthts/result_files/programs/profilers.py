"""The `.dat` files of IOHprofiler and COCO: curves under one another, each under its own header."""

import json
import re
from collections.abc import Sequence
from decimal import Decimal
from operator import gt, lt
from pathlib import Path
from typing import NamedTuple

from sthts.errors import InputError
from sthts.result_files.options import DIRECTIONS, Options, UnclearError
from sthts.result_files.records import Contents, FileTrial, FinalScore, Origin, outcome_of
from sthts.result_files.sources.names import Source
from sthts.tables.files import MAX_CELLS, decode, read_bytes, too_many_cells
from sthts.tables.numbers import is_failure, parse, why_no_number

_HEADER = re.compile(r'\W*(evaluations|function evaluation|f evaluations)"?[\s,;|]')
_IOHPROFILER_VALUES = ("best-so-far f(x)", "raw_y", "current f(x)")
_COCO_VALUE = "best noise-free fitness - Fopt"
_NAME = re.compile(r'"([^"]*)"|([^\s,;]+)')
_ALGORITHM = re.compile(r"algId = '([^']+)'")


class _Point(NamedTuple):
    line: int
    evaluations: int
    value: Decimal


def matches(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            start = file.read(4000).decode("utf-8-sig", errors="replace")
    except OSError:
        return False  # reading it as a table names the cause
    line = start.lstrip().partition("\n")[0]
    has_value = any(name in line for name in (*_IOHPROFILER_VALUES, _COCO_VALUE))
    return has_value and _HEADER.match(line) is not None


def read(source: Source, options: Options) -> Contents:
    path = source.path
    if options.where or options.columns or options.area or options.transpose:
        raise InputError(
            f"{path} is a profiler's log. Leave out where, columns, range and transpose."
        )
    name, runs = _runs(path)
    algo = source.algo
    if name == _COCO_VALUE:
        runs = _with_last_evaluations(runs, path)
        algo = source.algo if source.declared else _logged_algorithm(path) or source.algo
    if options.maximise is None:
        _check_direction(path, runs)

    origin = Origin(path)
    trials = []
    for number, run in enumerate(runs, start=1):
        outcome, curve = _outcome_and_curve(run, path, bool(options.maximise))
        trial = FileTrial(
            origin=origin,
            row=run[0].line if run else 0,
            problem=source.problem,
            algo=algo,
            outcome=outcome,
            curve=curve,
            # COCO starts a new file for further instances of a function.
            runs={"run": f"{number} of {path.name}"} if name == _COCO_VALUE else {},
        )
        trials.append(trial)
    program = "COCO" if name == _COCO_VALUE else "IOHprofiler"
    columns = f"{program}'s, with a trial under each header; its best '{name}' counts"
    left_out = ["the other columns (the logged points, and other measures of them)"]
    return Contents("curves", columns, trials, left_out=left_out, curve_steps="Evaluations")


def _runs(path: Path) -> tuple[str, list[list[_Point]]]:
    """The name of the logged value, and each run's points."""
    lines = decode(read_bytes(path), path).splitlines()
    if len(lines) > MAX_CELLS // 2:
        raise too_many_cells(path)
    header = next(filter(str.strip, lines))
    name, column = _value_column(header, path)
    if ";" in header:  # saved by a spreadsheet that has decimal commas
        lines = [line.replace(",", ".") for line in lines]
    runs: list[list[_Point]] = []
    for number, line in enumerate(lines, start=1):
        if _HEADER.match(line):
            runs.append([])
            continue
        cells = re.split(r"[\s,;]+", line.strip(), maxsplit=column + 1)
        if not cells[0] or line.startswith(("%", "#")):
            continue
        if len(cells) <= column:
            raise InputError(f"{path}, row {number}: a number is missing. Remove the row.")
        if not is_failure(cells[column]):
            evaluations, value = (_number(cells[at], path, number) for at in (0, column))
            runs[-1].append(_Point(number, int(evaluations), value))
    return name, runs


def _value_column(header: str, path: Path) -> tuple[str, int]:
    if _COCO_VALUE in header:
        names = [name.strip() for name in header.split("|")]
        columns = [at for at, name in enumerate(names) if name.startswith(_COCO_VALUE)]
        if columns:
            return _COCO_VALUE, columns[0]
    names = ["".join(both) for both in _NAME.findall(header)]
    for name in _IOHPROFILER_VALUES:
        if name in names:
            return name, names.index(name)
    raise InputError(f"{path} starts like a profiler's log, but its header is damaged. Restore it.")


def _number(cell: str, path: Path, line: int) -> Decimal:
    number = parse(cell.strip('"'), "point")
    if number is None:
        raise InputError(f"{path}, row {line}: {why_no_number(cell, 'point')}")
    return number


def _with_last_evaluations(runs: list[list[_Point]], path: Path) -> list[list[_Point]]:
    """COCO's `.dat` has a line for each target reached. Only its `.tdat` always has the last."""
    timed = path.with_suffix(".tdat")
    if timed == path or not matches(timed):
        return runs
    _, more = _runs(timed)
    if len(more) != len(runs):
        raise InputError(f"{path} has {len(runs)} runs, but {timed} has {len(more)}. Remove one.")
    return [
        sorted([*run, *further], key=lambda point: point.evaluations)
        for run, further in zip(runs, more)
    ]


def _logged_algorithm(path: Path) -> str:
    """COCO names it in the `.info` files, beside the folders of the functions."""
    for info in sorted(path.absolute().parent.parent.glob("*.info"))[:1]:
        name = _ALGORITHM.search(read_bytes(info).decode(errors="replace"))
        return name[1] if name else ""
    return ""


def _outcome_and_curve(
    run: Sequence[_Point], path: Path, maximise: bool
) -> tuple[FinalScore, list[tuple[int, float]]]:
    """The last line of a run is its last evaluation, which need not be its best."""
    if not run:
        return FinalScore(), []
    improvements = _improvements(run, maximise)
    best = improvements[-1]
    try:
        outcome = outcome_of(best.value, "")
    except ValueError as fault:
        raise InputError(f"{path}, row {best.line}: {fault}") from None
    curve = [(point.evaluations, float(point.value)) for point in improvements]
    if best is not run[-1]:
        curve.append((run[-1].evaluations, outcome.cost))
    return outcome, curve


def _improvements(run: Sequence[_Point], maximise: bool) -> list[_Point]:
    is_better = gt if maximise else lt
    points = list(run[:1])
    for point in run[1:]:
        if is_better(point.value, points[-1].value):
            points.append(point)
    return points


def _check_direction(path: Path, runs: Sequence[Sequence[_Point]]) -> None:
    seems_maximised = _logged_direction(path)
    if seems_maximised is None:
        ups = sum(len(_improvements(run, maximise=True)) for run in runs)
        downs = sum(len(_improvements(run, maximise=False)) for run in runs)
        seems_maximised = ups > downs
    if seems_maximised:
        raise UnclearError(f"{path} seems to be a profiler's log of a maximisation.", DIRECTIONS)


def _logged_direction(path: Path) -> bool | None:
    """Whether IOHprofiler_f1_Sphere.json, beside the folder data_f1_Sphere, says to maximise."""
    folder = path.absolute().parent
    notes = folder.parent / f"IOHprofiler_{folder.name.removeprefix('data_')}.json"
    try:
        return bool(json.loads(read_bytes(notes))["maximization"])
    except (InputError, ValueError, LookupError, TypeError, RecursionError):
        return None
