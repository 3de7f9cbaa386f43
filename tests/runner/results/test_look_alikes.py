"""Invented files, each after a kind of public result file. The p-values are SciPy's for Welch."""

import shutil
import zipfile
from pathlib import Path

import openpyxl
import pytest

from runner.api import compare
from tests.result_files import advice, costs, figures, gathered, read, refusal, write

pytestmark = pytest.mark.filterwarnings("ignore")

WOLF = [412.5, 415.1, 411.0, 414.2]
MOTH = [420.3, 422.8, 419.6, 423.5]
BOTH = {("results", "Wolf"): WOLF, ("results", "Moth"): MOTH}


@pytest.fixture(autouse=True)
def cases(own_folder):
    shutil.copytree(Path(__file__).with_name("look_alikes"), ".", dirs_exist_ok=True)


def save(name, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(name)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("words", "problems", "first_p"),
    [
        ("platemo.csv n=30", 4, 2.63e-19),
        ("average_row.csv", 1, 1.59e-13),
        ("invisible_space.csv", 1, 7.12e-4),
        ("standard_error.csv", 1, 1.59e-13),
        ("spanish.csv", 1, 1.59e-13),
        ("mean_and_sd_columns.csv n=30", 3, 5.42e-20),
        ("summary_per_algorithm n=30", 3, 5.42e-20),
        ("table.tex n=30", 3, 5.42e-20),
        ("markdown.md", 1, 0.00725),
        ("row_per_function", 2, 7.12e-4),
        ("row_per_function layout=problems", 2, 7.12e-4),
        ("stray_file", 2, 0.00725),
    ],
)
def test_two_algorithms_are_tested_on_each_problem(words, problems, first_p):
    report = compare(*f"data={words}".split())
    assert (report["reading"]["algorithms"], len(report["comparisons"])) == (2, problems)
    assert report["comparisons"][0]["welch"]["p"] == pytest.approx(first_p, rel=0.005)


def test_a_dimension_is_no_algorithm_and_a_mean_may_be_missing():
    assert {algo for _, algo in figures("data=means_with_dimension.csv")} == {"Wolf", "Moth"}
    assert figures("data=missing_mean.csv")["F2", "Bat"] == (None, None)


def test_a_refusal_shows_the_roles_and_what_each_command_yields():
    lines = refusal("data=derived_columns.csv").splitlines()
    assert "'Wolf - Moth' is the difference of 'Wolf' and 'Moth'" in lines[0]
    assert lines[3].split() == ["role", "row", "number", "results", "results", "left", "out"]
    assert lines[-2].endswith(": 2 algorithms (Wolf, Moth), 1 problem, 4 trials")
    assert costs(*advice("data=derived_columns.csv")[0]) == BOTH


def test_stacked_tables_are_problems_only_if_their_titles_say_so():
    assert [result.name for result in read("data=stacked_with_titles.csv")] == ["Case A", "Case B"]
    as_problems, only_the_first = advice("data=stacked_tables.csv")
    assert costs(*as_problems)["Table 2", "Moth"] == [8710.2, 8655.9, 8802.4, 8760.0]
    assert costs(*only_the_first)["results", "Wolf"] == [41.2, 41.9, 40.7, 41.5]


def test_commas_between_bare_numbers_are_asked_about():
    first = advice("data=no_header", "layout=curves")[0]
    assert costs(*first) == {
        ("results", "Moth"): [420, 422, 419],
        ("results", "Wolf"): [412, 415, 411],
    }


def test_coco_s_last_evaluations_and_its_name_for_the_algorithm_count():
    assert costs("data=coco") == {("f1 DIM2", "Moth"): [0.9, 1.3], ("f1 DIM2", "Wolf"): [0.2, 0.4]}
    log = Path("coco/Wolf/data_f1/bbobexp_f1_DIM2.dat")
    log.with_suffix(".tdat").write_text(log.read_text().replace("200 0 +2.0", "300 0 +1.5"))
    write("coco/Wolf/bbobexp_f1.info", "suite = 'bbob', funcId = 1, DIM = 2, algId = 'Lobo'")
    assert costs("data=coco")["f1 DIM2", "Lobo"] == [0.15, 0.4]


def test_the_report_names_what_it_left_out():
    rows = [[run, *both] for run, both in enumerate(zip(WOLF, MOTH), start=1)]
    rows[0] += [None, "Iterations", 500]
    header = ["run", "Wolf", "Moth", None, "Population", 30]
    save("r.xlsx", Costs=[header, *rows, ["Media", 1, 2]], Times=[[1], [2]])
    assert costs("data=r.xlsx") == BOTH
    row, cells, sheets = gathered("data=r.xlsx").reading["left_out"]
    assert ("'Media'" in row, "E1:F2" in cells, "'Times'" in sheets) == (True, True, True)
    assert "timing.csv" in gathered("data=stray_file").reading["text"]


@pytest.mark.parametrize("cached", ["<v />", "<v>0</v>"])
def test_a_formula_that_was_never_calculated_is_no_failed_trial(cached):
    save("plain.xlsx", Sheet=[["algo", "cost"], ["Wolf", 412.5], ["Wolf", "=400+11"]])
    with zipfile.ZipFile("plain.xlsx") as plain, zipfile.ZipFile("r.xlsx", "w") as book:
        for name in plain.namelist():
            text = plain.read(name).decode().replace("<v></v>", "<v />").replace("<v/>", "<v />")
            book.writestr(name, text.replace("<v />", cached))
    assert "row 3, column 'cost': the cell holds a formula that was never" in refusal("data=r.xlsx")


def test_a_run_number_that_was_never_calculated_drops_no_trial():
    save("r.xlsx", Sheet=[["run", "Wolf"], [1, 412.5], ["=A2+1", 415.1]])
    assert "never calculated" in refusal("data=r.xlsx")


def test_sheets_may_be_algorithms_or_problems():
    save("r.xlsx", PSO=[["cost"], [1], [2]], GA=[["cost"], [3], [4]], Plots=[["x"], [1], [2]])
    assert costs(*advice("data=r.xlsx")[0]) == {
        ("results", "PSO"): [1, 2],
        ("results", "GA"): [3, 4],
    }
    assert costs("data=r.xlsx", "columns.problem=sheet")["GA", "r"] == [3, 4]


def test_platemo_s_hypervolumes_are_not_minimised():
    header = ["Problem", "N", "M", "D", "FE", "Wolf", "Moth"]
    rows = [
        ["DTLZ1", 100, 3, 7, 10000, "8.1e-1 (1.0e-2) +", "7.2e-1 (2.0e-2)"],
        [None, 100, 5, 9, 10000, "6.1e-1 (3.0e-2) -", "9.2e-1 (4.0e-2)"],
        ["+/-/=", None, None, None, None, "1/1/0"],
    ]
    save("by_name.xlsx", HV=[header, *rows])
    save("by_signs.xlsx", Sheet=[header, *rows])
    for name in ("by_name.xlsx", "by_signs.xlsx"):
        first = advice(f"data={name}")[0]
        assert first[-1] == "maximise=true"
        assert figures(*first)["DTLZ1 M=5 D=9", "Moth"] == (0.92, 0.04)


@pytest.mark.parametrize("last_checkpoint", ["7.5 900000.5", "7.5 3"])
def test_the_evaluations_under_a_cec_curve_are_no_result_also_if_it_never_falls(last_checkpoint):
    write("cec/Wolf_1_10.txt", " / ".join([last_checkpoint] * 16 + ["200000 200000"]))
    expected = [float(number) for number in last_checkpoint.split()]
    assert costs("data=cec") == {("F1 D10", "Wolf"): expected}


def test_a_file_that_cannot_be_read_can_be_skipped():
    for name, text in {
        "1": "9 8 / 2 1",
        "2": "9 8 / 4 3",
        "3": "1e300 1e300 / 1e300 1e300",
    }.items():
        write(f"cec/Wolf_{name}_10.txt", text)
    assert list(costs(*advice("data=cec")[0]).values()) == [[2, 1], [4, 3]]


def test_a_published_table_may_be_latex():
    write("mine.csv", "problem,algo,cost / F2,mine,1500 / F2,mine,1510")
    (result,) = read("data=mine.csv", "published=table.tex", "n=30")
    assert [(row.label, row.mean, row.sd, row.n) for row in result.published] == [
        ("Wolf", 1520.7, 40.2, 30),
        ("Moth", 1711.3, 52.8, 30),
    ]
