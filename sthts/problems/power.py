"""The second kernel: from the water to every unit's power, and to each point's score."""

import math
from typing import Any

import numpy as np

from sthts.problems.compiled import compiled, step
from sthts.problems.layout import Records
from sthts.record import Array

# The rows of a score. An algorithm sees VALUE; the best point on record has the least MERIT.
VALUE, MERIT, COST, VIOLATION = range(4)


@compiled
def dispatch(
    x: Array, water: Array, rules: Records, plants: Records, slots: Records, zones: Records,
    segments: Records, units: Records, periods: Records, losses: Records,
) -> tuple[Array, Array]:  # fmt: skip
    """The score of each point, and the power by unit, period and point."""
    rule, n, first = rules[0], x.shape[1], len(plants)
    score, work = np.zeros((4, n)), np.zeros((4, n))
    power = np.empty((first + len(units), len(periods), n))
    for i in range(first):
        _generate(rule, plants[i], segments, i, water[0, i], water[2, i], power[i])
        _check_plant(rule, plants[i], slots[i], zones, i, water[0, i], water[2, i], power[i], score)
    _share_load(x, rule, units, periods, losses, power, work, score)
    for g in range(len(units)):
        _burn(rule, units[g], periods, power[first + g], score)
    _rank(x, rule, score)
    return score, power


@step
def _outside(value: float, low: float, high: float) -> float:
    return max(max(low - value, value - high), 0.0)


@step
def _generate(
    rule: Any, plant: Any, segments: Records, index: int, q: Array, v: Array, p: Array
) -> None:
    periods, n = q.shape
    c1, c2, c3, c4, c5, c6 = plant.c1, plant.c2, plant.c3, plant.c4, plant.c5, plant.c6
    least = 0.0 if plant.clips else -np.inf
    for t in range(periods):
        if plant.has_head and t < rule.head_at_start:
            head = plant.start
            for k in range(n):
                flow = q[t, k]
                p[t, k] = max(
                    (c1 * head + c3 * flow + c4) * head + (c2 * flow + c5) * flow + c6, least
                )
        elif plant.has_head:
            at = max(t - rule.head_at_start, 0)
            for k in range(n):
                head, flow = v[at, k], q[t, k]
                p[t, k] = max(
                    (c1 * head + c3 * flow + c4) * head + (c2 * flow + c5) * flow + c6, least
                )
        for segment in segments:
            if segment.plant != index:
                continue
            base, q0, q1, q2 = segment.from_mw, segment.q0, segment.q1, segment.q2
            if segment.first and not q2:  # the common straight line needs no root
                slope = 1 / q1
                for k in range(n):
                    p[t, k] = max(base + slope * (q[t, k] - q0), least)
                continue
            for k in range(n):
                if segment.first or q[t, k] >= q0:
                    above = q[t, k] - q0
                    root = math.sqrt(max(q1 * q1 + 4 * q2 * above, 0.0))
                    p[t, k] = max(base + 2 * above / (q1 + root), least)


@step
def _check_plant(
    rule: Any, plant: Any, slots: Records, zones: Records, index: int,
    q: Array, v: Array, p: Array, score: Array,
) -> None:  # fmt: skip
    """Add one plant's violations and their prices, and set its power where it pumps."""
    periods, n = q.shape
    v_min, v_max, q_min, q_max = plant.v_min, plant.v_max, plant.q_min, plant.q_max
    p_min, p_max, v_final = plant.p_min, plant.p_max, plant.v_final
    v_price, q_price, p_price = rule.volume, rule.discharge, rule.hydro_power
    violation, penalty = score[VIOLATION], score[VALUE]
    for t in range(periods):
        pump_power = slots[t].pump_power
        generates = 0.0 if pump_power else 1.0
        for k in range(n):
            volume = _outside(v[t, k], v_min, v_max)
            discharge = generates * _outside(q[t, k], q_min, q_max)
            power = generates * _outside(p[t, k], p_min, p_max)
            violation[k] += volume + discharge + power
            penalty[k] += v_price * volume + q_price * discharge + p_price * power
        for k in range(n if pump_power else 0):
            p[t, k] = -pump_power
        for zone in zones:
            low, high, price = zone.low, zone.high, rule.prohibited_zone
            for k in range(n if zone.plant == index and generates else 0):
                depth = max(min(q[t, k] - low, high - q[t, k]), 0.0)
                violation[k] += depth
                penalty[k] += price * depth
    for k in range(n):
        missed = abs(v[periods - 1, k] - v_final)
        violation[k] += missed
        penalty[k] += rule.final_volume * missed


@step
def _share_load(
    x: Array, rule: Any, units: Records, periods: Records, losses: Records,
    power: Array, work: Array, score: Array,
) -> None:  # fmt: skip
    """Set the thermal powers, of which the slack unit's balances the load."""
    n, first = x.shape[1], len(power) - len(units)
    slack, unmet = first + rule.slack, work[0]
    way = np.zeros((len(power), n))
    for t in range(len(periods)):
        for g in range(len(units)):
            gene, low, high = max(units[g].gene + t, 0), units[g].p_min, units[g].p_max
            for k in range(n if first + g != slack else 0):
                power[first + g, t, k] = min(max(x[gene, k], low), high)
        for k in range(n):
            power[slack, t, k] = 0.0
        _take_up(rule, periods[t].load, losses, power, t, slack, way, work)
        if rule.repairs and len(units) > 1:
            _relieve(rule, units, periods[t].load, losses, power, t, way, work)
        for k in range(n if rule.slack_loses else 0):
            score[VIOLATION, k] += abs(unmet[k])
            score[VALUE, k] += rule.power_balance * abs(unmet[k])


@step
def _take_up(
    rule: Any, load: float, losses: Records, power: Array, t: int, slack: int,
    way: Array, work: Array,
) -> None:  # fmt: skip
    """Let the slack unit meet the load. What it cannot, for its own losses, is left in work[0]."""
    n = power.shape[2]
    _shortfall(load, losses, power, t, work[0])
    if rule.slack_loses:
        for u in range(len(power)):
            for k in range(n):
                way[u, k] = u == slack
        _balance(losses, power, t, way, np.inf, work)
    else:
        for k in range(n):
            power[slack, t, k] += work[0, k]


@step
def _relieve(
    rule: Any, units: Records, load: float, losses: Records, power: Array, t: int,
    way: Array, work: Array,
) -> None:  # fmt: skip
    """Hold the slack unit within its limits; the others go the same share of the way to theirs."""
    n, first = power.shape[2], len(power) - len(units)
    slack, low, high = first + rule.slack, units[rule.slack].p_min, units[rule.slack].p_max
    for g in range(len(units)):
        p_min, p_max, helps = units[g].p_min, units[g].p_max, g != rule.slack
        for k in range(n):
            own, asked = power[first + g, t, k], power[slack, t, k]
            way[first + g, k] = helps * (
                (asked > high) * (p_max - own) + (asked < low) * (p_min - own)
            )
    for k in range(n):
        power[slack, t, k] = min(max(power[slack, t, k], low), high)
    _shortfall(load, losses, power, t, work[0])
    _balance(losses, power, t, way, 1.0, work)
    # Where even that falls short, the slack unit breaks its limit rather than the balance.
    _take_up(rule, load, losses, power, t, slack, way, work)


@step
def _shortfall(load: float, losses: Records, power: Array, t: int, short: Array) -> None:
    n = len(short)
    for k in range(n):
        short[k] = load
    for u in range(len(power)):
        for k in range(n):
            short[k] -= power[u, t, k]
    for term in losses:
        i, j, quadratic, linear = term.i, term.j, term.quadratic, term.linear
        for k in range(n):
            short[k] += (quadratic * power[j, t, k] + linear) * power[i, t, k]


@step
def _balance(losses: Records, power: Array, t: int, way: Array, most: float, work: Array) -> None:
    """Add s * way to the powers, with the s <= `most` that ends the shortfall in work[0]."""
    n, c, b, a, s = power.shape[2], work[0], work[1], work[2], work[3]
    for k in range(n):
        a[k], b[k] = 0.0, 0.0
    for u in range(len(power)):
        for k in range(n):
            b[k] += way[u, k]
    for term in losses:
        i, j, quadratic, linear = term.i, term.j, term.quadratic, term.linear
        for k in range(n):
            cross = power[i, t, k] * way[j, k] + way[i, k] * power[j, t, k]
            b[k] -= quadratic * cross + linear * way[i, k]
        for k in range(n):
            a[k] -= quadratic * way[i, k] * way[j, k]
    for k in range(n):  # a s^2 + b s = c
        divisor = b[k] + math.copysign(math.sqrt(max(b[k] * b[k] + 4 * a[k] * c[k], 0.0)), b[k])
        s[k] = min(2 * c[k] / divisor, most) if divisor else 0.0
    for k in range(n):
        c[k] -= (a[k] * s[k] + b[k]) * s[k]
    for u in range(len(power)):
        for k in range(n):
            power[u, t, k] += s[k] * way[u, k]


@step
def _burn(rule: Any, unit: Any, periods: Records, p: Array, score: Array) -> None:
    a, b, c, e, p_min, p_max = unit.a, unit.b, unit.c, unit.e, unit.p_min, unit.p_max
    cost, violation, penalty, price = (
        score[COST],
        score[VIOLATION],
        score[VALUE],
        rule.thermal_power,
    )
    n = len(cost)
    for t in range(len(periods)):
        for k in range(n):
            excess = _outside(p[t, k], p_min, p_max)
            cost[k] += a + (b + c * p[t, k]) * p[t, k]
            violation[k] += excess
            penalty[k] += price * excess
        d = periods[t].ripple * unit.d
        for k in range(n if d else 0):
            wave = d * math.sin(e * (p_min - p[t, k]))
            cost[k] += abs(wave) if rule.rectified else wave
        for k in range(n if unit.eta else 0):
            cost[k] += unit.eta * math.exp(unit.delta * p[t, k])


@step
def _rank(x: Array, rule: Any, score: Array) -> None:
    """Fill in MERIT and VALUE, which so far holds the penalty. Feasible points come first."""
    ceiling, tolerance, merit = rule.ceiling, rule.tolerance, score[MERIT]
    for gene in range(len(x)):  # min and max swallow NaN, so look for it at its source
        for k in range(len(merit)):
            merit[k] += math.isnan(x[gene, k])
    for k in range(len(merit)):
        cost, violation = score[COST, k], score[VIOLATION, k]
        penalised = cost + score[VALUE, k]
        if merit[k] or math.isnan(penalised):
            merit[k] = penalised = np.inf
        elif ceiling == np.inf:
            merit[k] = penalised
        else:
            merit[k] = cost if violation <= tolerance else ceiling + violation
        score[VALUE, k] = penalised if rule.penalises else merit[k]
