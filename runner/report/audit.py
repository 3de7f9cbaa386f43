"""An audit in words."""

from collections.abc import Iterator, Sequence
from typing import Any

from runner.report.document import Block, Table, Text
from runner.report.numbers import number, plural
from runner.report.summary import describe_reference
from sthts.model.audit import Audit
from sthts.problems.problem import Reference


def audit_blocks(
    found: Audit, extras: dict[str, float], reference: Reference | None
) -> Iterator[Block]:
    if found.violations:
        rows = [
            [
                v.constraint,
                v.unit or "system",
                str(v.period),
                number(v.amount),
                number(v.allowed, 3),
            ]
            for v in found.violations
        ]
        caption = (
            "Violations, in MW or the system's units of water. A stated column disagrees with "
            "the others."
        )
        yield Table(caption, ["Constraint", "Unit", "Period", "Amount", "Allowed"], rows, labels=2)
    rows = [[constraint, number(most, 3)] for constraint, most in found.allowed.items()]
    yield Table(
        "Allowed for the rounding of the printed digits, at most:", ["Constraint", "Allowed"], rows
    )
    state = (
        "Feasible to its printed digits"
        if found.feasible
        else f"Infeasible, with {plural(len(found.violations), 'violation')}"
    )
    yield Text(
        f"{state}. Cost {found.cost:.4f}, give or take {number(found.cost_rounding, 3)} for "
        "rounding.",
        "verdict",
    )
    for name, value in extras.items():
        yield Text(f"{name.replace('_', ' ').capitalize()}: {value:.4f}")
    if reference:
        gap = f"; the gap is {number(found.cost - reference.value)}" * found.feasible
        yield Text(f"{describe_reference(reference)}{gap}.")
    if found.feasible and reference and reference.rules_out(found.cost):
        yield Text(
            "The cost is below the proven bound: the schedule gains from what was allowed for "
            "rounding.",
            "warning",
        )


def claim_blocks(
    claim: dict[str, Any] | None, explanations: Sequence[dict[str, Any]]
) -> Iterator[Block]:
    if claim:
        relation = (
            "matches the schedule"
            if claim["matches"]
            else f"does not match the schedule: it is off by {number(claim['difference'])}"
        )
        yield Text(f"The claimed cost of {claim['cost']} {relation}.", "verdict")
        if claim["below_bound"]:
            yield Text(
                "The claim lies below the proven bound: no feasible schedule of this problem "
                "costs so little.",
                "warning",
            )
    for found in explanations:
        state = "feasible" if found["feasible"] else "infeasible"
        yield Text(
            f"Another convention would explain it: with {' '.join(found['overrides'])} the "
            f"schedule is {state} and costs {found['cost']:.4f}."
        )
