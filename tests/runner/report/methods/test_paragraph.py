"""The Methods section says what was done, and its commands do it again."""

import html
import itertools
import json
import re
import shlex
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from runner.config.command_line import as_sweeps
from runner.config.settings import Stats, Tracking
from runner.report import build
from runner.report.build import build_report
from runner.report.document import Text
from runner.report.figures.selection import gallery
from runner.report.methods.trials import versions_sentence
from runner.results.select import Selection, select
from runner.tracking.store import Store
from sthts.stats.sample import Reported
from tests.support import large_system

QUICK = ["budget.evaluations=400", "executor=serial", "-m"]


@pytest.fixture(autouse=True)
def no_drawing(monkeypatch):
    """Drawing takes most of a report's time, and has its own tests."""
    monkeypatch.setattr(
        build, "SECTIONS", [one for one in build.SECTIONS if one.write is not gallery]
    )


def methods(out="report"):
    page = Path(out, "report.html").read_text("utf-8")
    return html.unescape(page.partition(">Methods</h2>")[2])


def commands(out="report"):
    return "\n".join(re.findall(r"<pre>(.*?)</pre>", methods(out), re.DOTALL)).splitlines()


def figures(out="report"):
    report = json.loads(Path(out, "report.json").read_text("utf-8"))
    for arm in report["arms"]:
        del arm["time_s"]
    return report


@pytest.fixture
def repeat(cli, empty_store, monkeypatch):
    """Runs commands in a folder that has only an empty store, and stays there."""

    def run(lines):
        Path("empty/outputs").mkdir(parents=True)
        shutil.copy(empty_store, "empty/outputs")
        monkeypatch.chdir("empty")
        for line in lines:
            words = shlex.split(line)[3:]
            cli(*words, *([] if words[0] == "compare" else ["executor=serial"]))

    return run


@pytest.mark.slow
@pytest.mark.usefixtures("examples")
def test_the_commands_give_the_same_figures_in_an_empty_folder(cli, repeat):
    changed = ["problem=case2", "problem.hydro.h1.inflow=2100", "stream=common"]
    cli(*changed, "algo=de", "algo.f=0.9,0.5", "algo.cr=0.9,0.2", *QUICK, "seed=range(2,6)")
    cli(*changed, "algo=pso", *QUICK, "seed=2,3,5,9")
    cli("problem=valley,booth", "algo=mine,pso", *QUICK, "seed=range(4)")
    cli("problem=case1", "problem.reference.acceptable=3e5", "algo=pso", *QUICK, "seed=0,1")
    cli("problem=case1", "algo=ga", *QUICK, "seed=0,1")
    cli("problem=case4", "algo=pso", "budget.evaluations=300", "seed=1")
    stats = ["stats=ranks", "stats.alpha=0.1", "stats.control=pso"]
    cli("compare", "algos=[pso,mine,de]", "budget.evaluations=400", *stats, "out=report")
    first, text, lines = figures(), methods(), commands()
    assert len(first["arms"]) == 10
    assert sum("algo=de" in line for line in lines) == 1
    for phrase in [
        "changed to hydro.h1.inflow=[2100",
        "de in 4 variants (f = 0.9 or 0.5, cr = 0.9 or 0.2)",
        "seeds 2 to 3, 5 and 9 of the random stream 'common'",
        "limited to 400 evaluations",
        "the Mann-Whitney test and Wilcoxon's signed-rank test",
        "against pso, with Holm's",
        "level was 0.1",
        "They need the code of",
    ]:
        assert phrase in text
    assert "t-test" not in text

    repeat(lines)
    assert figures() == first


@pytest.mark.slow
def test_tuning_is_described_and_both_of_its_commands_repeat_it(cli, repeat):
    effort = ["candidates=3", "tuning_seeds=2", "test_seeds=3", "budget.evaluations=400"]
    cli("tune", "algo=de", *effort, "executor=serial", "out=report")
    first = figures()
    assert "best of 3 candidates" in methods()
    *comparison, tuning = commands()
    repeat([*comparison, f"{tuning} out=tuned"])
    assert figures("tuned") == first
    assert figures()["comparisons"] == first["comparisons"]


@pytest.mark.usefixtures("examples")
def test_an_arm_whose_code_changed_is_named_and_left_out(cli):
    cli("problem=case1", "algo=mine,de", *QUICK, "seed=0,1")
    with Path("mine.py").open("a") as code:
        code.write("\nEDITED = 1\n")
    cli("compare", "stats.control=mine", "out=report")
    assert "No command repeats mine on case1. The code of" in methods()
    assert "the rest of the study" in methods()
    assert not any("mine" in line for line in commands())


@pytest.mark.slow
def test_a_system_too_large_for_a_command_line_asks_for_its_file(cli):
    system = large_system(periods=24)
    data = system if isinstance(system, dict) else system.model_dump(exclude_unset=True)
    Path("problem").mkdir()
    Path("problem/rivers.yaml").write_text(yaml.safe_dump(data | {"name": "rivers"}))
    cli("problem=rivers", "algo=de", "budget.evaluations=60")
    cli("compare", "out=report")
    assert "They need the YAML file of rivers" in methods()
    assert "No statistical test was applied." in methods()


def test_the_versions_are_those_that_the_trials_recorded(cli):
    cli("problem=case1", "algo=de", *QUICK, "seed=0,1")
    (result,) = select(Store(Tracking()), Selection())
    (arm,) = result.arms
    trials = [
        replace(trial, versions=json.dumps({"python": "3.9.1", "numpy": numpy, "cma": "1"}))
        for trial, numpy in zip(arm.trials, ["1.20", "1.21"])
    ]
    sentence = versions_sentence([replace(result, arms=[replace(arm, trials=trials)])])
    assert sentence == "The trials ran with Python 3.9.1 and NumPy 1.20 or 1.21."


@pytest.mark.parametrize(("sd", "is_tested"), [(40.0, True), (None, False)])
def test_a_test_against_published_figures_is_named_only_if_it_was_made(cli, sd, is_tested):
    cli("problem=case2", "algo=de", *QUICK, "seed=range(3)")
    store = Store(Tracking())
    (result,) = select(store, Selection())
    result = replace(result, published=[Reported("GA", mean=728000.0, sd=sd, n=30)])
    stats = Stats(alpha=0.05, control=None, paired=False, t_tests=True, rank_tests=False)
    blocks = build_report([result], stats, store).blocks
    text = " ".join(block.text for block in blocks if isinstance(block, Text))
    assert ("Published results were compared" in text) == is_tested
    assert "add published=FILE" in text


@pytest.mark.usefixtures("examples")
def test_a_file_of_results_has_no_methods(cli):
    cli("compare", "data=sleep.csv", "out=report")
    assert methods() == ""


@given(st.lists(st.tuples(*[st.sampled_from("12")] * 3), min_size=1, unique=True))
def test_joined_commands_run_the_same_arms_in_the_same_order(arms):
    separate = [[f"{key}={value}" for key, value in zip("abc", arm)] for arm in arms]
    swept = []
    for words in as_sweeps(separate):
        swept += itertools.product(*[word[2:].split(",") for word in words])
    assert swept == arms
