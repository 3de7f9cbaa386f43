"""How files of results were read, in words and as a record."""

from collections.abc import Sequence
from typing import Any

from runner.results.records import ProblemResult
from runner.score_kind import HYPERVOLUME
from runner.wording import plural
from sthts.result_files.options import Options
from sthts.result_files.read import FileResults

_FILES_NAMED = 4
_HEADERS_DESCRIBED = 3
_OMISSIONS_NAMED = 8
_LAYOUTS = {
    "long": "trials in rows",
    "wide": "a column per algorithm and a row per trial",
    "problems": "a column per problem and a row per trial",
    "curves": "the convergence curve of each trial",
    "means": "means, with the algorithms or problems in the headings",
    "summary": "the statistics of each algorithm",
}


def reading_record(
    found: FileResults, options: Options, results: Sequence[ProblemResult]
) -> dict[str, Any]:
    """What report.json holds under `reading`."""
    samples = [arm.sample for result in results for arm in result.arms]
    reported = [row for result in results for row in result.reported]
    labels = {sample.label for sample in samples} | {row.label for row in reported}
    trials = [sample.trials for sample in samples] + [row.n for row in reported if row.n]
    record = {
        "files": [str(path) for path in found.paths],
        "layout": found.first.layout,
        "columns": found.columns,
        "left_out": found.left_out,
        "where": dict(options.where),
        "ignored": list(options.ignore),
        "maximise": all(result.direction.maximise for result in results),
        "algorithms": len(labels),
        "problems": len(results),
        "fewest_trials": min(trials, default=None),
        "most_trials": max(trials, default=None),
    }
    text = f"{_sentences(record)} {_which_is_better(results)}"
    return record | {"text": text}


def _which_is_better(results: Sequence[ProblemResult]) -> str:
    if all(result.direction.maximise for result in results):
        return "More is better."
    if any(result.score is HYPERVOLUME for result in results):
        return "More hypervolume is better, and less of the other results."
    return "Less is better."


def _sentences(record: dict[str, Any]) -> str:
    files = ", ".join(record["files"])
    if len(record["files"]) > _FILES_NAMED:
        files = f"{len(record['files'])} files, {record['files'][0]} to {record['files'][-1]},"
    size = [plural(record["algorithms"], "algorithm"), plural(record["problems"], "problem")]
    if record["fewest_trials"] != record["most_trials"]:
        size.append(f"{record['fewest_trials']} to {record['most_trials']} trials")
    elif record["most_trials"]:
        size.append(plural(record["most_trials"], "trial"))

    layout = record["layout"]
    sentences = [f"Read {files} in the layout {layout} ({_LAYOUTS[layout]}): {' × '.join(size)}."]
    sentences += [f"Columns: {columns}." for columns in record["columns"][:_HEADERS_DESCRIBED]]
    if record["where"]:
        filters = " and ".join(f"{name} is {value}" for name, value in record["where"].items())
        sentences.append(f"Only the rows where {filters} count.")
    if record["left_out"]:
        more = "; and more, as report.json lists" * (len(record["left_out"]) > _OMISSIONS_NAMED)
        sentences.append(f"Left out: {'; '.join(record['left_out'][:_OMISSIONS_NAMED])}{more}.")
    return " ".join(sentences)
