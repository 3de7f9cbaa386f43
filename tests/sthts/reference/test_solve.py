import pytest

from sthts.model.audit import audit
from sthts.model.schedule_file import read_schedule
from sthts.reference.solve import solve
from tests.support import OPTIMA, ROOT, SYSTEMS, problem

QUICK = ["case1", "case2", "case3", "case4", "wood_wollenberg", "case3_rectified", "cascade4"]


@pytest.mark.parametrize("name", QUICK)
def test_the_stored_optimum_is_derived_again(name):
    solution = solve(problem(name), 120)
    assert solution.status == "optimal"
    assert solution.cost == pytest.approx(OPTIMA[name], abs=0.006)
    assert solution.cost == pytest.approx(problem(name).reference.value, abs=1e-3)
    assert solution.lower_bound == pytest.approx(problem(name).reference.bound, rel=1e-7)


@pytest.mark.parametrize(
    ("name", "override", "optimum"),
    [
        ("cascade4", "conventions.head_volume=start", 926014.57),
        ("cascade4", "conventions.spill=true", 913550.82),
        ("case3", "conventions.ripple_while_pumping=true", 261178.8331),
        # The figure for eq. 26 as printed leaves out the thermal limit, which binds in period 4.
        ("case2", "losses.b=[[0.0008,0],[0,0]] thermal.t1.p_max=2000", 865834.19),
    ],
)
def test_each_convention_moves_the_optimum_as_computed_elsewhere(name, override, optimum):
    changed = problem(name, *(f"problem.{word}" for word in override.split()))
    assert solve(changed, 120).cost == pytest.approx(optimum, abs=0.02)


@pytest.mark.parametrize(("name", "p_max"), [("case2", 1000), ("cascade4", 1830)])
def test_an_optimum_on_a_thermal_limit_passes_the_recheck(name, p_max):
    solution = solve(problem(name, f"problem.thermal.t1.p_max={p_max}"), 120)
    assert solution.status == "optimal"
    assert solution.schedule["power_t1"].max() == pytest.approx(p_max, abs=1e-4)


@pytest.mark.parametrize("name", [name for name in SYSTEMS if name not in QUICK])
def test_a_slow_reference_is_the_audited_cost_of_a_stored_schedule(name):
    file = ROOT / "docs" / "schedules" / f"{name.replace('cec2011_t11_8', 'cascade4_clipped')}.csv"
    found, reference = (
        audit(problem(name), read_schedule(problem(name), file)),
        problem(name).reference,
    )
    assert found.feasible
    assert reference.bound <= reference.value == pytest.approx(found.cost, abs=1e-3)
    assert reference.proven == (reference.value - reference.bound <= 1e-7 * reference.value)
    assert found.cost == pytest.approx(OPTIMA.get(name, found.cost), abs=0.01)


def test_the_fixed_head_reference_beats_the_best_published_cost():
    assert problem("fixed_head_2h4t").reference.value <= 65360


def test_the_exact_model_takes_over_where_waste_would_pay():
    # Fuel that earns money makes the relaxation throw water away. The best that can be done is to
    # bunch the thermal power: 1600 + 1800 + 1600 - 600 MW as 1800, 1300 and 1300.
    solution = solve(problem("case1", "problem.thermal.t1={a:0,b:0,c:-1}"), 60)
    assert solution.status == "optimal"
    assert solution.cost == pytest.approx(-4 * (1800**2 + 2 * 1300**2 + 3 * 800**2))


def test_a_system_without_a_schedule_is_reported():
    # Each period can be met alone, but the water does not last for all.
    assert (
        solve(problem("case1", "problem.load=[2790,2790,2790,500,500,500]"), 60).status
        == "infeasible"
    )
