"""The one entry for files of results. It recognises their layout, or refuses and says why."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from sthts.errors import InputError
from sthts.result_files.cells import column_names
from sthts.result_files.cells.column_names import bare
from sthts.result_files.cells.rows import narrowed
from sthts.result_files.layouts import exported
from sthts.result_files.layouts.known import LAYOUTS, SIGNATURES
from sthts.result_files.options import Choice, Options, UnclearError
from sthts.result_files.paths import Source, shortest, sources_of
from sthts.result_files.recognise import recognise, without_header
from sthts.result_files.records import Contents, FileTrial, Layout
from sthts.stats.sample import Reported
from sthts.tables.header import NoHeaderError
from sthts.tables.table import read_table, read_without_header


@dataclass(frozen=True)
class FileResults:
    """What some files hold together: either trials, or the figures that a table reports."""

    paths: list[Path]
    layout: Layout
    columns: list[str]  # what was taken from which column; files may differ in that
    trials: list[FileTrial]
    reported: dict[str, list[Reported]]  # by problem
    quantity: str
    curve_steps: str


def read_results(data: Sequence[str], options: Options) -> FileResults:
    """Each entry of `data` is a file, a folder or a pattern."""
    sources = sources_of(data)
    headers: Counter[frozenset[str]] = Counter()
    found = [_read_file(source, options, headers, len(sources)) for source in sources]
    layouts = [layout for layout, _ in found]
    contents = [one for _, one in found]
    paths = [source.path for source in sources]
    _check_alike(paths, [layout.name for layout in layouts], contents)
    _check_names(sources, contents)
    results = FileResults(
        paths=paths,
        layout=layouts[0],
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
) -> tuple[Layout, Contents]:
    """`headers` counts the headers of the files so far."""
    whole = read_without_header(source.path, options.table)
    for layout in SIGNATURES:
        if options.layout in (None, layout.name) and layout.matches(whole, options):
            return layout, layout.read(whole, source, options)

    known = column_names.IN_HEADERS | {name.casefold() for name in options.columns.values()}
    try:
        table = read_table(source.path, known, options.table)
    except NoHeaderError:
        if options.layout not in [layout.name for layout in LAYOUTS if not layout.needs_header]:
            raise without_header(whole) from None
        table = whole
    exported.check_no_fronts(table, options)
    table = narrowed(table, options)
    header = frozenset(table.header)
    headers[header] += 1
    layout = recognise(table, options, shares_header=headers[header] > 1)
    for role in options.columns:
        if role not in layout.roles:
            raise InputError(
                f"The layout {layout.name} has no use for columns.{role}. Leave it out."
            )

    if files == 1 and not layout.path_names_problem:
        source = Source(source.path, source.path.stem)
    return layout, layout.read(table, source, options)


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


def _check_alike(paths: list[Path], layouts: list[str], contents: list[Contents]) -> None:
    first = contents[0]
    for path, other_layout, other in zip(paths, layouts, contents):
        if other_layout != layouts[0]:
            choices = []
            for layout in (layouts[0], other_layout):
                files = [file for file, one in zip(paths, layouts) if one == layout]
                choices.append(Choice(f"For the layout {layout}", {"data": shortest(files, paths)}))
            raise UnclearError(
                f"{paths[0]} has the layout {layouts[0]}, but {path} has {other_layout}. "
                "Compare files of one layout.",
                choices,
            )
        if bare(other.quantity) != bare(first.quantity):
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
    if options.maximise is None and bare(results.quantity) in column_names.MORE_IS_BETTER:
        choices = [
            Choice("If more is better", {"maximise": "true"}),
            Choice("If less is better", {"maximise": "false"}),
        ]
        raise UnclearError(f"{path} holds '{results.quantity}', which is no cost.", choices)
