"""One stored trial of a problem with two objectives, scored as a report would score it."""

from dataclasses import replace

from runner.results.arrange import Chosen, arrange
from runner.results.records import ProblemResult
from runner.tracking.encoding.arm import StoredArm
from runner.tracking.encoding.trial import stored_trial
from runner.tracking.store import Store


def result_of_run(store: Store, arm: StoredArm, run_id: str) -> ProblemResult:
    """A result with this trial alone. The arm's own id stands for its greatest hypervolume."""
    arm = _with_newest_reference(store, arm)
    if run_id == arm.run.id:
        trials = list(store.trials([arm.fingerprint])[arm.fingerprint].values())
        (of_all,) = arrange(store, [Chosen(arm, trials)])
        best = of_all.arms[0].best
        assert best is not None  # the store refuses the id of an arm without a feasible trial
        run_id = best.run_id
    (result,) = arrange(store, [Chosen(arm, [stored_trial(store.run(run_id))])])
    return result


def _with_newest_reference(store: Store, arm: StoredArm) -> StoredArm:
    """The problem's file may have got another reference front since this arm was swept."""
    on_same_problem = [
        other
        for other in store.arms().values()
        if all(other.params[key] == arm.params[key] for key in ("problem", "problem.data"))
    ]
    newest = max([arm, *on_same_problem], key=lambda other: other.swept)
    reference = {"reference_front": newest.problem_data.get("reference_front")}
    return replace(arm, problem_data=arm.problem_data | reference)
