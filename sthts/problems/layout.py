"""A scheduling problem as the record arrays that the compiled kernels read.

A point lists the water variables period by period, then any spills, then the powers of all
thermal units but the slack one. A "gene" is a place in that list; -1 means that there is none.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sthts.model.units import Emission
from sthts.problems.problem import Penalties, SchedulingProblem
from sthts.record import Array

Records = NDArray[Any]


@dataclass(frozen=True)
class Layout:
    lower: Array
    upper: Array
    rules: Records  # one row
    plants: Records  # upstream first
    slots: Records  # by plant and period
    zones: Records
    segments: Records
    units: Records  # thermal
    periods: Records
    losses: Records


def _records(fields: str, rows: Sequence[tuple[float, ...]]) -> Records:
    """A record array. A field is a float unless its name ends in :int."""
    names = [field.partition(":") for field in fields.split()]
    return np.array(rows, dtype=[(name, "i8" if kind else "f8") for name, _, kind in names])


def lay_out(problem: SchedulingProblem, tolerance: float) -> Layout:
    order = problem.upstream_first
    box: list[tuple[float, float]] = []
    slots = _slots(problem, box)
    zones = [(i, *zone) for i, name in enumerate(order) for zone in problem.zones(name)]
    segments = [
        (i, index == 0, s.from_mw, s.q0, s.q1, s.q2)
        for i, name in enumerate(order)
        for index, s in enumerate(problem.hydro[name].discharge_curve)
    ]
    units = _units(problem, box)
    row = {name: i for i, name in enumerate([*order, *problem.thermal])}
    losses = [
        (row[i], row[j or i], b * bool(j), b * (not j)) for i, j, b in problem.loss_terms if i
    ]
    load = np.add(problem.load, sum(b for i, _, b in problem.loss_terms if not i))
    lower, upper = np.array(box).T.copy()
    return Layout(
        lower,
        upper,
        _rules(problem, units, tolerance),
        _plants(problem),
        slots,
        _records("plant:int low high", zones),
        _records("plant:int first:int from_mw q0 q1 q2", segments),
        units,
        _records("load ripple", list(zip(load, problem.ripple))),
        _records("i:int j:int quadratic linear", losses),
    )


def _slots(problem: SchedulingProblem, box: list[tuple[float, float]]) -> Records:
    fields = (
        "inflow q_low q_high spill_high pump_power gene_low gene_high gene:int spill_gene:int "
        "closes:int"
    )
    order = problem.upstream_first
    slots = _records(fields, [(0, 0, 0, 0, 0, 0, 0, -1, -1, 0)] * len(order) * problem.periods)
    slots = slots.reshape(len(order), problem.periods)
    rows = dict(zip(order, slots))
    for name, row in rows.items():
        plant = problem.hydro[name]
        row["inflow"] = problem.inflow(name)
        row["q_low"], row["q_high"] = problem.discharge_range(name)
        row["pump_power"] = problem.pumps(name) * (plant.pumping.power if plant.pumping else 0)
        row["closes"][np.flatnonzero(~problem.pumps(name))[-1]] = problem.closes
        if problem.spills(name):  # enough to pass the greatest flood
            flood = row["inflow"].max() + sum(
                rows[other]["q_high"].max() + rows[other]["spill_high"][0]
                for other in problem.upstream(name)
            )
            row["spill_high"] = max(flood, row["q_high"].max())
    places = [
        (rows[name][t], plant)
        for t in range(problem.periods)
        for name, plant in problem.hydro.items()
    ]
    for slot, plant in places:
        if not slot["pump_power"] and not slot["closes"]:
            slot["gene"] = len(box)
            box.append(
                plant.volume_range
                if problem.encoding == "volume"
                else (slot["q_low"], slot["q_high"])
            )
            slot["gene_low"], slot["gene_high"] = box[-1]
    for slot, _ in places:
        if slot["spill_high"]:  # the lower half of the box means no spill, as most periods need
            slot["spill_gene"] = len(box)
            box.append((-slot["spill_high"], slot["spill_high"]))
    return slots


def _plants(problem: SchedulingProblem) -> Records:
    order, rows = problem.upstream_first, []
    for name in order:
        p = problem.hydro[name]
        q_min, p_min = p.floors
        downstream = order.index(p.downstream) if p.downstream else -1
        rows.append((
            *(p.start, p.v_final, p.v_min, p.v_max, q_min, p.q_max or np.inf, p_min, p.p_max),
            *(downstream, min(p.delay, problem.periods), problem.clips(name)),
            not p.discharge_curve,
            *(p.power_coefficients or [0.0] * 6),
        ))  # fmt: skip
    return _records(
        "start v_final v_min v_max q_min q_max p_min p_max "
        "downstream:int delay:int clips:int has_head:int c1 c2 c3 c4 c5 c6",
        rows,
    )


def _units(problem: SchedulingProblem, box: list[tuple[float, float]]) -> Records:
    """Thermal units, with fuel cost and emission merged by the objective's weights."""
    fuel, smoke = problem.hours * problem.fuel_weight, problem.hours * (1 - problem.fuel_weight)
    rows = []
    for name, u in problem.thermal.items():
        e = u.emission or Emission()
        gene = -1 if name == problem.slack else len(box)
        box += [(u.p_min, u.p_max)] * problem.periods if gene >= 0 else []
        rows.append((
            fuel * u.a + smoke * e.alpha, fuel * u.b + smoke * e.beta, fuel * u.c + smoke * e.gamma,
            fuel * u.d, u.e, smoke * e.eta, e.delta, u.p_min, u.p_max, gene,
        ))  # fmt: skip
    return _records("a b c d e eta delta p_min p_max gene:int", rows)


def _rules(problem: SchedulingProblem, u: Records, tolerance: float) -> Records:
    dearest = abs(u["a"]) + abs(u["b"]) * u["p_max"] + abs(u["c"]) * u["p_max"] ** 2 + u["d"]
    dearest += abs(u["eta"]) * np.exp(np.maximum(u["delta"], 0) * u["p_max"])
    uniform = dict.fromkeys(Penalties.model_fields, problem.penalty)
    prices = problem.black_box.model_dump() if problem.black_box else uniform
    rules = {
        "hours": problem.hours,
        "tolerance": tolerance,
        "ceiling": np.inf if problem.black_box else 2 * problem.periods * dearest.sum() + 1,
        "by_volume:int": problem.encoding == "volume",
        "repairs:int": problem.constraints == "repair" and not problem.black_box,
        "penalises:int": problem.constraints == "penalty",
        "head_at_start:int": problem.conventions.head_volume == "start",
        "rectified:int": problem.conventions.valve_points == "rectified",
        "slack:int": list(problem.thermal).index(problem.slack),
        "slack_loses:int": any(problem.slack in term for term in problem.loss_terms),
        **prices,
    }
    return _records(" ".join(rules), [tuple(rules.values())])
