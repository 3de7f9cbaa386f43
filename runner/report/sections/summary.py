"""What a sweep and a report both say of a problem's arms, without any test."""

from collections.abc import Iterator

from runner.report.analysis.below_bound import below_bound, bound_warning
from runner.report.analysis.gaps import acceptable, describe_reference, mean_gap
from runner.report.document import Block, Table, Text, table_of
from runner.report.numbers import cost_format, fixed, number
from runner.report.sections.check_ups import check_up_warnings
from runner.report.sections.front_cautions import front_cautions
from runner.results.records import ProblemResult
from runner.wording import plural
from sthts.problems.problem import is_black_box
from sthts.stats.sample import summarise


def caption_of(result: ProblemResult, about: str) -> str:
    """How the caption of a table of arms begins."""
    more = " More is better." if result.direction.maximise else ""
    return f"{result.name}: {about}.{more}"


def summary_table(result: ProblemResult) -> Table:
    reference = result.reference
    summaries = [summarise(arm.sample.costs) for arm in result.arms]
    cost = cost_format(summaries)
    any_infeasible = any(arm.sample.infeasible for arm in result.arms)
    any_failed = any(arm.sample.failed for arm in result.arms)
    extremes = [result.direction.best_and_worst(one.min, one.max) for one in summaries]
    rows = [
        {
            "Arm": arm.label,
            "Failed checks": ", ".join(arm.failed_checks),
            "Trials": str(arm.sample.trials),
            "Infeasible": str(arm.sample.infeasible) if any_infeasible else "",
            "Failed": str(arm.sample.failed) if any_failed else "",
            "Best": cost(best),
            "Mean": cost(figures.mean),
            "Worst": cost(worst),
            "Sd": number(figures.sd),
            "Acceptable": fixed(acceptable(arm, reference), 0),
            "Mean gap": number(mean_gap(arm, reference)),
            "Mean IGD+": number(arm.mean("igd_plus")),
            "Points": fixed(arm.mean("front_points"), 1),
            "Iterations": fixed(arm.mean("iterations"), 1),
            "Converged at": fixed(arm.mean("converged_at"), 1),
            "Evaluations": fixed(arm.mean("evaluations"), 0),
            "Time (s)": number(arm.mean("time_s"), 3),
        }
        for arm, figures, (best, worst) in zip(result.arms, summaries, extremes)
    ]
    caption = caption_of(result, f"final {result.score.with_unit}")
    if result.has_metric("igd_plus"):
        caption += " Of IGD+, less is better."
    if reference:
        threshold = f"{reference.acceptable_cost:.10g}"
        caption += f" {describe_reference(reference)}; acceptable is at most {threshold}."
    return table_of(caption, rows, labels=2)


def cautions(result: ProblemResult) -> Iterator[Block]:
    for note in result.notes:
        yield Text(note, "warning")
    if is_black_box(result.problem):
        yield Text(_about_black_box(result))
    for arm in result.arms:
        sample = arm.sample
        if sample.infeasible or sample.failed:
            yield Text(
                f"{arm.label}: of {plural(sample.trials, 'trial')}, {sample.infeasible} ended "
                f"infeasible and {sample.failed} failed. No mean or test of {result.score.plural} "
                "includes them.",
                "warning",
            )
        yield from check_up_warnings(arm)
        if below_bound(result, arm):
            yield Text(bound_warning(result, arm), "warning")
    yield from front_cautions(result)


def _about_black_box(result: ProblemResult) -> str:
    sentence = f"{result.name} is a black box: trials are compared on the penalised cost"
    trials = [trial for arm in result.arms for trial in arm.trials]
    if trials:  # a file of results has only the costs
        feasible = sum(trial.feasible for trial in trials)
        sentence += f", and {feasible} of {len(trials)} ended feasible"
    return f"{sentence}. Repaired results are not comparable."
