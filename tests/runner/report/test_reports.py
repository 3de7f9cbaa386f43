import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from runner.api import compare
from runner.config.settings import Tracking
from runner.report.numbers import cost_format
from runner.tracking.store import Store
from sthts.stats.sample import Summary
from tests.support import EXAMPLES

NAMES = ["<b>", "a_b%", "[red]", "=1+1", "$x^$ \\ & #{~}", "α рой é"]


def verdict(text, *overrides):
    Path("r.csv").write_text(text)
    return compare("data=r.csv", *overrides)["comparisons"][0]["verdict"]


@pytest.mark.slow
def test_a_report_on_stored_trials_has_every_file_and_is_logged(cli):
    cli("problem=case2", "algo=apso,pso", "-m", "seed=range(8)")
    out = cli("compare", "problem=case2", "algos=[pso,apso]", "stats=full", "out=r").out
    assert re.search(
        r"pso is better than apso: its mean cost is lower by \$\d.*gaps to the optimum", out
    )
    report = json.loads(Path("r/report.json").read_text(), parse_constant=pytest.fail)
    (c,) = report["comparisons"]
    assert (c["problem"], c["a"], c["b"], c["design"], c["paired"]) == (
        "case2",
        "pso",
        "apso",
        "independent",
        None,
    )
    assert c["welch"]["mean_difference"] == pytest.approx(
        report["arms"][0]["mean"] - report["arms"][1]["mean"]
    )
    figures = ("convergence", "distribution", "success", "schedule")
    expected = {f"case2_{name}.{kind}" for name in figures for kind in ("pdf", "png")}
    expected |= {"report.html", "report.json", "tables.tex", "tables.xlsx"}
    assert {path.name for path in Path("r").iterdir()} == expected
    page = Path("r/report.html").read_text("utf-8")
    assert all(
        link.startswith(("data:", "#")) for link in re.findall(r'(?:src|href)="([^"]*)', page)
    )
    (run,) = Store(Tracking()).backend.find("sthts.kind", ["report"])
    assert {
        path.name for path in Path("outputs/artifacts", run.id, "artifacts").iterdir()
    } == expected


@pytest.fixture
def odd_names(cli):
    rows = [
        f'"{problem}","{name}",{i + k * k}'
        for problem in NAMES[:2]
        for i, name in enumerate(NAMES)
        for k in range(3)
    ]
    Path("r.csv").write_text("\n".join(["problem,algo,cost", *rows]), "utf-8")
    shutil.rmtree("outputs")
    return cli("compare", "data=r.csv", "stats=full", "out=r").out


@pytest.mark.slow
def test_names_stay_text_and_a_file_needs_no_store(odd_names):
    assert all(name in odd_names for name in NAMES)
    page, tex = (Path("r", name).read_text("utf-8") for name in ("report.html", "tables.tex"))
    assert "<b>" not in page and "&lt;b&gt;" in page
    assert all(text in tex for text in (r"\textless{}b\textgreater{}", r"a\_b\%", "{[}red{]}"))
    assert "Caution: with fewer than 10 problems" in odd_names
    assert Path("r/ranks.pdf").exists() and not Path("outputs").exists()


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_tables_compile(odd_names):
    made = subprocess.run(
        ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "tables.tex"],
        cwd="r",
        capture_output=True,
    )
    assert made.returncode == 0, made.stdout[-1000:]


def test_an_export_is_inert_in_a_spreadsheet_and_compares_as_the_store_does(cli):
    cli("algo.name='=1+1'", "algo.beta=0.3,0.5", "-m", "seed=range(4)")
    cli("export", "out=t.csv")
    assert ",'=1+1," in Path("t.csv").read_text() and ",=1+1" not in Path("t.csv").read_text()
    ours, theirs = compare(), compare("data=t.csv", "stats.paired=true", "problem=case2")
    for key in ("label", "mean", "sd", "mean_gap"):
        assert [arm[key] for arm in ours["arms"]] == [arm[key] for arm in theirs["arms"]]
    assert ours["comparisons"][0]["paired"] == theirs["comparisons"][0]["paired"]


def test_not_significant_is_never_called_equal():
    sleep = (EXAMPLES / "sleep.csv").read_text()
    assert "no significant difference" in verdict(sleep)
    assert "lower by 1.580 (95% interval -0.2055 to 3.365" in verdict(sleep)
    assert "equal" not in verdict(sleep)
    assert verdict(sleep, "stats.alpha=0.1").startswith("a is better than b")
    assert "paired t-test, p = 0.0028" in verdict(sleep, "stats.paired=true")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a,b\n1.5,2", "one trial shows no spread"),
        ("a,b\n5,7\n5,7", "zero variance"),
        ("a,b\n269642.4,269642.40000000014\n269642.4,269642.4000000002", "rounding noise"),
        ("a,b\nNaN,7\nNaN,8", "a has no feasible trial"),
    ],
)
def test_what_cannot_be_tested_gets_a_sentence(text, words):
    assert words in verdict(text)


def test_ranks_and_means_may_point_apart():
    rows = "".join(f"{i / 100},{1 + i / 100}\n" for i in range(19))
    assert verdict(f"a,b\n{rows}500,1", "stats=ranks").startswith(
        "a usually ends lower than b, though"
    )


@pytest.mark.slow
def test_a_control_meets_each_other_arm():
    Path("r.csv").write_text("a,b,c\n1,2,3\n2,4,7\n")
    assert [(c["a"], c["b"]) for c in compare("data=r.csv", "stats.control=b")["comparisons"]] == [
        ("a", "b"),
        ("c", "b"),
    ]


@pytest.mark.slow
def test_different_settings_are_never_pooled_and_unequal_budgets_are_flagged(cli):
    cli("problem=dejong", "budget.iterations=2,4", "-m", "seed=range(3)")
    assert "Unequal budgets" in cli("compare").out
    cli("problem.hours=12,11", "budget.iterations=2", "-m")
    assert [(arm["problem"], arm["label"]) for arm in compare()["arms"]] == [
        ("dejong", "iapso iterations=2"),
        ("dejong", "iapso iterations=4"),
        ("case2", "iapso"),
        ("case2 hours=11.0", "iapso"),
    ]
    assert len(compare("budget.iterations=4")["arms"]) == 1
    assert "Did you mean 'iapso'" in cli("compare", "algos=[ipaso]", status=2).err


@pytest.mark.slow
def test_a_grid_gets_a_heat_map_and_a_ranking_instead_of_all_pairs(cli):
    cli(
        "problem=dejong",
        "algo.alpha=0.1,0.3,1",
        "algo.beta=0.2,0.5,0.8",
        "budget.iterations=3",
        "-m",
        "seed=range(3)",
    )
    assert "ranks first of 9" in cli("compare", "out=r").out
    report = json.loads(Path("r/report.json").read_text())
    assert len(report["comparisons"]) == 8
    assert min(report["arms"], key=lambda arm: arm["mean"])["rank"] == 1
    assert Path("r/dejong_heat_map.png").exists()


def test_costs_show_the_digits_that_tell_them_apart():
    show = cost_format([Summary(2, 269642.4000012, 3e-7), Summary(2, 269642.4000034, 1.0)])
    assert (show(269642.4000012), show(269642.4000034)) == ("269642.400001200", "269642.400003400")
