"""A stored trial belongs to the code that made it."""

import os
import shutil
import sys
from pathlib import Path

import pytest

from runner.api import compare, fetch_trials, run_trial
from sthts import trial
from tests.support import ROOT, spawn

SWEEP = ["problem=dejong", "-m", "seed=0,1"]


def write(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)


def algorithm(path, body, keys="", head=""):
    """The files of an algorithm whose function has this one line."""
    name = Path(path).name
    text = f"import numpy as np\n{head}\ndef run(search, x=0):\n    {body}\n"
    write({f"{path}.py": text, f"{path}.yaml": f"_target_: {name}.run\n{keys}"})


def evaluations():
    return dict(fetch_trials()[["algo", "evaluations"]].values)


@pytest.mark.slow
@pytest.mark.parametrize("how", ["executor=serial", "executor.workers=2"])
def test_two_folders_each_have_their_own_params(cli, how):
    for number in (1, 2):
        algorithm(f"v{number}/m{number}", "import params; search.sample(params.N)")
        write({f"v{number}/params.py": f"N = {number}00"})
    cli(*SWEEP, "algo=v1/m1.yaml,v2/m2.yaml", how)
    assert evaluations() == {"m1": 100, "m2": 200}
    assert "params" not in sys.modules


def test_a_function_and_an_algorithm_each_have_their_own_params():
    algorithm("a/m", "[search.sample(__import__('params').N) for _ in 'ab']; import params")
    write(
        {
            "a/params.py": "N = 7",
            "f/params.py": "N = 3",
            "f/flat.py": "def f(x):\n    import params\n    return params.N",
            "f/flat.yaml": "_target_: flat.f\nbounds: [[0, 1]]",
        }
    )
    ran = run_trial("f/flat.yaml", "a/m.yaml")
    assert (ran.evaluations, ran.cost) == (14, 3)


def test_a_module_reached_through_sys_path_stays_apart_and_is_noted_unless_listed(cli):
    head = "import os, sys\nsys.path.append(os.path.dirname(__file__) + '/lib')"
    for number, keys in [(1, ""), (2, "_files_: [lib]")]:
        algorithm(f"v{number}/m{number}", "import params; search.sample(params.N)", keys, head)
        write({f"v{number}/lib/params.py": f"N = {number}00"})
    notes = cli(*SWEEP, "algo=v1/m1.yaml,v2/m2.yaml").err
    assert evaluations() == {"m1": 100, "m2": 200}
    assert notes.count("List it under _files_") == 1
    assert str(Path("v1/lib/params.py")) in notes


def test_editing_a_comment_discards_nothing(cli):
    write(
        {"flat.py": "def f(x):\n    return x[0]", "flat.yaml": "_target_: flat.f\nbounds: [[0, 1]]"}
    )
    algorithm("own", "search.sample(5)")
    cli("problem=flat", "algo=own")
    write({"flat.py": "def f(x):\n    'A line.'\n    return (x[0])"})
    algorithm("own", "search.sample(5)  # a few")
    assert "already stored" in cli("problem=flat", "algo=own").out


class TestListedFiles:
    @pytest.mark.parametrize(
        "path", ["'data/size.txt'", "__file__.replace('own.py', 'data/size.txt')"]
    )
    def test_editing_one_makes_new_trials(self, cli, path):
        algorithm("far/own", f"search.sample(int(open({path}).read()))", "_files_: [data/size.txt]")
        for size, computed in [(10, 2), (20, 2), (10, 0)]:
            write({"far/data/size.txt": str(size), "data/size.txt": "99"})
            assert f"{computed} trials computed" in cli(*SWEEP, "algo=far/own.yaml").out
            assert evaluations() == {"own": size}

    def test_a_function_may_have_them(self, cli):
        write({"level.py": "def f(x):\n    return float(open('level.txt').read())"})
        write({"level.yaml": "_target_: level.f\n_files_: [level.txt]\nbounds: [[0, 1]]"})
        for level in (1.5, 2.5):
            write({"level.txt": str(level)})
            cli("problem=level", "budget.evaluations=1")
        assert fetch_trials().cost.tolist() == [1.5, 2.5]

    @pytest.mark.slow
    def test_workers_read_the_contents_that_were_fingerprinted(self, cli):
        size = Path("size.txt").resolve()
        body = f"open({str(size)!r}, 'w').write('99'); search.sample(int(open('size.txt').read()))"
        algorithm("own", body, "_files_: [size.txt]")
        size.write_text("10")
        cli(*SWEEP, "algo=own", "executor.workers=2")
        assert fetch_trials().evaluations.tolist() == [10, 10]

    @pytest.mark.slow
    def test_a_tuned_algorithm_keeps_them(self, cli):
        keys = "_files_: [size.txt]\ntune: {x: {low: 0, high: 1}}"
        algorithm("far/own", "search.sample(int(open('size.txt').read()))", keys)
        write({"far/size.txt": "10"})
        small = ["candidates=2", "tuning_seeds=1", "test_seeds=2", "out=t"]
        cli("tune", "problem=dejong", "algo=far/own.yaml", *small)
        assert run_trial("dejong", "t/algo/own_tuned.yaml").evaluations == 10

    @pytest.mark.parametrize(
        ("listed", "message"),
        [
            ("[gone.csv]", "cannot find 'gone.csv'"),
            ("[../own.py]", "must lie inside"),
            ("['C:\\own.py']", "must lie inside"),
            ("own.py", "must be a list"),
        ],
    )
    def test_a_bad_list_is_refused(self, cli, listed, message):
        algorithm("own", "search.sample(5)", f"_files_: {listed}")
        assert message in cli("algo=own", status=2).err


@pytest.mark.slow
def test_edits_to_shipped_code_make_new_trials(cli):
    """In a copy of the project, since a process keeps the code that it has imported."""
    for folder in ("sthts", "runner", "conf"):
        shutil.copytree(ROOT / folder, Path("copy", folder))
    head = "from sthts.algorithms.iapso import accelerate"
    algorithm("own", "search.evaluate(accelerate(search, search.random(9), 0, 1, 0, 0))", head=head)
    line = ["problem=dejong", "algo=own,apso,random", "budget.iterations=1", "-m"]

    def sweep_after(file, old, new):
        path = Path("copy/sthts", file)
        assert old in path.read_text()
        path.write_text(path.read_text().replace(old, new))
        environment = os.environ | {"PYTHONPATH": str(Path("copy").resolve())}
        return spawn(*line, env=environment).communicate()[0]

    cli(*line)
    assert "0 trials computed" in sweep_after("algorithms/apso.py", "\ndef ", "\n# Mine\ndef ")
    assert "2 trials computed" in sweep_after("algorithms/apso.py", "- 0.5", "- 0.4")
    out = sweep_after("problems/functions.py", "_sum(x**2)", "_sum(x**2) + 1")
    assert "3 trials computed" in out
    assert "proven optimum" not in out


class TestAnImportablePackage:
    @pytest.fixture(autouse=True)
    def package(self, own_folder, monkeypatch):
        write({"src/lab/__init__.py": "", "src/lab/sizes.py": "N = 5"})
        text = "import numpy as np\nfrom . import sizes\ndef run(search):\n"
        text += "    search.evaluate(np.random.rand(sizes.N, 2))"
        write({"src/lab/walk.py": text, "walk.yaml": "_target_: lab.walk.run"})
        monkeypatch.syspath_prepend("src")
        yield
        for name in ("lab", "lab.walk", "lab.sizes"):
            del sys.modules[name]

    def test_the_global_generators_are_seeded(self):
        first, other, again = (run_trial("dejong", "walk", seed=seed).cost for seed in (1, 2, 1))
        assert first == again != other

    def test_editing_its_other_modules_makes_new_trials(self, cli):
        cli(*SWEEP, "algo=walk")
        write({"src/lab/sizes.py": "N = 6"})
        assert "2 trials computed" in cli(*SWEEP, "algo=walk").out


@pytest.mark.slow
def test_an_edit_between_two_settings_is_not_credited_to_the_setting(cli):
    for x, size in [(1, 2), (2, 2), (3, 2000)]:
        algorithm("own", f"search.sample({size})")
        cli("problem=dejong", "algo=own", f"algo.x={x}", "-m", "seed=range(5)")
    verdicts = [comparison["verdict"] for comparison in compare()["comparisons"]]
    assert ["different code" in verdict for verdict in verdicts] == [False, True, True]


@pytest.mark.parametrize(
    ("algo", "library", "is_noted"),
    [("de", "numpy", True), ("cmaes", "cma", True), ("de", "cma", False), ("own", "yaml", True)],
)
def test_an_arm_that_mixes_versions_is_noted(cli, monkeypatch, algo, library, is_noted):
    algorithm("own", "import yaml; search.sample(5)")
    line = ["problem=dejong", f"algo={algo}", "budget.iterations=1", "executor=serial"]
    cli(*line, "seed=0")
    installed = trial.version_of
    monkeypatch.setattr(trial, "version_of", lambda n: "99.0" if n == library else installed(n))
    cli(*line, "seed=1")
    assert (f"{algo} mixes trials from {library}" in cli("export").out) == is_noted


@pytest.mark.parametrize(
    ("body", "head", "is_repeatable"),
    [
        ("search.evaluate(np.random.default_rng().random((50, 2)))", "", False),
        (
            "search.objective([0, 0]); search.objective(np.random.default_rng().random(2))",
            "",
            False,
        ),
        ("calls.append(1); search.sample(len(calls))", "calls = []", False),
        ("search.evaluate(np.random.rand(50, 2))", "", True),
        ("search.sample(50)", "", True),
    ],
)
def test_an_algorithm_that_is_not_repeatable_gets_a_warning(cli, body, head, is_repeatable):
    algorithm("own", body, head=head)
    for _ in range(2):
        output = cli("problem=dejong", "algo=own", "force=true").out
        assert ("own failed the check repeats" not in output) == is_repeatable


def test_a_file_named_like_a_shipped_one_is_an_arm_of_its_own(cli):
    write({"own.py": "def run(search, population):\n    search.sample(population)"})
    write({"random.yaml": "_target_: own.run\npopulation: 200"})
    cli(*SWEEP, "algo=random,./random.yaml")
    assert [arm["label"] for arm in compare()["arms"]] == [
        "random _target_=sthts.algorithms.random_search.random_search",
        "random _target_=own.run",
    ]
