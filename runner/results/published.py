"""A table of published results, read and matched to the problems of a report."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from pydantic import Field

from runner.config.request import Config
from runner.results.records import ProblemResult
from runner.score_kind import HYPERVOLUME
from sthts.errors import InputError
from sthts.record import Record
from sthts.result_files.layouts import summary
from sthts.stats.sample import Reported
from sthts.tables.options import TableOptions
from sthts.tables.table import read_table


class _Trials(Record):
    n: Annotated[int, Field(ge=1)] | None = None


def with_published(results: list[ProblemResult], config: Config) -> list[ProblemResult]:
    """The results, with the rows of `published=FILE` if the command names one."""
    if config.get("published") is None:
        return results
    path = Path(str(config["published"])).expanduser()
    options = TableOptions.pick(config)
    if config.get("data") is not None:  # the sheet and the variable are those of the data
        options = TableOptions(decimal=options.decimal, encoding=options.encoding)
    n_is_taken = any(result.reported for result in results)
    n = None if n_is_taken else _Trials.pick(config).n
    rows = summary.reported_in(read_table(path, summary.NAMES, options), n)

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
