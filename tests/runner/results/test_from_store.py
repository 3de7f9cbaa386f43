"""`compare problem=FILE` means that file, also where a shipped problem has its name."""

import re
import shlex
from pathlib import Path

import pytest
import yaml

from runner.api import compare, load_problem


def write_system(path, **changes):
    """case2 with these changes, and without its name and its reference."""
    system = load_problem("case2").model_dump(mode="json", exclude_unset=True)
    del system["name"], system["reference"]
    Path(path).write_text(yaml.safe_dump(system | changes, sort_keys=False))


def sweep(cli, problem, algo):
    cli(f"problem={problem}", f"algo={algo}", "budget.iterations=1", "-m", "seed=0,1")


def test_a_path_takes_only_the_trials_on_its_data(cli):
    write_system("./case2.yaml", hours=11)
    sweep(cli, "case2", "apso")
    assert "No stored trial ran on the data" in cli("compare", "problem=./case2.yaml", status=2).err
    sweep(cli, "./case2.yaml", "pso")
    assert [arm["label"] for arm in compare("problem=./case2.yaml")["arms"]] == ["pso"]
    assert [arm["label"] for arm in compare("problem=case2")["arms"]] == ["apso", "pso"]


@pytest.mark.slow
def test_the_word_that_shows_the_trials_on_other_data_can_be_typed(cli):
    for hours, algo in [(11, "apso"), (10, "pso")]:
        write_system("ours.yaml", hours=hours, name="Dry year, 2")
        sweep(cli, "ours.yaml", algo)
    report = " ".join(cli("compare", "problem=ours.yaml").out.split())
    words = shlex.split(re.search("are left out; (.*?) shows all", report)[1])
    assert [arm["label"] for arm in compare(*words)["arms"]] == ["apso", "pso"]


@pytest.mark.slow
def test_the_trials_of_a_file_that_was_edited_or_removed_can_still_be_compared(cli):
    write_system("mine.yaml", hours=11)
    sweep(cli, "mine.yaml", "pso")
    write_system("mine.yaml", hours=10)
    assert "ran on other data than mine.yaml holds" in cli("compare", "problem=mine.yaml").out
    Path("mine.yaml").unlink()
    assert len(compare("problem=mine.yaml")["arms"]) == 1


@pytest.mark.parametrize(
    "table", ["algo,cost\na,700000\nb,700001", "problem,algo,cost\ncase2,a,700000\ncase2,b,700001"]
)
def test_a_file_of_results_does_not_get_the_shipped_namesakes_bound(table):
    write_system("./case2.yaml", hours=11)
    Path("r.csv").write_text(table)
    arm, _ = compare("data=r.csv", "problem=./case2.yaml")["arms"]
    assert (arm["reference"], arm["below_bound"]) == (None, 0)


def test_a_file_of_results_is_held_to_the_bound_that_solve_stored(cli):
    write_system("mine.yaml", hours=11)
    cli("solve", "problem=mine.yaml")
    Path("r.csv").write_text("a,b\n1000,2000\n1001,2002")
    assert [arm["below_bound"] for arm in compare("data=r.csv", "problem=mine")["arms"]] == [2, 2]


def test_a_missing_problem_file_is_an_error(cli):
    Path("r.csv").write_text("a,b\n1,2\n3,4")
    assert "gone.yaml" in cli("compare", "data=r.csv", "problem=gone.yaml", status=2).err
    sweep(cli, "case2", "apso")
    assert "case2.yaml" in cli("compare", "problem=./case2.yaml", status=2).err
