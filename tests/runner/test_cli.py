import subprocess
from importlib import metadata
from pathlib import Path

import pytest
import yaml

from runner.cli import COMMANDS
from tests.support import spawn, stored


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("problem=cas2", "Unknown problem 'cas2'. Did you mean 'case2'?"),
        ("algo=iapos", "Did you mean 'iapso'?"),
        ("algo=nowhere/x.yaml", "Check the path"),
        ("sede=1", "Unknown key 'sede'. Did you mean 'seed'?"),
        ("budget.iteratons=1", "Did you mean 'budget.iterations'?"),
        ("algo.alhpa=1", "Unknown key 'algo.alhpa'. Did you mean 'alpha'?"),
        ("algo.alpha=big", "algo.alpha: should be a valid number"),
        ("algo.alpha=nan", "algo.alpha: should be a finite number"),
        ("algo.particles=1.5", "should be a valid integer"),
        ("algo.beta=0.5,2 -m", "algo.beta: should be less than or equal to 1"),
        ("seed=-1", "seed: should be greater than or equal to 0"),
        ("seed=range(-1,3) -m", "seed: should be greater than or equal to 0"),
        ("seed=true", "seed: should be a valid integer"),
        ("seed=range(3)", "Add -m"),
        ("seed=range(0) -m", "has no values"),
        ("seed=range(0,5,0) -m", "has no values"),
        ("seed=interval(0,5) -m", "not an interval"),
        ("seed=range(3 -m", "Cannot read"),
        ("seed=range(1000000000000) -m", "the limit is 1,000,000"),
        ("algo.alpha=range(0,1,0.00001) -m", "arms; the limit is 10,000"),
        ("algo.particles=1000000000", "exceeds the limit"),
        ("seed=1,2 algo.alpha=${seed} -m", "${seed}"),
        ("algo.alpha=" + "[" * 500, "nests deeper"),
        ("budget.iterations=0", "budget.iterations: should be greater than or equal to 1"),
        ("budget.evaluations=0", "budget.evaluations: should be greater"),
        ("executor.workers=0", "executor.workers"),
        ("tracking.uri=file:./mlruns", "file store"),
        ("--config-dir nowhere", "is not a folder"),
        ("--seed 3", "unrecognized arguments: --seed"),
        ("--config-name ./nowhere.yaml", "is not a file"),
        ("hydra/launcher=nowhere -m", "Install its Hydra plugin"),
        ("compair", "Did you mean 'compare'?"),
        ("compare", "Run some first"),
        ("compare stats.alpha=5", "stats.alpha"),
        ("compare data=missing.csv", "Cannot read missing.csv"),
        ("compare -m", "does not sweep"),
        ("show", "show needs run="),
        ("solve", "Name the problem"),
        ("solve problem=dejong", "has no schedule"),
        ("audit problem=case1", "audit needs schedule="),
        ("tune algo=random", "nothing to tune"),
    ],
)
def test_bad_input_exits_2_before_anything_is_stored(cli, empty_store, line, message):
    ran = cli(*line.split(), status=2)
    assert message in ran.err
    assert len(ran.err.splitlines()) == 1
    assert Path("outputs/mlflow.db").read_bytes() == empty_store.read_bytes()


@pytest.mark.slow
def test_the_owners_line_runs_as_a_process_and_repeats_without_duplicates(cli):
    line = ["problem=case2", "algo=iapso", "-m", "seed=range(200)"]
    process = spawn(*line)
    out = process.communicate()[0]
    assert process.returncode == 0, out
    assert "Next: python -m runner compare problem=case2" in out
    assert "0 trials computed, 200 already stored" in cli(*line).out
    assert len(stored()) == 200


@pytest.mark.slow
@pytest.mark.parametrize("word", ["list", "--help", "--version"])
def test_a_closed_pipe_ends_it_quietly(word):
    with spawn(word, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == ("", 1)


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help(cli, command):
    assert cli(command, "--help").out.startswith(f"{command}:")


def test_the_version_is_ours(cli):
    assert cli("--version").out == f"sthts {metadata.version('sthts')}\n"


def test_hydras_help_lists_the_flags(cli):
    assert "--config-dir,-cd" in cli("--hydra-help").out


def test_help_lists_the_groups(cli):
    assert "problem: cascade4," in cli("--help").out


def test_cfg_job_prints_the_composed_config(cli):
    config = yaml.safe_load(cli("problem=case3", "--cfg", "job", "algo.beta=0.3").out)
    assert (config["problem"]["name"], config["problem"]["hours"]) == ("case3", 4)
    assert config["algo"]["beta"] == 0.3


def test_a_single_trial_prints_its_schedule(cli):
    out = cli("problem=case1", "algo=lshade", "budget.evaluations=5000").out
    assert all(word in out for word in ("Volume h1", "8000.0000", "-300.0000", "269642.4000"))
