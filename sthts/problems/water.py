"""The first kernel: from points to the discharges, spills and volumes of every plant."""

import math
from typing import Any

import numpy as np

from sthts.problems.compiled import compiled, step
from sthts.problems.layout import Records
from sthts.record import Array


@compiled
def route_water(x: Array, rules: Records, plants: Records, slots: Records, zones: Records) -> Array:
    """Discharge, spill and volume, each by plant, period and point. `x` has a point per column."""
    rule, n, periods = rules[0], x.shape[1], slots.shape[1]
    hours = rule.hours
    water = np.empty((3, len(plants), periods, n))
    arrivals = np.empty((periods, n))
    level = np.empty(n)
    for i in range(len(plants)):
        plant, q, spill, volume = plants[i], water[0, i], water[1, i], water[2, i]
        for t in range(periods):
            inflow = slots[i, t].inflow
            for k in range(n):
                arrivals[t, k] = inflow
        for j in range(i):
            if plants[j].downstream == i:
                for t in range(plants[j].delay, periods):
                    left = t - plants[j].delay
                    q_up, spill_up, into = water[0, j, left], water[1, j, left], arrivals[t]
                    for k in range(n):
                        into[k] += q_up[k] + spill_up[k]
        _decode(x, rule, plant, slots[i], arrivals, q, spill, level)
        if rule.repairs:
            _share_surplus(rule, plant, slots[i], arrivals, q, spill)
            _steer(rule, plant, slots[i], zones, i, arrivals, q, spill)
        start = plant.start
        for k in range(n):
            level[k] = 0.0
        for t in range(periods):
            into, out, over, held = arrivals[t], q[t], spill[t], volume[t]
            for k in range(n):
                level[k] += into[k] - over[k] - out[k]
                held[k] = start + hours * level[k]
    return water


@step
def _decode(
    x: Array, rule: Any, plant: Any, slots: Records,
    arrivals: Array, q: Array, spill: Array, level: Array,
) -> None:  # fmt: skip
    """Fill in one plant's discharge and spill as the points, held to the box, state them."""
    n, hours, closing = x.shape[1], rule.hours, -1
    for k in range(n):
        level[k] = plant.start
    for t in range(len(slots)):
        slot, into, out, over = slots[t], arrivals[t], q[t], spill[t]
        gene, spill_gene = x[max(slot.gene, 0)], x[max(slot.spill_gene, 0)]
        low, high, spill_high = slot.gene_low, slot.gene_high, slot.spill_high
        if slot.spill_gene >= 0:
            for k in range(n):
                over[k] = min(max(spill_gene[k], 0.0), spill_high)
        else:
            for k in range(n):
                over[k] = 0.0
        if slot.gene < 0:
            fixed = 0.0 if slot.closes else slot.q_low
            closing = t if slot.closes else closing
            for k in range(n):
                out[k] = fixed
        elif rule.by_volume:
            for k in range(n):
                out[k] = into[k] - over[k] - (min(max(gene[k], low), high) - level[k]) / hours
        else:
            for k in range(n):
                out[k] = min(max(gene[k], low), high)
        for k in range(n):
            level[k] += hours * (into[k] - over[k] - out[k])
    if closing >= 0:
        for k in range(n):
            q[closing, k] = (level[k] - plant.v_final) / hours


@step
def _share_surplus(
    rule: Any, plant: Any, slots: Records, arrivals: Array, q: Array, spill: Array
) -> None:
    """Meet the final volume by moving each discharge the same share of the way to its limit."""
    n = q.shape[1]
    surplus = np.full(n, (plant.start - plant.v_final) / rule.hours)
    above, below = np.zeros(n), np.zeros(n)
    for t in range(len(slots)):
        low, high, into, out, over = slots[t].q_low, slots[t].q_high, arrivals[t], q[t], spill[t]
        for k in range(n):
            out[k] = min(max(out[k], low), high)
        for k in range(n):
            surplus[k] += into[k] - over[k] - out[k]
        for k in range(n):
            above[k] += high - out[k]
            below[k] += out[k] - low
    for k in range(n):
        above[k] = min(max(surplus[k], 0.0) / max(above[k], 1e-300), 1.0)
        below[k] = min(max(-surplus[k], 0.0) / max(below[k], 1e-300), 1.0)
    for t in range(len(slots)):
        low, high, out = slots[t].q_low, slots[t].q_high, q[t]
        for k in range(n):
            out[k] += above[k] * (high - out[k]) - below[k] * (out[k] - low)


@step
def _corridor(rule: Any, plant: Any, slots: Records, arrivals: Array) -> tuple[Array, Array]:
    """The least and most volume after each period from which the final volume is in reach."""
    hours, v_min, v_max = rule.hours, plant.v_min, plant.v_max
    least, most = np.full(arrivals.shape, plant.v_final), np.full(arrivals.shape, plant.v_final)
    for t in range(len(slots) - 1, 0, -1):
        low, high, into = slots[t].q_low, slots[t].q_high + slots[t].spill_high, arrivals[t]
        before, after = least[t - 1], least[t]
        for k in range(len(into)):
            before[k] = max(after[k] - hours * (into[k] - low), v_min)
        before, after = most[t - 1], most[t]
        for k in range(len(into)):
            before[k] = min(after[k] - hours * (into[k] - high), v_max)
    return least, most


@step
def _steer(
    rule: Any, plant: Any, slots: Records, zones: Records, index: int,
    arrivals: Array, q: Array, spill: Array,
) -> None:  # fmt: skip
    """Keep each period inside the corridor and out of zones; later periods make up the change."""
    n, hours = q.shape[1], rule.hours
    least, most = _corridor(rule, plant, slots, arrivals)
    level, owed = np.full(n, plant.start), np.zeros(n)
    floor, top, wanted = np.empty(n), np.empty(n), np.empty(n)
    for t in range(len(slots)):
        low, high, spill_high = slots[t].q_low, slots[t].q_high, slots[t].spill_high
        into, out, over, part = arrivals[t], q[t], spill[t], 1.0 / (len(slots) - t)
        for k in range(n):
            floor[k] = into[k] + (level[k] - most[t, k]) / hours
        for k in range(n):
            top[k] = into[k] + (level[k] - least[t, k]) / hours
        if spill_high:
            for k in range(n):
                over[k] = min(max(min(over[k], top[k] - low), floor[k] - high, 0.0), spill_high)
        for k in range(n):
            floor[k] = min(max(floor[k] - over[k], low), high)
            top[k] = min(max(top[k] - over[k], floor[k]), high)
        if plant.has_head and (plant.p_min > 0 or not plant.clips):
            _keep_generating(rule, plant, level, into, over, floor, top)
        for k in range(n):
            wanted[k] = min(max(out[k] + part * owed[k], floor[k]), top[k])
        for zone in zones:
            if zone.plant == index:
                _leave_zone(zone.low, zone.high, wanted, floor, top)
        for k in range(n):
            owed[k] += out[k] - wanted[k]
            out[k] = wanted[k]
        for k in range(n):
            level[k] += hours * (into[k] - over[k] - out[k])
    # If the plants upstream left no way, the last discharge breaks its limit, not the final volume.
    last = len(slots) - 1
    while slots[last].pump_power:
        last -= 1
    for k in range(n):
        q[last, k] += (level[k] - plant.v_final) / hours


@step
def _keep_generating(
    rule: Any, plant: Any, level: Array, into: Array, over: Array, floor: Array, top: Array
) -> None:
    """Narrow [floor, top] to where head-dependent power, a parabola in q, is at least p_min."""
    c1, c2, c3, c4, c5 = plant.c1, plant.c2, plant.c3, plant.c4, plant.c5
    c6 = plant.c6 - plant.p_min
    h = 0.0 if rule.head_at_start else rule.hours
    a = c1 * h * h + c2 - c3 * h
    if a >= 0:
        return
    for k in range(len(level)):
        v = level[k] + h * (into[k] - over[k])
        b = c3 * v + c5 - h * (2 * c1 * v + c4)
        root = math.sqrt(max(b * b - 4 * a * (c1 * v * v + c4 * v + c6), 0.0))
        low, high = floor[k], top[k]
        floor[k] = min(max((root - b) / (2 * a), low), high)
        top[k] = min(max((-root - b) / (2 * a), low), high)


@step
def _leave_zone(low: float, high: float, q: Array, floor: Array, top: Array) -> None:
    """Move each discharge inside the zone to the nearest edge that it may take."""
    for k in range(len(q)):
        if low < q[k] < high:
            down, up = low >= floor[k], high <= top[k]
            if down and (not up or q[k] - low <= high - q[k]):
                q[k] = low
            elif up:
                q[k] = high
