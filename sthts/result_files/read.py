"""The one entry for files of results. It accounts for every number, or refuses and says why."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from sthts.errors import InputError
from sthts.result_files.one_file import OpenedFiles, read_file
from sthts.result_files.options import DIRECTIONS, Choice, Options, UnclearError
from sthts.result_files.records import Contents, FileSummary, FileTrial
from sthts.result_files.sources.names import Source, sources_of
from sthts.result_files.sources.paths import find_sources
from sthts.result_files.sources.patterns import names_in_doubt, pattern_choices, selection
from sthts.result_files.vocabulary import bare
from sthts.tables.options import OptionNeededError

_NAMED = 4  # files, or groups of them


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
        own = [source for source in sources if source.program == program]
        if not own or len(own) == len(sources):
            continue
        shape = opened.shape(own[0].path, options) if program != "profiler" else object()
        kept = [one for one in sources if one in own or opened.shape(one.path, options) == shape]
        strays = [source.path.name for source in sources if source not in kept]
        if strays:
            more = f" and {len(strays) - _NAMED} more" * (len(strays) > _NAMED)
            note = f"the files {', '.join(strays[:_NAMED])}{more} (unlike {own[0].path.name})"
            return sources_of([source.path for source in kept]), [note]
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
    if not errors and len({_kind(one) for of_file in read for one in of_file}) == 1:
        return read

    paths = [source.path for source in sources]
    groups: dict[object, list[Path]] = {}
    kinds = (
        [opened.shape(path, options) for path in paths]
        if errors
        else [_kind(one[0]) for one in read]
    )
    for path, kind in zip(paths, kinds):
        groups.setdefault(kind, []).append(path)
    largest = sorted(groups.values(), key=len, reverse=True)
    choices = [
        Choice(f"only the files like {files[0].name} count", selection(files, paths, options))
        for files in largest[:_NAMED]
        if len(groups) > 1
    ]
    if not errors:
        other = next(one for of_file in read for one in of_file if _kind(one) != _kind(read[0][0]))
        raise UnclearError(
            f"{paths[0]} holds {_in_words(read[0][0])}, but another file or sheet holds "
            f"{_in_words(other)}. Compare those of one kind.",
            choices,
        )
    error = errors[0]
    own = list(error.choices) if isinstance(error, UnclearError) else []
    if len(groups) > 1:
        raise UnclearError(f"The files differ in their headers. {error}", choices + own)
    if len(read) <= len(errors) or isinstance(error, OptionNeededError):
        raise error
    good = [path for path, one in zip(paths, outcomes) if not isinstance(one, InputError)]
    without = Choice("the files that cannot be read are left out", selection(good, paths, options))
    raise UnclearError(str(error), [*own, without], getattr(error, "corner", ""))


def _kind(contents: Contents) -> tuple[str, str]:
    return contents.layout, bare(contents.quantity)


def _in_words(contents: Contents) -> str:
    return f"'{contents.quantity or 'cost'}' in the layout {contents.layout}"


def _check_names(sources: list[Source], read: list[list[Contents]], options: Options) -> None:
    """Algorithms are named after their files only if nothing speaks against that."""
    named = []
    have_problems = []
    for source, (contents, *_) in zip(sources, read):
        entry = next(iter([*contents.trials[:1], *contents.summaries[:1]]), None)
        if entry and entry.algo == source.algo and not source.declared:
            if not entry.origin.labels.get("algo") and not entry.origin.headings:
                named.append(source)
                have_problems.append(bool(entry.problem))
    paths = [source.path for source in named]
    if any(source.is_in_doubt for source in named):
        finding = "Several folders hold files of the same names."
    elif len(set(have_problems)) > 1:
        finding = "The names of some files say their problems, and those of others do not."
    elif any(not source.program.startswith(("mealpy", "profiler")) for source in named) and (
        names_in_doubt([source.algo for source in named], all(have_problems))
    ):
        finding = (
            f"Names such as {named[0].algo} and {named[-1].algo} may not be those of algorithms."
        )
    else:
        return
    choices = pattern_choices(paths, have_algos=False)
    with_problems = [path for path, has in zip(paths, have_problems) if has]
    if 0 < len(with_problems) < len(paths):
        choices.insert(0, Choice("only the former count", selection(with_problems, paths, options)))
    raise UnclearError(
        f"{finding} Say what the paths mean, as in {{algo}}_{{problem}}.csv.", choices
    )


def _check_options(results: FileResults, options: Options) -> None:
    path = results.paths[0]
    if not results.trials and not results.summaries:
        advice = "Check the filters." if options.where else "Add them under its header."
        raise InputError(f"{path} holds no costs. {advice}")
    if results.summaries and options.paired:
        raise InputError(f"{path} holds no trials that could be paired. Leave out stats.paired.")
    if options.maximise is None and results.first.why_maximised:
        raise UnclearError(f"{path} {results.first.why_maximised}.", DIRECTIONS)
