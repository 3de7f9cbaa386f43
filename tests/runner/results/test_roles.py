"""What is an algorithm and what is none, and how a user says so."""

from pathlib import Path
from typing import get_args

import pytest

from sthts.result_files.options import LayoutName
from tests.result_files import advice, costs, figures, refusal, samples_in, write
from tests.support import ROOT

pytestmark = pytest.mark.filterwarnings("ignore")

WOLF = [412.53, 425.17, 411.08, 414.26, 413.91]
MOTH = [420.37, 422.84, 419.65, 423.52, 410.49]
BOTH = {("results", "Wolf"): WOLF, ("results", "Moth"): MOTH}
MEANS = {
    ("F1", "Wolf"): (4.5, 0.1),
    ("F1", "Moth"): (5.5, 0.2),
    ("F2", "Wolf"): (60.5, 3),
    ("F2", "Moth"): (50.5, 4),
}


def table(*columns):
    return " / ".join(",".join(map(str, row)) for row in zip(*columns))


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        (["X", *(round(a - b, 2) for a, b in zip(WOLF, MOTH))], "the difference"),
        (["X", *(round(100 * (b - a) / b, 2) for a, b in zip(WOLF, MOTH))], "the ratio"),
        (["X", *map(min, WOLF, MOTH)], "the lesser"),
        (["X", *[500] * 5], "round numbers"),
        (["X", 1, 2, 3, 4, 5], "counts the rows"),
        (["X", 37.5, "", "", "", ""], "a single number"),
        (["X", "3.1 s", "3.2 s", "3.4 s", "3.9 s", "3.0 s"], "form that is not known"),
        (["X", 7919, 104729, 1301, 86028, 4447], "whole numbers"),
        (["X", *(round(cost - 400, 2) for cost in WOLF)], "shifted copy"),
        (["Best known", 410.2, 410.2, 410.2, 410.2, 410.2], "optimum"),
        (["CPU", 3.1, 3.2, 3.4, 3.9, 3.0], "a time"),
        (["p-value", 0.1, 0.2, 0.4, 0.9, 0.3], "like a figure"),
    ],
)
def test_a_column_that_something_speaks_against_is_left_out_on_request(cells, cause):
    write("r.csv", table(["Wolf", *WOLF], ["Moth", *MOTH], cells))
    assert cause in refusal("data=r.csv")
    assert costs(*advice("data=r.csv")[0]) == BOTH


@pytest.mark.parametrize(
    "cells", [[0] * 5, [1e-90, 3e-85, 2e-99, 5e-80, 1e-88], [411.08] * 5, [400] * 5, [-450] * 5]
)
def test_a_good_algorithm_may_be_constant_or_far_better(cells):
    write("r.csv", table(["Wolf", *WOLF], ["Moth", *MOTH], ["Owl", *cells]))
    assert costs("data=r.csv") == BOTH | {("results", "Owl"): cells}


def test_the_user_has_the_last_word_on_a_column():
    write("r.csv", table(["Wolf", *WOLF], ["Greedy", *[500] * 5]))
    assert costs("data=r.csv", "columns.cost=[Wolf,Greedy]")["results", "Greedy"] == [500] * 5


@pytest.mark.parametrize("name", ["D", "Reference", "MS-PSO", "Rank-based AS", "GA 5%", "Gen1"])
def test_an_algorithm_may_have_an_odd_name(name):
    write("r.csv", f"Wolf,{name} / 12.5,14 / 13.5,16 / 11.5,19")
    assert costs("data=r.csv")["results", name] == [14, 16, 19]


@pytest.mark.parametrize("name", ["Rank", "Var", "Best"])
def test_an_algorithm_may_be_called_like_a_statistic(name):
    write("r.csv", f"algo,cost,m / Wolf,1.5,10 / Wolf,1.7,10 / {name},2.5,20 / {name},2.2,20")
    assert costs("data=r.csv") == {("results", "Wolf"): [1.5, 1.7], ("results", name): [2.5, 2.2]}


def test_rows_with_few_figures_are_no_notes():
    write("r.csv", "Method,Best,Mean,SD / PSO,10.5,12.5,1.1 / SA,,, / GA,11.2,, /  / DE,9.9,,")
    assert [algo for _, algo in figures("data=r.csv")] == ["PSO", "SA", "GA", "DE"]


def test_a_failed_trial_after_an_empty_row_is_no_title():
    write("r.csv", "algo,cost / A,3.3 / A,3.5 /  / B, / B,4.2 / B,4.1")
    assert [sample.failed for sample in samples_in("r.csv")] == [0, 1]


def test_files_may_be_variants_of_algorithms():
    for name in ("GA_elite", "GA_plain", "DE_elite", "DE_plain"):
        write(f"d/{name}.csv", "cost / 4.5 / 4.7")
    assert len(costs("data=d")) == 4


@pytest.mark.parametrize(
    "last_rows",
    ["415.39,419.374", "411.08,410.49 / 425.17,423.52 / 415.39,419.374 / 5.609,5.226", "Mean,2"],
)
def test_rows_of_statistics_are_no_trials(last_rows):
    write("r.csv", f"{table(['Wolf', *WOLF], ['Moth', *MOTH])} / {last_rows}")
    assert costs("data=r.csv") == BOTH


def test_an_empty_row_within_one_sample_divides_nothing():
    rows = table(["Wolf", *WOLF], ["Moth", *MOTH]).split(" / ")
    write("r.csv", " / ".join([*rows[:3], "", *rows[3:]]))
    assert costs("data=r.csv") == BOTH
    write("r.csv", "Wolf,Moth / 1.5,2.5 / 1.7,2.1 /  / 900.5,800.5 / 901.5,803.5")
    assert "several tables" in refusal("data=r.csv")


@pytest.mark.parametrize(
    "text",
    [
        "Function,,Wolf,Moth / F1,Best,1,1 / ,Mean,4.5,5.5 / ,Std,0.1,0.2 / ,Rank,1,2"
        " / F2,Best,1,1 / ,Mean,60.5,50.5 / ,Std,3,4 / ,Rank,2,1 / Mean rank,,1.5,1.5",
        "Function,,Wolf,Moth / ,Best,1,1 / F1,Mean,4.5,5.5 / ,Std,0.1,0.2"
        " / ,Best,1,1 / F2,Mean,60.5,50.5 / ,Std,3,4",
        "Function,Wolf,,,Moth, / ,Ave,Std,,Ave,Std / F1,4.5,0.1,,5.5,0.2 / F2,60.5,3,,50.5,4",
        "Function,Mean,,SD, / ,Wolf,Moth,Wolf,Moth / F1,4.5,5.5,0.1,0.2 / F2,60.5,50.5,3,4",
        "Function,Wolf,Moth / F1,4.5 ± 0.1,5.5 ± 0.2 / F2,60.5 ± 3,50.5 ± 4 / Average time,1.5,2"
        " / Wins/ties/losses,1/0/1,1/0/1",
        "Function,Wolf,Std,Moth,Std / F1,4.5,0.1,5.5,0.2 / F2,60.5,3,50.5,4",
        "Function,Wolf,Moth / F1,4.5,5.5 / ,(0.1),(0.2) / F2,60.5,50.5 / ,(3),(4)",
        "Mean / Function,Wolf,Moth / F1,4.5,5.5 / F2,60.5,50.5 /  / Std / Function,Moth,Wolf"
        " / F1,0.2,0.1 / F2,4,3",
        "F1,Wolf,Moth / Mean,4.5,5.5 / Std,0.1,0.2 / F2,Wolf,Moth / Mean,60.5,50.5 / Std,3,4",
        "Method,F1 mean,F1 sd,F2 mean,F2 sd / Wolf,4.5,0.1,60.5,3 / Moth,5.5,0.2,50.5,4",
        "Method,F1,F2 / Wolf,4.5 (0.1),60.5 (3) / Moth,5.5 (0.2),50.5 (4)",
        "F1 / algo,mean,sd / Wolf,4.5,0.1 / Moth,5.5,0.2 / F2 / algo,mean,sd / Wolf,60.5,3"
        " / Moth,50.5,4",
    ],
)
def test_the_usual_tables_of_papers_are_read_at_once(text):
    write("r.csv", text)
    assert figures("data=r.csv") == MEANS


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            "Ala,Keino,Ka,Kh / F1,Wolf,4.5,0.1 / F1,Moth,5.5,0.2 / F2,Wolf,60.5,3 / F2,Moth,50.5,4",
            "columns.algo=B columns.problem=Ala columns.mean=Ka columns.sd=Kh",
        ),
        (
            "Ala,,Wolf,Moth / F1,Ka,4.5,5.5 / ,Kh,0.1,0.2 / F2,Ka,60.5,50.5 / ,Kh,3,4",
            "columns.mean=Ka columns.sd=Kh",
        ),
        (
            "Ala,Wolf Ka,Wolf Kh,Moth Ka,Moth Kh / F1,4.5,0.1,5.5,0.2 / F2,60.5,3,50.5,4",
            "columns.mean=Ka columns.sd=Kh",
        ),
        (
            "Ala,Wolf,x,Moth,y / F1,4.5,0.1,5.5,0.2 / F2,60.5,3,50.5,4",
            "columns.mean=[Wolf,Moth] columns.sd=[x,y]",
        ),
        (
            "7,7,7,7 / 7,Ala,F1,F2 / 7,Wolf,4.5 ± 0.1,60.5 ± 3 / 7,Moth,5.5 ± 0.2,50.5 ± 4 / 7,7",
            "range=B2:D4 transpose=true",
        ),
    ],
)
def test_roles_can_be_declared_in_any_language(text, words):
    write("r.csv", text)
    assert figures("data=r.csv", *words.split()) == MEANS


def test_a_name_on_two_lines_is_one_problem():
    write("r.csv", "Function,,A,B / F1,Mean,4,5 / (Bowl),Std,1,2 / F2,Mean,6,7 / (Cone),Std,1,3")
    assert figures("data=r.csv")["F2 (Cone)", "B"] == (7, 3)


@pytest.mark.parametrize("header", ["A_F1,B_F1,A_F2,B_F2", "F1,,F2, / A,B,A,B"])
def test_headings_may_cross_algorithms_with_problems(header):
    write("r.csv", f"{header} / 1.5,2.5,3.5,4.5 / 1.6,2.4,3.7,4.1")
    assert costs("data=r.csv")["F2", "A"] == [3.5, 3.7]


@pytest.mark.parametrize(
    "text",
    [
        "Function,Wolf,,Moth, / ,Ka,Kh,Ka,Kh / F1,4.5,0.1,5.5,0.2 / F2,60.5,3,50.5,4",
        "Function,Wolf Ka,Wolf Kh,Moth Ka,Moth Kh / F1,4.5,0.1,5.5,0.2 / F2,60.5,3,50.5,4",
        "Function,,Wolf,Moth / F1,Ka,4.5,5.5 / F1,Kh,0.1,0.2 / F2,Ka,60.5,50.5 / F2,Kh,3,4",
        "Function,Wolf,,Moth, / F1,4.5,0.1,5.5,0.2 / F2,60.5,3,50.5,4",
        "Mean ± SE / Function,Wolf,Moth / F1,4.5 ± 0.05,5.5 ± 0.1 / F2,60.5 ± 1.5,50.5 ± 2",
        "F1 and F2: cost / Function,Wolf,Moth / F1,4.5 ± 0.1,5.5 ± 0.2 / F2,60.5 ± 3,50.5 ± 4 /  "
        "/ F1 and F2: time / Function,Wolf,Moth / F1,1 ± 0.5,2 ± 0.5 / F2,3 ± 0.5,4 ± 0.5",
    ],
)
def test_figures_in_doubt_are_asked_about(text):
    write("r.csv", text)
    assert figures(*advice("data=r.csv", "n=4")[0]) == MEANS


def test_the_best_known_is_no_algorithm_among_several_figures():
    header = "Instance,BKS_Cost,BKS_Cars,Wolf_Cost,Wolf_Cars,Wolf_Time,Moth_Cost,Moth_Cars"
    write("r.csv", f"{header} / oak,3.1,2,3.5,2,0.7,3.9,3 / elm,7.2,4,7.9,5,0.9,7.4,4")
    assert figures(*advice("data=r.csv")[0]) == {
        ("oak", "Wolf_Cost"): (3.5, None),
        ("oak", "Moth_Cost"): (3.9, None),
        ("elm", "Wolf_Cost"): (7.9, None),
        ("elm", "Moth_Cost"): (7.4, None),
    }


def test_each_problem_may_head_several_figures():
    header = ",,Oak,,,Elm, / Method,Cost,Cars,Time,Cost,Cars,Time"
    write("r.csv", f"{header} / Wolf,3.5,2,0.7,7.9,5,0.9 / Moth,3.9,3,0.2,7.4,4,0.3")
    assert figures(*advice("data=r.csv")[0])["Elm", "Moth"] == (7.4, None)


def test_tables_may_number_some_problems_and_name_others():
    header = "F,Wolf,,Moth, / ,Avg,Std,Avg,Std"
    numbered = " / ".join(f"{number},1.5,0.1,2.5,0.2" for number in range(1, 5))
    named = " / ".join(f"{name},3.5,0.1,4.5,0.3" for name in ("oak", "elm", "ash"))
    write("r.csv", f"{header} / {numbered} /  / {header} / {named}")
    assert figures("data=r.csv")["ash", "Moth"] == (4.5, 0.3)


def test_a_letter_before_the_algorithm_may_be_the_problem():
    for name, cost in {"aGA": 1.5, "aSA": 1.6, "bGA": 70.5, "bSA": 71.5}.items():
        write(f"d/{name}.csv", f"partition,cost / P 1-1,{cost} / P 1-2,{cost} / Media,{cost}")
    assert costs(*advice("data=d")[0])["b", "SA"] == [71.5, 71.5]


def test_algorithms_are_not_taken_for_run_numbers():
    write("r.csv", f"Run,1,2,3,4,5 / Wolf,{str(WOLF)[1:-1]} / Moth,{str(MOTH)[1:-1]}")
    assert costs(*advice("data=r.csv")[0]) == BOTH


def test_an_algorithm_s_mean_without_a_run_number_is_no_trial():
    rows = [f"Wolf,{run},{cost}" for run, cost in enumerate(WOLF)] + ["Wolf,,415.39"]
    rows += [f"Moth,{run},{cost}" for run, cost in enumerate(MOTH)] + ["Moth,,419.37"]
    write("r.csv", " / ".join(["algo,run,cost", *rows]))
    assert costs("data=r.csv") == BOTH


def test_statistics_in_an_unknown_language_are_told_by_their_numbers():
    rows = "Susi,41198.4,41320.1,41501.7,88.2,30 / Koi,41402.8,41625.8,41990.3,140.6,30"
    write("r.csv", f"Keino,Paras,Keski,Huonoin,Hajonta,Ajot / {rows}")
    first = advice("data=r.csv")[0]
    assert figures(*first)["results", "Koi"] == (41625.8, 140.6)
    assert "columns.n=Ajot" in first


def test_rows_that_differ_by_factors_are_not_pooled():
    wolf, moth = [1.5, 310.2, 42.7, 9120.3, 0.21], [1.9, 290.4, 47.1, 9950.8, 0.25]
    write("r.csv", table(["Wolf", *wolf], ["Moth", *moth]))
    assert figures(*advice("data=r.csv")[0])["4", "Moth"] == (9950.8, None)


def test_bare_rows_of_very_different_sizes_are_problems():
    write("d/Wolf.txt", "1.5 1.9 1.7 / 910 870 955 / 42 47 40")
    write("d/Moth.txt", "2.5 1.8 2.1 / 810 990 905 / 52 44 49")
    assert costs(*advice("data=d")[0])["2", "Moth"] == [810, 990, 905]


def test_names_of_files_that_form_a_grid_are_asked_about():
    expected = {
        ("eil51", "GA"): [1],
        ("eil51", "SA"): [2],
        ("pr76", "GA"): [3],
        ("pr76", "SA"): [4],
    }
    for (problem, algo), (cost,) in expected.items():
        write(f"d/{algo}_{problem}_out.csv", f"cost / {cost}")
    first = advice("data=d")[0]
    assert first == ["data=d/{algo}_{problem}_out.csv"]
    assert costs(*first) == expected


def test_a_file_may_be_one_trial():
    for algo, run, cost in [("GA", 1, 4), ("GA", 2, 3), ("SA", 1, 2), ("SA", 2, 1)]:
        write(f"d/{algo}/run{run}.csv", f"iteration,cost / 1,9 / 2,7 / 3,{cost}")
    assert costs(*advice("data=d")[0]) == {("results", "GA"): [4, 3], ("results", "SA"): [2, 1]}


def test_a_problem_s_name_may_hold_the_separator_of_the_file_names():
    for problem, base in {"oak": 70, "big_elm": 80}.items():
        for shift, algo in enumerate(["GA", "SA", "ILS", "TS"]):
            write(f"d/{problem}_{algo}.csv", f"cost / {base + shift} / {base + shift + 0.5}")
    found = costs(*advice("data=d")[0])
    assert len(found) == 8
    assert found["big_elm", "SA"] == [81, 81.5]


def test_a_key_to_the_colours_does_not_set_its_table_apart():
    title = "Mean errors on the {}-dimensional problems over 51 runs"
    first = "Function,Wolf,Moth,,Best / F1,1.5,2.5,,Worst / F2,3.5,4.5 / F3,1,2 / F4,3,4"
    second = "Function,Wolf,Moth / F1,5.5,6.5 / F2,7.5,8.5 / F3,5,6 / F4,7,8"
    write("r.csv", f"{title.format(10)} / {first} /  / {title.format(30)} / {second}")
    found = figures("data=r.csv")
    assert len(found) == 16
    assert found["F2 10-dimensional", "Moth"] == (4.5, None)


def test_the_size_of_each_problem_is_not_offered_as_its_cost():
    rows = [f"{algo},{size},{size * 7},[9 8]" for size in (1, 2, 3) for algo in ("GA", "SA")]
    write("r.csv", " / ".join(["algorithm,instance,#Flights,curve", *rows]))
    assert advice("data=r.csv") == []


def curves_with(header, groups):
    """Each trial ends at its seed, after eight steps."""
    rows = [
        f"GA,{group},{seed},{100 * step},{seed + 8 - step},{step % 3}"
        for seed, group in enumerate(groups)
        for step in range(1, 9)
    ]
    write("r.csv", " / ".join([f"algo,kind,seed,{header},cost,spread", *rows]))


def test_a_step_in_any_language_is_told_by_the_curves():
    curves_with("Askel", "aa")
    assert costs(*advice("data=r.csv")[0]) == {("results", "GA"): [0, 1]}


@pytest.mark.parametrize("ends", [[3.5], [3.5, 1.5, 2.5]])
def test_curves_may_follow_each_other_without_run_numbers(ends):
    steps = [1, 2, 5, 10, 20, 50, 80, 100]
    rows = [f"F1,{step},{end + 100 - step}" for end in ends for step in steps]
    write("r.csv", " / ".join(["function,Askel,error", *rows]))
    assert costs(*advice("data=r.csv")[0]) == {("F1", "r"): ends}


@pytest.mark.parametrize("wolf", ["Wolf", "Wolf_mean"])
def test_an_algorithm_without_a_deviation_is_not_dropped(wolf):
    write("r.csv", f"Function,{wolf},Wolf_std,Moth / F1,4.5,0.1,5.5 / F2,60.5,3,50.5")
    found = figures(*advice("data=r.csv")[0])
    assert (found["F2", "Wolf"], found["F2", "Moth"]) == ((60.5, 3), (50.5, None))


def test_a_deviation_s_neighbour_is_the_mean_only_if_no_other_may_be():
    write("r.csv", ",Wolf,Moth / Hinta,299.5,280.5 / Parannus,7.5,14.7 / Std,2.1,3.9")
    readings = [figures(*words).get(("results", "Moth")) for words in advice("data=r.csv")]
    assert readings[:2] == [(280.5, 3.9), (14.7, 3.9)]


def test_means_without_deviations_may_be_on_problems_of_an_unknown_heading():
    rows = "Wolf,oak,4.5,4,5 / Wolf,elm,60.5,59,62 / Moth,oak,5.5,5,6 / Moth,elm,50.5,50,52"
    write("r.csv", f"algo,Tiedosto,fit_mean,fit_min,fit_max / {rows}")
    assert figures(*advice("data=r.csv")[0])["elm", "Moth"] == (50.5, None)


def test_a_quoted_cell_of_several_lines_does_not_decide_the_separator():
    position = '"[ 0.1  0.2 /   0.3  0.4 /   0.5  0.6 /   0.7  0.8 /   0.9  1.0]"'
    write("r.csv", f"algo,Individual,Iter1,Iter2 / GA,{position},9,4.5 / GA,{position},8,3.5")
    assert costs("data=r.csv") == {("results", "GA"): [4.5, 3.5]}


def test_a_minus_after_a_trial_is_not_dropped():
    write("r.csv", "Wolf,Moth / 0.7,1.9 / 1.6-,0.8 / 0.2,1.1")
    assert "row 3, column 'Wolf': '1.6-' ends with a minus" in refusal("data=r.csv")


def test_a_fence_around_a_table_is_no_algorithm():
    write("r.csv", "```csv / Method,Mean,SD / Wolf,4.5,0.1 / Moth,5.5,0.2 / ```")
    assert [algo for _, algo in figures("data=r.csv")] == ["Wolf", "Moth"]


def test_stacked_headers_may_differ_in_case_and_spacing():
    first = "Case A / GREY WOLF,MOTH / 1.5,2.5 / 1.7,2.1"
    write("r.csv", f"{first} /  / Case B / Moth,GreyWolf / 8.5,9.5 / 8.1,9.7")
    assert costs("data=r.csv")["Case B", "GREY WOLF"] == [9.5, 9.7]


def test_curves_are_not_pooled_over_a_column_that_groups_them():
    curves_with("eval_count", ["pilot", "pilot", "final", "final"])
    assert "(pilot, final)" in refusal("data=r.csv")
    assert costs("data=r.csv", "where.kind=final") == {("results", "GA"): [2, 3]}


def test_rows_of_means_need_no_names():
    write("r.csv", "Kind,A avg,A std,B avg,B std / x,1.5,1,2.5,2 / x,7.5,3,8.5,4 / y,9,1,9,2")
    assert figures(*advice("data=r.csv")[0])["2", "B"] == (8.5, 4)


def test_notes_with_commas_do_not_turn_aligned_rows_into_titles():
    rows = "GA     1     4.5 / GA     2     4.7 / SA     1     5.5 / SA     2     5.1"
    write("r.txt", f"algo   run   cost / ............... / {rows} /  / Made by us, at night")
    assert costs("data=r.txt") == {("results", "GA"): [4.5, 4.7], ("results", "SA"): [5.5, 5.1]}


def test_a_result_with_few_possible_values_may_equal_the_mean():
    shares = [count / 30 for count in (10, 14, 12, 8, 16, 12)]
    write("r.csv", table(["cost", *shares]))
    assert costs("data=r.csv") == {("results", "r"): shares}


def test_a_range_does_not_make_a_trial_of_an_unnamed_mean():
    write("r.csv", f"{table(['Wolf', *WOLF], ['Moth', *MOTH])} / 415.39,419.374")
    assert costs("data=r.csv", "range=A1:B7") == BOTH


def test_no_command_is_offered_that_would_fail():
    write("r.csv", "Wolf,Moth,CPU / 1.5,2.5,3 / 1.7,2.1,4")
    assert advice("data=r.csv")
    assert advice("data=r.csv", "stats.control=Bat") == []


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("range=1-3", "two corners"),
        ("range=X1:Y5", "nothing in the range"),
        ("columns.mean=Keski", "has no column 'Keski'"),
        ("columns.algo=Wolf columns.cost=Wolf", "two roles"),
        ("columns.mean=[Wolf,Moth] columns.sd=CPU", "one column for each"),
        ("columns.problem=sheet", "no workbook"),
        ("skip=other.csv", "must match some"),
    ],
)
def test_a_declaration_that_does_not_fit_is_refused(words, message):
    write("r.csv", "Wolf,Moth,CPU / 1.5,2.5,3 / 1.7,2.1,4")
    assert message in refusal("data=r.csv", *words.split())


@pytest.mark.parametrize("file", ["docs/reference/result-layouts.md", "conf/compare.yaml"])
def test_each_layout_is_described(file):
    text = Path(ROOT, file).read_text("utf-8")
    assert all(name in text for name in get_args(LayoutName))
