"""Each kind of unit, against figures worked out by hand and against minionpy."""

import warnings
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from runner.api import load_problem
from sthts.audit.schedule import audit
from sthts.errors import InputError
from sthts.model import physics
from sthts.model.schedule_file import read_schedule, schedule_csv
from sthts.model.system import System
from sthts.model.units import Hydro
from sthts.problems.problem import parse_problem, restore_problem
from tests.minion import cec2011
from tests.support import DATA, EXAMPLES, problem

UNIT = {"a": 0, "b": 10, "c": 0, "p_min": 0, "p_max": 200}
STORE = {"e_max": 100, "e_initial": 50, "e_final": 46, "charge_max": 20, "discharge_max": 20}
SMALL = {
    "name": "small",
    "hours": 2,
    "load": [100, 110],
    "thermal": {"t": UNIT | {"ramp_up": 5, "ramp_down": 4, "p_initial": 80}},
    "renewable": {"w": {"available": [40, 15], "curtailment_cost": 3}},
    "storage": {"s": STORE | {"charge_efficiency": 0.8, "discharge_efficiency": 0.5}},
}


def case(name):
    return str(DATA / "systems" / f"{name}.yaml")


def audited(text):
    system = parse_problem(SMALL)
    Path("s.csv").write_text(text)
    return audit(system, read_schedule(system, Path("s.csv")))


@pytest.mark.parametrize(
    "text",
    [
        "period,power_w,power_s\n1,30.000,-10.000\n2,15.000,5.000",
        "Hour,Energy s (MWh),Power w\n1,66.000,30.000\n2,46.000,15.000",
    ],
)
def test_a_schedule_with_wind_and_a_store_has_the_cost_worked_out_by_hand(text):
    found = audited(text)
    assert found.violations == []
    assert found.schedule["power_t"] == pytest.approx([80, 90])
    assert found.schedule["power_s"] == pytest.approx([-10, 5])
    assert found.schedule["energy_s"] == pytest.approx([50 + 2 * 8, 66 - 2 * 10])
    assert found.cost == pytest.approx(2 * 10 * 170 + 2 * 3 * 10)
    assert audited(schedule_csv(parse_problem(SMALL), found.schedule)).violations == []


def test_the_audit_names_each_broken_limit():
    found = audited(
        "period,power_w,power_s,energy_s\n1,42.000,-10.000,66.000\n2,5.000,21.000,0.000"
    )
    amounts = {(one.constraint, one.unit, one.period): one.amount for one in found.violations}
    assert amounts == pytest.approx(
        {
            ("ramp", "t", 1): 4,  # 80 to 68 MW, where 8 are allowed
            ("ramp", "t", 2): 6,  # 68 to 84 MW, where 10 are allowed
            ("renewable_power", "w", 1): 2,
            ("storage_power", "s", 2): 1,
            ("storage_energy", "s", 2): 18,
            ("final_energy", "s", 2): 64,
            ("stated_energy", "s", 2): 18,
        }
    )


@pytest.mark.parametrize(("given", "lacking"), [("power_w", "power_s"), ("power_s", "power_w")])
def test_a_schedule_needs_every_renewable_and_store(given, lacking):
    with pytest.raises(InputError, match=f"needs a column {lacking}"):
        audited(f"period,{given}\n1,0\n2,0")


def test_without_p_initial_the_first_period_is_free():
    system = parse_problem(SMALL | {"thermal": {"t": UNIT | {"ramp_up": 5}}})
    given = {"power_w": np.zeros(2), "power_s": np.array([0.0, -3.0])}
    assert physics.violations(system, physics.simulate(system, given))["ramp"] == pytest.approx(3)


def test_curtailment_is_no_emission():
    thermal = {"t": UNIT | {"emission": {"beta": 1}}}
    system = parse_problem(SMALL | {"thermal": thermal, "objective": "emission"})
    schedule = physics.simulate(system, {"power_w": np.zeros(2), "power_s": np.zeros(2)})
    assert physics.objective(system, schedule) == pytest.approx(2 * 210)


@pytest.mark.parametrize(
    ("name", "number"), [("dispatch13", 14), ("dispatch40", 16), ("ramps5", 11)]
)
def test_costs_equal_minionpys(name, number):
    """Its value has penalties, so the schedules keep to the ramps and meet the load."""
    system = problem(name)
    low, high = np.array([system.power_limits(unit) for unit in system.thermal]).T
    share = (np.array(system.load) - low.sum()) / (high - low).sum()
    rng = np.random.default_rng(0)
    points, costs = [], []
    for _ in range(5):
        shares = share + rng.uniform(-0.005, 0.005, (len(low), system.periods))
        powers = low[:, None] + (high - low)[:, None] * shares
        given = {f"power_{unit}": power for unit, power in zip(system.thermal, powers)}
        del given[f"power_{system.slack}"]
        schedule = physics.simulate(system, given)
        assert sum(physics.violations(system, schedule).values()) < 1e-8
        point = np.array([schedule[f"power_{unit}"] for unit in system.thermal]).T.ravel()
        # It rounds losses to four decimals, and charges 1000 $ per MW for the imbalance.
        losses = physics.losses(system, schedule)
        cost = physics.objective(system, schedule) + 1000 * np.abs(losses.round(4) - losses).sum()
        points.append(point.tolist())
        costs.append(cost)
    expected, _, _ = cec2011(number, points)
    assert costs == pytest.approx(expected, rel=1e-10)


def test_cascade4_mixed_is_made_of_the_parts_that_it_names():
    mixed = problem("cascade4_mixed")
    cascade = problem("cascade4_thermal3")
    windy = problem("wind_storage")
    assert (mixed.hydro, mixed.load, mixed.losses) == (cascade.hydro, cascade.load, None)
    assert (mixed.thermal, mixed.storage) == (problem("ramps5").thermal, windy.storage)
    assert mixed.available("w1") == pytest.approx(windy.available("w1") / 4)


@pytest.mark.parametrize(
    ("name", "discharge", "cost"),
    [("dip", 59, 5000), ("no_limit", 61, 5000), ("free_end", 30, 2380), ("loss_order", 100, 4100)],
)
def test_a_textbook_system_has_its_cost_and_survives_storing(name, discharge, cost):
    system = problem(case(name))
    schedule = physics.simulate(system, {"discharge_h": np.full(2, float(discharge))})
    assert sum(physics.violations(system, schedule).values()) < 1e-9
    assert physics.objective(system, schedule) == pytest.approx(cost)
    assert restore_problem(system.model_dump(exclude_unset=True)).digest == system.digest


@pytest.mark.parametrize(
    ("curve", "limits", "discharges", "powers"),
    [
        ({"q0": 50, "q1": -1, "q2": 0.1}, {"p_min": 10, "p_max": 30}, (50, 110), (10, 30)),
        ({"q0": 50, "q1": -1, "q2": 0.1}, {"q_min": 70, "p_max": 30}, (70, 110), (20, 30)),
        ({"q0": 0, "q1": 10, "q2": -0.1}, {"q_max": 160, "p_max": 95}, (0, 160), (0, 20)),
        ({"q0": 0, "q1": 10, "q2": -0.1}, {"q_max": 160, "p_max": None}, (0, 160), (0, 20)),
    ],
)
def test_a_curve_may_fall_where_the_plant_cannot_run(curve, limits, discharges, powers):
    plant = Hydro.parse({"discharge_curve": [curve], "water_budget": 1} | limits)
    assert plant.running_range == pytest.approx(discharges)
    assert physics.generation(plant, np.array(discharges), 0.0) == pytest.approx(powers)


@given(seed=st.integers(0, 10_000))
def test_no_limit_cuts_off_no_schedule_whose_units_deliver_what_they_add(seed):
    rng = np.random.default_rng(seed)
    power = rng.uniform(0, 1, 3) ** 3 * [1000, 1000, 200]
    b = rng.uniform(-1e-4, 3e-4, (3, 3)) + np.diag(rng.uniform(0, 5e-4, 3))
    b0 = rng.uniform(-0.1, 0.1, 3)
    power /= max(1.0, ((b + b.T) @ power / (1 - b0)).max())  # incremental losses of at most 1
    load = float(power.sum() - power @ b @ power - b0 @ power)
    unlimited = UNIT | {"p_max": None}
    thermal = {"a": unlimited, "b": unlimited, "c": UNIT}
    losses = {"b": b.tolist(), "b0": b0.tolist()}
    system = System.parse({"hours": 1, "load": [load], "thermal": thermal, "losses": losses})
    assert power[:2].sum() <= system.power_limits("a")[1] + 1e-9


def test_a_unit_without_a_limit_can_also_charge_the_store():
    system = parse_problem(SMALL | {"thermal": {"t": UNIT | {"p_max": None}}})
    assert system.power_limits("t") == (0, 110 + 20)


def test_a_users_losses_without_an_order_get_a_note_that_names_it():
    data = Path(case("loss_order")).read_text()
    Path("mine.yaml").write_text(data.replace("  order: [t, h]\n", ""))
    with pytest.warns(UserWarning, match=r"in the order h, t\. .* losses.order: \[h, t\]"):
        unnamed = load_problem("mine.yaml")
    with warnings.catch_warnings(action="error"):
        assert load_problem("mine.yaml", "problem.losses.order=[h,t]").digest == unnamed.digest
        assert load_problem(case("loss_order")).digest != unnamed.digest
        load_problem("case2")
        load_problem("fixed_head_2h4t", "problem.hours=12.5")


def test_available_power_is_read_from_a_file():
    island = problem(str(EXAMPLES / "problem" / "island.yaml"))
    assert island.available("sun").tolist() == [0, 10, 45, 40, 5, 0]


@pytest.mark.parametrize(
    ("name", "override", "message"),
    [
        ("ramps5", "thermal.t5.p_initial=400", "t5 cannot ramp from its p_initial of 400"),
        ("dispatch13", "thermal.t1.p_initial=4", "p_initial has no effect without ramp_up"),
        ("ramps5", "conventions.losses=false hours=0.1", r"changes by \+25 MW from period 1 to 2"),
        ("ramps5", "losses.order=[t1,t2,t3,t4,t55]", "'t55', which is no unit. Did you mean 't5'"),
        ("ramps5", "losses.order=[t1,t2,t3,t4,t4]", "names t4 twice"),
        ("ramps5", "losses.order=[t1,t2,t3,t4]", "lacks t5"),
        ("wind_storage", "renewable.w1.available=[1,2]", "w1 has 2 periods and the load has 24"),
        ("wind_storage", "renewable.w1.available=[-1]", "available is -1 MW in period 1"),
        ("wind_storage", "storage.s1.e_final=301", r"e_final \(301\) must not exceed e_max"),
        ("wind_storage", "storage.s1.e_final=300 storage.s1.charge_max=5", "from 60 to 214"),
        ("wind_storage", "storage.s1.charge_efficiency=95", "less than or equal to 1"),
        ("case2", "hydro.h1.v_final=open", "give a volume, or the word free"),
        (case("dip"), "hydro.h.p_min=2", "must rise wherever the plant may run"),
    ],
)
def test_faulty_data_are_refused_with_their_cause(name, override, message):
    with pytest.raises(InputError, match=message):
        load_problem(name, *(f"problem.{word}" for word in override.split()))
