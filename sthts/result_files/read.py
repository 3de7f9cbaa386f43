"""The one entry for files of results. It accounts for every number, or refuses and says why."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from sthts.errors import InputError
from sthts.result_files.one_file import read_file
from sthts.result_files.opened import OpenedFiles
from sthts.result_files.options import (
    DIRECTIONS,
    Choice,
    Options,
    UnclearError,
    choices_of,
    with_more_choices,
)
from sthts.result_files.records import Contents, FileSummary, FileTrial, some_of
from sthts.result_files.sources.names import Source, sources_of
from sthts.result_files.sources.paths import find_sources
from sthts.result_files.sources.patterns import names_in_doubt, pattern_choices, selection
from sthts.result_files.vocabulary import bare

_GROUPS_OFFERED = 4


@dataclass(frozen=True)
class FileResults:
    """What some files hold together: either trials, or the figures that tables report."""

    paths: list[Path]
    first: Contents  # all have its layout and its quantity
    columns: list[str]  # what was taken from which column; files may differ in that
    left_out: list[str]
    trials: list[FileTrial]
    summaries: list[FileSummary]


def read_results(data: Sequence[str], options: Options, opened: OpenedFiles) -> FileResults:
    """Each entry of `data` is a file, a folder or a pattern."""
    sources, strays = _without_strays(find_sources(data, options.skip), options, opened)
    outcomes = [_outcome(source, options, opened, len(sources)) for source in sources]
    read = _of_one_kind(sources, outcomes, options, opened)
    _check_names(sources, read, options)
    contents = [one for of_file in read for one in of_file]
    results = FileResults(
        paths=[source.path for source in sources],
        first=contents[0],
        columns=list(dict.fromkeys(one.columns for one in contents)),
        left_out=[*strays, *dict.fromkeys(phrase for one in contents for phrase in one.left_out)],
        trials=[trial for one in contents for trial in one.trials],
        summaries=[summary for one in contents for summary in one.summaries],
    )
    _check_options(results, options)
    return results


def _without_strays(
    sources: list[Source], options: Options, opened: OpenedFiles
) -> tuple[list[Source], list[str]]:
    """Among the files of mealpy or a profiler, those that are written otherwise hold no results."""
    for program in ("profiler", "mealpy", "mealpy's curves"):
        own = [source.path for source in sources if source.program == program]
        others = [source.path for source in sources if source.program != program]
        if not own or not others:
            continue
        strays = others
        if program != "profiler":
            shape = opened.shape(own[0], options)
            strays = [path for path in others if opened.shape(path, options) != shape]
        if strays:
            note = f"the files {some_of([path.name for path in strays])} (unlike {own[0].name})"
            left_out = set(strays)
            return sources_of([one.path for one in sources if one.path not in left_out]), [note]
    return sources, []


def _outcome(
    source: Source, options: Options, opened: OpenedFiles, files: int
) -> list[Contents] | InputError:
    try:
        return read_file(source, options, opened, files)
    except InputError as error:
        return error


def _of_one_kind(
    sources: list[Source],
    outcomes: list[list[Contents] | InputError],
    options: Options,
    opened: OpenedFiles,
) -> list[list[Contents]]:
    """All files must be read, and hold the same figure in the same layout."""
    read = [one for one in outcomes if not isinstance(one, InputError)]
    errors = [one for one in outcomes if isinstance(one, InputError)]
    paths = [source.path for source in sources]
    if not errors:
        kinds = list(dict.fromkeys(_kind(one) for of_file in read for one in of_file))
        if len(kinds) == 1:
            return read
        first, second = (f"'{name or 'cost'}' in the layout {layout}" for layout, name in kinds[:2])
        raise UnclearError(
            f"{paths[0]} holds {first}, but another file or sheet holds {second}. Compare those of "
            "one kind.",
            _each_group(paths, [_kind(of_file[0]) for of_file in read], options),
        )

    groups = _each_group(paths, [opened.shape(path, options) for path in paths], options)
    if groups:
        finding = f"The files differ in their headers. {errors[0]}"
        raise UnclearError(finding, [*groups, *choices_of(errors[0])])
    if len(read) <= len(errors):
        raise errors[0]
    good = [path for path, one in zip(paths, outcomes) if not isinstance(one, InputError)]
    without = Choice("the files that cannot be read are left out", selection(good, paths, options))
    raise with_more_choices(errors[0], [without])


def _each_group(paths: list[Path], kinds: Sequence[object], options: Options) -> list[Choice]:
    """The largest first. There is no choice if all files are of one kind."""
    groups: dict[object, list[Path]] = {}
    for path, kind in zip(paths, kinds):
        groups.setdefault(kind, []).append(path)
    return [
        Choice(f"only the files like {files[0].name} count", selection(files, paths, options))
        for files in sorted(groups.values(), key=len, reverse=True)[:_GROUPS_OFFERED]
        if len(groups) > 1
    ]


def _kind(contents: Contents) -> tuple[str, str]:
    return contents.layout, bare(contents.quantity)


def _check_names(sources: list[Source], read: list[list[Contents]], options: Options) -> None:
    """Algorithms are named after their files only if nothing speaks against that."""
    named = []
    with_problems = []
    results: dict[str, list[float]] = {}
    for source, (contents, *_) in zip(sources, read):
        for entry in [*contents.trials[:1], *contents.summaries[:1]]:
            if not entry.origin.names_algorithms and not source.declared:
                named.append(source)
                with_problems += [source.path] if entry.problem else []
                if source.program in ("", "CEC"):
                    costs = [trial.outcome.cost for trial in contents.trials]
                    costs += [one.figures.mean or 0 for one in contents.summaries]
                    results[source.algo] = costs
    paths = [source.path for source in named]

    choices = []
    if any(source.is_in_doubt for source in named):
        finding = "Several folders hold files of the same names."
    elif 0 < len(with_problems) < len(named):
        finding = "The names of some files say their problems, and those of others do not."
        choices = [Choice("only the former count", selection(with_problems, paths, options))]
    elif names_in_doubt(results, have_problems=bool(with_problems)):
        finding = f"Names such as {min(results)} and {max(results)} may not be those of algorithms."
    else:
        return
    advice = "Say what the paths mean, as in {algo}_{problem}.csv."
    raise UnclearError(f"{finding} {advice}", choices + pattern_choices(paths, have_algos=False))


def _check_options(results: FileResults, options: Options) -> None:
    path = results.paths[0]
    if not results.trials and not results.summaries:
        advice = "Check the filters." if options.where else "Add them under its header."
        raise InputError(f"{path} holds no costs. {advice}")
    if results.summaries and options.paired:
        raise InputError(f"{path} holds no trials that could be paired. Leave out stats.paired.")
    if options.maximise is None and results.first.why_maximised:
        raise UnclearError(f"{path} {results.first.why_maximised}.", DIRECTIONS)
