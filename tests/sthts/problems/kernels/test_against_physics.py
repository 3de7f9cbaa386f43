"""The compiled evaluator against the readable physics, and against minionpy."""

from copy import deepcopy
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize

from sthts.model import physics
from sthts.problems.evaluators import SINGLE_POINTS_IN_A_ROW, evaluator
from sthts.problems.kernels.score_rows import COST, VALUE, VIOLATION
from sthts.problems.problem import parse_problem
from tests.minion import cec2011
from tests.support import EXAMPLES, FUNCTIONS, REPAIRABLE, problem

VALLEY = str(EXAMPLES / "problem" / "valley.yaml")
conventions = st.fixed_dictionaries(
    {
        "valve_points": st.sampled_from(["rectified", "signed", "ignored"]),
        "negative_power": st.sampled_from(["forbidden", "clipped"]),
        "head_volume": st.sampled_from(["end", "start"]),
    }
    | dict.fromkeys(["ripple_while_pumping", "prohibited_zones", "losses", "spill"], st.booleans())
)
encodings, seeds = st.sampled_from(["volume", "discharge"]), st.integers(0, 2**32)


@cache
def data(name):
    return problem(name).model_dump(exclude_unset=True)


def drawn(scorer, seed, size):
    """Points in the box, many of whose variables lie on its faces."""
    unit = np.random.default_rng(seed).uniform(-0.1, 1.1, (size, len(scorer.lower))).clip(0, 1)
    return scorer.lower + unit * (scorer.upper - scorer.lower)


@pytest.mark.parametrize("name", [*REPAIRABLE, VALLEY])
@settings(max_examples=25)
@given(conventions, encodings, st.sampled_from(["reject", "penalty", "repair"]), seeds, st.data())
def test_the_kernel_scores_as_the_physics_does(name, chosen, encoding, constraints, seed, more):
    changes = {"conventions": chosen, "encoding": encoding, "constraints": constraints}
    if name == "fixed_head_2h4t":
        changes["objective"] = more.draw(st.sampled_from(["cost", "emission", "weighted"]))
        changes["losses"] = data(name)["losses"] | {"b0": [0.001] * 6, "b00": 0.5}
    system = parse_problem(data(name) | changes)
    scorer = evaluator(system)
    points = drawn(scorer, seed, 5)
    assert (scorer.score(points[:1].T)[:, 0] == scorer.score(points.T)[:, 0]).all()
    for point, score in zip(points, scorer.score(points.T).T):
        schedule = physics.simulate(system, scorer.decode(point))
        cost = physics.objective(system, schedule)
        violation = sum(physics.violations(system, schedule).values())
        assert score[COST] == pytest.approx(cost, rel=1e-10)
        assert score[VIOLATION] == pytest.approx(violation, rel=1e-10, abs=scorer.tolerance)
        if constraints == "penalty":
            assert score[VALUE] == pytest.approx(cost + 1e4 * violation, rel=1e-9)
        else:
            assert (score[VALUE] < scorer.ceiling) == scorer.judge(point).feasible
        is_literal = not system.commitments and name != "case1_optimised"
        if is_literal and constraints != "repair":  # the point says what the encoding says it does
            assert scorer.encode(schedule)[point >= 0] == pytest.approx(point[point >= 0], abs=1e-7)


@pytest.mark.slow
@settings(max_examples=60)
@given(encodings, st.sampled_from(["reject", "penalty", "repair"]), seeds, st.data())
def test_all_kinds_of_unit_together_score_as_the_physics_does(encoding, constraints, seed, more):
    mixed = deepcopy(data("cascade4_mixed")) | {"encoding": encoding, "constraints": constraints}
    mixed["hours"] = more.draw(st.sampled_from([0.5, 1.0]))
    mixed["storage"]["s2"] = mixed["storage"]["s1"] | {"e_final": 200, "charge_max": 35}
    for unit in mixed["thermal"].values():
        del unit["emission"]  # it overflows at the powers that wild volumes ask for
        unit["p_initial"] = more.draw(st.sampled_from([None, unit["p_max"]]))
        unit["ramp_down"] = more.draw(st.sampled_from([None, 200]))
    for plant in mixed["hydro"].values():
        plant["v_final"] = more.draw(st.sampled_from([plant["v_final"], "free"]))
    if encoding == "discharge":
        names = [
            name for kind in ("storage", "renewable", "thermal", "hydro") for name in mixed[kind]
        ]
        matrix = 1 + np.diag(np.arange(len(names)))
        mixed["losses"] = {"order": names, "scale": 2e-6, "b": matrix.tolist()}
    system = parse_problem(mixed)
    scorer = evaluator(system)
    assert len(scorer.lower) == system.dimension
    points = drawn(scorer, seed, 3)
    for point, score in zip(points, scorer.score(points.T).T):
        schedule = physics.simulate(system, scorer.decode(point))
        broken = physics.violations(system, schedule)
        assert score[COST] == pytest.approx(physics.objective(system, schedule), rel=1e-10)
        assert score[VIOLATION] == pytest.approx(
            sum(broken.values()), rel=1e-10, abs=scorer.tolerance
        )
        for constraint in ("final_energy", "power_balance"):
            assert broken[constraint] <= scorer.tolerance, constraint


@pytest.mark.parametrize("name", [*REPAIRABLE, VALLEY])
@settings(max_examples=10)
@given(encodings, seeds)
def test_repair_meets_the_equalities_exactly(name, encoding, seed):
    system = parse_problem(data(name) | {"encoding": encoding, "constraints": "repair"})
    scorer = evaluator(system)
    for point in drawn(scorer, seed, 10):
        broken = physics.violations(system, physics.simulate(system, scorer.decode(point)))
        if system.commitments:  # no unit is there to take what the running ones cannot
            del broken["power_balance"]
        for constraint in ("final_volume", "water_budget", "power_balance"):
            assert broken.get(constraint, 0.0) <= scorer.tolerance, constraint


@given(
    st.sampled_from(["case2", "cascade4_thermal3", "fixed_head_2h4t"]), seeds, st.integers(2, 500)
)
def test_a_point_scores_the_same_bits_in_any_population(name, seed, size):
    scorer = evaluator(problem(name))
    points = drawn(scorer, seed, size)
    in_population = scorer.score(points.T)[:, -1]
    for _ in range(SINGLE_POINTS_IN_A_ROW + 1):  # the last goes to the kernel for one point
        assert (scorer.score(points[-1:].T)[:, 0] == in_population).all()


def test_only_a_run_of_single_points_needs_the_kernel_for_one_point(monkeypatch):
    scorer = evaluator(problem("case2"))
    calls = []
    monkeypatch.setattr(scorer, "_score_point", calls.append, raising=False)
    points = drawn(scorer, 0, 2).T
    for _ in range(2 * SINGLE_POINTS_IN_A_ROW):
        scorer.score(points)
        scorer.score(points[:, :1])
    assert not calls
    for _ in range(SINGLE_POINTS_IN_A_ROW):
        scorer.score(points[:, :1])
    assert len(calls) == 1


@pytest.mark.parametrize(("name", "number"), [("cec2011_t11_8", 18), ("cec2011_t11_9", 19)])
def test_the_cec_problems_equal_minionpys(name, number):
    scorer = evaluator(problem(name))
    points = drawn(scorer, number, 300)
    expected, lower, upper = cec2011(number, points.tolist())
    assert (scorer.lower.tolist(), scorer.upper.tolist()) == (lower, upper)
    assert scorer.score(points.T)[VALUE] == pytest.approx(expected, rel=1e-12)
    assert scorer.judge(points[0]).extras["penalised_cost"] == pytest.approx(expected[0], rel=1e-12)


@pytest.mark.parametrize(
    ("name", "point", "value"),
    [
        ("michalewicz", [2.202906, 1.570796], -1.8013034101),
        ("rosenbrock", [1, 1], 0),
        ("rosenbrock", [-1, 2], 104),
        ("dejong", [3, -4], 25),
        ("eggcrate", [np.pi / 2, 0], np.pi**2 / 4 + 25),
    ],
)
def test_the_functions_have_their_known_values(name, point, value):
    assert evaluator(problem(name)).judge(np.array(point, float)).cost == pytest.approx(
        value, abs=1e-9
    )


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_functions_stored_minimum_is_found_again(name):
    scorer = evaluator(problem(name))
    bounds = list(zip(scorer.lower, scorer.upper))
    found = optimize.brute(lambda x: scorer.judge(x).cost, bounds, Ns=41, finish=None)
    polished = optimize.minimize(
        lambda x: scorer.judge(x).cost, found, method="Nelder-Mead", tol=1e-12
    )
    assert problem(name).reference.value == pytest.approx(polished.fun, abs=1e-12)
