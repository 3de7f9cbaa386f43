from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sthts.audit.schedule import audit
from sthts.errors import InputError
from sthts.model import physics
from sthts.model.schedule_file import read_schedule
from sthts.problems.evaluators import evaluator
from tests.support import DATA, problem


def audited(name, text):
    Path("s.csv").write_text(text)
    return audit(problem(name), read_schedule(problem(name), Path("s.csv")))


@pytest.mark.slow
@given(
    name=st.sampled_from(["cascade4_clipped", "fixed_head_2h4t", "case1"]),
    seed=st.integers(0, 1000),
    digits=st.sampled_from([".1f", ".2f", ".4f", ".5g", ".7g"]),
    quantities=st.sampled_from([("discharge",), ("volume",), ("discharge", "volume", "power")]),
)
def test_rounding_is_never_called_infeasible(name, seed, digits, quantities):
    system = problem(name, "problem.constraints=repair")
    scorer = evaluator(system)
    points = np.random.default_rng(seed).uniform(
        scorer.lower, scorer.upper, (200, len(scorer.lower))
    )
    exact = physics.simulate(system, scorer.decode(points[scorer.score(points.T)[1].argmin()]))
    columns = [f"{q}_{unit}" for q in quantities for unit in system.hydro]
    columns += [f"power_{unit}" for unit in system.thermal]
    rows = [
        [str(t + 1), *(format(exact[c][t], digits) for c in columns)] for t in range(system.periods)
    ]
    found = audited(name, "\n".join(",".join(row) for row in [["period", *columns], *rows]))
    assert found.violations == []
    assert found.matches(float(physics.objective(system, exact)), 0.0)


def test_table_4_is_just_over_the_power_limit():
    found = audited("case1", "Hour,V1\n1,5999.95\n2,2799.819\n3,800\n4,3200\n5,5600\n6,8000")
    ((constraint, unit, period, amount),) = [
        (v.constraint, v.unit, v.period, v.amount) for v in found.violations
    ]
    assert (constraint, unit, period) == ("hydro_power", "h1", 2)
    assert amount == pytest.approx(0.016, abs=0.001)


def test_powers_alone_fix_a_schedule_of_curve_plants():
    found = audited(
        "case4",
        "period,Ph1\n"
        + "".join(f"{t},{p}\n" for t, p in enumerate([124, 299, 199, 174, 124, 224], 1)),
    )
    assert found.feasible
    assert found.cost == pytest.approx(72651.2120, abs=1e-4)


def test_a_redundant_column_is_cross_checked():
    rows = ["1,500.00,6000.00", "2,800.00,2810.00", "3,500.00,800.00", "4,-600,3200", "5,-600,5600"]
    found = audited("case1", "\n".join(["period,Q1,V1", *rows, "6,-600,8000"]))
    assert [(v.constraint, v.period, round(v.amount)) for v in found.violations] == [
        ("stated_volume", 2, 10)
    ]


def test_a_small_error_is_not_put_down_to_rounding():
    text = (DATA / "cascade4_optimum.csv").read_text().replace("9.4133", "9.4233")
    assert {(v.constraint, v.unit) for v in audited("cascade4", text).violations} >= {
        ("final_volume", "h1")
    }


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("case1", "period,Q1\n1,5\n2,5\n2,5", "row 4, column 'period': period 2 is repeated"),
        ("case1", "period,Q1\n1,5\n2,5", "lacks period 3"),
        ("case1", "Q1,V1\n1,5\n2,5", "needs a 'period' column"),
        (
            "case1",
            "period,dischrge_h1\n" + "".join(f"{t},5\n" for t in range(1, 7)),
            "Was 'dischrge_h1' meant",
        ),
        (
            "case1",
            "period,Q1\n" + "".join(f"{t},{'5' * (t != 3)}\n" for t in range(1, 7)),
            "row 4, column 'Q1'",
        ),
        (
            "cascade4",
            "period,Ph1\n" + "".join(f"{t},5\n" for t in range(1, 25)),
            "power alone does not",
        ),
    ],
)
def test_an_unusable_file_is_refused(name, text, message):
    with pytest.raises(InputError, match=message):
        audited(name, text)


def test_a_plant_with_a_water_budget_may_not_spill():
    system = DATA / "systems" / "budget_spill.yaml"
    found = audited(str(system), system.with_suffix(".csv").read_text())
    broken = [(v.constraint, v.unit, v.period, v.amount) for v in found.violations]
    assert broken == [("spill", "canal", 1, 20.0)]


def test_a_stopped_period_excuses_no_water():
    # 115 MW twice need 950, and the budget is 900.
    system = str(DATA / "systems" / "stopped.yaml")
    found = audited(system, "period,Ph1\n1,115.0\n2,115.0\n3,0\n4,0")
    assert [(v.constraint, v.amount) for v in found.violations] == [("water_budget", 50.0)]


def test_a_column_of_bare_zeros_excuses_no_water():
    rows = ["period,Q1,Q2,S2", "1,30.000,0.000,0", "2,20.000,31.000,0"]
    found = audited(str(DATA / "systems" / "budget_spill.yaml"), "\n".join(rows))
    assert [(v.constraint, v.amount) for v in found.violations] == [("final_volume", 1.0)]
