"""Stores that the first and the second release wrote."""

import json
import shutil
import sqlite3
import sys
from contextlib import closing
from pathlib import Path

import pytest
from mlflow import MlflowClient

from runner.api import compare, fetch_trials
from runner.config.settings import Tracking
from runner.tracking.store import Store
from tests.support import DATA

STUDY = DATA / "study_format_1"
SWEEPS = [line.split() for line in (STUDY / "commands.txt").read_text().splitlines()[:2]]
TUNE = (STUDY / "commands.txt").read_text().splitlines()[-1].split()
SECOND = DATA / "study_second_release"
SECOND_COMMANDS = [line.split() for line in (SECOND / "commands.txt").read_text().splitlines()]


def restore(dump):
    """Put the dump in place of the store, and return its costs by run."""
    Path("outputs/mlflow.db").unlink()
    with closing(sqlite3.connect("outputs/mlflow.db")) as db:
        db.executescript(dump.read_text("utf-8"))
        return dict(db.execute("SELECT run_uuid, value FROM latest_metrics WHERE key = 'cost'"))


def edit(name, old, new):
    text = Path(name).read_text()
    assert old in text
    Path(name).write_text(text.replace(old, new))


def arms_on(problem, *overrides):
    return compare(f"problem={problem}", *overrides)["arms"]


class TestASmallStore:
    @pytest.fixture(autouse=True)
    def restored(self, cli):
        self.costs = restore(DATA / "store_format_1.sql")

    @pytest.mark.slow
    def test_it_opens_whole(self, cli):
        trials = fetch_trials()
        assert dict(trials.dropna(subset="cost")[["run_id", "cost"]].values) == self.costs
        assert len(self.costs) == 6
        assert (trials.status == "failed").sum() == 1
        for run_id in trials.run_id:
            assert run_id in cli("show", f"run={run_id}").out
        (own,) = arms_on("valley")
        assert own["reference"] < own["min"]  # as solve stored it

    def test_it_takes_more_trials(self, cli):
        cli("problem=case1", "algo=de")
        assert len(fetch_trials()) == 8

    def test_a_newer_format_is_refused(self, cli):
        with closing(sqlite3.connect("outputs/mlflow.db")) as db, db:
            db.execute("UPDATE tags SET value = '2' WHERE key = 'sthts.format'")
        assert "newer sthts" in cli("compare", status=2).err


class TestAUsersStudy:
    @pytest.fixture(autouse=True)
    def restored(self, cli, monkeypatch):
        shutil.copytree(STUDY, ".", dirs_exist_ok=True)
        shutil.move("artifacts", "outputs")
        monkeypatch.syspath_prepend("site")
        self.costs = restore(STUDY / "store.sql")
        yield
        sys.modules.pop("installed", None)

    @pytest.mark.slow
    def test_it_opens_whole(self):
        trials = [fetch_trials(f"tracking.experiment={name}") for name in ("sthts", "sthts-tuning")]
        found = {row.run_id: row.cost for table in trials for row in table.itertuples()}
        assert found == self.costs
        assert len(found) == 22

    def test_its_report_is_still_there(self):
        Store(Tracking())  # follows the move of the folder
        mlflow = MlflowClient(f"sqlite:///{Path('outputs/mlflow.db').resolve()}")
        (run,) = mlflow.search_runs(["1"], "tags.`sthts.kind` = 'report'")
        file = mlflow.download_artifacts(run.info.run_id, "report.json")
        then = json.loads(Path(file).read_text())
        now = compare("problem=bowl")
        for old, new in zip(then["arms"], now["arms"], strict=True):
            del old["settings"]["problem.data"], new["settings"]["problem.data"]
            if old["iterations"] == 0:  # it does not count them, which that release showed as 0
                old |= {"iterations": None, "converged_at": None}
            assert old == {key: new[key] for key in old}
        assert now["comparisons"][0]["welch"] == pytest.approx(then["comparisons"][0]["welch"])

    @pytest.mark.slow
    @pytest.mark.parametrize("sweep", SWEEPS, ids=lambda words: words[0])
    def test_repeating_a_sweep_adds_nothing_and_further_seeds_join_its_arms(self, cli, sweep):
        before = fetch_trials(sweep[0])
        assert f"0 trials computed, {len(before)} already" in cli(*sweep).out
        assert fetch_trials(sweep[0])[before.columns].equals(before)
        cli(*sweep, "seed=1,2")
        assert [arm["n"] for arm in compare(sweep[0])["arms"]] == [3] * (len(before) // 2)
        assert len(Store(Tracking()).arms()) == 9

    @pytest.mark.parametrize("sweep", SWEEPS, ids=lambda words: words[0])
    def test_its_seeds_give_the_same_results_again(self, cli, sweep):
        before = fetch_trials(sweep[0])
        cli(*sweep, "force=true")
        assert fetch_trials(sweep[0]).cost.tolist() == pytest.approx(before.cost.tolist(), 1e-10)

    def test_a_comment_edited_since_discards_nothing(self, cli):
        edit("drift.py", "A user's algorithm", "Mine")
        edit("bowl.py", "(x):", "(x):  # lowest at 1")
        assert "\n0 trials computed" in cli(*SWEEPS[0]).out
        assert "\n0 trials computed" in cli(*SWEEPS[1], "algo=de").out

    def test_code_edited_since_makes_new_trials(self, cli):
        edit("sizes.py", "20", "21")
        assert "\n2 trials computed" in cli(*SWEEPS[0]).out

    def test_old_arms_have_the_default_of_a_setting_added_since(self, cli):
        cli("algo=iapso", "algo.outside=redraw", "budget.iterations=2", "-m", "seed=0,1")
        labels = [arm["label"] for arm in arms_on("case2", "algo=iapso")]
        assert labels == ["iapso outside=clip", "iapso outside=redraw"]
        assert len(arms_on("case2", "algo=iapso", "algo.outside=redraw")) == 1

    @pytest.mark.slow
    def test_a_tuning_study_goes_on_where_it_ended(self, cli):
        cli(*TUNE, "candidates=3")
        candidates = Store(Tracking(experiment="sthts-tuning")).results("candidate")
        assert [candidate["number"] for candidate in candidates] == [0, 1, 2]

    def test_a_proof_of_that_release_waits_for_a_new_solve(self, cli):
        out = cli("export").out
        assert "Until solve is run again" in out
        line = ["problem=in_m3", "algo=de", "budget.iterations=2"]
        assert "The best known cost is 37160.2538;" in cli(*line).out
        cli("solve", "problem=in_m3")
        out = cli(*line).out
        assert "The proven optimum is 37127.6" in out
        assert "Until solve" not in out

    def test_trials_under_faulty_physics_are_marked_and_never_reused(self, cli):
        cli("solve", "problem=stopped")
        out = cli("problem=stopped", "algo=de", "budget.iterations=2", "-m", "seed=0,1").out
        assert "2 trials computed" in out
        old, new = arms_on("stopped")
        assert (old["problem"], old["reference"]) == ("stopped (outdated)", None)
        assert (new["problem"], new["reference"]) == ("stopped", pytest.approx(18604.20, abs=0.01))
        run_id = fetch_trials("problem=stopped").run_id[0]
        assert "has been corrected" in cli("show", f"run={run_id}").err


class TestAStudyOfTheSecondRelease:
    @pytest.fixture(autouse=True)
    def restored(self, cli):
        shutil.copytree(SECOND, ".", dirs_exist_ok=True)
        self.costs = restore(SECOND / "store.sql")

    @pytest.mark.slow
    def test_it_opens_whole(self, cli):
        trials = [fetch_trials(f"tracking.experiment={name}") for name in ("sthts", "sthts-tuning")]
        found = {row.run_id: row.cost for table in trials for row in table.itertuples()}
        assert found == self.costs
        assert len(found) == 28
        for run_id in found:
            assert run_id in cli("show", f"run={run_id}").out

    @pytest.mark.parametrize("sweep", SECOND_COMMANDS[:3], ids=lambda words: words[0])
    def test_repeating_a_sweep_computes_nothing(self, cli, sweep):
        before = fetch_trials(sweep[0])
        assert f"\n0 trials computed, {len(before)} already" in cli(*sweep).out
        assert fetch_trials(sweep[0]).equals(before)

    def test_a_users_copy_of_shipped_code_still_runs_and_gives_its_result(self, cli):
        before = fetch_trials("algo=borrowed")
        cli(*SECOND_COMMANDS[0], "algo=borrowed", "force=true")
        after = fetch_trials("algo=borrowed")
        assert set(after.run_id).isdisjoint(before.run_id)
        assert after.cost.tolist() == pytest.approx(before.cost.tolist(), 1e-10)

    def test_its_arms_score_against_the_front_that_it_solved_as_they_did(self):
        then = json.loads(Path("report.json").read_text())
        now = compare(*SECOND_COMMANDS[5][1:-1])
        assert now["fronts"] == then["fronts"]
        for old, new in zip(then["arms"], now["arms"], strict=True):
            assert (new["label"], new["rank"]) == (old["label"], old["rank"])
            assert new["mean"] == pytest.approx(old["mean"], 1e-12)

    @pytest.mark.slow
    def test_its_tuning_study_is_not_begun_again(self, cli):
        cli(*SECOND_COMMANDS[-1])
        assert len(Store(Tracking(experiment="sthts-tuning")).results("candidate")) == 2
        assert set(fetch_trials("tracking.experiment=sthts-tuning").run_id) < set(self.costs)
