"""What every algorithm for two objectives must do."""

from copy import deepcopy
from dataclasses import replace

import numpy as np
import pytest

from runner.sweep.execution.chunk import run_chunk
from sthts.algorithms.moead_de import moead_de
from sthts.problems.problem import parse_problem
from sthts.trial import figures_of
from tests.support import FRONT_ALGORITHMS, arm, problem

every_algorithm = pytest.mark.parametrize("algo", FRONT_ALGORITHMS)
PARETO = "problem.objective=pareto"


def trial_of(system, algo, evaluations, seed=0, *overrides):
    (trial,) = run_chunk(arm(system, algo, f"budget.evaluations={evaluations}", *overrides), [seed])
    assert trial.error is None, trial.error
    return replace(trial, time_s=0.0)


@pytest.mark.slow
@every_algorithm
def test_a_seed_gives_one_front_after_any_other_trial_and_in_any_process(algo, other_process):
    system = problem("fixed_head_2h4t", PARETO)
    first, other, again = (trial_of(system, algo, 1500, seed) for seed in (5, 6, 5))
    chosen = arm(system, algo, "budget.evaluations=1500")
    (elsewhere,) = other_process.submit(run_chunk, chosen, [5]).result()
    assert first == again == replace(elsewhere, time_s=0.0)
    assert first.front != other.front


@every_algorithm
@pytest.mark.parametrize("evaluations", [1, 333])
def test_the_budget_is_never_exceeded(algo, evaluations):
    assert trial_of(problem("ramps5", PARETO), algo, evaluations).evaluations == evaluations


@every_algorithm
def test_an_iteration_is_one_population(algo):
    system = problem("fixed_head_2h4t", PARETO)
    trial = trial_of(system, algo, 10**6, 0, "budget.iterations=3", "algo.population=7")
    assert (trial.iterations, trial.evaluations) == (3, 28)


@every_algorithm
def test_the_unit_of_emission_changes_nothing(algo):
    factor = 2.0**-10  # which changes no digit in binary
    data = problem("fixed_head_2h4t", PARETO).model_dump(exclude_unset=True)
    scaled = deepcopy(data)
    for unit in scaled["thermal"].values():
        for key in ("alpha", "beta", "gamma", "eta"):
            unit["emission"][key] *= factor
    expected = figures_of(trial_of(parse_problem(data), algo, 1500).front) * [1, factor]
    assert figures_of(trial_of(parse_problem(scaled), algo, 1500).front) == pytest.approx(expected)


@every_algorithm
@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_populations_without_a_feasible_point_are_survived(algo):
    system = problem("cascade4_mixed", PARETO, "problem.constraints=reject")
    assert trial_of(system, algo, 500).front == []


@every_algorithm
def test_it_covers_the_front_of_two_units_that_is_known_in_closed_form(algo):
    """One unit costs p**2 and the other emits p**2, so the roots of the two add up to the load."""
    unit = {"a": 0, "b": 0, "p_min": 0, "p_max": 10}
    clean = {"alpha": 0, "beta": 0, "gamma": 0}
    thermal = {
        "gas": unit | {"c": 1, "emission": clean},
        "coal": unit | {"c": 0, "emission": clean | {"gamma": 1}},
    }
    data = {"name": "two", "objective": "pareto", "hours": 1, "load": [10], "thermal": thermal}
    system = parse_problem(data)
    roots = np.sqrt(figures_of(trial_of(system, algo, 2000).front))
    assert roots.sum(axis=1) == pytest.approx(10)
    assert np.diff([0, *roots[:, 0], 10]).max() < 0.6


def test_each_member_of_moead_de_keeps_the_point_that_suits_its_weights():
    class Scripted:
        """Three members on a line, whose children are all cheaper and dirtier by the same."""

        rng = np.random.default_rng(0)
        dimension = 1
        lower = np.zeros(1)
        upper = np.ones(1)
        values = np.array([[30.0, 1000.0], [20.0, 2000.0], [10.0, 3000.0]])

        def sample(self, count):
            return np.zeros((count, 1)), self.values

        def iterations(self):
            return [1]

        def evaluate(self, children):
            return self.values + np.array([-2.0, 100.0])

    search = Scripted()
    moead_de(search, population=3, neighbours=20, local_mating=0.9, f=0.5, cr=0.9)
    # The child gains a tenth of the costs' span, and loses a twentieth of the emissions'.
    assert search.values.tolist() == [[30, 1000], [18, 2100], [8, 3100]]
