"""The one entry for files of results. It recognises their layout, or refuses and says why."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from sthts.errors import InputError
from sthts.result_files.cells import column_names
from sthts.result_files.cells.columns import column_called
from sthts.result_files.cells.rows import narrowed
from sthts.result_files.layouts import (
    curves,
    exported,
    iohprofiler,
    long,
    means,
    per_problem,
    summary,
    wide,
)
from sthts.result_files.options import Choice, LayoutName, Options, UnclearError
from sthts.result_files.paths import Source, shortest, sources_of
from sthts.result_files.recognise import recognise, without_header
from sthts.result_files.records import Contents, FileTrial
from sthts.stats.sample import Reported
from sthts.tables.header import NoHeaderError
from sthts.tables.table import DataTable, read_table, read_without_header

_READERS = {
    "long": long.read,
    "wide": wide.read,
    "problems": per_problem.read,
    "curves": curves.read,
}

_ROLES = {
    "long": {"algo", "problem", "seed", "cost"},
    "wide": {"problem", "seed"},
    "problems": {"seed"},
    "curves": set(),
    "means": {"problem"},
    "summary": {"algo", "problem", "cost"},
}


@dataclass(frozen=True)
class FileResults:
    """What some files hold together: either trials, or the figures that a table reports."""

    paths: list[Path]
    layout: LayoutName
    columns: list[str]  # what was taken from which column; files may differ in that
    trials: list[FileTrial]
    reported: dict[str, list[Reported]]  # by problem
    quantity: str
    curve_steps: str


def read_results(data: Sequence[str], options: Options) -> FileResults:
    """Each entry of `data` is a file, a folder or a pattern."""
    sources = sources_of(data)
    headers: Counter[frozenset[str]] = Counter()
    contents = [_read_file(source, options, headers, len(sources)) for source in sources]
    paths = [source.path for source in sources]
    _check_alike(paths, contents)
    _check_names(sources, contents)
    results = FileResults(
        paths=paths,
        layout=contents[0].layout,
        columns=list(dict.fromkeys(one.columns for one in contents)),
        trials=[trial for one in contents for trial in one.trials],
        reported=_joined_reports(paths, contents),
        quantity=contents[0].quantity,
        curve_steps=contents[0].curve_steps,
    )
    _check_options(results, options)
    return results


def _read_file(
    source: Source, options: Options, headers: Counter[frozenset[str]], files: int
) -> Contents:
    """`headers` counts the headers of the files so far."""
    whole = read_without_header(source.path, options.table)
    if options.layout in (None, "curves") and iohprofiler.matches(whole):
        return iohprofiler.read(whole, source, options)
    if options.layout in (None, "long") and not options.columns and exported.matches(whole):
        return exported.read(whole, options)

    known = column_names.IN_HEADERS | {name.casefold() for name in options.columns.values()}
    try:
        table = read_table(source.path, known, options.table)
    except NoHeaderError:
        if options.layout not in ("curves", "problems", "wide"):
            raise without_header(whole) from None
        table = whole
    exported.check_no_fronts(table, options)
    table = narrowed(table, options)

    header = frozenset(table.header)
    headers[header] += 1
    layout = options.layout or recognise(table, options, shares_header=headers[header] > 1)
    for role in options.columns:
        if role not in _ROLES[layout]:
            raise InputError(f"The layout {layout} has no use for columns.{role}. Leave it out.")
    if files == 1 and layout in ("long", "wide"):
        source = Source(source.path, source.path.stem)  # its path names no problem
    if layout == "means":
        description = "a row is a problem, and each column of figures an algorithm's means"
        return Contents(
            layout, description, reported=means.read(_renamed(table, options), options.n)
        )
    if layout == "summary":
        description = ", ".join(f"'{name}'" for name in table.header if name)
        reported = summary.read(_renamed(table, options), options.n)
        return Contents(layout, description, reported=reported)
    return _READERS[layout](table, source, options)


def _renamed(table: DataTable, options: Options) -> DataTable:
    """With the usual names for the columns that the user named."""
    header = list(table.header)
    for role, name in options.columns.items():
        header[column_called(table, name, f"columns.{role}")] = "mean" if role == "cost" else role
    return replace(table, header=header)


def _check_names(sources: list[Source], contents: list[Contents]) -> None:
    paths = [source.path for source in sources]
    for source, one in zip(sources, contents):
        if source.is_in_doubt and any(trial.algo == source.algo for trial in one.trials):
            namesakes = [str(path) for path in paths if path.name == source.path.name]
            beside = [path for path in paths if path.parent == source.path.parent]
            choices = [
                Choice("If a folder is an algorithm, one problem at a time", {"data": namesakes}),
                Choice(
                    "If a file is an algorithm, one folder at a time",
                    {"data": shortest(beside, paths)},
                ),
            ]
            raise UnclearError("Several folders hold files of the same names.", choices)


def _check_alike(paths: list[Path], contents: list[Contents]) -> None:
    first = contents[0]
    for path, other in zip(paths, contents):
        if other.layout != first.layout:
            choices = []
            for layout in (first.layout, other.layout):
                files = [file for file, one in zip(paths, contents) if one.layout == layout]
                choices.append(Choice(f"For the layout {layout}", {"data": shortest(files, paths)}))
            raise UnclearError(
                f"{paths[0]} has the layout {first.layout}, but {path} has {other.layout}. "
                "Compare files of one layout.",
                choices,
            )
        if column_names.bare(other.quantity) != column_names.bare(first.quantity):
            raise InputError(
                f"{paths[0]} holds '{first.quantity or 'cost'}', but {path} holds "
                f"'{other.quantity or 'cost'}'. If they are one figure, give them one name."
            )


def _joined_reports(paths: list[Path], contents: list[Contents]) -> dict[str, list[Reported]]:
    joined: dict[str, list[Reported]] = {}
    for path, one in zip(paths, contents):
        for problem, rows in one.reported.items():
            earlier = joined.setdefault(problem, [])
            repeated = {row.label for row in earlier} & {row.label for row in rows}
            if repeated:
                raise InputError(
                    f"{path} reports {min(repeated)} on a problem on which an earlier file does. "
                    "Compare one file at a time, or name the problems apart."
                )
            earlier += rows
    return joined


def _check_options(results: FileResults, options: Options) -> None:
    path = results.paths[0]
    if not results.trials and not results.reported:
        advice = "Check the filters." if options.where else "Add them under its header."
        raise InputError(f"{path} holds no costs. {advice}")
    if results.reported and options.paired:
        raise InputError(f"{path} holds no trials that could be paired. Leave out stats.paired.")
    if (
        options.maximise is None
        and column_names.bare(results.quantity) in column_names.MORE_IS_BETTER
    ):
        choices = [
            Choice("If more is better", {"maximise": "true"}),
            Choice("If less is better", {"maximise": "false"}),
        ]
        raise UnclearError(f"{path} holds '{results.quantity}', which is no cost.", choices)
