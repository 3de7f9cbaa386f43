"""The second kernel: from the water to every unit's power, and to each point's score."""

import math
from typing import Any

import numpy as np

from sthts.problems.compiled import compiled
from sthts.problems.layout import Records
from sthts.record import Array

# The rows of a score. An algorithm sees VALUE; the best point on record has the least MERIT.
VALUE, MERIT, COST, VIOLATION = range(4)


@compiled
def dispatch(
    x: Array, water: Array, rules: Records, plants: Records, slots: Records, zones: Records,
    segments: Records, units: Records, periods: Records, losses: Records,
) -> tuple[Array, Array]:  # fmt: skip
    """The score of each point, and the power by period, unit and point."""
    rule, n, first = rules[0], x.shape[1], len(plants)
    score = np.zeros((4, n))
    powers = np.empty((len(periods), first + len(units) + 1, n))
    start, work = np.empty(n), np.empty((4, n))
    direction = np.zeros((first + len(units) + 1, n))
    for t in range(len(periods)):
        power = powers[t]
        for k in range(n):
            power[-1, k] = 1.0
        for i in range(first):
            plant, q, v, p = plants[i], water[0, i, t], water[2, i, t], power[i]
            _limit(score, v, plant.v_min, plant.v_max, rule.volume)
            if t == len(periods) - 1:
                _limit(score, v, plant.v_final, plant.v_final, rule.final_volume)
            if slots[i, t].pump_power:
                for k in range(n):
                    p[k] = -slots[i, t].pump_power
                continue
            if rule.head_at_start:
                for k in range(n):
                    start[k] = water[2, i, t - 1, k] if t else plant.start
            _generate(plant, segments, i, q, start if rule.head_at_start else v, p)
            _limit(score, q, plant.q_min, plant.q_max, rule.discharge)
            _limit(score, p, plant.p_min, plant.p_max, rule.hydro_power)
            for zone in zones:
                if zone.plant == i:
                    low, high, depth = zone.low, zone.high, work[0]
                    for k in range(n):
                        depth[k] = min(q[k] - low, high - q[k])
                    _limit(score, depth, -np.inf, 0.0, rule.prohibited_zone)
        _share_load(x, t, rule, units, losses, periods[t].load, power, direction, work)
        _limit(score, work[0], 0.0, 0.0, rule.power_balance)
        for g in range(len(units)):
            _limit(score, power[first + g], units[g].p_min, units[g].p_max, rule.thermal_power)
            _burn(units[g], periods[t].ripple, rule.rectified, power[first + g], score[COST])
    _rank(x, rule, score)
    return score, powers


@compiled
def _limit(score: Array, value: Array, low: float, high: float, price: float) -> None:
    for k in range(len(value)):
        excess = max(max(low - value[k], value[k] - high), 0.0)
        score[VIOLATION, k] += excess
        score[VALUE, k] += price * excess


@compiled
def _generate(plant: Any, segments: Records, index: int, q: Array, v: Array, p: Array) -> None:
    if plant.has_head:
        c1, c2, c3, c4, c5, c6 = plant.c1, plant.c2, plant.c3, plant.c4, plant.c5, plant.c6
        for k in range(len(q)):
            p[k] = (c1 * v[k] + c3 * q[k] + c4) * v[k] + (c2 * q[k] + c5) * q[k] + c6
    for segment in segments:
        if segment.plant == index:
            base, q0, q1, q2 = segment.from_mw, segment.q0, segment.q1, segment.q2
            begins = -np.inf if segment.first else q0
            for k in range(len(q)):
                above = q[k] - q0
                inverse = base + 2 * above / (q1 + math.sqrt(max(q1 * q1 + 4 * q2 * above, 0.0)))
                p[k] = p[k] if q[k] < begins else inverse
    if plant.clips:
        for k in range(len(q)):
            p[k] = max(p[k], 0.0)


@compiled
def _share_load(
    x: Array, t: int, rule: Any, units: Records, losses: Records, load: float,
    power: Array, direction: Array, work: Array,
) -> None:  # fmt: skip
    """Set the thermal powers of one period, and leave the load that is unmet in work[0].

    The slack unit balances the load. If that breaks its limits, repair holds it at the limit and
    moves all the others the same share of the way to theirs.
    """
    n, first = x.shape[1], len(power) - 1 - len(units)
    for g in range(len(units)):
        gene, p, way = units[g].gene, power[first + g], direction[first + g]
        stated = x[gene + t if gene >= 0 else 0]
        for k in range(n):
            p[k] = stated[k] if gene >= 0 else 0.0
            way[k] = 0.0 if gene >= 0 else 1.0
    _balance(power, direction, first, losses, load, np.inf, work)
    if rule.repairs and len(units) > 1:
        slack, low, high = (
            power[first + rule.slack],
            units[rule.slack].p_min,
            units[rule.slack].p_max,
        )
        for g in range(len(units)):
            p, way = power[first + g], direction[first + g]
            for k in range(n):
                limit = units[g].p_max if slack[k] > high else units[g].p_min
                way[k] = limit - p[k] if g != rule.slack and not low <= slack[k] <= high else 0.0
        for k in range(n):
            slack[k] = min(max(slack[k], low), high)
        _balance(power, direction, first, losses, load, 1.0, work)
        # Where even that falls short, the slack unit breaks its limit rather than the balance.
        for g in range(len(units)):
            for k in range(n):
                direction[first + g, k] = g == rule.slack
        _balance(power, direction, first, losses, load, np.inf, work)


@compiled
def _balance(
    power: Array, direction: Array, first: int, losses: Records, load: float, most: float,
    work: Array,
) -> None:  # fmt: skip
    """Add s * direction to the thermal powers, with the s <= `most` that meets load and losses."""
    n, c, b, a, s = power.shape[1], work[0], work[1], work[2], work[3]
    for k in range(n):
        a[k], b[k], c[k] = 0.0, 0.0, load
    for u in range(len(power) - 1):
        for k in range(n):
            c[k] -= power[u, k]
    for u in range(first, len(power) - 1):
        for k in range(n):
            b[k] += direction[u, k]
    for term in losses:
        pi, pj, di, dj, loss = (
            power[term.i],
            power[term.j],
            direction[term.i],
            direction[term.j],
            term.b,
        )
        for k in range(n):
            c[k] += loss * pi[k] * pj[k]
        if max(term.i, term.j) >= first:
            for k in range(n):
                b[k] -= loss * (pi[k] * dj[k] + di[k] * pj[k])
            for k in range(n):
                a[k] -= loss * di[k] * dj[k]
    for k in range(n):  # a s^2 + b s = c
        divisor = b[k] + math.copysign(math.sqrt(max(b[k] * b[k] + 4 * a[k] * c[k], 0.0)), b[k])
        s[k] = min(2 * c[k] / divisor, most) if divisor else 0.0
    for k in range(n):
        c[k] -= (a[k] * s[k] + b[k]) * s[k]
    for u in range(first, len(power) - 1):
        for k in range(n):
            power[u, k] += s[k] * direction[u, k]


@compiled
def _burn(unit: Any, ripple: float, rectified: int, p: Array, cost: Array) -> None:
    a, b, c, d, e, p_min = unit.a, unit.b, unit.c, ripple * unit.d, unit.e, unit.p_min
    for k in range(len(p)):
        cost[k] += a + (b + c * p[k]) * p[k]
    if d:
        for k in range(len(p)):
            wave = d * math.sin(e * (p_min - p[k]))
            cost[k] += abs(wave) if rectified else wave
    if unit.eta:
        for k in range(len(p)):
            cost[k] += unit.eta * math.exp(unit.delta * p[k])


@compiled
def _rank(x: Array, rule: Any, score: Array) -> None:
    """Fill in MERIT and VALUE, which so far holds the penalty. Feasible points come first."""
    ceiling, tolerance, merit = rule.ceiling, rule.tolerance, score[MERIT]
    for gene in x:  # min and max swallow NaN, so look for it at its source
        for k in range(len(gene)):
            merit[k] += gene[k]
    for k in range(len(merit)):
        cost, violation = score[COST, k], score[VIOLATION, k]
        penalised = cost + score[VALUE, k]
        if math.isnan(merit[k] + penalised):
            merit[k] = penalised = np.inf
        elif ceiling == np.inf:
            merit[k] = penalised
        else:
            merit[k] = cost if violation <= tolerance else ceiling + violation
        score[VALUE, k] = penalised if rule.penalises else merit[k]
