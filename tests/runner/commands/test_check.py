"""The check command, and what sweeps, reports and the UI make of a failed check."""

import json
import shutil
from pathlib import Path

import openpyxl
import pytest
from mlflow import MlflowClient

from runner.api import compare, fetch_trials, run_trial
from runner.sweep import sweep
from tests.support import DATA, stored

pytestmark = pytest.mark.slow

SWEEP = ["problem=case2", "budget.evaluations=400", "executor=serial", "-m", "seed=range(5)"]


@pytest.fixture(autouse=True)
def habits(own_folder):
    shutil.copy(DATA / "habits.py", ".")
    for line in Path("habits.py").read_text().splitlines():
        if line.startswith("def "):
            name = line.removeprefix("def ").partition("(")[0]
            Path(f"{name}.yaml").write_text(
                f"_target_: habits.{name}\n_call_: [fobj, lb, ub, population, iterations]\n"
                "population: 20"
            )


def result_of(cli, *words, status):
    ran = cli("check", *words, "out=checked", status=status)
    return json.loads(Path("checked/check.json").read_text()), " ".join(ran.out.split())


def client():
    return MlflowClient(f"sqlite:///{Path('outputs/mlflow.db').resolve()}")


def failed_checks(*words):
    return {arm["label"]: arm["failed_checks"] for arm in compare(*words)["arms"]}


def test_a_sound_algorithm_passes_and_nothing_is_stored(cli):
    result, _ = result_of(cli, "algo=sound", status=0)
    assert (result["failed"], result["drawn_to_origin"]) == ([], False)
    assert [check["passed"] for check in result["checks"]] == [True] * 6
    assert not client().get_experiment_by_name("sthts")


def test_a_failure_comes_with_its_evidence_and_fix(cli):
    result, output = result_of(cli, "algo=first_bound", status=1)
    assert result["failed"] == ["inside_box", "whole_box"]
    assert "100% of its points on the probes lay outside" in output
    assert "Fix:" in output and "_box_" in output


def test_a_problem_and_a_budget_are_tried_too(cli):
    result, _ = result_of(cli, "algo=in_columns", "algo.population=5", "problem=case2", status=1)
    assert result["failed"] == ["minimises"]
    result, _ = result_of(cli, "algo=two_phases", "budget.iterations=10", status=0)
    assert result["unjudged"] == []


def test_an_algorithm_that_crashes_on_the_probes_does_not_pass(cli):
    Path("dies.py").write_text("import os\ndef run(search):\n    os._exit(3)")
    Path("dies.yaml").write_text("_target_: dies.run")
    result, _ = result_of(cli, "algo=dies", status=1)
    assert "exit status 3" in result["error"]


def test_code_for_one_number_of_variables_is_checked_with_its_problem(cli):
    Path("pair.py").write_text("def run(search):\n    search.evaluate(search.lower + [[1, 2]])")
    Path("pair.yaml").write_text("_target_: pair.run")
    assert result_of(cli, "algo=pair", status=1)[0]["error"]
    assert "seeds_differ" in result_of(cli, "algo=pair", "problem=dejong", status=1)[0]["failed"]


def test_the_algorithm_must_be_named(cli):
    assert "algo" in cli("check", status=2).err


@pytest.mark.skipif(not shutil.which("octave-cli"), reason="needs GNU Octave")
def test_a_matlab_function_is_checked_and_mended(cli, examples):
    text = Path("hunt/Hunt.m").read_text()
    head, body = text.split("\n", 1)
    Path("hunt/Hunt.m").write_text(f"{head}\nlb = lb(1); ub = ub(1);\n{body}")
    assert result_of(cli, "algo=hunt_m", status=1)[0]["failed"] == ["inside_box", "whole_box"]
    assert result_of(cli, "algo=hunt_m", "+algo._box_=[-1,1]", status=0)[0]["failed"] == []


def test_a_sweep_checks_once_and_changes_no_result(cli, monkeypatch):
    checked = []
    check_ups = sweep.check_ups
    monkeypatch.setattr(
        sweep, "check_ups", lambda arms, *rest: checked.extend(arms) or check_ups(arms, *rest)
    )
    cli("algo=maximises,de", *SWEEP)
    again = cli("algo=maximises,de", *SWEEP[:-1], "seed=range(6)")
    assert [arm.algorithm.name for arm in checked] == ["maximises"]
    assert "maximises failed the check minimises" in again.out
    alone = run_trial("case2", "maximises", "budget.evaluations=400", seed=3)
    assert stored()["case2", "maximises", 3] == alone.cost


def test_every_report_shows_the_failure_beside_the_verdict(cli):
    cli("algo=maximises,sound", *SWEEP)
    output = cli("compare", "stats=full", "out=report").out
    report = json.loads(Path("report/report.json").read_text())
    assert failed_checks() == {"maximises": ["minimises"], "sound": []}
    warning = "maximises failed the check minimises, so what follows may mislead."
    assert report["comparisons"][0]["verdict"].startswith(warning)
    sheet = openpyxl.load_workbook("report/tables.xlsx").worksheets[0]
    cells = " ".join(str(cell) for row in sheet.values for cell in row)
    for text in (
        output,
        cells,
        *(Path("report", f).read_text() for f in ("report.html", "tables.tex")),
    ):
        assert warning in " ".join(text.split())
    assert "In the check-up of sthts it failed minimises" in " ".join(output.split())


def test_the_ui_shows_it_on_the_arm(cli):
    cli("algo=maximises,sound,de", *SWEEP)
    mlflow = client()
    arms = mlflow.search_runs(["1"], "tags.`sthts.kind` = 'arm'")
    tags = {arm.data.params["algo"]: arm.data.tags for arm in arms}
    shown = {name: one.get("sthts.failed_checks") for name, one in tags.items()}
    assert shown == {"maximises": "minimises", "sound": "none", "de": None}
    assert tags["maximises"]["mlflow.note.content"].startswith("**Failed the check `minimises`")


def test_a_ranking_over_problems_opens_with_it(cli):
    cli("algo=maximises,sound", *SWEEP[1:], "problem=dejong,eggcrate")
    (ranking,) = compare()["rankings"]
    assert ranking["verdict"].startswith("maximises failed the check minimises")
    cli("compare", "out=report")
    assert "may mislead. Mean ranks" in Path("report/tables.tex").read_text()


VARIANTS = """
import time
from habits import sound

def run(fobj, lb, ub, size, steps, variant, reach, seconds):
    def slow(points):
        time.sleep(seconds if len(lb) > 5 else 0)
        return fobj(points)
    sound(slow, lb, [reach * high for high in ub], size, steps, sign=3 - 2 * variant)
"""


def write_variants():
    Path("variants.py").write_text(VARIANTS)
    Path("variants.yaml").write_text(
        "_target_: variants.run\n"
        "_call_: [fobj, lb, ub, population, iterations, variant, reach, seconds]\n"
        "population: 20\nvariant: 1\nreach: 1.0\nseconds: 0"
    )


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ("algo.variant=1,2", [False, True]),
        ("algo.variant=2,1", [True, False]),
        ("algo.reach=0.7,1.0", [True, False]),
    ],
)
def test_an_arm_of_a_grid_is_not_judged_by_another_variant(cli, values, expected):
    write_variants()
    cli("algo=variants", values, *SWEEP)
    assert [bool(failed) for failed in failed_checks().values()] == expected


def test_a_short_timeout_does_not_hide_a_failure(cli):
    write_variants()
    cli("algo=variants", "algo.variant=2", "algo.seconds=0.04", "executor.timeout=1", *SWEEP)
    assert failed_checks() == {"variants": ["minimises"]}


def test_tuning_names_no_winner_among_copies(cli):
    with Path("seeds_itself.yaml").open("a") as file:
        file.write("\ntune: {population: {low: 10, high: 20}}")
    effort = ["candidates=2", "tuning_seeds=1", "test_seeds=2", "budget.evaluations=400"]
    output = " ".join(cli("tune", "algo=seeds_itself", *effort).out.split())
    assert "may mislead. The best of 2 candidates" in output
    assert "There is no winner" in output and "Use the winner" not in output


@pytest.mark.parametrize("name", ["seeds_itself", "has_few_seeds", "seeds_all_but_its_start"])
def test_copies_get_no_test_no_rank_and_no_winner_also_in_an_export(cli, name):
    cli(f"algo={name},random", *SWEEP)
    cli("export", "out=trials.csv")
    for report in (compare("stats=full"), compare("data=trials.csv", "stats=full")):
        arms = {arm["label"]: arm for arm in report["arms"]}
        assert (arms[name]["failed_checks"], arms[name]["rank"]) == (["seeds_differ"], None)
        (pair,) = report["comparisons"]
        assert (pair["welch"], pair["mann_whitney"], pair["better"]) == (None, None, None)
        assert (pair["feasibility"], pair["success"]) == (None, None)
        assert "copies of each other" in pair["verdict"]


def test_trials_that_reach_the_same_optimum_are_no_copies(cli):
    cli("algo=ends_in_the_middle,random", *SWEEP[1:], "problem=dejong")
    assert set(fetch_trials("algos=[ends_in_the_middle]").cost) == {0}
    (pair,) = compare()["comparisons"]
    assert pair["welch"] and "copies" not in pair["verdict"]
    assert failed_checks()["ends_in_the_middle"] == []


def test_spending_is_judged_on_the_arms_own_trials(cli):
    cli("algo=sound", "+algo.iterations=5,20,80", *SWEEP)
    assert list(failed_checks().values()) == [["spends_budget"], [], ["spends_budget"]]


def test_a_square_of_columns_fails_only_on_the_problem_that_makes_it(cli):
    cli("algo=in_columns", "algo.population=5", *SWEEP[1:], "problem=case2,dejong")
    by_problem = {arm["problem"]: arm["failed_checks"] for arm in compare()["arms"]}
    assert by_problem == {"case2": ["minimises"], "dejong": []}


def test_trials_of_an_earlier_release_show_their_copies_and_gain_a_check_up(cli):
    cli("algo=seeds_itself,maximises", *SWEEP)
    mlflow = client()
    for run in mlflow.search_runs(["1"]):
        for tag in {"sthts.trace", "sthts.check_up", "sthts.failed_checks"} & set(run.data.tags):
            mlflow.delete_tag(run.info.run_id, tag)
    assert failed_checks() == {"seeds_itself": ["seeds_differ"], "maximises": []}
    assert "maximises has had no check-up" in cli("compare").out
    assert "\n0 trials computed" in cli("algo=maximises", *SWEEP).out
    assert failed_checks()["maximises"] == ["minimises"]
