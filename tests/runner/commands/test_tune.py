import json
from pathlib import Path

import pytest

from runner.api import fetch_trials
from runner.config.settings import Tracking
from runner.tracking.store import Store
from runner.tuning import study

pytestmark = pytest.mark.slow

SMALL = ["tune", "tuning_seeds=3", "test_seeds=12", "budget.evaluations=3000", "out=t"]


def candidates(experiment="sthts"):
    return Store(Tracking(experiment=f"{experiment}-tuning")).results("candidate")


def test_the_winner_beats_the_defaults_on_unseen_seeds_and_runs_as_an_algorithm(cli):
    cli(*SMALL, "problem=case2", "algo=apso", "candidates=14")
    report = json.loads(Path("t/report.json").read_text())
    assert report["comparisons"][0]["better"] == "apso_tuned"
    tested = fetch_trials("tracking.experiment=sthts-tuning", "algo=apso_tuned")
    assert tested.seed.tolist() == list(range(3, 15))
    cli("compare", status=2)  # nothing of the tuning shows in a plain compare
    cli("algo=t/algo/apso_tuned.yaml", "seed=3", "budget.evaluations=3000")
    assert fetch_trials().cost[0] == tested.cost[0]


def test_an_interrupted_study_resumes_to_the_same_end(cli, monkeypatch):
    line = [*SMALL, "problem=dejong,eggcrate", "algo.particles=30", "candidates=13"]
    cli(*line, "tracking.experiment=unbroken")
    trials, calls = study._trials, []

    def interrupted(*arguments, **options):
        calls.append(1)
        if len(calls) == 12:
            raise KeyboardInterrupt
        return trials(*arguments, **options)

    monkeypatch.setattr(study, "_trials", interrupted)
    cli(*line, status=130)
    assert len(candidates()) == 11
    cli(*line)
    assert len(calls) == 14
    assert candidates() == candidates("unbroken")
    assert "particles" not in candidates()[1]["settings"]
