import pytest

from sthts.model.units import Hydro, Renewable, Storage, Thermal
from tests.differential import check_system
from tests.random_systems import random_system

SEEDS = range(16)


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_every_part_agrees_on_a_random_system_in_any_units(seed):
    solutions = check_system(seed, time_limit=120, evaluations=3000)
    assert [solution.status for solution in solutions] == ["optimal", "optimal"]


def test_the_random_systems_have_every_key_of_a_unit():
    records = {"hydro": Hydro, "thermal": Thermal, "renewable": Renewable, "storage": Storage}
    for kind, record in records.items():
        units = [unit for seed in SEEDS for unit in random_system(seed).data[kind].values()]
        assert {key for unit in units for key in unit} == set(record.model_fields)
