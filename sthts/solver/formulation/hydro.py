"""The exact model of the hydro plants.

Water balances are linear. Binaries choose a discharge curve's segment, the side of each prohibited
zone, and whether a clipped plant idles. In the relaxed model, a plant may give less power than its
water would. Limits are tightened only to what the water that passes can reach, so no schedule is
cut off. It assumes that the periods of pumping are given.
"""

import math

import pyscipopt as scip

from sthts.model.physics import power_range
from sthts.solver.formulation.programme import Programme, Term


def add_hydro(programme: Programme) -> dict[str, list[Term]]:
    """Add every plant, and give the columns of their discharges, spills and powers."""
    columns = {}
    for name in programme.system.upstream_first:
        _add_plant(programme, name)
        for quantity in ("discharge", "spill", "power"):
            columns[f"{quantity}_{name}"] = programme.columns[f"{quantity}_{name}"]
    return columns


def _add_plant(programme: Programme, name: str) -> None:
    system = programme.system
    plant = system.hydro[name]
    flow_unit = programme.scale.flow[name]
    inflow = system.inflow(name).tolist()
    pumps = system.pumps(name)
    q_low, q_high = system.discharge_range(name)
    most_release = programme.sizes.throughput[name] / system.hours
    most_spill = math.inf if system.spills(name) else 0.0

    discharges = []
    spills = []
    powers = []
    before = plant.start
    for t in range(system.periods):
        least = float(q_low[t])
        most = max(min(float(q_high[t]), most_release), least)
        discharge = programme.variable(least, most, flow_unit)
        spill = programme.variable(0.0, most_spill, flow_unit)
        volume = _volume(programme, name, t)
        gain = inflow[t] + _from_upstream(programme, name, t) - discharge - spill
        programme.equal(volume, before + system.hours * gain, system.hours * flow_unit)

        if plant.pumping and pumps[t]:
            power: Term = -plant.pumping.power
        elif plant.curve:
            power = _curve_power(programme, name, discharge)
        else:
            head = before if system.conventions.head_volume == "start" else volume
            power = _head_power(programme, name, discharge, head)
        if not pumps[t]:
            _avoid_zones(programme, name, discharge, least, most)

        discharges.append(discharge)
        spills.append(spill)
        powers.append(power)
        before = volume
    programme.columns[f"discharge_{name}"] = discharges
    programme.columns[f"spill_{name}"] = spills
    programme.columns[f"power_{name}"] = powers


def _volume(programme: Programme, name: str, t: int) -> Term:
    """The volume after period t. SCIP counts it from the start, as little of a lake may move."""
    plant = programme.system.hydro[name]
    low, high = _reachable_volumes(programme, name)
    if t == programme.system.periods - 1 and plant.v_final is not None:
        low = high = plant.v_final
    return programme.variable(low, high, programme.scale.volume[name], origin=plant.start)


def _reachable_volumes(programme: Programme, name: str) -> tuple[float, float]:
    plant = programme.system.hydro[name]
    throughput = programme.sizes.throughput[name]
    v_min, v_max = plant.volume_range
    return max(v_min, plant.start - throughput), min(v_max, plant.start + throughput)


def _reachable_powers(programme: Programme, name: str) -> tuple[float, float]:
    """Bounds on the plant's formula. A limit that is a huge number would ruin SCIP's precision."""
    plant = programme.system.hydro[name]
    least, _ = programme.system.running_range(name)
    most = max(programme.sizes.flow[name], least)
    return power_range(plant, (least, most), _reachable_volumes(programme, name))


def _from_upstream(programme: Programme, name: str, t: int) -> Term:
    arriving = []
    for other in programme.system.upstream(name):
        released_in = t - programme.system.hydro[other].delay
        if released_in >= 0:
            arriving.append(programme.columns[f"discharge_{other}"][released_in])
            arriving.append(programme.columns[f"spill_{other}"][released_in])
    return scip.quicksum(arriving)


def _avoid_zones(
    programme: Programme, name: str, discharge: Term, least: float, most: float
) -> None:
    flow_unit = programme.scale.flow[name]
    for low, high in programme.system.zones(name):
        above = programme.binary()
        programme.at_most(discharge, low + (most - low) * above, flow_unit)
        programme.at_most(least + (high - least) * above, discharge, flow_unit)


def _head_power(programme: Programme, name: str, q: Term, v: Term) -> Term:
    system = programme.system
    plant = system.hydro[name]
    power_unit = programme.scale.power
    p_min, p_max = system.power_limits(name)
    power = programme.variable(p_min, p_max, power_unit)
    assert plant.power_coefficients is not None
    c1, c2, c3, c4, c5, c6 = plant.power_coefficients
    formula = c1 * v * v + c2 * q * q + c3 * v * q + c4 * v + c5 * q + c6

    least, most = _reachable_powers(programme, name)
    if system.clips(name) and least < 0:
        # While the plant idles, it gives 0 MW and `clipped` makes up for the negative formula.
        idle = programme.binary()
        clipped = programme.variable(0.0, -least, power_unit)
        most_power = min(p_max, max(most, 0.0))
        programme.at_most(clipped, -least * idle, power_unit)
        programme.at_most(power, most_power * (1 - idle), power_unit)
        formula = formula + clipped
    programme.equal_unless_wasted(power, formula, power_unit)

    # Outside a zone (q - low)(q - high) is not negative, so adding it cuts off no schedule.
    # Inside, it tightens the model a lot. `bend` is the most that keeps the formula concave.
    bend = 0.999 * (c3**2 / (4 * c1) - c2) if c1 < 0 else 0.0
    if bend > 0:
        for low, high in system.zones(name):
            programme.at_most(power, formula + bend * (q - low) * (q - high), power_unit)
    return power


def _curve_power(programme: Programme, name: str, discharge: Term) -> Term:
    """At most one segment is chosen, and exactly one unless the plant can stop."""
    plant = programme.system.hydro[name]
    power_unit = programme.scale.power
    p_min, p_max = programme.system.power_limits(name)
    power = programme.variable(p_min, p_max, power_unit)
    _, reachable = _reachable_powers(programme, name)
    most_power = min(p_max, max(reachable, plant.p_min))
    joints = [segment.from_mw for segment in plant.curve[1:]]
    begins = [plant.p_min, *(max(joint, plant.p_min) for joint in joints)]
    ends = [*(min(joint, most_power) for joint in joints), most_power]

    choices = []
    powers = []
    discharges = []
    for segment, begin, end in zip(plant.curve, begins, ends):
        chosen = programme.binary()
        above = programme.variable(-segment.from_mw, most_power, power_unit)
        programme.at_most((begin - segment.from_mw) * chosen, above, power_unit)
        programme.at_most(above, (end - segment.from_mw) * chosen, power_unit)
        needed = segment.q0 * chosen + segment.q1 * above
        if segment.q2:
            needed += segment.q2 * above * above
        choices.append(chosen)
        powers.append(segment.from_mw * chosen + above)
        discharges.append(needed)

    if plant.can_stop:
        programme.at_most(scip.quicksum(choices), 1, unit=1.0)
    else:
        programme.equal(scip.quicksum(choices), 1, unit=1.0)
    programme.equal(power, scip.quicksum(powers), power_unit)
    programme.equal_unless_wasted(scip.quicksum(discharges), discharge, programme.scale.flow[name])
    return power
