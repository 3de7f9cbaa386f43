"""A store in which people have deleted tags, or that they hold locked."""

import json
import shutil
import sqlite3
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import psutil
import pytest
from hypothesis import given
from hypothesis import strategies as st
from mlflow.utils.validation import _validate_param_name

from runner.api import fetch_trials
from runner.config.settings import Tracking
from runner.tracking.backends.sqlite import file_lock
from runner.tracking.encoding.tags import param_name
from runner.tracking.store import Store
from runner.tracking.ui.server import prepare
from tests.support import stored

STORE = Path("outputs/mlflow.db")
LINE = ["problem=case2", "algo=apso,iapso", "budget.iterations=2", "-m", "seed=range(3)"]
FRONTS = ["problem=ramps5", "problem.objective=pareto", "algo=random", "-m", "seed=0,1"]


def sql(statement, *arguments):
    """Past our own code, as MLflow's UI goes."""
    with closing(sqlite3.connect(STORE)) as db, db:
        return db.execute(statement, arguments).fetchall()


def run_named(name):
    ((run_id,),) = sql("SELECT run_uuid FROM runs WHERE name = ?", name)
    return run_id


def delete_tag(run_id, tag):
    assert sql("DELETE FROM tags WHERE run_uuid = ? AND key = ? RETURNING 1", run_id, tag)


def exported(cli):
    ran = cli("export", "out=trials.csv")
    return len(Path("trials.csv").read_text().splitlines()) - 1, ran.err


@pytest.mark.slow
def test_an_arm_that_lost_any_tag_leaves_the_rest_working_and_is_mended_by_its_sweep(cli):
    cli(*LINE)
    before = stored()
    shutil.copy(STORE, "whole.db")
    arm = run_named("case2 apso")
    needed = {"kind", "format", "settings", "fingerprint", "swept"}
    tags = sql("SELECT key FROM tags WHERE run_uuid = ? AND key LIKE 'sthts.%'", arm)
    assert needed < {tag.removeprefix("sthts.") for (tag,) in tags}
    for (tag,) in tags:
        shutil.copy("whole.db", STORE)
        delete_tag(arm, tag)
        trials, notes = exported(cli)
        if tag.removeprefix("sthts.") in needed:
            assert trials == 3
            assert f"'case2 apso' with the id {arm} is damaged: its tag {tag} is missing" in notes
            assert "Repeat its sweep" in notes
        else:
            assert (trials, notes) == (6, "")
        cli("list")
        mending = cli(*LINE)
        assert "0 trials computed, 6 already" in mending.out
        assert (mending.err, stored(), run_named("case2 apso")) == ("", before, arm)


@pytest.mark.slow
@pytest.mark.usefixtures("either_backend")
@pytest.mark.parametrize("change", ["DELETE FROM tags", "UPDATE tags SET value = '[1]'"])
def test_reports_and_the_ui_work_beside_a_damaged_arm(cli, change):
    cli(*LINE)
    arm = run_named("case2 apso")
    sql(f"{change} WHERE run_uuid = ? AND key IN ('sthts.kind', 'sthts.settings')", arm)
    if "UPDATE" in change:
        sql("UPDATE tags SET value = 'arm' WHERE run_uuid = ? AND key = 'sthts.kind'", arm)
    assert arm in cli("compare", "out=report").err
    assert [arm["label"] for arm in json.loads(Path("report/report.json").read_text())["arms"]] == [
        "iapso"
    ]
    with pytest.warns(UserWarning) as notes:
        assert prepare(Store(Tracking()))
    assert any("An arm is left out" in str(note.message) for note in notes)
    assert "is damaged" in cli("show", f"run={arm}", status=2).err
    sql("UPDATE runs SET lifecycle_stage = 'deleted' WHERE run_uuid = ?", arm)
    assert "damaged" not in exported(cli)[1]


@pytest.mark.slow
def test_a_trial_that_lost_a_tag_is_named(cli):
    cli(*LINE)
    best = fetch_trials().sort_values("cost").run_id.iloc[0]
    delete_tag(best, "sthts.solution")
    assert f"{best} is damaged: its tag sthts.solution" in cli("compare").err
    assert "Delete the run in the UI" in cli("show", f"run={best}", status=2).err
    delete_tag(best, "sthts.arm")
    trials, notes = exported(cli)
    assert trials == 5
    assert f"{best} is damaged: its tag sthts.arm" in notes
    cli(*LINE[:-1], "seed=3")
    assert exported(cli) == (8, "")


@pytest.mark.slow
def test_edited_versions_count_as_not_recorded(cli):
    cli(*LINE)
    sql("UPDATE tags SET value = '{numpy' WHERE key = 'sthts.versions'")
    assert "did not record the versions" in cli("compare").out


@pytest.mark.slow
def test_a_trial_that_lost_its_front_does_not_score_zero(cli):
    cli(*FRONTS, "budget.evaluations=400")
    damaged = run_named("ramps5 random seed=0")
    delete_tag(damaged, "sthts.front")
    trials, notes = exported(cli)
    assert trials == 1
    assert f"{damaged} is damaged: its tag sthts.front" in notes
    assert "damaged" in cli("show", f"run={damaged}", status=2).err


@pytest.mark.slow
@pytest.mark.parametrize("tag", ["sthts.kind", "sthts.result"])
def test_a_damaged_reference_is_left_out(cli, tag):
    cli("solve", "problem=case2")
    delete_tag(run_named("solve case2"), tag)
    assert "A stored result is left out. The run 'solve case2'" in cli(*LINE).err


@pytest.mark.slow
@pytest.mark.parametrize("tag", ["sthts.proof", "sthts.result"])
def test_an_edited_reference_is_left_out(cli, tag):
    cli("solve", "problem=case2")
    sql("UPDATE tags SET value = '[1]' WHERE key = ?", tag)
    assert f"its tag {tag} is cut short or changed" in cli(*LINE).err


@given(st.text(st.sampled_from("a/.%: (é") | st.characters(exclude_categories=["Cs"]), min_size=1))
def test_mlflow_takes_the_name_of_any_setting(name):
    _validate_param_name(param_name(f"algo.{name}"))
    assert param_name("algo.c1/c2 é-x") == "algo.c1/c2 é-x"


@pytest.mark.slow
@pytest.mark.usefixtures("either_backend")
def test_a_setting_with_a_forbidden_name_is_stored_alike_by_both_backends(cli):
    Path("own.py").write_text("def run(search, rates):\n    search.sample(5)\n")
    Path("own.yaml").write_text("_target_: own.run\nrates: {'w%': 5}")
    cli("problem=dejong", "algo=own", "executor=serial")
    assert sql("SELECT DISTINCT key FROM params WHERE key LIKE 'algo.r%'") == [
        ("algo.rates.w_x25_",)
    ]
    cli("export", "out=trials.csv")
    assert "algo.rates.w%" in Path("trials.csv").read_text()


@contextmanager
def locked(kind):
    with closing(sqlite3.connect(STORE, isolation_level=None)) as db:
        db.execute(f"BEGIN {kind}")
        yield


@pytest.mark.parametrize("kind", ["EXCLUSIVE", "IMMEDIATE", "ours"])
def test_a_locked_file_is_named_as_locked(cli, kind):
    with file_lock(STORE.resolve()) if kind == "ours" else locked(kind):
        message = cli("tracking.timeout=0.1", status=1).err
    assert "mlflow.db locked for 0.1 s. Close it" in message
    assert "disk" not in message


@pytest.mark.slow
def test_trials_that_end_while_the_file_is_locked_are_not_lost(cli, monkeypatch):
    add_trials = Store.add_trials

    def while_locked(*arguments):
        with locked("IMMEDIATE"):
            add_trials(*arguments)

    line = ["problem=case2", "tracking.timeout=0.1", "-m", "seed=range(3)"]
    with monkeypatch.context() as patch:
        patch.setattr(Store, "add_trials", while_locked)
        assert "Finished trials wait in" in cli(*line, status=1).err
    assert "3 trials computed" in cli(*line, "tracking.experiment=calm").out
    assert "0 trials computed, 3 already" in cli(*line).out
    assert stored() == stored(experiment="calm")
    assert not list(Path("outputs/unsaved").iterdir())


@contextmanager
def frozen(server):
    query = "SELECT pid FROM pg_stat_activity WHERE backend_type = 'checkpointer'"
    ((backend,),) = server.execute("postgres", query)
    postmaster = psutil.Process(backend).parent()
    postmaster.suspend()
    family = [postmaster, *postmaster.children()]
    for process in family:
        with suppress(psutil.NoSuchProcess):
            process.suspend()
    try:
        yield
    finally:
        for process in family:
            with suppress(psutil.NoSuchProcess):
                process.resume()


@pytest.mark.slow
def test_a_frozen_server_stops_the_sweep_and_its_finished_trials_are_kept(
    cli, monkeypatch, server, database
):
    add_trials = Store.add_trials

    def while_frozen(*arguments):
        with frozen(server):
            add_trials(*arguments)

    uri = server.uri(database)
    line = ["problem=case2", f"tracking.uri={uri}", "executor.workers=2", "-m", "seed=range(8)"]
    with monkeypatch.context() as patch:
        patch.setattr(Store, "add_trials", while_frozen)
        assert "has not answered for 3 s" in cli(*line, "tracking.timeout=3", status=1).err
    # Two workers have four chunks of one seed under way.
    assert "4 trials computed, 4 already" in cli(*line).out
    cli("problem=case2", "-m", "seed=range(8)")
    assert stored(uri=uri) == stored()
