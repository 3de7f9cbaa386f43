"""The optimisers of mealpy and pymoo, run from their names."""

import importlib.util

import numpy as np
import pytest
from mealpy import GWO, TLO, FloatVar

from runner.results.labels import labels_of
from sthts.algorithms import from_mealpy
from sthts.algorithms._library import seed_from
from sthts.attempt import generator
from sthts.errors import InputError
from sthts.problems.evaluators import evaluator
from sthts.search import Budget, Search
from sthts.trial import run_trial
from tests.support import arm, problem


def chosen(library, optimizer, *overrides):
    return arm(problem("rosenbrock"), library, f"algo.optimizer={optimizer}", *overrides)


def run(one, seed=0):
    trial = run_trial(one, evaluator(one.problem), seed)
    assert trial.error is None, trial.error
    return trial


@pytest.mark.parametrize(
    ("library", "optimizer"), [("mealpy", "DE.JADE"), ("pymoo", "GA"), ("pymoo", "DE")]
)
def test_a_trial_is_seeded_counted_and_quiet(library, optimizer, capfd):
    one = chosen(library, optimizer, "algo.pop_size=10", "budget.iterations=5")
    trial = run(one)
    assert trial.curve == run(one).curve != run(one, seed=1).curve
    assert (trial.iterations, trial.evaluations) == (5, 60)
    assert library in trial.versions
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("name", "kind", "epochs"),
    [("GWO.OriginalGWO", GWO.OriginalGWO, 20), ("TLO.OriginalTLO", TLO.OriginalTLO, 10)],
)
def test_a_trial_is_mealpys_own_run_with_the_epochs_that_fit(name, kind, epochs):
    one = chosen("mealpy", name, "algo.pop_size=10", "budget.evaluations=210")
    search = Search(evaluator(one.problem), Budget(evaluations=999), generator(0, one.stream))
    bounds = FloatVar(lb=search.lower, ub=search.upper)
    task = {"obj_func": search.objective, "bounds": bounds, "log_to": None}
    best = kind(epoch=epochs, pop_size=10).solve(task, seed=seed_from(search.rng))
    trial = run(one)
    assert trial.iterations == epochs
    assert np.isclose(trial.cost, best.target.fitness, rtol=1e-12)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("mealpy GWO.OrginalGWO", "Did you mean 'GWO.OriginalGWO'"),
        ("mealpy OriginalWOA", "WOA.OriginalWOA"),
        ("mealpy GWO.OriginalGWO algo.popsize=9", "Did you mean 'pop_size'"),
        ("mealpy GWO.OriginalGWO algo.epoch=9", "budget.iterations"),
        ("mealpy GWO.OriginalGWO algo.pop_size=2", "refuses its settings"),
        ("pymoo ga", "Did you mean 'GA'"),
        ("pymoo DE algo.cr=0.5", "Did you mean 'CR'"),
        ("pymoo GA algo.pop_size=many", "should be a number"),
        ("pymoo NSGA2", "several objectives"),
        ("pymoo MOEAD", "several objectives"),
    ],
)
def test_a_mistake_is_refused_before_any_trial(words, message):
    with pytest.raises(InputError, match=message):
        chosen(*words.split())


def test_a_missing_extra_is_named(monkeypatch):
    from_mealpy._optimizers.cache_clear()
    find_spec = importlib.util.find_spec
    monkeypatch.setattr(
        importlib.util, "find_spec", lambda name: None if name == "mealpy" else find_spec(name)
    )
    with pytest.raises(InputError, match="the 'mealpy' extra"):
        chosen("mealpy", "GWO.OriginalGWO")


def test_each_optimiser_has_its_own_label_and_stream():
    arms = [chosen("pymoo", "GA"), chosen("pymoo", "PSO"), chosen("mealpy", "GWO.OriginalGWO")]
    assert labels_of([one.params for one in arms]) == ["GA", "PSO", "GWO.OriginalGWO"]
    assert len({one.stream for one in arms}) == 3
