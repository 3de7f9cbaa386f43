"""Classic Python functions, which _call_ describes."""

import shlex
import shutil
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from runner.api import InputError, compare, fetch_trials, run_trial
from sthts.classic.iteration_plan import plan_iterations
from sthts.search import Budget

CALL = "algo._call_=[population,iterations,lb,ub,dim,fobj]"
ONLY_FOBJ = "algo._call_=[fobj]"
TWO_PHASES = """
import numpy as np

def run(size, steps, lb, ub, dim, fobj):
    print("optimising", fobj.__name__)
    for _ in range(2 * steps):
        fobj(np.random.uniform(lb, ub, (size, dim)))
"""


def test_a_function_that_catches_everything_is_ended():
    def stubborn(size, steps, lb, ub, dim, fobj):
        for _ in range(100_000):
            try:
                fobj(lb)
            except BaseException:
                caught.append(1)

    caught = []
    trial = run_trial("dejong", stubborn, CALL, "algo.population=10", "budget.evaluations=200")
    assert trial.evaluations == 200
    assert len(caught) < 50


def test_a_function_without_call_gets_a_hint():
    with pytest.raises(InputError, match="_call_"):
        run_trial("dejong", lambda size, steps, lb, ub, dim, fobj: None)


def test_iterations_are_measured_and_a_mismatch_is_named(cli):
    Path("phases.py").write_text(TWO_PHASES)
    Path("phases.yaml").write_text("_target_: phases.run\npopulation: 10")
    words = ["problem=dejong", "algo=phases", CALL, "budget.evaluations=400"]
    output = " ".join(str(cli(*words)).split())
    assert "20 of its 40" in output
    assert "optimising" not in output
    assert "spent only 100" in " ".join(str(cli(*words, "algo.iterations=5")).split())
    assert sorted(fetch_trials()["iterations"]) == [5, 20]


def test_a_plot_opens_no_window_and_waits_for_nobody(cli):
    opening = "import matplotlib\nmatplotlib.use('TkAgg')\nimport matplotlib.pyplot as plt\n"
    ending = "    plt.plot([1, 2])\n    plt.pause(5)\n    plt.show()\n"
    Path("plots.py").write_text(opening + TWO_PHASES + ending)
    Path("plots.yaml").write_text("_target_: plots.run\npopulation: 10")
    cli("problem=dejong", "algo=plots", CALL, "budget.iterations=4")
    (trial,) = fetch_trials().itertuples()
    assert (trial.iterations, trial.evaluations) == (4, 80)


def test_uncounted_iterations_are_blank(cli, examples):
    output = cli("problem=case2", "algo=annealing", "budget.evaluations=200")
    assert "0 iterations" not in str(output)
    assert fetch_trials()[["iterations", "converged_at"]].isna().all(axis=None)


def values_seen(*matrices):
    """What fobj answers on x^2 + y^2."""
    seen = []
    run_trial("dejong", lambda fobj: seen.extend(fobj(x).tolist() for x in matrices), ONLY_FOBJ)
    return seen


def test_points_may_stand_in_rows_or_in_columns():
    square = [[1, 2], [3, 4]]
    assert values_seen([[1, 0], [2, 0], [3, 4]], square) == [[1, 4, 25], [5, 25]]
    assert values_seen([[1, 2, 3], [0, 0, 4]], square) == [[1, 4, 25], [10, 20]]
    with pytest.warns(match="square matrix"):
        assert values_seen(square) == [[5, 25]]


TWO_OBJECTIVES = ["problem=fixed_head_2h4t", "problem.objective=pareto", "+algo._objectives_=2"]


def test_cost_and_emission_lie_the_way_that_the_points_do():
    seen = {}

    def asking(lb, ub, fobj):
        x = np.linspace(lb, ub, 3)
        seen.update(rows=fobj(x), columns=fobj(x.T), point=fobj(x[1]), column=fobj(x[1:2].T))

    run_trial("fixed_head_2h4t", asking, *TWO_OBJECTIVES[1:], "algo._call_=[lb,ub,fobj]")
    assert seen["rows"].shape == (3, 2)
    assert seen["columns"].tolist() == seen["rows"].T.tolist()
    assert seen["point"].tolist() == seen["rows"][1].tolist()
    assert seen["column"].tolist() == seen["columns"][:, 1:2].tolist()


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("octave-cli"), reason="needs GNU Octave")
def test_so_they_do_in_octave(cli):
    Path("asking.m").write_text(
        """function asking(lb, ub, fobj)
        x = lb + [0.4; 0.5; 0.6] .* (ub - lb);
        v = fobj(x);
        assert(size(v), [3 2]);
        assert(all(v(:, 1) > 65311) && all(v(:, 2) < 65311));
        assert(fobj(x'), v');
        assert(fobj(x(1:2, :)), v(1:2, :));
        assert(fobj(x(1:2, :)'), v(1:2, :)');
        assert(fobj(x(2, :)), v(2, :));
        assert(fobj(x(2, :)'), v(2, :)');
        end"""
    )
    Path("asking.yaml").write_text("_target_: asking.m\n_call_: [lb, ub, fobj]")
    assert "hypervolume" in cli("algo=asking", *TWO_OBJECTIVES).out


limits = st.none() | st.integers(1, 10**6)


@given(st.integers(1, 500), limits, limits)
def test_a_schedule_never_asks_for_more_than_the_budget(population, iterations, evaluations):
    budget = Budget(iterations=iterations, evaluations=evaluations).resolved()
    schedule = plan_iterations(("iterations", "fobj"), {"population": population}, budget)
    assert 1 <= schedule.iterations <= (budget.iterations or evaluations)
    if evaluations:
        assert max(schedule.limit, schedule.evaluations) <= evaluations
        assert schedule.iterations * population <= max(evaluations, population)


@pytest.mark.slow
@pytest.mark.parametrize("algo", ["hunt", "hunt_m"])
def test_a_tuned_function_runs_and_its_methods_repeat_it(cli, examples, algo):
    if algo == "hunt_m" and not shutil.which("octave-cli"):
        pytest.skip("Octave is not installed")
    small = ["problem=dejong", "budget.evaluations=300"]
    cli("tune", *small, f"algo={algo}", "candidates=2", "tuning_seeds=1", "test_seeds=2", "out=t")
    cli(*small, f"algo=t/algo/{algo}_tuned.yaml", "-m", "seed=0,1")
    sweep, _ = [line for line in cli("compare").out.splitlines() if "python -m runner" in line]
    assert "0 trials computed, 2 already" in cli(*shlex.split(sweep)[3:]).out
    assert compare()["arms"][0]["iterations"] > 0


def test_a_problem_cannot_be_an_m_file(cli, examples):
    Path("own.yaml").write_text("_target_: hunt/Hunt.m\nbounds: [[0, 1]]")
    cli("problem=own", status=2)
