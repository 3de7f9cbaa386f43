"""The command in an arm's description gives that arm again."""

from pathlib import Path

import pytest
import yaml

from runner.config.command_line import Unrepeatable
from runner.config.request import Request
from runner.config.settings import Tracking
from runner.config.shell import ESCAPED, without_codes
from runner.sweep.plan import make_plan
from runner.tracking.encoding.arm import arm_run, stored_arm
from runner.tracking.repeat import repeat_commands
from runner.tracking.store import Store
from tests.shells import typed
from tests.support import ALGORITHMS, PROBLEMS, arm, large_system, problem

QUICK = ["budget.iterations=2", "executor=serial"]


def only_arm(**tracking):
    (stored,) = Store(Tracking(**tracking)).arms().values()
    return stored


def description(**tracking):
    return only_arm(**tracking).run.tags["mlflow.note.content"]


def command_in(text):
    (line,) = [line for line in text.splitlines() if line.startswith("    python -m runner ")]
    return typed(line)


def repeat_command(stored, seeds):
    (command,) = repeat_commands(stored, seeds)
    return command


def planned(*words):
    if ESCAPED in words:
        words = [without_codes(word) for word in words if word != ESCAPED]
    (jobs,) = make_plan(
        Request("run", [w for w in words if w != "-m"], multirun=True)
    ).jobs.values()
    (job,) = jobs.values()
    return job


@pytest.mark.parametrize("name", PROBLEMS)
def test_a_shipped_problem_needs_only_its_name(name):
    command = repeat_command(stored_arm(arm_run(arm(problem(name), "de"))), [4])
    assert command == f"python -m runner problem={name} algo=de budget.iterations=50 -m seed=4"


@pytest.mark.parametrize("name", ALGORITHMS)
def test_a_shipped_algorithm_needs_only_its_name(name):
    command = repeat_command(stored_arm(arm_run(arm(problem("case2"), name))), range(9))
    assert command.endswith(f' algo={name} budget.iterations=50 -m "seed=range(9)"')


@pytest.mark.usefixtures("examples")
@pytest.mark.parametrize(
    "line",
    [
        "problem=case2 algo=apso algo.alpha=1e-7 stream=shared seed=range(3,9)",
        "problem.hydro.h1.inflow=2100 problem.conventions.losses=false seed=7,1,40",
        "problem.load=[1200,1400,1100,1700,950,1300] problem.constraints=penalty problem.penalty=5",
        "problem=cascade4_zones problem.hydro.h2.v_final=71 budget.evaluations=90 budget.stall=2",
        "problem=cec2011_t11_8 problem.black_box.volume=3",
        "problem=case1 problem.name=case2 algo=de algo.name=ga",
        "problem=dejong problem.bounds=[[-1,2],[0,3]] algo=de algo.name='é \"$x\" `y`'",
        "problem=case1 problem.name=case1.yaml algo.name=" + "long" * 70 + " stream=s",
        "problem=valley algo=mine algo.step=0.3",
        "problem=booth algo=annealing stream=12",
    ],
)
def test_the_command_gives_the_same_arm_and_seeds_in_an_empty_folder(line, monkeypatch):
    words = line.replace(' "$x" `y`', '_"$x"_`y`').split()
    job = planned(*words)
    command = repeat_command(stored_arm(arm_run(job.arm)), job.seeds)
    Path("empty").mkdir()
    monkeypatch.chdir("empty")
    again = planned(*typed(command))
    assert (again.arm.fingerprint, again.seeds) == (job.arm.fingerprint, sorted(job.seeds))


def test_the_description_repeats_a_users_code_and_data_in_another_store(cli):
    Path("my code").mkdir()
    Path("my code/size.txt").write_text("5")
    Path("my code/own.yaml").write_text("_target_: own.run\n_files_: [size.txt]\nmix: {a: [1, b]}")
    Path("my code/own.py").write_text(
        "def run(search, mix, step: float = 1, limit: int = None):\n    search.sample(5)\n"
    )
    where = "tracking.uri=outputs/../other é/mlflow.db"
    Path("outputs").rename("other é")
    Path("outputs").mkdir()
    cli("problem=dejong", "algo=./my code/own.yaml", *QUICK, where, "-m", "seed=1,5")
    words = command_in(description(uri="other é/mlflow.db"))
    assert "\n0 trials computed, 2 already" in cli(*words).out


def test_the_description_names_its_experiment(cli):
    cli(*QUICK, "tracking.experiment=2024")
    assert "\n0 trials computed" in cli(*command_in(description(experiment="2024"))).out


def test_the_description_covers_the_seeds_of_every_sweep(cli):
    cli("problem.hydro.h1.inflow=2100", *QUICK, "seed=9")
    cli("problem.hydro.h1.inflow=2100", *QUICK, "-m", "seed=0,1")
    assert "\n0 trials computed, 3 already" in cli(*command_in(description())).out


@pytest.mark.parametrize("kind", ["large", "accents"])
def test_a_system_that_fits_on_no_command_line_is_named_by_its_file(kind):
    system = large_system(24)
    if kind == "accents":
        system = problem("case1").model_dump(exclude_unset=True, exclude={"reference"})
        system["hydro"] = {"Três_Marias": system["hydro"]["h1"]}
    Path("ours.yaml").write_text(yaml.safe_dump(system | {"name": "ours"}, sort_keys=False))
    job = planned("problem=ours", "problem.constraints=penalty")
    stored = stored_arm(arm_run(job.arm))
    words = typed(repeat_command(stored, [0]))
    assert words[:2] == ["problem=ours", "problem.constraints=penalty"]
    assert planned(*words).arm.fingerprint == job.arm.fingerprint
    Path("ours.yaml").unlink()
    with pytest.raises(Unrepeatable, match="problem=ours finds no file"):
        repeat_command(stored, [0])


@pytest.mark.usefixtures("examples")
def test_no_command_repeats_code_that_has_changed_or_gone():
    stored = stored_arm(arm_run(planned("algo=mine").arm))
    Path("mine.py").write_text("def search(search): pass")
    with pytest.raises(Unrepeatable, match="has changed"):
        repeat_command(stored, [0])
    Path("mine.py").unlink()
    with pytest.raises(Unrepeatable, match="neither in"):
        repeat_command(stored, [0])


def test_no_password_is_in_a_description(cli):
    Path("own.py").write_text("def run(search, password, db):\n    search.sample(5)\n")
    Path("own.yaml").write_text("_target_: own.run\npassword: s3cret\ndb: pg://me:s3cret@lab/x")
    cli("problem=dejong", "algo=own", *QUICK)
    assert "algo.password=***" in description()
    assert "s3cret" not in description()
