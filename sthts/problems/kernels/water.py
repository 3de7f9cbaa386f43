"""The first kernel: from points to the discharges, spills and volumes of every plant.

`x` has a point per column. Throughout, `t` counts periods and `k` counts points. A loop over `k`
does little and reads its constants from local names, so that it compiles to vector instructions.
"""

import math
from typing import Any

import numpy as np

from sthts.problems.compiled import Needed, compiled, step
from sthts.problems.packing.arrays import Records, Rivers
from sthts.record import Array


@compiled
def route_water(x: Array, rivers: Rivers, repair: Needed) -> tuple[Array, Array, Array]:
    """Discharge, spill and volume, each by plant, period and point, from upstream down."""
    rule = rivers.rules[0]
    plants, periods = rivers.slots.shape
    points = x.shape[1]
    water = np.empty((3, plants, periods, points))
    discharges, spills, volumes = water[0], water[1], water[2]
    arrivals = np.empty((periods, points))
    level = np.empty(points)
    for index in range(plants):
        plant = rivers.plants[index]
        slots = rivers.slots[index]
        discharge = discharges[index]
        spill = spills[index]
        _gather_arrivals(rivers.plants, slots, index, discharges, spills, arrivals)
        _decode_spill(x, slots, spill)
        _decode_discharge(x, rule, plant, slots, arrivals, discharge, spill, level)
        if repair is not None:
            if not plant.ends_free:
                _share_surplus(rule, plant, slots, arrivals, discharge, spill)
            _steer(rule, plant, slots, rivers.zones, index, arrivals, discharge, spill)
        _fill_volume(rule, plant, arrivals, discharge, spill, volumes[index], level)
    return discharges, spills, volumes


@step
def _gather_arrivals(
    plants: Records, slots: Records, index: int, discharges: Array, spills: Array, arrivals: Array
) -> None:
    """Fill in one plant's inflow, plus what the plants above it released."""
    periods, points = arrivals.shape
    for t in range(periods):
        inflow = slots[t].inflow
        for k in range(points):
            arrivals[t, k] = inflow
    for other in range(index):
        if plants[other].downstream != index:
            continue
        delay = plants[other].delay
        for t in range(delay, periods):
            discharged = discharges[other, t - delay]
            spilled = spills[other, t - delay]
            for k in range(points):
                arrivals[t, k] += discharged[k] + spilled[k]


@step
def _decode_spill(x: Array, slots: Records, spill: Array) -> None:
    periods, points = spill.shape
    for t in range(periods):
        variable = slots[t].spill_variable
        high = slots[t].spill_high
        if variable >= 0:
            for k in range(points):
                spill[t, k] = min(max(x[variable, k], 0.0), high)
        else:
            for k in range(points):
                spill[t, k] = 0.0


@step
def _decode_discharge(
    x: Array,
    rule: Any,
    plant: Any,
    slots: Records,
    arrivals: Array,
    discharge: Array,
    spill: Array,
    level: Array,
) -> None:
    """Fill in one plant's discharge as the points, held to the box, state it."""
    periods, points = discharge.shape
    hours = rule.hours
    for k in range(points):
        level[k] = plant.start
    for t in range(periods):
        slot = slots[t]
        variable = slot.variable
        low = slot.variable_low
        high = slot.variable_high
        if variable < 0:  # the plant pumps, or this period takes what the others leave
            fixed = 0.0 if slot.closes else slot.q_low
            for k in range(points):
                discharge[t, k] = fixed
        elif rule.by_volume:
            for k in range(points):
                gained = min(max(x[variable, k], low), high) - level[k]
                discharge[t, k] = arrivals[t, k] - spill[t, k] - gained / hours
        else:
            for k in range(points):
                discharge[t, k] = min(max(x[variable, k], low), high)
        if rule.needs_level:
            for k in range(points):
                level[k] += hours * (arrivals[t, k] - spill[t, k] - discharge[t, k])
    for t in range(periods):
        if slots[t].closes:
            for k in range(points):
                discharge[t, k] = (level[k] - plant.v_final) / hours


@step
def _fill_volume(
    rule: Any,
    plant: Any,
    arrivals: Array,
    discharge: Array,
    spill: Array,
    volume: Array,
    net_inflow: Array,
) -> None:
    periods, points = volume.shape
    hours = rule.hours
    start = plant.start
    for k in range(points):
        net_inflow[k] = 0.0
    for t in range(periods):
        for k in range(points):
            net_inflow[k] += arrivals[t, k] - spill[t, k] - discharge[t, k]
            volume[t, k] = start + hours * net_inflow[k]


@step
def _share_surplus(
    rule: Any, plant: Any, slots: Records, arrivals: Array, discharge: Array, spill: Array
) -> None:
    """Meet the final volume by moving each discharge the same share of the way to its limit."""
    periods, points = discharge.shape
    surplus = np.full(points, (plant.start - plant.v_final) / rule.hours)
    room_up = np.zeros(points)
    room_down = np.zeros(points)
    for t in range(periods):
        low = slots[t].q_low
        high = slots[t].q_high
        for k in range(points):
            discharge[t, k] = min(max(discharge[t, k], low), high)
        for k in range(points):
            surplus[k] += arrivals[t, k] - spill[t, k] - discharge[t, k]
        for k in range(points):
            room_up[k] += high - discharge[t, k]
            room_down[k] += discharge[t, k] - low

    share_up = room_up  # each share overwrites its room, which saves allocating it
    share_down = room_down
    for k in range(points):
        share_up[k] = _share(surplus[k], room_up[k])
        share_down[k] = _share(-surplus[k], room_down[k])
    for t in range(periods):
        low = slots[t].q_low
        high = slots[t].q_high
        for k in range(points):
            q = discharge[t, k]
            discharge[t, k] += share_up[k] * (high - q) - share_down[k] * (q - low)


@step
def _share(needed: float, room: float) -> float:
    """How much of the room is needed, from 0 to 1. There may be no room at all."""
    if needed <= 0.0:
        return 0.0
    return needed / room if needed < room else 1.0


@step
def _corridor(rule: Any, plant: Any, slots: Records, arrivals: Array) -> tuple[Array, Array]:
    """The least and most volume after each period from which the final volume is in reach."""
    periods, points = arrivals.shape
    hours = rule.hours
    v_min = plant.v_min
    v_max = plant.v_max
    least = np.full((periods, points), v_min if plant.ends_free else plant.v_final)
    most = np.full((periods, points), v_max if plant.ends_free else plant.v_final)
    for t in range(periods - 1, 0, -1):
        least_release = slots[t].q_low
        most_release = slots[t].q_high + slots[t].spill_high
        before, after = least[t - 1], least[t]
        for k in range(points):
            before[k] = max(after[k] - hours * (arrivals[t, k] - least_release), v_min)
        before, after = most[t - 1], most[t]
        for k in range(points):
            before[k] = min(after[k] - hours * (arrivals[t, k] - most_release), v_max)
    return least, most


@step
def _steer(
    rule: Any,
    plant: Any,
    slots: Records,
    zones: Records,
    index: int,
    arrivals: Array,
    discharge: Array,
    spill: Array,
) -> None:
    """Keep each period inside the corridor and out of zones; later periods make up the change."""
    periods, points = discharge.shape
    hours = rule.hours
    least_volume, most_volume = _corridor(rule, plant, slots, arrivals)
    level = np.full(points, plant.start)
    owed = np.zeros(points)  # the discharge that earlier periods gave up
    floor = np.empty(points)  # the least release that stays in the corridor, and then discharge
    top = np.empty(points)  # the most
    steered = np.empty(points)
    for t in range(periods):
        low = slots[t].q_low
        high = slots[t].q_high
        spill_high = slots[t].spill_high
        for k in range(points):
            floor[k] = arrivals[t, k] + (level[k] - most_volume[t, k]) / hours
        for k in range(points):
            top[k] = arrivals[t, k] + (level[k] - least_volume[t, k]) / hours
        if spill_high:
            for k in range(points):
                affordable = min(spill[t, k], top[k] - low)
                unavoidable = floor[k] - high
                spill[t, k] = min(max(affordable, unavoidable, 0.0), spill_high)
        for k in range(points):
            floor[k] = min(max(floor[k] - spill[t, k], low), high)
            top[k] = min(max(top[k] - spill[t, k], floor[k]), high)
        if plant.has_head and (plant.p_min > 0 or not plant.clips):
            _keep_generating(rule, plant, level, arrivals[t], spill[t], floor, top)

        share_of_owed = 1.0 / (periods - t)
        for k in range(points):
            wanted = discharge[t, k] + share_of_owed * owed[k]
            steered[k] = min(max(wanted, floor[k]), top[k])
        for zone in zones:
            if zone.plant == index:
                _leave_zone(zone.low, zone.high, steered, floor, top)
        for k in range(points):
            owed[k] += discharge[t, k] - steered[k]
            discharge[t, k] = steered[k]
        for k in range(points):
            level[k] += hours * (arrivals[t, k] - spill[t, k] - discharge[t, k])

    if plant.ends_free:
        return
    # If the plants upstream left no way, the last discharge breaks its limit, not the final volume.
    last = periods - 1
    while slots[last].pump_power:
        last -= 1
    for k in range(points):
        discharge[last, k] += (level[k] - plant.v_final) / hours


@step
def _keep_generating(
    rule: Any, plant: Any, level: Array, arrivals: Array, spill: Array, floor: Array, top: Array
) -> None:
    """Narrow one period's [floor, top] to where head-dependent power is at least p_min.

    The head is v - hours * q, so the power above p_min is a parabola a q^2 + b q + c.
    """
    c1, c2, c3, c4, c5 = plant.c1, plant.c2, plant.c3, plant.c4, plant.c5
    constant = plant.c6 - plant.p_min
    hours = 0.0 if rule.head_at_start else rule.hours
    a = c1 * hours * hours + c2 - c3 * hours
    if a >= 0:
        return
    for k in range(len(level)):
        v = level[k] + hours * (arrivals[k] - spill[k])
        b = c3 * v + c5 - hours * (2 * c1 * v + c4)
        c = c1 * v * v + c4 * v + constant
        root = math.sqrt(max(b * b - 4 * a * c, 0.0))
        low = floor[k]
        high = top[k]
        floor[k] = min(max((root - b) / (2 * a), low), high)
        top[k] = min(max((-root - b) / (2 * a), low), high)


@step
def _leave_zone(low: float, high: float, discharge: Array, floor: Array, top: Array) -> None:
    """Move each discharge inside the zone to the nearest edge that it may take."""
    for k in range(len(discharge)):
        if low < discharge[k] < high:
            may_go_down = low >= floor[k]
            may_go_up = high <= top[k]
            down_is_nearer = discharge[k] - low <= high - discharge[k]
            if may_go_down and (down_is_nearer or not may_go_up):
                discharge[k] = low
            elif may_go_up:
                discharge[k] = high
