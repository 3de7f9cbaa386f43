"""The exact model of the stores.

The balances of energy are linear, and a binary forbids charging while discharging, so nothing is
relaxed. It assumes constant efficiencies.
"""

from sthts.solver.formulation.programme import Programme, Term


def add_storage(programme: Programme) -> None:
    for name in programme.system.storage:
        _add_store(programme, name)


def _add_store(programme: Programme, name: str) -> None:
    system = programme.system
    store = system.storage[name]
    energy_unit = system.hours * programme.scale.power
    powers = []
    before = store.e_initial
    for t in range(system.periods):
        charge, discharge = _charge_or_discharge(programme, name)
        low, high = store.e_min, store.e_max
        if t == system.periods - 1:
            low = high = store.e_final
        energy = programme.variable(low, high, energy_unit, origin=store.e_initial)
        gain = store.charge_efficiency * charge - discharge / store.discharge_efficiency
        programme.equal(energy, before + system.hours * gain, energy_unit)
        powers.append(discharge - charge)
        before = energy
    programme.columns[f"power_{name}"] = powers


def _charge_or_discharge(programme: Programme, name: str) -> tuple[Term, Term]:
    """Two powers, of which one is zero. Both at once would burn a surplus in the store's losses."""
    store = programme.system.storage[name]
    power_unit = programme.scale.power
    # A limit that is a huge number would ruin SCIP's precision, so take what the store can hold.
    swing = (store.e_max - store.e_min) / programme.system.hours
    most_charge = min(store.charge_max, swing / store.charge_efficiency)
    most_discharge = min(store.discharge_max, swing * store.discharge_efficiency)

    charge = programme.variable(0.0, most_charge, power_unit)
    discharge = programme.variable(0.0, most_discharge, power_unit)
    charging = programme.binary()
    programme.at_most(charge, most_charge * charging, power_unit)
    programme.at_most(discharge, most_discharge * (1 - charging), power_unit)
    return charge, discharge
