"""What every algorithm config must do."""

from dataclasses import replace

import numpy as np
import pytest

from runner.sweep.execution.chunk import run_chunk
from sthts.problems.evaluators import Judgement, evaluator
from sthts.search import Search
from sthts.trial import run_trial
from tests.support import ALGORITHMS, PROBLEMS, REPAIRABLE, arm, problem

every_algorithm = pytest.mark.parametrize("algo", ALGORITHMS)
# As published; docs/explanation/baselines.md has figures.
DRAWN_TO_THE_ORIGIN = ["gwo", "woa", "tlbo"]


class Bowl:
    """A shifted sphere in a box that moves with it. Its first `blind` points have no cost."""

    ceiling = 1e9
    rejects = True

    def __init__(self, shift=0.0, blind=0, unseen=np.inf, dimension=3):
        self.lower = np.full(dimension, shift - 4)
        self.upper = np.full(dimension, shift + 6)
        self.shift = shift
        self.blind = blind
        self.unseen = unseen
        self.count = 0

    def score(self, x):
        values = ((x - self.shift) ** 2).sum(axis=0)
        values[: max(self.blind - self.count, 0)] = self.unseen
        self.count += len(values)
        return np.array([values, values])

    def judge(self, point):
        return Judgement(float(((point - self.shift) ** 2).sum()), 0.0, True, {})


def short(algo, name="dejong", evaluations=1500):
    return arm(problem(name), algo, f"budget.evaluations={evaluations}")


def timeless(trial):
    assert trial.error is None
    return replace(trial, time_s=0.0)


@pytest.mark.slow
@every_algorithm
def test_a_seed_gives_one_result_after_any_other_trial_and_in_any_process(algo, other_process):
    chosen = short(algo, "case2")
    first, other, again = (timeless(run_chunk(chosen, [seed])[0]) for seed in (5, 6, 5))
    assert first == again == timeless(other_process.submit(run_chunk, chosen, [5]).result()[0])
    assert first.cost != other.cost


@every_algorithm
@pytest.mark.parametrize("evaluations", [1, 333, 1500])
def test_the_budget_is_never_exceeded(algo, evaluations):
    bowl = Bowl()
    trial = timeless(run_trial(short(algo, evaluations=evaluations), bowl, 0))
    assert trial.evaluations == bowl.count == evaluations


@pytest.fixture
def only_points_in_the_box(monkeypatch):
    evaluate = Search.evaluate

    def checked(search, points):
        assert ((search.lower <= points) & (points <= search.upper)).all()
        return evaluate(search, points)

    monkeypatch.setattr(Search, "evaluate", checked)


@every_algorithm
def test_only_points_in_the_box_are_proposed(algo, only_points_in_the_box):
    assert run_trial(short(algo), Bowl(), 0).error is None


@pytest.mark.parametrize("algo", ["apso", "iapso", "pso", "ipso"])
def test_redrawn_particles_stay_in_the_box_after_it_has_closed(algo, only_points_in_the_box):
    settings = ["algo.alpha=2.5", "budget.iterations=100"]
    clipped = arm(problem("dejong"), algo, *settings)
    redrawn = arm(problem("dejong"), algo, *settings, "algo.outside=redraw")
    bowl = Bowl()
    bowl.lower[0] = -0.1  # near the optimum, so that particles cross it
    trial = timeless(run_trial(redrawn, bowl, 0))
    assert trial.cost < 0.1
    assert trial.curve != run_trial(clipped, bowl, 0).curve


@every_algorithm
@pytest.mark.parametrize("unseen", [np.inf, 2e9], ids=["nan", "infeasible"])
@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_first_population_without_a_cost_is_survived(algo, unseen):
    trial = timeless(run_trial(short(algo), Bowl(blind=900, unseen=unseen), 0))
    assert trial.cost == pytest.approx(trial.curve[-1][1])


@pytest.mark.parametrize("algo", [name for name in ALGORITHMS if name not in DRAWN_TO_THE_ORIGIN])
def test_moving_a_problem_with_its_box_changes_nothing(algo):
    chosen = short(algo, evaluations=700)
    for seed in range(3):
        home = timeless(run_trial(chosen, Bowl(), seed))
        away = timeless(run_trial(chosen, Bowl(shift=1000.0), seed))
        assert away.cost == pytest.approx(home.cost, rel=1e-3, abs=1e-9)


@pytest.mark.parametrize("algo", DRAWN_TO_THE_ORIGIN)
def test_a_biased_algorithm_does_far_better_with_the_optimum_at_the_origin(algo):
    chosen = short(algo, evaluations=6000)
    for seed in range(3):
        home = timeless(run_trial(chosen, Bowl(dimension=30), seed))
        away = timeless(run_trial(chosen, Bowl(shift=1000.0, dimension=30), seed))
        assert away.cost > 1000 * home.cost


@every_algorithm
def test_one_variable_is_enough(algo):
    assert timeless(run_trial(short(algo), Bowl(dimension=1), 0)).cost < 0.01


@pytest.mark.slow
@every_algorithm
def test_it_runs_on_every_problem_and_never_beats_a_bound(algo):
    for name in PROBLEMS:
        trial = timeless(run_trial(short(algo, name, 450), evaluator(problem(name)), 0))
        reference = problem(name).reference
        assert not (trial.feasible and reference and reference.rules_out(trial.cost)), name


@pytest.mark.parametrize("name", REPAIRABLE)
def test_apso_with_scaled_noise_ends_feasible(name):
    chosen = arm(problem(name), "apso", "algo.scaled=true")
    assert all(run_trial(chosen, evaluator(problem(name)), seed).feasible for seed in range(3))


@pytest.mark.parametrize("algo", ["de", "lshade"])
@pytest.mark.parametrize("name", REPAIRABLE)
def test_differential_evolution_ends_feasible_with_repair(name, algo):
    repaired = problem(name, "problem.constraints=repair")
    chosen = arm(repaired, algo, "budget.evaluations=3000")
    assert all(run_trial(chosen, evaluator(repaired), seed).feasible for seed in range(2))


@every_algorithm
@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_variable_without_a_range_is_survived(algo):
    """Such as the power of a solar plant at night."""
    bowl = Bowl()
    bowl.lower[0] = bowl.upper[0] = 0.0
    assert timeless(run_trial(short(algo), bowl, 0)).cost < 1


@pytest.mark.parametrize("algo", ["lshade", "de", "cmaes", "pso", "fipso", "apso_annealed"])
def test_a_strong_algorithm_reaches_the_optimum_of_case2(algo):
    assert run_chunk(short(algo, "case2", 10000), [0])[0].cost == pytest.approx(
        727824.0266, rel=1e-6
    )
