"""Tables of means and summaries, in the forms that papers print."""

from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sthts.errors import InputError
from sthts.stats.sample import Reported
from tests.result_files import reported_in

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def read(text, **options):
    Path("t.csv").write_text(text, "utf-8")
    return reported_in("t.csv", **options)


@pytest.mark.parametrize(
    "cell",
    [
        "412.5 ± 10.25",
        "412.5±10.25",
        "4.125E+02 +/- 1.025E+01",
        "412.5 +- 10.25",
        "412.5 (10.25)",
        "412.5(±10.25)",
        "4.125e+02 (1.025e+01) +",
        "4.125e+02±1.025e+01 (≈)",
        "4.125×10² ± 1.025×10^1",
        r"$412.5 \pm 10.25$",
        "**412.5 ± 10.25**",
        "412,5 ± 10,25",
        "4.125 E + 02 ± 1.025 E + 01",
        "412.5 ± 10.25 [3]",
    ],
)
def test_a_mean_and_its_sd_are_read_in_each_form(cell):
    arm = read(f"Function\tA\tB\nF1\t{cell}\t7\nF2\t3\t4\n", n=30)["F1"][0]
    assert arm == Reported("A", 412.5, 10.25, 30)
    assert arm.rounding["mean"] == pytest.approx(0.05)


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.floats(-1e30, 1e30, allow_subnormal=False), st.integers(0, 9))
def test_a_printed_mean_lies_within_its_rounding_of_the_true_one(mean, digits):
    arm = read(f"problem,A,B\nF1,{mean:.{digits}e} ± 1.5,1 ± 2.5\n")["F1"][0]
    assert abs(arm.mean - mean) <= arm.rounding["mean"] * 1.0001


@pytest.mark.parametrize(
    "text",
    [
        "A,B\n1,2\n3,4\n",
        "trial,A,B\n1,1,2\n2,3,4\n",
        ",A,B\n0,1,2\n1,3,4\n",
        "problem,A,B\nF1,1,2\nF1,3,4\nF2,5,6\n",
        "problem,run,A,B\nF1,1,1,2\nF2,1,3,4\n",
        "function,error,time\nF1,1,2\nF2,3,4\n",
        "function,run1,run2\nF1,1,2\nF2,3,4\n",
        "algo,cost\nA,1\nB,2\n",
    ],
)
def test_tables_of_trials_hold_no_summaries(text):
    assert read(text) == {}


def test_the_rows_that_end_a_papers_table_are_no_problems():
    found = read("Func,A,B\nF1,1.5,2\nF2,NA,4\nMean rank,1.2,1.8\n+/=/-,1/0/1,0/1/1\n")
    assert found == {
        "F1": [Reported("A", 1.5), Reported("B", 2)],
        "F2": [Reported("A"), Reported("B", 4)],
    }


def test_a_summary_may_lack_any_figure_and_repeat_a_name_from_another_source():
    found = read(
        "Method,Ref.,Minimum cost ($),Average cost ($),Maximum cost ($),Std. dev.,Std. error\n"
        'PSO,[3],"709,900.5",NR,-,,\nPSO,[7],709870,709880,709890,4.5,0.8\n',
        n=50,
    )
    assert found[""] == [
        Reported("PSO, [3]", n=50, best=709900.5, min_and_max=True),
        Reported("PSO, [7]", 709880, 4.5, 50, 709870, 709890, min_and_max=True),
    ]


@pytest.mark.parametrize(
    ("layout", "text", "cause"),
    [
        ("means", "problem,A,B\nF1,5.5 (1),7.5 (2)\n", "may be ranks"),
        ("means", "problem,A,B\nF1,1,2\nF1,3,4\n", "a mean a second time"),
        ("means", "problem,time,A\nF1,30,2\n", "is a time"),
        (None, "algo,run,best,mean\nA,1,1,2\nB,1,2,3\n", "no column of results"),
        (None, "algo,best,mean\nA,1,2\nA,2,3\n", "no column of results"),
        (None, "algo,mean_error,std_error\nA,1,2\n", "one of two statistics"),
        (None, "algo,mean_cost,mean_error\nA,1,2\n", "may be the mean"),
        (None, "instance,n,algo,mean\np,50,A,1\nq,70,A,2\n", "as a size does"),
        (None, "algo,best,mean\nA,9,6\nB,7,5\n", "higher than its worst"),
        ("means", "problem,A,B\nF1,1 ± -2,2\nF2,1,2\n", "never negative"),
        ("summary", "algo,mean\nA,1\nA,2\n", "a mean a second time"),
        ("summary", "algo,mean,n\nA,1,2.5\n", "whole number"),
        ("summary", "algo,mean,sd\nA,1,-1\n", "never negative"),
        ("summary", "algo,best (×10^5 $)\nA,7.1\n", "factor"),
        ("summary", "algo,time\nA,7.1\n", "'mean' or 'best'"),
    ],
)
def test_a_doubtful_table_is_refused(layout, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text, layout=layout)
