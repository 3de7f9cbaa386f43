"""Look-alikes of the files that researchers publish, read as a user would read them."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from runner.api import InputError, compare
from tests.result_files import advice, costs, read, samples_in, write

pytestmark = pytest.mark.filterwarnings("ignore")


@pytest.fixture(autouse=True)
def cases(own_folder):
    shutil.copytree(Path(__file__).with_name("result_files"), ".", dirs_exist_ok=True)


@pytest.mark.slow
def test_functions_are_tested_apart_and_the_report_says_how_it_read_them(cli):
    out = cli("compare", "data=two_functions.csv", "out=r").out
    report = json.loads(Path("r/report.json").read_text("utf-8"))
    expected = [
        stats.ttest_ind([1.0, 1.1, 1.2], [2.0, 2.1, 2.2], equal_var=False).pvalue,
        stats.ttest_ind([900, 901, 902], [950, 951, 952], equal_var=False).pvalue,
    ]
    assert [one["welch"]["p"] for one in report["comparisons"]] == pytest.approx(expected)
    assert out.startswith("Read two_functions.csv in the layout long")
    for text in (report["reading"]["text"], Path("r/report.html").read_text("utf-8")):
        assert "2 algorithms × 2 problems × 3 trials" in text
    assert compare("data=two_functions.csv")["reading"] == report["reading"]


@pytest.mark.parametrize(
    "data",
    [
        "per_algorithm",
        "per_algorithm/w*.csv",
        "[per_algorithm/whale.csv, 'per_algorithm/wolf.csv']",
    ],
)
def test_a_file_per_algorithm_is_named_after_the_file(data):
    better = [(one["problem"], one["better"]) for one in compare(f"data={data}")["comparisons"]]
    assert better == [("F1: Bowl", "whale"), ("F2: Ridge", "wolf")]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("progress.dat", {"progress": [1.0, 0.25]}),
        ("curves.csv", {"curves": [100, 101]}),
        ("total_row.csv", {"A": [10, 12, 11], "B": [14, 13, 15]}),
    ],
)
def test_the_small_cases(name, expected):
    assert costs(f"data={name}") == {("results", algo): one for algo, one in expected.items()}
    assert len(compare(f"data={name}")["arms"]) == len(expected)


def test_one_file_of_problems_gives_no_verdict():
    assert compare("data=per_algorithm/wolf.csv")["comparisons"] == []


@pytest.mark.parametrize("name", ["mean_sd.csv", "row_per_problem.csv"])
def test_a_row_per_problem_is_a_table_of_means(name):
    results = read(f"data={name}")
    assert [[row.label for row in result.reported] for result in results] == [["A", "B"]] * 3


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Optimizer,objfname,ExecutionTime,Individual,Iter1,Iter2 / G,F1,0.2,[1 2],9,4"
            " / G,F1,0.2,[1 3],8,5 / P,F1,0.3,[2 2],7,6",
            {("F1", "G"): [4, 5], ("F1", "P"): [6]},
        ),
        ("alg,fid,RunId,error_val / a,1,1,3 / a,2,1,4", {("1", "a"): [3], ("2", "a"): [4]}),
        ("run,fitness,time / 1,5,0.1 / 2,6,0.1", {("results", "r"): [5, 6]}),
        ("algo,run 1,run 2 / a,1,2 / b,3,", {("results", "a"): [1, 2], ("results", "b"): [3]}),
        ("function,run1,run2 / f,1,2 / g,3,4", {("f", "r"): [1, 2], ("g", "r"): [3, 4]}),
        ("algo,run,cost / a,1,1 / a,2,3 / a,Mean,2 / a,Best,1", {("results", "a"): [1, 3]}),
        ("algo,cost / a,1 / a,3 / a Total,4 / Grand Total,4", {("results", "a"): [1, 3]}),
        ("algo,cost / best,1 / a,2", {("results", "best"): [1], ("results", "a"): [2]}),
        ("algo,seed,run,cost / a,7,1,1 / a,7,2,2", {("results", "a"): [1, 2]}),
        ("algo,cost,loss / a,1,0.31 / a,2,0.42", {("results", "a"): [1, 2]}),
        ("epoch,trial_1,trial_2 / 1,9,8 / 2,7,5 / 3,6,", {("results", "r"): [6, 5]}),
        ("trial_1,trial_2,mean, / 9,7,8, / 5,3,4,", {("results", "r"): [5, 3]}),
        ("algo,cost,evals / a,1,90 / a,2,90 / a,3,80 / a,4,90", {("results", "a"): [1, 2, 3, 4]}),
        ("algo,run,iteration,cost / a,1,1,9 / a,1,2,5 / a,2,1,8", {("results", "a"): [5, 8]}),
        ("algo,run_id,id,cost / a,1,F1,1 / a,2,F2,20", {("F1", "a"): [1], ("F2", "a"): [20]}),
        ("a_run1,a_run2,b_run1 / 9,8,7 / 1,2,3", {("results", "a"): [1, 2], ("results", "b"): [3]}),
        (
            "algo,problem,dim,cost / a,p,2,1 / a,p,5,3",
            {("p dim=2", "a"): [1], ("p dim=5", "a"): [3]},
        ),
        ("evaluations raw_y / 1 9 / 4 2 / 10 5", {("results", "r"): [2]}),
        (
            '"function evaluation" "current f(x)" "best-so-far f(x)" / 1 9 9 / 5 7 3',
            {("results", "r"): [3]},
        ),
    ],
)
def test_clear_marks_need_no_key(text, expected):
    write("r.csv", text)
    assert costs("data=r.csv") == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "algo,Pop size ($),run,cost / a,10,1,1 / a,10,2,2 / a,20,1,3 / a,20,2,4",
            {("results", "a 10"): [1, 2], ("results", "a 20"): [3, 4]},
        ),
        (
            'algo,Größe,cost / a,"x, y",1 / a,"x, y",2 / a,it\'s,3 / a,it\'s,4',
            {("results", "a x, y"): [1, 2], ("results", "a it's"): [3, 4]},
        ),
        (
            "algo,problem,run,load,cost / a,p,1,0.50,1 / a,p,2,0.50,2 / a,p,3,1,3 / a,p,4,1,4",
            {("p", "a 0.50"): [1, 2], ("p", "a 1"): [3, 4]},
        ),
        ("algo,time,J / a,5,1 / a,6,2", {("results", "a"): [1, 2]}),
        ("a,time (s) / 1,5 / 2,6", {("results", "my results"): [1, 2]}),
        ("Iteration,a / 1,5 / 2,6 / 3,4", {("results", "a"): [5, 6, 4]}),
        ("evaluations raw_y / 1 2 / 4 7", {("results", "my results"): [7]}),
        ("trial_1,trial_2 / 1,2 / 3,4", {("results", "my results"): [3, 4]}),
        ("9.5 8.5 / 2.5 1.5 / 2000 1900", {("results", "my results"): [2.5, 1.5]}),
        ("3.5 / 1.5 / 2.5", {("results", "my results"): [3.5, 1.5, 2.5]}),
        ("evaluations,cost / 10,9 / 20,5 / 30,4", {("results", "my results"): [4]}),
        ("evals,a / 10,9 / 20,5 / 30,4", {("results", "my results"): [4]}),
        ("Iteration,PSO,GA / 1,9,8 / 2,5,6", {("results", "PSO"): [5], ("results", "GA"): [6]}),
    ],
)
def test_each_printed_command_runs_and_the_first_gives_the_right_trials(text, expected):
    write("my results.csv", text)
    first, *others = advice("data=my results.csv")
    assert costs(*first) == expected
    assert all(costs(*words) != expected for words in others)


def test_indicators_are_never_averaged():
    errors, times = advice("data=two_indicators.csv")
    assert errors == ["data=two_indicators.csv", "where.IndicatorName=Error"]
    assert [arm["mean"] for arm in compare(*errors)["arms"]] == pytest.approx([0.15, 0.85])
    assert [arm["mean"] for arm in compare(*times)["arms"]] == [31, 2.5]


def test_a_hypervolume_is_maximised():
    rows = "A,Z,HV,0,0.6 / A,Z,EP,0,0.1 / B,Z,HV,0,0.5 / B,Z,EP,0,0.2"
    write("q.csv", f"Algorithm,Problem,IndicatorName,ExecutionId,IndicatorValue / {rows}")
    (hypervolume,), (epsilon,) = (read(*words) for words in advice("data=q.csv"))
    assert (hypervolume.score.name, hypervolume.direction.maximise) == ("HV", True)
    assert (epsilon.score.name, epsilon.direction.maximise) == ("EP", False)
    assert advice("data=q.csv", "where.IndicatorName=HV")[0][-1] == "maximise=true"


def test_bare_numbers_are_read_as_the_refusal_says():
    as_curves, *others = advice("data=no_header.txt")
    assert costs(*as_curves) == {("results", "no_header"): [0.5, 0.7, 0.6]}
    assert costs("data=no_header.txt", "layout=problems")["2", "no_header"] == [2.5, 0.7]
    assert costs("data=no_header.txt", "layout=wide")["results", "2"] == [2.5, 0.7]
    assert ["data=no_header.txt", "layout=problems"] in others


@pytest.mark.parametrize("path", ["{algo}_{problem}", "{algo}/{problem}", "{problem}/{algo}"])
def test_curves_on_different_problems_never_meet(path):
    expected = {("F1", "GA"): [1], ("F2", "GA"): [2], ("F1", "DE"): [3], ("F2", "DE"): [4]}
    for (problem, algo), (cost,) in expected.items():
        write(f"d/{path.format(algo=algo, problem=problem)}.csv", f"trial_1 / 9 / {cost}")
    assert costs("data=d") == expected


def test_folders_and_files_may_both_be_algorithms():
    for cost, path in enumerate(["a/x", "a/y", "b/x", "b/y"]):
        write(f"d/{path}.csv", f"trial_1 / 9 / {cost}")
    by_folder, by_file = sorted(advice("data=d")[:2])
    assert costs(*by_folder) == {("x", "a"): [0], ("y", "a"): [1], ("x", "b"): [2], ("y", "b"): [3]}
    assert costs(*by_file) == {("a", "x"): [0], ("a", "y"): [1], ("b", "x"): [2], ("b", "y"): [3]}


def test_files_with_the_same_columns_may_be_algorithms_or_problems():
    write("d/x.csv", "a,b / 1,2 / 3,4")
    write("d/y.csv", "a,b / 5,6 / 7,8")
    readings = [costs(*words) for words in advice("data=d")]
    assert any(reading.get(("a", "y")) == [5, 7] for reading in readings)
    assert any(reading.get(("y", "a")) == [5, 7] for reading in readings)


def test_a_repeated_run_number_is_never_pooled():
    write("r.csv", "algo,run,cost / a,1,1 / a,2,2 / a,1,3")
    with pytest.raises(InputError, match="row 4: a has run 1 a second time, after row 2"):
        compare("data=r.csv")


def test_a_result_in_a_row_that_is_marked_as_failed_is_not_taken_on_trust():
    write("r.csv", "algo,run,status,cost / a,1,ok,5 / a,2,crashed,0 / a,3,ok,6")
    without, all_rows = advice("data=r.csv")
    assert list(costs(*without).values()) == [[5, 6]]
    assert list(costs(*all_rows).values()) == [[5, 0, 6]]


def test_mealpy_s_folder_holds_results_and_curves():
    for algo, last in [("GA", 2), ("DE", 3)]:
        write(f"history/best_fit/{algo}_best_fit.csv", f"Bowl / {last} / 1")
        curves = f"trial_1,trial_2 / 9,8 / {last},1"
        write(f"history/convergence/{algo}/Bowl_convergence.csv", curves)
    write("history/best_fit_stats/mean.csv", "model,Bowl / GA,1.5 / DE,2")
    results, curves = ["data=history"], ["data=history/convergence"]
    assert costs(*results) == costs(*curves) == {("Bowl", "DE"): [3, 1], ("Bowl", "GA"): [2, 1]}
    assert read(*curves)[0].arms[0].curves == [[(1, 9), (2, 3)], [(1, 8), (2, 1)]]


def test_the_names_of_competition_and_profiler_files_tell_algorithm_and_problem():
    write("cec/L_SHADE_2_10.txt", "9.5 8.5 / 2.5 1.5")
    write("ioh/ES/data_f1_Sphere/IOHprofiler_f1_DIM5.dat", "evaluations raw_y / 1 9 / 4 2")
    assert (
        costs("data=cec")
        == costs("data=cec", "layout=curves")
        == {("F2 D10", "L_SHADE"): [2.5, 1.5]}
    )
    assert costs("data=ioh") == {("f1 DIM5", "ES"): [2]}


@pytest.mark.slow
def test_joined_exports_give_the_arms_of_the_store(cli):
    sweeps = [
        ["problem=case2", "algo=de", "algo.population=10"],
        ["problem=case2", "algo=de", "algo.population=12"],
        ["problem=case2", "algo=random"],
        ["problem=cec2011_t11_8", "algo=random"],
    ]
    for number, words in enumerate(sweeps):
        cli(*words, "-m", "seed=range(3)", "budget.evaluations=60", "executor=serial")
        cli("export", *words, f"out=parts/{number}.csv")
    parts = sorted(Path("parts").iterdir())
    Path("cat.csv").write_bytes(b"".join(part.read_bytes() for part in [*parts, parts[0]]))
    frames = [pd.read_csv(part, dtype=str) for part in parts]
    pd.concat(frames).to_csv("concat.csv")

    def arms(*words):
        keys = ("problem", "label", "n", "infeasible", "mean")
        return sorted([arm[key] for key in keys] for arm in compare(*words)["arms"])

    assert len(arms()) == 4
    assert arms("data=parts") == arms("data=cat.csv") == arms("data=concat.csv") == arms()
    assert len(arms("data=cat.csv", "algo=de", "algo.population=10")) == 1


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("data=total_row.csv layout=tall", "layout: should be"),
        ("data=total_row.csv columns.cost=price", "has no column 'price'"),
        ("data=total_row.csv where.algo=C", "No row of total_row.csv has algo=C"),
        ("data=total_row.csv n=30", "n is for a table of means"),
        ("data=*.nothing", "No file matches"),
        ("data=[]", "empty list"),
        ("maximise=true", "is for a file of results"),
    ],
)
def test_a_key_that_does_not_fit_is_refused(words, message):
    with pytest.raises(InputError, match=message):
        compare(*words.split())


# Whole numbers may well be a counter or a setting, and are asked about.
COSTS = st.floats(0.5, 1e6).filter(lambda cost: cost % 1)


@given(st.lists(st.tuples(COSTS, COSTS), min_size=2, max_size=6))
def test_long_and_wide_give_the_same_trials(pairs):
    wide = pd.DataFrame(pairs, columns=["a", "b"]).rename_axis("run").reset_index()
    wide.to_csv("wide.csv", index=False)
    wide.melt("run", var_name="Optimizer", value_name="fitness").to_csv("long.csv")
    for name in ("wide.csv", "long.csv"):
        assert [tuple(sample.costs) for sample in samples_in(name)] == list(zip(*pairs))


def test_a_needless_number_of_trials_is_taken_back_by_the_offered_command():
    write("trials.csv", "Wolf,Moth / 3.5,4.25 / 1.5,7.25 / 2.5,5.25")
    assert advice("data=trials.csv", "n=30") == [["data=trials.csv", "n=null"]]
