"""What runs is what the user named."""

import shutil
import warnings
from pathlib import Path

import pytest

from runner.api import compare, fetch_trials, load_problem, run_trial
from runner.config import lookup
from runner.config.request import Request
from tests.support import ROOT

SHIPPED_LOAD, OWN_LOAD = 1300, 1250  # in case2's last period
OWN_CASE2 = "defaults: [case2, _self_]\nload: [1200, 1500, 1100, 1800, 950, 1250]\n"
SEVEN_POINTS = "def run(search):\n    search.sample(7)\n"
QUICK = ["problem=dejong", "budget.iterations=1"]

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "ignore:The losses of")


def write(file, text):
    Path(file).parent.mkdir(parents=True, exist_ok=True)
    Path(file).write_text(text, "utf-8")


def config(*overrides, command="run", config_dir=None):
    return Request(command, overrides, config_dir).config()


@pytest.fixture
def own_de():
    write("seven.py", SEVEN_POINTS)
    write("de.yaml", "# Mine.\n_target_: seven.run\n")


@pytest.mark.parametrize(
    ("file", "name"),
    [
        ("case2.yaml", "./case2.yaml"),
        ("case2.yaml", "case2.yaml"),
        ("case2.yaml", "./case2"),
        ("case2.yaml", r".\case2.yaml"),
        ("case2.yaml", "{here}/case2.yaml"),
        ("case2.yaml", "~/case2.yaml"),
        ("problem/case2.yaml", "problem/case2.yaml"),
        ("problem/case2.yaml", "../{folder}/problem/case2.yaml"),
        ("a@b $é/case2.yml", "a@b $é/case2.yml"),
    ],
)
def test_a_path_means_that_file_and_it_may_build_on_ours(monkeypatch, file, name):
    monkeypatch.setattr(Path, "home", Path.cwd)
    write(file, OWN_CASE2)
    problem = load_problem(name.format(here=Path.cwd(), folder=Path.cwd().name))
    assert (problem.name, problem.load[-1], problem.hours) == ("case2", OWN_LOAD, 12)


@pytest.mark.parametrize("name", ["./case2.yaml", "./case2", "../problem/case2.yaml"])
def test_a_path_to_no_file_never_runs_ours(cli, name):
    assert "Check the path" in cli(f"problem={name}", status=2).err


def test_a_name_with_a_suffix_and_no_such_file_is_ours():
    assert load_problem("case2.yaml").load[-1] == SHIPPED_LOAD


@pytest.mark.parametrize(
    ("group", "name", "command"),
    [
        ("problem", "case1", "solve"),
        ("algo", "de", "tune"),
        ("stats", "ranks", "compare"),
        ("executor", "serial", "run"),
        ("study", "baselines", "run"),
    ],
)
@pytest.mark.parametrize("folder", [".", "./{}", "./conf/{}", "./far/{}"])
def test_a_released_name_is_ours_with_a_note_that_names_the_users(group, name, command, folder):
    Path("far").mkdir()
    path = f"{folder.format(group)}/{name}.yaml"
    write(path, "sweeps: mine")
    with pytest.warns(UserWarning, match=f"For yours, write {group}={path}"):
        ours = config(f"{group}={name}", command=command, config_dir="far")
    theirs = config(f"{group}={path}", command=command, config_dir="far")
    assert ours[group].get("sweeps") != "mine"
    assert theirs[group]["sweeps"] == "mine"


def test_a_sweep_tells_ours_from_the_users_and_notes_it_once(cli, own_de):
    warnings.simplefilter("always")
    ran = cli("problem=dejong,eggcrate", "algo=de,./de.yaml", "budget.iterations=1", "-m")
    assert ran.err.count("Note: algo=de means the shipped file") == 1
    assert sorted(fetch_trials().evaluations) == [7, 7, 100, 100]


def test_a_sweep_takes_paths_that_hydra_cannot_spell(cli, own_de):
    shutil.copy("de.yaml", "é (2).yaml")
    cli(*QUICK, "algo=./de.yaml,é (2).yaml", "-m")
    assert sorted(fetch_trials().algo) == ["de", "é (2)"]


def test_the_api_a_study_and_tune_take_paths(cli, own_de):
    assert run_trial("dejong", "./de.yaml").evaluations == 7
    write("paper.yaml", "sweeps: [[algo=./de.yaml]]")
    cli(*QUICK, "study=./paper.yaml")
    assert fetch_trials().evaluations.tolist() == [7]
    problems = config(r"problem=.\case2.yaml,case1", command="tune")["problems"]
    assert problems == ["./case2.yaml", "case1"]


def test_compare_takes_the_optimum_of_the_file_that_it_is_given():
    write("dejong.yaml", "defaults: [dejong]\nreference: {value: 1}")
    write("results.csv", "A,B\n3,5\n4,7\n5,9\n")
    arms = compare("data=results.csv", "problem=./dejong.yaml")["arms"]
    assert [arm["mean_gap"] for arm in arms] == [3, 6]


def test_shipped_files_build_on_ours_without_a_note():
    for name in ("case2", "apso", "iapso", "ttest", "local", "common", "published/fakhar2019"):
        write(f"{name}.yaml", "broken: [")
    assert load_problem("wood_wollenberg").load[-1] == SHIPPED_LOAD
    assert config()["algo"]["particles"] == 200
    assert config("stats=full", command="compare")["stats"]["alpha"] == 0.05
    assert config("study=paper")["study"]["published"]


def test_a_users_root_config_gets_a_note_and_runs_by_its_path():
    write("conf/run.yaml", "defaults: [run, _self_]\nseed: 9")
    with pytest.warns(UserWarning, match="For yours, write --config-name ./conf/run.yaml"):
        assert config()["seed"] == 0
    assert Request("run", config_name="./conf/run.yaml").config()["seed"] == 9


def test_a_copy_of_the_shipped_folder_hides_nothing():
    shutil.copytree(ROOT / "conf", "conf")
    assert "_folder_" not in config("problem=case3", "algo=de")["algo"]


@pytest.fixture
def shipped_later(monkeypatch):
    """As if apso and iapso had come after the first release, and the user had an apso."""
    monkeypatch.setitem(lookup.RESERVED, "algo", "de random")
    write("seven.py", SEVEN_POINTS)
    write("apso.yaml", "# Mine.\n_target_: seven.run\n")


def test_a_name_shipped_later_yields_to_the_users_file(cli, shipped_later):
    assert run_trial("dejong", "apso").evaluations == 7
    assert ["apso", "Mine."] in [line.split() for line in cli("list").out.splitlines()]
    Path("apso.yaml").unlink()
    assert config("algo=apso")["algo"]["particles"] == 200


@pytest.mark.slow
def test_a_name_shipped_later_stays_ours_in_shipped_files(cli, shipped_later):
    assert config("algo=iapso")["algo"]["particles"] == 200
    assert config(command="tune")["algo"]["particles"] == 200
    write("longer.yaml", "defaults: [baselines]")
    cli("study=longer", "problem=dejong", "seed=0", "budget.evaluations=400")
    assert fetch_trials("algo=apso").evaluations.tolist() == [400]


def test_a_name_shipped_later_in_a_users_defaults_list(shipped_later):
    write("child.yaml", "defaults: [apso]")
    assert config("algo=child")["algo"]["_target_"] == "seven.run"
    write("apso.yaml", "defaults: [apso, _self_]\nparticles: 9")
    algo = config("algo=apso")["algo"]
    assert (algo["particles"], algo["beta"]) == (9, 0.5)


@pytest.mark.parametrize("name", ["gwo", "woa", "tlbo"])
def test_a_users_file_wins_over_a_baseline_of_its_name(name):
    assert config(f"algo={name}")["algo"]["_target_"] == f"sthts.algorithms.{name}.{name}"
    write("seven.py", SEVEN_POINTS)
    write(f"{name}.yaml", "_target_: seven.run\n")
    assert run_trial("dejong", name).evaluations == 7


def test_no_name_is_added_to_the_reserved_ones():
    counts = {group: len(names.split()) for group, names in lookup.RESERVED.items()}
    assert counts == {"": 11, "problem": 18, "algo": 14, "stats": 3, "executor": 3, "study": 3}


@pytest.mark.parametrize(
    ("entry", "file"),
    [
        ("base", "far/base.yaml"),
        ("./case2.yaml", "far/case2.yaml"),
        ("case2.yaml", "far/case2.yaml"),
        ("../case2", "case2.yaml"),
        ("{here}/else/case2.yaml", "else/case2.yaml"),
    ],
)
def test_a_defaults_list_finds_files_from_its_own_folder(entry, file):
    write(file, OWN_CASE2)
    write("far/own.yaml", f"defaults: ['{entry.format(here=Path.cwd())}', _self_]")
    problem = load_problem("far/own.yaml")
    assert (problem.name, problem.load[-1]) == ("own", OWN_LOAD)


def test_a_defaults_list_notes_the_file_beside_it_that_it_passes_over():
    write("far/case2.yaml", OWN_CASE2)
    write("far/own.yaml", "defaults: [case2]")
    with pytest.warns(UserWarning, match=r"case2 means the shipped file.*write \./case2.yaml"):
        assert load_problem("far/own.yaml").load[-1] == SHIPPED_LOAD


def test_list_shows_whole_descriptions_and_hidden_files(cli, own_de):
    write("conf/experiment/fast.yaml", "# @package _global_\n# In C#. Quick.\n#\n# More.\nseed: 1")
    rows = [" ".join(line.split()) for line in cli("list").out.splitlines()]
    assert "./de.yaml Mine." in rows
    assert "fast In C#. Quick." in rows
    assert any(row.startswith("case2 Transmission losses. Power in MW") for row in rows)
