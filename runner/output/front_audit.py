"""An audit on a problem with two objectives, in words and as audit.json."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from runner.output.audit import audit_record, claim_blocks, cost_text, schedule_blocks
from runner.report.document import Block, Table, Text
from runner.report.numbers import number
from runner.wording import plural
from sthts.audit.dominance import Dominance, FrontExamination, Rival, Verdict
from sthts.fronts.reference import PRECISION, ReferenceFront
from sthts.problems.problem import SchedulingProblem

_VERDICTS: dict[Verdict, str] = {
    "dominated": "The schedule is dominated by the reference front.",
    "on_front": (
        "The schedule is not dominated: it has the cost and emission of a point of the reference "
        "front, to within rounding and the solver's precision."
    ),
    "too_close": (
        "The printed digits cannot tell whether the schedule is dominated: the reference front is "
        "better, but by no more than rounding may explain. Give more digits."
    ),
    "not_dominated": "The schedule is not dominated by the reference front.",
}


def front_audit_record(examined: FrontExamination) -> dict[str, Any]:
    dominance = examined.dominance
    is_settled = dominance is not None and dominance.verdict != "too_close"
    return audit_record(examined.examination) | {
        "emission_rounding": examined.emission_rounding,
        "exact_emission": examined.exact.emission if examined.exact else None,
        "dominated": dominance.verdict == "dominated" if dominance and is_settled else None,
        "dominance": asdict(dominance) if dominance else None,
        "refuted_bound": examined.refuted_bound,
    }


def front_audit_blocks(
    problem: SchedulingProblem, examined: FrontExamination, reference: ReferenceFront | None
) -> Iterator[Block]:
    found = examined.examination.audit
    emission = cost_text(examined.emission)
    rounding = number(examined.emission_rounding, 3)
    totals = [Text(f"Emission {emission}, give or take {rounding} for rounding.", "verdict")]
    yield from schedule_blocks(problem, found, totals)
    if reference is None:
        yield Text(
            f"{problem.name} has no reference front for these data, so nothing tells whether the "
            "schedule is dominated. Run solve with the same problem and tracking keys to get one.",
            "warning",
        )
    elif examined.dominance is None:
        yield Text("An infeasible schedule is not compared with the reference front.")
    else:
        yield from _dominance_blocks(examined.dominance, reference)
        yield _against_bound(examined, examined.dominance.lower_bound)
    yield from claim_blocks(problem, examined.examination)


def _dominance_blocks(dominance: Dominance, reference: ReferenceFront) -> Iterator[Block]:
    rows = []
    if dominance.verdict in ("dominated", "too_close"):
        assert dominance.cheapest and dominance.cleanest
        rows.append(_row("The cheapest that emits no more", "cost", dominance.cheapest))
        rows.append(_row("The cleanest that costs no more", "emission", dominance.cleanest))
        caption = "Points of the reference front, and what each saves on this schedule."
        header = ["Point", "Saves", "Cost", "Emission", "Saving", "Saving (%)"]
        yield Table(caption, header, rows, labels=2)
    yield Text(_VERDICTS[dominance.verdict], "verdict")
    if dominance.verdict == "not_dominated":
        points = plural(len(reference.front), "point")
        yield Text(f"That is no proof of optimality, since the reference front has only {points}.")


def _row(title: str, objective: str, rival: Rival) -> list[str]:
    figures = [cost_text(rival.cost), cost_text(rival.emission)]
    return [title, objective, *figures, number(rival.gain), number(rival.percent, 3)]


def _against_bound(examined: FrontExamination, bound: float | None) -> Text:
    if examined.refuted_bound is not None:
        return Text(
            f"{_exactly(examined)} That is below the lower bound of "
            f"{cost_text(examined.refuted_bound)} at that emission, so the bound is wrong and "
            "proves nothing.",
            "warning",
        )
    if bound is None:
        return Text("The reference front has no lower bound on the cost at this emission.")
    cost = examined.examination.audit.cost
    at_least = f"At this emission, the proven lower bound on the cost is {cost_text(bound)}"
    if abs(cost - bound) <= PRECISION * abs(bound):
        return Text(f"{at_least}, which the schedule reaches.")
    if cost > bound:
        share = f", or {number(100 * (cost - bound) / abs(cost), 3)}% of its cost" if cost else ""
        return Text(f"{at_least}. The schedule lies above it by {number(cost - bound)}{share}.")
    if examined.exact is None:
        return Text(
            f"{at_least}. The cost is below it, but no schedule next to this one was found to "
            "meet every constraint exactly. Give more digits to settle which is right.",
            "warning",
        )
    return Text(
        f"{at_least}. The cost is below it only through what is allowed for rounding. "
        f"{_exactly(examined)}",
        "warning",
    )


def _exactly(examined: FrontExamination) -> str:
    assert examined.exact is not None
    return (
        "With every constraint met exactly, the schedule costs "
        f"{cost_text(examined.exact.cost)} and emits {cost_text(examined.exact.emission)}."
    )
