"""Refusal of systems that no schedule can satisfy. Passing does not prove that one can."""

import numpy as np

from sthts.errors import InputError
from sthts.model.physics import delayed, power_range, tolerance
from sthts.model.system import System
from sthts.record import Array


def check_possible(system: System) -> None:
    _check_load(system)
    released: dict[str, tuple[Array, Array]] = {}
    for name in system.upstream_first:
        released[name] = _released(system, name, released)


def _check_load(system: System) -> None:
    least = np.full(system.periods, sum(unit.p_min for unit in system.thermal.values()))
    most = np.full(system.periods, sum(unit.p_max for unit in system.thermal.values()))
    for name, plant in system.hydro.items():
        pumps, pumped = system.pumps(name), -plant.pumping.power if plant.pumping else 0.0
        peak = power_range(plant)[1]
        least += np.where(pumps, pumped, 0.0 if plant.can_stop else plant.p_min)
        most += np.where(pumps, pumped, min(plant.p_max, max(peak, 0.0)))
    for period, (load, low, high) in enumerate(zip(system.load, least, most), start=1):
        if load > high + 1e-9:
            raise InputError(
                f"the load of {load:g} MW in period {period} is above the {high:.6g} MW that "
                f"{', '.join(system.units)} can give. Lower the load or add capacity."
            )
        if load < low and not system.loss_terms:
            raise InputError(
                f"the load of {load:g} MW in period {period} is below the {low:g} MW that "
                f"{', '.join(system.units)} must give. Raise the load or lower a p_min."
            )


def _released(
    system: System, name: str, upstream: dict[str, tuple[Array, Array]]
) -> tuple[Array, Array]:
    """The least and most water that can have left the reservoir by the end of each period."""
    plant, hours, slack = system.hydro[name], system.hours, tolerance(system)
    scarce = plentiful = plant.start + hours * np.cumsum(system.inflow(name))
    for other in system.upstream(name):
        low, high = (delayed(sums, system.hydro[other].delay, 0.0) for sums in upstream[other])
        scarce, plentiful = scarce + low, plentiful + high
    q_low, q_high = system.discharge_range(name)
    if system.spills(name):
        q_high = np.full(system.periods, np.inf)

    least, most = np.zeros(system.periods + 1), np.zeros(system.periods + 1)
    for t in range(system.periods):
        least[t + 1], most[t + 1] = least[t] + hours * q_low[t], most[t] + hours * q_high[t]
        lowest, highest = scarce[t] - most[t + 1], plentiful[t] - least[t + 1]
        final = t == system.periods - 1
        floor, top = (plant.v_final, plant.v_final) if final else (plant.v_min, plant.v_max)
        if plant.water_budget and final and not lowest - slack <= 0 <= highest + slack:
            raise InputError(
                f"{name} cannot use its water_budget of {plant.water_budget:g} by period {t + 1}. "
                f"Choose one from {least[-1]:.8g} to {most[-1]:.8g}."
            )
        if highest < floor - slack or lowest > top + slack:
            goal = f"its final volume of {floor:g}" if final else f"{floor:g} to {top:g}"
            reach = f"at most {highest:.8g}" if highest < floor else f"at least {lowest:.8g}"
            raise InputError(
                f"{name} cannot hold {goal} in period {t + 1}: it holds {reach}. "
                "Check its inflow, volumes and discharge limits."
            )
        least[t + 1] = max(least[t + 1], scarce[t] - top)
        most[t + 1] = min(most[t + 1], plentiful[t] - floor)
    for t in range(system.periods - 1, 0, -1):
        least[t] = max(least[t], least[t + 1] - hours * q_high[t])
        most[t] = min(most[t], most[t + 1] - hours * q_low[t])
    return least[1:], most[1:]
