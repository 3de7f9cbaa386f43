from collections import defaultdict

import pytest

from sthts.model.units import Hydro, Renewable, Storage, Thermal
from sthts.problems.problem import parse_problem
from sthts.solver.solve import solve
from tests import random_extremes as extremes
from tests.bounding_methods import bounds_of, is_valid, places_that_bound
from tests.differential import check_system
from tests.random_choices import and_then, with_choices
from tests.random_extremes import EXTREMES
from tests.random_systems import random_system, random_valve_system

SEEDS = range(9)
# In the last three, losses leave some points no balance, the emission of a unit that is off
# overflows, and an emission is greatest at 0 MW.
SEEDS_WITH_CHOICES = [*range(9), 98, 235, 489]
# Between them, these let every method come within 0.05% of an optimum.
FOR_EACH_METHOD = [
    (random_valve_system, 20, None),
    (random_valve_system, 21, extremes.price_of_unserved_load),
    (random_valve_system, 14, extremes.fixed_unit),
    (random_valve_system, 9, extremes.no_limits),
    (random_system, 7, extremes.price_of_curtailment),
    (random_system, 12, extremes.fixed_unit),
    (random_system, 17, extremes.values_on_edges),
]


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_every_part_agrees_on_a_random_system_in_any_units(seed):
    solutions = check_system(seed, time_limit=120, evaluations=3000)
    assert [solution.status for solution in solutions] == ["optimal", "optimal"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("seed", "change"),
    [(seed, with_choices) for seed in SEEDS_WITH_CHOICES]
    + [(seed, and_then(extremes.price_of_unserved_load)) for seed in (4, 12, 16)],
)
def test_every_part_agrees_on_a_system_with_discrete_choices(seed, change):
    solutions = check_system(seed, time_limit=120, evaluations=1000, extreme=change)
    assert [solution.status for solution in solutions] == ["optimal", "optimal"]


@pytest.mark.slow
@pytest.mark.parametrize("seed", [1, 2, 7])
@pytest.mark.parametrize("extreme", EXTREMES)
def test_every_part_agrees_on_a_system_that_is_extreme_in_one_place(extreme, seed):
    solutions = check_system(seed, time_limit=120, evaluations=1000, extreme=extreme)
    assert [solution.status for solution in solutions] == ["optimal", "optimal"]


@pytest.mark.parametrize(
    ("seed", "extreme"),
    [
        (705, extremes.price_of_unserved_load),  # SCIP's presolving finds it infeasible
        (686, extremes.price_of_curtailment),  # the audit is tempted to curtail a little
    ],
)
def test_every_part_agrees_where_a_huge_price_is_hardest(seed, extreme):
    solutions = check_system(seed, time_limit=120, evaluations=200, extreme=extreme)
    assert [solution.status for solution in solutions] == ["optimal", "optimal"]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("price", [extremes.price_of_unserved_load, extremes.price_of_curtailment])
def test_a_huge_price_that_is_never_paid_leaves_the_optimum_as_it_is(price, seed):
    plain = solve(parse_problem(random_system(seed).data), 120)
    priced = solve(parse_problem(random_system(seed, price).data), 120)
    assert priced.proven
    assert priced.cost == pytest.approx(plain.cost, rel=2e-7)


@pytest.mark.slow
def test_every_bounding_method_is_reached_and_would_fail_if_it_were_too_high():
    bounds_and_optima = defaultdict(list)
    for make, seed, extreme in FOR_EACH_METHOD:
        problem = parse_problem(make(seed, extreme).data)
        optimum = solve(problem, 120)
        assert optimum.proven
        for place, bounds in bounds_of(problem, optimum.schedule).items():
            bounds_and_optima[place].append((max(bounds), optimum.cost))

    assert set(bounds_and_optima) == places_that_bound()
    for place, pairs in bounds_and_optima.items():
        assert all(is_valid(bound, cost) for bound, cost in pairs), place
        assert not all(is_valid(1.0005 * bound, cost) for bound, cost in pairs), place


def test_the_random_systems_have_every_key_of_a_unit():
    records = {"hydro": Hydro, "thermal": Thermal, "renewable": Renewable, "storage": Storage}
    drafts = [random_system(seed) for seed in SEEDS]
    drafts += [random_system(seed, with_choices) for seed in SEEDS_WITH_CHOICES]
    assert any("reserve" in draft.data for draft in drafts)
    assert any("optimised" in str(draft.data) for draft in drafts)
    for kind, record in records.items():
        units = [unit for draft in drafts for unit in draft.data[kind].values()]
        assert {key for unit in units for key in unit} == set(record.model_fields)
