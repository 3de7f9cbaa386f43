import json
import math
from pathlib import Path

import pytest

from runner.replication.closeness import Closeness, Figures, closeness
from tests.support import stored

# A user's study, with each published row as one line of figures.
OWN_STUDY = """
sweeps:
  - [problem=case2, "algo=apso,iapso", seed=range(6)]
  - [problem=dejong, algo=iapso, budget.iterations=10, seed=range(20)]
published:
  cases:
    case2:
      tables: {summary: 6, t_test: 7, schedule: 8}
      difference: [apso, iapso]
      summary:
        apso: 727870.00 728422.7 730103.3 413.35 15 6 1.035
        iapso: 727855.8 728539.4 732386.8 n/a 15 7 1.227
      t_tests:
        "100": 4.674 .032 -1.133 198 185.468 .259 -76.99 67.95 -211.00 57.00 -211.05 57.06
      volumes: 97527.06 83222.43 85781.40 60884.22 67770.92 60000
      cost: "727855.8"
      conclusion: no_difference
  functions:
    dejong: 20 0.000315 0.00055
"""


def own_study(text):
    Path("study").mkdir()
    Path("study/mine.yaml").write_text(text)
    return "study=mine"


def rows_of(out):
    return [line.split() for line in out.splitlines()]


@pytest.mark.slow
def test_the_whole_study_runs_and_its_findings_follow_from_the_runs(cli):
    out = cli("replicate", "out=r").out
    assert len(stored()) == 4 * 2 * 200 + 4 * 20
    for table in (2, 3, 4, 6, 7, 8, 9, 10, 11, 13, 14, 15, 17):
        assert f"Table {table}:" in out
    assert "22717.87" in out  # published figures stay as they were printed
    assert all(Path("r", f"{name}.pdf").exists() for name in ("case1_squeezing", "surfaces"))

    report = json.loads(Path("r/report.json").read_text())
    assert report["published"]["functions"]["rosenbrock"] == "15 0.09987 0.3389"
    held = {finding["claim"]: finding["held"] for finding in report["conclusions"]}
    tested = [c for c in report["comparisons"] if c["trials"] == 100]
    assert [c["n_a"] for c in tested] == [100] * 4
    for c in tested[1:]:
        claim = f"{c['problem']}, 100 trials: the mean costs do not differ significantly"
        assert held[claim] == (c["welch"]["p"] >= 0.05)
    assert not held["case1, 100 trials: improved APSO has the lower mean cost"]

    check_readings(report, out)


def check_readings(report, out):
    readings = {(r["redraw"], r["outside"]): r for r in report["readings"]}
    assert readings[True, "clip"]["conclusions"] == report["conclusions"]

    # Improved APSO's mean gap on case2, over 100 trials of a separate NumPy prototype.
    prototype = {
        (True, "clip"): 248,
        (True, "redraw"): 122,
        (False, "clip"): 679,
        (False, "redraw"): 213,
    }
    for key, mean_gap in prototype.items():
        figures = {(f["problem"], f["algo"]): f for f in readings[key]["figures"]}
        ours = figures["case2", "iapso"]
        assert ours["mean_gap"] == pytest.approx(mean_gap, abs=3 * ours["sd"] * math.sqrt(2 / 100))
    closest = min(readings, key=lambda key: readings[key]["closeness"]["mean_gap_factor"])
    assert closest == (False, "clip")

    rows = [" ".join(row) for row in rows_of(out)]
    no_difference = "100 trials: the mean costs do not differ significantly"
    assert f"case3, {no_difference} held held held held all" in rows
    assert f"case4, {no_difference} held did not hold held did not hold some" in rows
    never = "did not hold " * 4 + "none"
    assert f"case1: improved APSO is acceptable far more often {never}" in rows


@pytest.mark.slow
def test_a_study_with_its_figures_in_lines_runs_and_leaves_compare_alone(cli):
    out = cli("replicate", own_study(OWN_STUDY), "out=r").out
    published = "apso published 100 727870.00 728422.7 730103.3 413.35 15 6 1.035"
    assert published.split() in rows_of(out)
    assert ["apso", "ours", "6"] in [row[:3] for row in rows_of(out)]
    assert ["case2", "apso", "mean", "gap", "599"] in [row[:5] for row in rows_of(out)]

    cli("compare", "out=c")
    arms = json.loads(Path("c/report.json").read_text())["arms"]
    assert [arm["label"] for arm in arms] == ["apso", "iapso", "iapso"]

    # Three further readings of case2, but one of dejong, whose first swarm is never redrawn.
    cli("export", "tracking.experiment=sthts-readings", "out=further.csv")
    assert len(Path("further.csv").read_text().splitlines()) == 1 + 3 * 2 * 6 + 20


@pytest.mark.slow
def test_a_study_of_another_algorithm_is_reported_without_the_readings(cli):
    study = own_study(OWN_STUDY.replace("dejong, algo=iapso", "dejong, algo=de"))
    out = cli("replicate", study, "out=r").out
    assert "lacks the settings redraw and outside" in out
    assert json.loads(Path("r/report.json").read_text())["readings"] == []


@pytest.mark.parametrize(
    ("right", "wrong", "cause"),
    [
        ("15 6 1.035", "15 6 1.035 9", "summary.apso: has 8 figures"),
        ("413.35 15 6 1.035", "413.35", "summary.apso.acceptable is required"),
        ("dejong: 20", "eggcrate: 20", "has figures for eggcrate"),
        ("algo=apso,iapso", "algo=apso,pso", "runs apso and pso"),
    ],
)
def test_published_figures_that_do_not_fit_the_study_are_refused(cli, right, wrong, cause):
    study = own_study(OWN_STUDY.replace(right, wrong))
    assert cause in cli("replicate", study, status=2).err


def test_closeness_counts_too_high_and_too_low_alike():
    published = [Figures("a", "apso", 10.0, 1.0, 50), Figures("b", "apso", 8.0, None, 20)]
    ours = [Figures("a", "apso", 20.0, 3.0, 40), Figures("b", "apso", 1.0, 5.0, 50)]
    # The means are off by 2 and by 8, the one known sd by 3, and the counts by 10 and by 30.
    assert closeness(ours, published) == Closeness(pytest.approx(4), pytest.approx(3), 20)


def test_a_gap_of_zero_has_no_factor():
    published = [Figures("a", "apso", 10.0, 1.0, 50), Figures("b", "apso", 8.0, 1.0, 20)]
    ours = [Figures("a", "apso", 10.0, 1.0, 50), Figures("b", "apso", 0.0, 1.0, 100)]
    assert closeness(ours, published).mean_gap_factor is None
