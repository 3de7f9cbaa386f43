"""A report on stored trials, or on a file of results."""

from dataclasses import replace
from pathlib import Path

from runner.config.request import Config, Request
from runner.config.settings import Reading, Stats, out_folder, problem_of, tracking_of
from runner.tracking.results import ArmResult, ProblemResult, Selection, choose, select
from runner.tracking.store import Store
from sthts.errors import InputError
from sthts.stats.results_file import read_results


def main(request: Request) -> int:
    config = request.config()
    stats = Stats.parse(config["stats"], "stats")
    results, store = gather(request, config, stats)

    from runner.report.comparison import build_report  # slow to import, so after the checks

    build_report(results, stats, store).deliver(out_folder(config), store)
    return 0


def gather(
    request: Request, config: Config, stats: Stats
) -> tuple[list[ProblemResult], Store | None]:
    selection = Selection.pick(config)
    if config["data"] is None:
        if stats.paired:
            raise InputError(
                "stats.paired is for data=FILE. To pair trials, sweep with stream=common."
            )
        store = Store(tracking_of(config), create=False)
        return select(store, selection), store
    if selection.where:
        raise InputError("A file of results has no settings to filter on. Use problem and algos.")
    reading, names = Reading.pick(config), selection.problems or []
    found = read_results(
        Path(str(config["data"])).expanduser(), stats.paired, reading.decimal, reading.encoding
    )
    if "" in found:  # the file names no problem, so the command may
        name = names[0] if names else "results"
        results = [
            _with_reference(
                request, ProblemResult(name, list(map(ArmResult, found[""]))), bool(names)
            )
        ]
    else:
        results = [
            _with_reference(
                request, ProblemResult(name, list(map(ArmResult, found[name]))), bool(names)
            )
            for name in (choose("problem", names, found) if names else found)
        ]
    if selection.algos:
        order = choose("algo", selection.algos, (arm.label for r in results for arm in r.arms))
        results = [
            replace(r, arms=[a for label in order for a in r.arms if a.label == label])
            for r in results
        ]
    return [result for result in results if result.arms], None


def _with_reference(request: Request, result: ProblemResult, named: bool) -> ProblemResult:
    """Results get a problem's optimum only if the command names it: a file's "case1" may be any."""
    if not named or not (result.name in request.options("problem") or Path(result.name).is_file()):
        return result
    lookup = Request("solve", [f"problem={result.name}"], request.config_dir)
    problem = problem_of(lookup.config(), lookup.folders)
    return replace(result, name=problem.name, problem=problem, reference=problem.reference)
