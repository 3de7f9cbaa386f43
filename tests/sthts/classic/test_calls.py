"""The shapes of call that a YAML file can describe, and the errors that name a missing key."""

import re
import shlex
import shutil
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from runner.api import InputError, run_trial
from sthts.arm import Arm, parse_algorithm
from sthts.problems.evaluators import evaluator
from sthts.search import Budget
from sthts.trial import run_trial as run_arm
from tests.support import ROOT, problem

octave = pytest.mark.skipif(not shutil.which("octave-cli"), reason="needs GNU Octave")
SYSTEM = "fixed_head_2h4t"


def trial_of(target, evaluations=100, on=SYSTEM, **keys):
    loaded = problem(on)
    algorithm = parse_algorithm({"name": "a", "_target_": target} | keys, 20, [Path.cwd()])
    return run_arm(
        Arm(loaded, algorithm, Budget(evaluations=evaluations), "a"), evaluator(loaded), 0
    )


def arguments_of(**keys):
    """What a function is handed besides fobj, which comes first."""
    seen = []

    def function(fobj, *arguments, **keywords):
        seen.append((list(arguments), keywords))
        fobj(np.zeros(20))

    assert trial_of(function, **keys).error is None
    return seen[-1]


def box():
    scorer = evaluator(problem(SYSTEM))
    return scorer.lower, scorer.upper


def test_a_mapping_is_a_dict_with_attributes_and_may_nest():
    call = ["fobj", {"n": "dim", "inner": {"both": ["dim", "rate"]}}]
    (mapping,), _ = arguments_of(_call_=call, rate=0.5)
    assert mapping == {"n": 20, "inner": {"both": [20, 0.5]}}
    assert mapping.inner.both == [20, 0.5]


def test_keywords_go_with_or_without_a_call():
    assert arguments_of(_call_=["fobj", "dim"], _keywords_={"k": "rate"}, rate=2) == (
        [20],
        {"k": 2},
    )
    assert arguments_of(_keywords_={"fobj": "fobj", "n": "dim"}) == ([], {"n": 20})


def test_bounds_are_pairs_unless_the_file_has_that_key():
    lower, upper = box()
    (bounds, start), _ = arguments_of(_call_=["fobj", "bounds", "x0"])
    assert bounds == list(zip(lower, upper))
    assert ((lower < start) & (start < upper)).all()
    assert arguments_of(_call_=["fobj", "bounds"], bounds="clip") == (["clip"], {})


def test_arrays_are_the_functions_own_to_change():
    def spoils(fobj, lb, ub, bounds):
        assert bounds.tolist() == np.column_stack(box()).tolist()
        middle = (lb + ub) / 2
        lb += 1e6
        fobj(middle)

    trial = trial_of(spoils, _call_=["fobj", "lb", "ub", "bounds"], _arrays_=True)
    plain = trial_of(lambda fobj: fobj(np.mean(box(), axis=0)), _call_=["fobj"])
    assert (trial.error, trial.cost) == (None, plain.cost)


def test_a_box_gives_numbers_for_the_bounds():
    arguments, _ = arguments_of(_call_=["fobj", "lb", "ub", "bounds"], _box_=[-1, 3])
    assert arguments == [-1, 3, [(-1, 3)] * 20]


@given(st.floats(-1e3, 1e3), st.floats(0.1, 1e3), st.floats(0, 1), st.floats(0, 1))
def test_a_point_in_the_box_has_the_value_of_its_place_in_the_real_bounds(low, width, a, b):
    values = []

    def asks(fobj):
        point = low + width * np.array([a, b])
        values.extend([fobj(point), *fobj([point] * 3), *fobj(np.transpose([point] * 3))])

    trial_of(asks, on="dejong", _call_=["fobj"], _box_=[low, low + width])
    real = -5 + 10 * np.array([a, b])
    assert values == pytest.approx([real @ real] * 7, abs=1e-8)


class Flock:
    def __init__(self, fobj, lb):
        self.fobj, self.lb = fobj, lb
        fobj(lb)

    def run(self, steps=7):
        for _ in range(steps):
            self.fobj(self.lb)


@pytest.mark.parametrize(
    ("run", "settings", "evaluations"),
    [
        ("run", {}, 8),
        ({"run": ["n"]}, {"n": 3}, 4),
        ({"run": {"steps": "n"}}, {"n": 500}, 100),
        (["run", {"run": ["n"]}], {"n": 3}, 11),
    ],
)
def test_a_class_is_built_and_then_run(run, settings, evaluations):
    trial = trial_of(Flock, _call_=["fobj", "lb"], _run_=run, **settings)
    assert (trial.error, trial.evaluations) == (None, evaluations)


def test_a_class_without_run_is_told_so_unless_it_searches_while_it_is_built():
    class Eager(Flock):
        def __init__(self, fobj, lb):
            super().__init__(fobj, lb)
            self.run(90)

    assert "_run_: run" in trial_of(Flock, _call_=["fobj", "lb"]).error
    assert trial_of(Eager, _call_=["fobj", "lb"]).evaluations == 91


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"_run_": "rn"}, "no method 'rn'.*run"),
        ({"_run_": {"run": ["dim", "dim"]}}, r"run takes \(steps\)"),
        ({"_run_": 3}, "_run_: should be"),
        ({"_box_": [1, 1]}, "low below high"),
        ({"_box_": 5}, "low below high"),
        ({"_arrays_": "yes"}, "true or false"),
        ({"_keywords_": ["fobj"]}, "mapping"),
        ({"_keywords_": {"size": 30}}, "key of its own"),
        ({"_keywords_": {"size": "dim"}}, "unexpected keyword argument 'size'"),
        ({"_call_": ["fobj", {"low": "lbb"}]}, "'lbb'"),
        ({"_call_": None, "_box_": [0, 1]}, "for a classic function"),
        ({"_bx_": [0, 1]}, "_box_"),
        ({"_globals_": {"size": "dim"}}, r"for \.m files"),
    ],
)
def test_a_wrong_key_is_refused_by_name(keys, message):
    with pytest.raises(InputError, match=message):
        trial_of(Flock, **{"_call_": ["fobj", "lb"]} | keys)


def subtracts(fobj, lb, ub, dim):
    fobj(lb + (ub - lb) * np.random.rand(dim))


def takes_numbers(fobj, lb, ub, dim):
    fobj(np.full(dim, float(lb)))


def takes_a_dict(fobj, lb, ub, dim):
    fobj["cost"](lb)


def takes_pairs(fobj, bounds, ub, dim):
    fobj([low for low, _ in bounds])


def is_just_wrong(fobj, lb, ub, dim):
    raise RuntimeError("No luck.")


@pytest.mark.parametrize(
    ("function", "advice"),
    [
        (subtracts, "with _arrays_: true"),
        (takes_numbers, "with _box_: [-100, 100]"),
        (takes_a_dict, "mapping in _call_"),
        (takes_pairs, "the name bounds"),
        (is_just_wrong, "RuntimeError: No luck."),
    ],
)
def test_an_error_ends_with_the_key_that_would_mend_it(function, advice):
    error = trial_of(function, _call_=["fobj", "lb", "ub", "dim"]).error
    assert advice in error.splitlines()[-1]


@octave
@pytest.mark.slow
def test_octave_gets_structs_and_matrices_and_its_errors_name_the_keys():
    Path("takes.m").write_text(
        """function takes(problem, both)
        assert(size(problem.bounds), [problem.nVar, 2]);
        assert(both, problem.bounds');
        problem.CostFunction(both(1, :));
        end"""
    )
    Path("scalar.m").write_text("function scalar(lb, dim, fobj)\nfobj(lb * ones(1, dim));\nend")
    struct = {"CostFunction": "fobj", "nVar": "dim", "bounds": "bounds"}
    assert trial_of("takes.m", _call_=[struct, ["lb", "ub"]]).error is None
    assert "mapping in _call_" in trial_of("takes.m", _call_=["fobj", "lb"]).error
    assert "with _box_" in trial_of("scalar.m", _call_=["lb", "dim", "fobj"]).error
    assert trial_of("scalar.m", _call_=["lb", "dim", "fobj"], _box_=[0, 1]).error is None
    with pytest.raises(InputError, match="takes no keywords"):
        trial_of("scalar.m", _keywords_={"fobj": "fobj"})


@octave
@pytest.mark.slow
def test_code_that_needs_columns_is_told_the_key_and_runs_with_it():
    Path("hive.m").write_text(
        """function hive(fobj, x0, lb, ub)
        bees = [x0, lb + (ub - lb) .* rand(rows(lb), 4)];
        for bee = bees
            fobj(bee);
        end
        end"""
    )
    call = ["fobj", "x0", "lb", "ub"]
    assert "with _columns_: true" in trial_of("hive.m", _call_=call).error
    trial = trial_of("hive.m", _call_=call, _columns_=True)
    assert (trial.error, trial.evaluations) == (None, 5)


@octave
@pytest.mark.slow
def test_syntax_that_octave_lacks_points_to_matlab():
    Path("newer.m").write_text("function newer(fobj)\nfobj(1) struct\nend")
    assert "_engine_: matlab" in trial_of("newer.m", _call_=["fobj"]).error


@octave
@pytest.mark.slow
def test_a_shrinking_population_in_columns_gets_a_row_also_when_it_is_square():
    Path("shrinks.m").write_text(
        """function shrinks(lb, dim, fobj)
        for count = dim + 1:-1:dim - 1
            assert(size(fobj(repmat(lb', 1, count))), [1, count]);
        end
        for count = dim + 1:-1:dim - 1
            assert(size(fobj(repmat(lb, count, 1))), [count, 1]);
        end
        end"""
    )
    assert trial_of("shrinks.m", 1000, _call_=["lb", "dim", "fobj"]).error is None


@octave
@pytest.mark.slow
def test_globals_stand_in_for_those_of_a_demo_script():
    Path("demo.m").write_text("global copies cost\ncopies = 3;\nflock(0)")
    Path("flock.m").write_text(
        """function flock(lb)
        global copies ...
            cost calls;
        calls = 1;
        cost(repmat(lb, copies(1), 1));
        end"""
    )
    keys = {"_call_": ["lb"], "size": 7}
    trial = trial_of("flock.m", _globals_={"copies": "size", "cost": "fobj"}, **keys)
    assert (trial.error, trial.evaluations) == (None, 7)
    unset = trial_of("flock.m", _call_=["lb"], _globals_={"cost": "fobj"})
    assert "_globals_: {copies: copies} " in unset.error
    with pytest.raises(InputError, match=r"'global copy'.*copies"):
        trial_of("flock.m", _globals_={"copy": "size", "cost": "fobj"}, **keys)


@octave
@pytest.mark.slow
def test_a_listed_subfolder_is_on_the_path_for_that_trial_only():
    Path("steps/first").mkdir(parents=True)
    Path("steps/first/start.m").write_text("function x = start(lb)\nx = [lb; lb];\nend")
    Path("flock.m").write_text("function flock(lb, fobj)\nfobj(start(lb));\nend")
    assert trial_of("flock.m", _call_=["lb", "fobj"], _files_=["steps"]).evaluations == 2
    error = trial_of("flock.m", _call_=["lb", "fobj"]).error
    assert re.search("If start is a function.*under _files_", error)


VALUE_CLASS = """classdef Flock
    properties
        fobj
        count = 1;
    end
    methods
        function self = Flock(fobj)
            self.fobj = fobj;
        end
        function self = grow(self, count)
            self.count = count;
        end
        function best = fly(self, lb)
            best = self.fobj(repmat(lb, TIMES * self.count, 1));
        end
    end
end
"""


@octave
@pytest.mark.slow
def test_a_matlab_class_is_built_and_run_and_an_edit_takes_effect():
    run = [{"grow": ["size"]}, {"fly": ["lb"]}]
    for times in (1, 2):
        Path("Flock.m").write_text(VALUE_CLASS.replace("TIMES", str(times)))
        trial = trial_of("Flock.m", _call_=["fobj"], _run_=run, size=7)
        assert (trial.error, trial.evaluations) == (None, 7 * times)
    with pytest.raises(InputError, match=r"Flock is a class.*_run_"):
        trial_of("Flock.m", _call_=["fobj"])


def test_fobj_finds_the_point_among_other_arguments():
    values = []

    def asks(fobj):
        point = [3, 4]
        values.extend([fobj(2, point), fobj(point, 1, None, ()), fobj(*point), fobj(point, k=1)])
        fobj(point, point)

    assert "2 arrays" in trial_of(asks, on="dejong", _call_=["fobj"]).error
    assert values == [25] * 4


def test_fitted_iterations_suit_a_function_that_ignores_them_and_not_one_that_never_ends():
    def ignores(fobj, lb, iterations):
        fobj([lb] * 5)

    def endless(fobj, lb, iterations):
        while True:
            fobj([lb] * 5000)

    keys = {"on": "dejong", "_call_": ["fobj", "lb", "iterations"], "iterations": "auto"}
    assert trial_of(ignores, **keys).evaluations == 5
    assert "Set algo.iterations to a number" in trial_of(endless, **keys).error


def printed_file(target):
    manual = (ROOT / "docs" / "how-to/classic-functions.md").read_text("utf-8")
    return re.search(rf"```yaml\n(_target_: {target}\n.*?)```", manual, re.S)[1]


ANNEALING = (
    "_target_: scipy.optimize.dual_annealing\n_call_: [fobj, bounds]\n_keywords_: {rng: seed}"
)


@pytest.mark.slow
@pytest.mark.parametrize("text", [printed_file("scipy.optimize.differential_evolution"), ANNEALING])
def test_scipy_runs_from_a_file_alone(text):
    Path("theirs.yaml").write_text(text)
    first, again = (run_trial("dejong", "theirs", "budget.evaluations=900") for _ in range(2))
    assert (first.error, first.evaluations) == (None, 900)
    assert first.cost == again.cost < 1e-6


@pytest.mark.slow
def test_the_command_in_methods_repeats_an_arm_with_every_key(cli):
    Path("flock.py").write_text(
        "import numpy as np\n"
        "class Flock:\n"
        "    def __init__(self, problem, size):\n"
        "        self.problem, self.size = problem, size\n"
        "    def fly(self, steps):\n"
        "        lb, ub = self.problem['box']\n"
        "        for _ in range(steps):\n"
        "            self.problem.f(np.random.uniform(lb, ub, (self.size, len(lb))))\n"
    )
    Path("flock.yaml").write_text(
        "_target_: flock.Flock\n_call_: [{f: fobj, box: [lb, ub]}]\n"
        "_keywords_: {size: population}\n_run_: {fly: {steps: iterations}, __repr__: []}\n"
        "_box_: [-1, 1]\n_arrays_: true\npopulation: 10\niterations: auto"
    )
    cli("problem=dejong", "algo=flock", "budget.evaluations=100", "-m", "seed=0,1")
    Path("flock.yaml").unlink()
    sweep, _ = [line for line in cli("compare").out.splitlines() if "python -m runner" in line]
    assert "0 trials computed, 2 already" in cli(*shlex.split(sweep)[3:]).out
