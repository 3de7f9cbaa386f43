"""A system as a mixed-integer nonlinear programme for SCIP."""

import math
from typing import Any

import pyscipopt as scip

from sthts.model.physics import power_range
from sthts.model.system import System
from sthts.model.units import Hydro, Thermal

Term = Any  # a number, or a variable or expression of SCIP's


def build(system: System, relaxed: bool) -> tuple[scip.Model, dict[str, list[Term]]]:
    """The model, and its variables under the column names of a schedule.

    If `relaxed`, water and power may be wasted. That makes the curves and the losses convex
    constraints, and can only lower the optimum.
    """
    model = scip.Model()
    columns: dict[str, list[Term]] = {}
    for name in system.upstream_first:
        _add_plant(model, system, name, columns, relaxed)
    rates = []
    for name, unit in system.thermal.items():
        powers = [model.addVar(lb=unit.p_min, ub=unit.p_max) for _ in system.load]
        columns[f"power_{name}"] = powers
        rates += [_rate(model, system, unit, p, t) for t, p in enumerate(powers)]
    for t, load in enumerate(system.load):
        power = {unit: columns[f"power_{unit}"][t] for unit in system.units}
        losses = scip.quicksum(
            b * power.get(i or "", 1) * power.get(j or "", 1) for i, j, b in system.loss_terms
        )
        supplied = scip.quicksum(power.values()) - losses
        model.addCons(supplied >= load if relaxed else supplied == load)
    model.setObjective(system.hours * scip.quicksum(rates))
    return model, columns


def _add_plant(
    model: scip.Model, system: System, name: str, columns: dict[str, list[Term]], relaxed: bool
) -> None:
    plant, inflow, pumps = system.hydro[name], system.inflow(name), system.pumps(name)
    q_low, q_high = system.discharge_range(name)
    spill_max = None if system.spills(name) else 0.0
    v_min, v_max = plant.volume_range
    discharges, spills, powers = [], [], []
    before = plant.start
    for t in range(system.periods):
        q, spill = model.addVar(lb=q_low[t], ub=q_high[t]), model.addVar(ub=spill_max)
        last = t == system.periods - 1
        v = model.addVar(lb=plant.v_final if last else v_min, ub=plant.v_final if last else v_max)
        arriving = scip.quicksum(
            columns[f"discharge_{other}"][left] + columns[f"spill_{other}"][left]
            for other in system.upstream(name)
            if (left := t - system.hydro[other].delay) >= 0
        )
        model.addCons(v == before + system.hours * (arriving + float(inflow[t]) - q - spill))
        if plant.pumping and pumps[t]:
            power: Term = -plant.pumping.power
        else:
            head = before if system.conventions.head_volume == "start" else v
            power = _power(model, system, name, q, head, relaxed)
            for low, high in system.zones(name):
                above = model.addVar(vtype="B")
                model.addCons(q <= low + float(q_high[t] - low) * above)
                model.addCons(q >= float(q_low[t]) + float(high - q_low[t]) * above)
        discharges.append(q)
        spills.append(spill)
        powers.append(power)
        before = v
    columns |= {f"discharge_{name}": discharges, f"spill_{name}": spills, f"power_{name}": powers}


def _power(model: scip.Model, system: System, name: str, q: Term, v: Term, relaxed: bool) -> Term:
    plant = system.hydro[name]
    power = model.addVar(lb=0.0 if plant.can_stop else plant.p_min, ub=plant.p_max)
    if not plant.power_coefficients:
        _follow_curve(model, plant, q, power, relaxed)
        return power
    c1, c2, c3, c4, c5, c6 = plant.power_coefficients
    formula = c1 * v * v + c2 * q * q + c3 * v * q + c4 * v + c5 * q + c6
    least, most = power_range(plant)
    if system.clips(name) and least < 0:
        clipped, idle = model.addVar(ub=-least), model.addVar(vtype="B")
        model.addCons(clipped <= -least * idle)
        model.addCons(power <= min(plant.p_max, max(most, 0.0)) * (1 - idle))
        formula = formula + clipped
    model.addCons(power <= formula if relaxed else power == formula)
    if c1 < 0 and (bend := 0.999 * (c3**2 / (4 * c1) - c2)) > 0:
        # True outside a zone, still convex, and far tighter inside it than the formula alone.
        for low, high in system.zones(name):
            model.addCons(power <= formula + bend * (q - low) * (q - high))
    return power


def _follow_curve(model: scip.Model, plant: Hydro, q: Term, power: Term, relaxed: bool) -> None:
    """At most one segment is chosen, and exactly one unless the plant can stop."""
    ends = [min(segment.from_mw, plant.p_max) for segment in plant.discharge_curve[1:]]
    choices, powers, discharges = [], [], []
    for index, (segment, end) in enumerate(zip(plant.discharge_curve, [*ends, plant.p_max])):
        chosen, above = model.addVar(vtype="B"), model.addVar(lb=-segment.from_mw, ub=plant.p_max)
        begin = max(segment.from_mw, plant.p_min) if index else plant.p_min
        model.addCons(above >= (begin - segment.from_mw) * chosen)
        model.addCons(above <= (end - segment.from_mw) * chosen)
        choices.append(chosen)
        powers.append(segment.from_mw * chosen + above)
        bend = segment.q2 * above * above if segment.q2 else 0.0
        discharges.append(segment.q0 * chosen + segment.q1 * above + bend)
    model.addCons(scip.quicksum(choices) <= 1 if plant.can_stop else scip.quicksum(choices) == 1)
    model.addCons(power == scip.quicksum(powers))
    needed = scip.quicksum(discharges)
    model.addCons(q >= needed if relaxed else q == needed)


def _rate(model: scip.Model, system: System, unit: Thermal, p: Term, t: int) -> Term:
    """One unit's share of the objective per hour, linear in variables that bound its curves."""
    fuel, smoke = system.fuel_weight, 1 - system.fuel_weight
    rate = fuel * (unit.a + unit.b * p + _at_least(model, unit.c * p * p))
    if fuel and unit.d and unit.e and system.ripple[t]:
        rate += fuel * unit.d * _ripple(model, system, unit, p)
    if smoke and (e := unit.emission):
        curve = e.gamma * p * p + e.eta * scip.exp(e.delta * p)
        rate += smoke * (e.alpha + e.beta * p + _at_least(model, curve))
    return rate


def _ripple(model: scip.Model, system: System, unit: Thermal, p: Term) -> Term:
    if system.conventions.valve_points == "signed":
        return _at_least(model, scip.sin(unit.e * (unit.p_min - p)))
    # Naming the nearest valve point lets the solver branch on it, and leaves one rising sine.
    nearest = model.addVar(vtype="I", ub=round(unit.e * (unit.p_max - unit.p_min) / math.pi))
    distance = model.addVar(ub=math.pi / 2)
    offset = unit.e * (p - unit.p_min) - math.pi * nearest
    model.addCons(offset <= distance)
    model.addCons(-offset <= distance)
    return _at_least(model, scip.sin(distance))


def _at_least(model: scip.Model, curve: Term) -> Term:
    bound = model.addVar(lb=None)
    model.addCons(curve - bound <= 0)
    return bound
