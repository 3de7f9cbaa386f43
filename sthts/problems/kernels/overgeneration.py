"""Repair for hydro plants without a power limit, which alone could give more than the load.

Such a plant moves water out of the periods in which it would push the thermal units below their
minimum, and into those that have room. Its water budget holds throughout.
"""

import numpy as np

from sthts.problems.compiled import step
from sthts.problems.kernels.balance import SHORTFALL, WORK_ROWS, find_shortfall, move_to_balance
from sthts.problems.kernels.hydro import curve_power
from sthts.problems.packing.arrays import PowerGrid, Records, Rivers
from sthts.record import Array


@step
def avoid_overgeneration(rivers: Rivers, grid: PowerGrid, discharge: Array, power: Array) -> None:
    """Change the plants' discharge and power. The other units' powers are overwritten."""
    units, periods, points = power.shape
    for row in range(len(rivers.plants), units):
        power[row].fill(0.0)
    for unit in grid.units:
        power[unit.row].fill(unit.p_min)
    most = np.empty((periods, points))
    for index in range(len(rivers.plants)):
        plant = rivers.plants[index]
        if plant.gives_way:
            _take_whole_shortfall(grid, index, power)
            _find_discharge(grid.segments, rivers.slots[index], index, power[index], most)
            _move_water(discharge[index], most)
            curve_power(plant, grid.segments, index, discharge[index], power[index])


@step
def _take_whole_shortfall(grid: PowerGrid, index: int, power: Array) -> None:
    """Set one plant's power to what meets the load, with the other units as they stand."""
    units, periods, points = power.shape
    work = np.zeros((WORK_ROWS, points))
    direction = np.zeros((units, points))
    direction[index].fill(1.0)
    for t in range(periods):
        find_shortfall(grid.periods[t].load, grid.losses, power, t, work[SHORTFALL])
        move_to_balance(grid.losses, power, t, direction, np.inf, work)


@step
def _find_discharge(
    segments: Records, slots: Records, index: int, power: Array, discharge: Array
) -> None:
    """Fill in the discharge, within its limits, at which one plant gives this power."""
    periods, points = power.shape
    for segment in segments:
        if segment.plant != index:
            continue
        q0, q1, q2 = segment.q0, segment.q1, segment.q2
        for t in range(periods):
            low, high = slots[t].q_low, slots[t].q_high
            for k in range(points):
                above = power[t, k] - segment.from_mw
                if above < 0 and not segment.is_first:
                    continue
                if q1 + 2 * q2 * above > 0:
                    discharge[t, k] = min(max(q0 + (q1 + q2 * above) * above, low), high)
                else:  # the formula has turned, outside the range in which the plant runs
                    discharge[t, k] = high if above > 0 else low


@step
def _move_water(discharge: Array, most: Array) -> None:
    """Move the discharge above `most` to the other periods, as far as they have room."""
    periods, points = discharge.shape
    excess = np.zeros(points)
    room = np.zeros(points)
    for t in range(periods):
        for k in range(points):
            excess[k] += max(discharge[t, k] - most[t, k], 0.0)
            room[k] += max(most[t, k] - discharge[t, k], 0.0)
    for t in range(periods):
        for k in range(points):
            moved = min(excess[k], room[k])
            if moved > 0:
                gap = most[t, k] - discharge[t, k]
                discharge[t, k] += gap * moved / (room[k] if gap > 0 else excess[k])
