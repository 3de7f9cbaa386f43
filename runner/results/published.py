"""A table of published results, read and matched to the problems of a report."""

import re
import warnings
from dataclasses import replace
from pathlib import Path

from runner.config.request import Config
from runner.config.result_files import DataKeys
from runner.results.records import ProblemResult
from runner.score_kind import HYPERVOLUME
from sthts.errors import InputError
from sthts.result_files.arms import reported_by_problem
from sthts.result_files.opened import OpenedFiles
from sthts.result_files.options import Options, UnclearError
from sthts.result_files.read import FileResults, read_results
from sthts.stats.sample import Reported
from sthts.tables.options import TableOptions


def with_published(
    results: list[ProblemResult], config: Config, opened: OpenedFiles
) -> list[ProblemResult]:
    """The results, with the rows of `published=FILE` if the command names one."""
    if config.get("published") is None:
        return results
    path = Path(str(config["published"])).expanduser()
    options = _options(results, config)
    try:
        found = _summaries(path, options, opened)
        rows = reported_by_problem(found.summaries, options)
    except UnclearError as error:
        if config.get("data") is None:
            raise
        raise InputError(
            f"{error} Beside data=, no key applies to it, so change the file."
        ) from None
    if found.left_out:
        warnings.warn(f"{path}: left out: {'; '.join(found.left_out)}.", stacklevel=1)

    if "" not in rows:
        matched = _matched_by_name(results, rows, path)
    else:
        matched = [replace(_only_one(results, path), published=rows[""])]
    for result in matched:
        if result.published and result.score is HYPERVOLUME:
            raise InputError(
                f"{result.name} is compared on hypervolumes, which cannot be tested against the "
                f"figures in {path}: a paper's hypervolumes rest on its own scales, and its costs "
                "are those of single points. Leave out published=. The audit command sets a "
                "published schedule against the reference front."
            )
    return matched


def _options(results: list[ProblemResult], config: Config) -> Options:
    """The keys that say how to read a file are those of `data`, if there is any."""
    table = TableOptions.pick(config)
    options = DataKeys.pick(config).options(table, paired=False)
    if config.get("data") is not None:
        n_is_taken = any(result.reported for result in results)
        table = TableOptions(decimal=table.decimal, encoding=table.encoding)
        options = Options(n=None if n_is_taken else options.n, table=table)
    return replace(options, where={}, maximise=results[0].direction.maximise)


def _summaries(path: Path, options: Options, opened: OpenedFiles) -> FileResults:
    """A row per algorithm needs no more than names in its first column, and one cost."""
    try:
        return read_results(
            [str(path)], replace(options, layout=options.layout or "summary"), opened
        )
    except InputError as no_summary:
        found = read_results([str(path)], options, opened)
        if found.trials:
            raise no_summary from None
        return found


def _only_one(results: list[ProblemResult], path: Path) -> ProblemResult:
    if len(results) > 1:
        names = ", ".join(result.name for result in results)
        raise InputError(
            f"{path} does not say which problem it is on, and the report has {len(results)}: "
            f"{names}. Choose one with problem=, or give the file a column 'problem'."
        )
    return results[0]


def _matched_by_name(
    results: list[ProblemResult], rows: dict[str, list[Reported]], path: Path
) -> list[ProblemResult]:
    by_key: dict[str, list[Reported]] = {}
    for name, published in rows.items():
        if _key(name) in by_key:
            raise InputError(f"{path} spells the problem '{name}' in two ways. Keep one.")
        by_key[_key(name)] = published
    if not any(_key(result.name) in by_key for result in results):
        names = " or ".join(result.name for result in results)
        raise InputError(
            f"{path} has no row on {names}, only on {', '.join(rows)}. In its column of "
            "problems, use the name that the report does."
        )
    return [replace(result, published=by_key.get(_key(result.name), [])) for result in results]


def _key(name: str) -> str:
    """A paper's "Case 2" is our case2."""
    return re.sub(r"[\s_]+", "", name.casefold())
