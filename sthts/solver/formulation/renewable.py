"""The exact model of the wind and solar plants.

It is linear, and relaxes nothing. It assumes that the available power is known.
"""

from sthts.solver.formulation.programme import Programme, Term


def add_renewable(programme: Programme) -> list[Term]:
    """Add every plant, and give the terms of their curtailment cost per hour."""
    system = programme.system
    for name in system.renewable:
        powers = []
        for available in system.available(name).tolist():
            powers.append(programme.variable(0.0, available, programme.scale.power))
        programme.columns[f"power_{name}"] = powers
    return curtailment_rates(programme)


def curtailment_rates(programme: Programme) -> list[Term]:
    system = programme.system
    rates = []
    for name, plant in system.renewable.items():
        price = system.fuel_weight * plant.curtailment_cost
        powers = programme.columns[f"power_{name}"]
        for available, power in zip(system.available(name).tolist(), powers):
            rates.append(price * (available - power))
    return rates
