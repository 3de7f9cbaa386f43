"""No command harms a user's file."""

import json
import os
import shutil
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

from runner import api
from runner.destination import OutputFolder
from sthts.errors import InputError
from tests.support import EXAMPLES

INFEASIBLE = ["problem=case1", "problem.load=[2790,2790,2790,500,500,500]"]
FRONT = ["problem=ramps5", "problem.objective=pareto", "problem.load=[410,435]"]
FRONT += ["problem.conventions.valve_points=ignored"]
TRIALS = "Wolf,Moth\n1.5,4\n2.7,6\n2.1,5\n"
SOLVED = ["prices.csv", "prices.pdf", "prices.png", "schedule.csv", "solution.json"]


def names_in(folder):
    return sorted(path.name for path in Path(folder).iterdir())


def put(name, text="mine"):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(text)
    return Path(name)


def test_a_result_without_a_schedule_keeps_the_users_own(cli):
    own = put("d/schedule.csv")
    told = cli("solve", *INFEASIBLE, "out=d", status=1).err
    assert own.read_text() == "mine"
    assert "no part of this result" in told


def test_a_second_result_removes_the_files_of_the_first_unless_they_were_changed(cli):
    for _ in range(2):
        cli("solve", "problem=case2", "out=d")
        assert names_in("d") == SOLVED
    put("d/prices.csv")
    cli("solve", *INFEASIBLE, "out=d", status=1)
    assert names_in("d") == ["prices.csv", "solution.json"]


def test_a_users_file_with_the_name_of_a_result_is_set_aside(cli):
    for text in ("first", "second"):
        put("d/prices.csv", text)
        assert "kept as prices_kept" in cli("solve", "problem=case2", "out=d").err
    assert [Path(f"d/prices_kept{n}.csv").read_text() for n in (1, 2)] == ["first", "second"]
    assert len(names_in("d")) == len(SOLVED) + 2


@pytest.mark.parametrize(
    ("record", "files"),
    [
        ({"status": "optimal", "lower_bound": 1}, ["schedule.csv"]),
        (
            {"least_cost_proven": True, "points": [{"schedule": "schedule_01.csv"}]},
            ["schedule_01.csv", "front.csv"],
        ),
    ],
)
def test_a_result_of_an_earlier_release_is_replaced_whole(cli, record, files):
    put("d/solution.json", json.dumps(record))
    for name in files:
        put(f"d/{name}")
    cli("solve", "problem=case2", "out=d")
    assert names_in("d") == SOLVED


@pytest.mark.slow
def test_a_reference_front_that_the_problem_names_is_kept_also_when_it_is_not_needed(cli):
    cli("solve", *FRONT, "points=2", "out=d")
    front = "{points: {file: d/front.csv}, data: habc}"
    put("own.yaml", f"defaults: [case2, _self_]\nreference_front: {front}")
    cli("solve", "problem=own.yaml", "out=d")
    assert names_in("d") == ["front.csv", *SOLVED]


@pytest.mark.slow
def test_a_front_removes_only_the_schedules_of_an_earlier_front(cli):
    put("d/front.csv", "cost\n" + "1\n" * 9)
    put("d/schedule_04.csv")
    cli("solve", *FRONT, "points=3", "out=d")
    assert "schedule_03.csv" in names_in("d")
    cli("solve", *FRONT, "points=2", "out=d")
    schedules = ["schedule_01.csv", "schedule_02.csv", "schedule_04.csv"]
    assert names_in("d") == ["front.csv", "front_kept1.csv", *schedules, "solution.json"]


@pytest.mark.parametrize(
    "listing", ["[", "[1]", '{"files": {"a": null}}', '{"files": {"../b": "DIGEST"}}']
)
def test_a_result_that_is_not_ours_has_nothing_removed(listing):
    empty = "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855"
    files = [put("d/a", ""), put("b", "")]
    put("d/result.json", listing.replace("DIGEST", empty))
    OutputFolder("d", []).write_result("result.json", {}, {})
    assert all(file.exists() for file in files)


@pytest.mark.parametrize("name", ["schedule.csv", "prices.csv"])
@pytest.mark.parametrize("out", ["d", "d/../d"])
def test_solve_refuses_to_overwrite_its_load_before_it_starts(cli, name, out):
    load = put(f"d/{name}", "mw\n" + "1200\n" * 6)
    put("own.yaml", f"defaults: [case2, _self_]\nload: [{{file: d/{name}, column: mw}}]")
    ran = cli("solve", "problem=own.yaml", f"out={out}", status=2)
    assert f"{name}, and its output would overwrite" in ran.err
    assert "Solving" not in ran.out
    assert (names_in("d"), load.read_text()) == ([name], "mw\n" + "1200\n" * 6)


def test_compare_refuses_to_overwrite_its_data_but_a_later_call_may(cli):
    put("d/tables.tex", TRIALS)
    assert "would overwrite" in cli("compare", "data=d/tables.tex", "out=d", status=2).err
    with pytest.raises(InputError, match="would overwrite"):
        api.compare("data=d/tables.tex", "out=d")
    assert Path("d/tables.tex").read_text() == TRIALS
    OutputFolder("d", ["tables.tex"])


def test_audit_refuses_to_overwrite_its_schedule_under_another_name(cli):
    Path("d").mkdir()
    shutil.copy(EXAMPLES / "table8.csv", "mine.csv")
    os.link("mine.csv", "d/audit.json")
    ran = cli("audit", "problem=case2", "schedule=mine.csv", "out=d", status=2)
    assert "would overwrite" in ran.err


@pytest.mark.slow
@pytest.mark.parametrize("data", ["d", "d/t*"])
def test_compare_runs_again_into_the_folder_that_it_reads(cli, data):
    put("d/trials.csv", TRIALS)
    reports = []
    for _ in range(2):
        cli("compare", f"data={data}", "out=d")
        reports.append(json.loads(Path("d/report.json").read_text()))
    assert reports[0] == reports[1]


@pytest.mark.parametrize("command", [["show", "run=0"], ["export"]])
@pytest.mark.parametrize("name", ["s.xlsx", "s.json", "s.tsv"])
def test_csv_is_not_written_under_another_formats_extension(cli, command, name):
    assert "Let out end in .csv" in cli(*command, f"out={name}", status=2).err
    assert not Path(name).exists()


def test_a_file_that_cannot_be_written_leaves_all_as_they_were():
    folder = OutputFolder("d", [])
    put("d/first")
    Path("d/second").mkdir()
    with pytest.raises(InputError, match="Cannot write"):
        folder.write({"first": b"new", "second": b"new"})
    assert (names_in("d"), Path("d/first").read_text()) == (["first", "second"], "mine")


@contextmanager
def held_open(name, monkeypatch):
    """As Excel holds a file. Only Windows can, so elsewhere the refusal is acted."""
    if sys.platform == "win32":
        import _winapi

        handle = _winapi.CreateFile(name, _winapi.GENERIC_READ, 0, 0, _winapi.OPEN_EXISTING, 0, 0)
        yield
        _winapi.CloseHandle(handle)
        return
    opened = Path.open

    def refusing(path, *arguments, **options):
        if path.name == name:
            raise PermissionError(13, "Permission denied")
        return opened(path, *arguments, **options)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "open", refusing)
        yield


@pytest.mark.parametrize("line", ["export out=Trials.CSV", "compare data=Trials.CSV"])
def test_a_file_that_is_open_in_excel_gets_the_hint_to_close_it(cli, monkeypatch, line):
    Path("Trials.CSV").write_text("mine")
    with held_open("Trials.CSV", monkeypatch):
        assert "open in Excel or another program, close it" in cli(*line.split(), status=2).err
    assert Path("Trials.CSV").read_text() == "mine"
