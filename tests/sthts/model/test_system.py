import pytest

from runner.api import load_problem
from runner.sweep.execution.chunk import run_chunk
from sthts.errors import InputError
from sthts.problems.problem import parse_problem
from tests.support import DATA, PROBLEMS, arm, large_system, problem


@pytest.mark.parametrize(
    ("name", "override", "message"),
    [
        ("case2", "load=[1200,1500,9000,1800,950,1300]", "9000 MW in period 3 is above .* h1, t1"),
        (
            "case2",
            "load=[1200,100,1100,1800,950,1300] conventions.losses=false",
            "period 2 is below",
        ),
        (
            "case2",
            "hydro.h1.inflow=0 hydro.h1.v_final=99000",
            "h1 cannot hold its final .* period 6",
        ),
        ("case4", "hydro.h1.inflow=9000", "h1 cannot hold 12000 to 18000 in period 1"),
        ("cascade4", "hydro.h4.q_min=24", "h4 cannot hold .* in period 3"),
        ("cascade4", "hydro.h4.downstream=h1", "loop: h. -> h. -> h. -> h"),
        ("cascade4", "hydro.h1.downstream=h33", "Did you mean 'h3'"),
        ("case2", "hydro.h1.inflow=[1,2,3]", "inflow of h1 has 3 periods and the load has 6"),
        ("fixed_head_2h4t", "hydro.h1.water_budget=10", "h1 cannot use its water_budget"),
        ("case2", "hydro.h1.v_mxa=3", "Unknown key 'problem.hydro.h1.v_mxa'. Did you mean 'v_max'"),
        ("case2", "hours=nan", "problem.hours: should be a finite number"),
        ("case2", "losses.b=[[1]]", "a row and a column for each of h1, t1"),
        ("case2", "objective=emission", "needs emission data for unit t1"),
        ("case1", "hydro.h1.pumping.periods=[7]", "must pump in some"),
        ("cec2011_t11_8", "constraints=repair", "is a black box"),
    ],
)
def test_an_impossible_system_is_refused_with_its_cause(name, override, message):
    with pytest.raises(InputError, match=message):
        load_problem(name, *(f"problem.{word}" for word in override.split()))


@pytest.mark.parametrize("name", PROBLEMS)
def test_every_shipped_problem_has_its_source_and_a_reference_for_its_data(name):
    assert problem(name).source
    assert problem(name).reference.data == problem(name).digest


def test_a_reference_belongs_to_its_data_and_not_to_the_search():
    assert problem("case2", "problem.load=[1200,1500,1100,1800,950,1301]").reference is None
    assert problem("case2", "problem.conventions.spill=true").reference is None
    assert problem("case2", "problem.encoding=discharge", "problem.hours=12.0").reference.proven


def test_a_week_with_20_reservoirs_and_10_thermal_units_runs():
    large = parse_problem(large_system())
    (trial,) = run_chunk(arm(large, "apso_annealed", "budget.iterations=3"), [0])
    assert (large.dimension, trial.error) == (168 * 29, None)
    assert trial.feasible


def test_only_a_system_whose_curve_is_extended_has_another_digest_than_in_stores_of_0_1_0():
    def digest(name):
        return problem(str(DATA / "systems" / f"{name}.yaml")).digest

    assert digest("stopped") != "h1e594726b9df871"
    assert digest("in_m3") == "he357678f66dfc45"
    assert digest("budget_spill") == "h1ee6a6e1359d25c"


def test_a_system_that_only_its_extended_curve_makes_impossible_still_parses():
    # 10 MW need 40 an hour on the line from the origin, which a budget of 100 cannot give.
    changes = ["can_stop=false", "p_min=10", "water_budget=100"]
    file = str(DATA / "systems" / "stopped.yaml")
    system = problem(file, *(f"problem.hydro.h1.{change}" for change in changes))
    assert system.hydro["h1"].running_range[0] == pytest.approx(40)
