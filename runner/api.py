"""The Python API, for notebooks and scripts. Bad input raises InputError."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from runner.commands.compare import gather
from runner.config.request import Request
from runner.config.settings import Stats, arm_of, problem_of, seed_of, tracking_of
from runner.destination import OutputFolder
from runner.report.deliver import with_reading
from runner.report.render.files import REPORT_FILES
from runner.results.select import Selection, select
from runner.results.trial_rows import trial_rows
from runner.sweep.execution.chunk import run_chunk
from runner.tracking.store import Store
from sthts.errors import InputError
from sthts.problems.problem import Problem
from sthts.search import Search
from sthts.tables.files import noting_reads
from sthts.trial import Trial

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["InputError", "Search", "Trial", "compare", "fetch_trials", "load_problem", "run_trial"]


def load_problem(name: str, *overrides: str) -> Problem:
    """A problem by name or YAML file, changed by overrides such as "problem.encoding=volume"."""
    request = Request("solve", [f"problem={name}", *overrides])
    return problem_of(request.config(), request.folders)


def run_trial(
    problem: Problem | str, algo: str | Callable[..., Any], *overrides: str, seed: int = 0
) -> Trial:
    """One trial, which is not stored. `algo` is a name, a YAML file or a function of a Search."""
    choices = []
    if isinstance(problem, str):
        choices.append(f"problem={problem}")
    elif any(text.lstrip("+~").startswith("problem") for text in overrides):
        raise InputError("This problem is already loaded. Give its overrides to load_problem.")
    choices.append(f"algo={algo}" if isinstance(algo, str) else "~algo")

    request = Request("run", [*choices, f"seed={seed}", *overrides])
    config = request.config()
    if callable(algo):
        name = getattr(algo, "__name__", "algo")
        settings = config.get("algo", {})
        config["algo"] = {"name": name, "_target_": algo} | settings
    if isinstance(problem, str):
        problem = problem_of(config, request.folders)
    arm = arm_of(config, problem, request.folders)
    (trial,) = run_chunk(arm, [seed_of(config)])
    return trial


def fetch_trials(*overrides: str) -> "pd.DataFrame":
    """Stored trials, one row each. It takes the overrides of `export`, such as "problem=case2"."""
    import pandas as pd

    config = Request("export", overrides).config()
    store = Store(tracking_of(config), create=False)
    results = select(store, Selection.pick(config))
    return pd.DataFrame(trial_rows(results))


@noting_reads()
def compare(*overrides: str) -> dict[str, Any]:
    """What `compare` puts in report.json. Files are written only if "out=DIR" is given."""
    from runner.report.build import build_report

    request = Request("compare", ["out=null", *overrides])
    config = request.config()
    stats = Stats.parse(config["stats"], "stats")
    gathered = gather(request, config, stats)
    out = OutputFolder(config["out"], REPORT_FILES) if config["out"] else None
    report = build_report(gathered.results, stats, gathered.store if out else None)
    report = with_reading(report, gathered.reading)
    if out:
        report.save(out, gathered.store)
    return report.data
