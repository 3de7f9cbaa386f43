"""Trials that crash their process, or never end."""

import os
import shutil
import signal
import sys
from pathlib import Path

import psutil
import pytest

from runner.config.settings import Tracking
from runner.sweep.execution import stragglers
from runner.sweep.execution.steps import Late, Owner
from runner.tracking.store import Store
from sthts.attempt import generator
from sthts.trial import Trial
from tests.support import hear_interrupts, stored, until

pytestmark = pytest.mark.slow
posix = pytest.mark.skipif(sys.platform == "win32", reason="names POSIX signals")

SEEDS = 8
LINE = ["problem=dejong", "algo=faulty", "budget.evaluations=10", "-m", f"seed=range({SEEDS})"]
# It goes wrong if its first draw is low, and only on the sweep's problem.
FAULTY = """
import ctypes, os, signal, sys, time

def run(search, fault):
    is_unlucky = search.rng.random() < 0.3 and search.dimension == 2
    search.sample(5)
    if is_unlucky:
        exec(fault)
    search.sample(5)
"""
UNLUCKY = {seed for seed in range(SEEDS) if generator(seed, "faulty").random() < 0.3}


def write(fault):
    Path("faulty.py").write_text(FAULTY)
    Path("faulty.yaml").write_text(f"_target_: faulty.run\nfault: {fault}")


def errors():
    store = Store(Tracking())
    (trials,) = store.trials(store.arms()).values()
    failed = [trial for trial in trials.values() if trial.failed]
    return {trial.seed: store.run(trial.run_id).tags["sthts.error"] for trial in failed}


def assert_only_the_unlucky_fail(cli, words):
    assert 1 < len(UNLUCKY) < SEEDS
    assert set(errors()) == UNLUCKY
    assert all(words in error for error in errors().values())
    cli(*LINE, "algo.fault=pass", "executor=serial", "tracking.experiment=calm")
    calm = stored(experiment="calm")
    assert stored() == {key: None if key[-1] in UNLUCKY else calm[key] for key in calm}


@posix
@pytest.mark.parametrize(
    ("executor", "fault", "words"),
    [
        ("executor=local", "os.abort()", "SIGABRT"),
        ("executor.workers=2", "ctypes.string_at(0)", "SIGSEGV"),
        ("executor=local", "os._exit(0)", "exit status 0"),
        ("executor=dask", "signal.raise_signal(9)", "SIGKILL"),
    ],
)
def test_a_crash_fails_its_seed_alone(cli, executor, fault, words):
    write(fault)
    assert words in str(cli(*LINE, executor, status=1))
    assert_only_the_unlucky_fail(cli, words)


@posix
@pytest.mark.parametrize("executor", ["local", "serial", "dask"])
def test_a_timeout_fails_its_seed_alone_also_in_compiled_code(cli, executor):
    write("ctypes.PyDLL(None).sleep(3600)")  # which holds the interpreter's lock
    cli(*LINE, f"executor={executor}", "executor.timeout=1", status=1)
    assert_only_the_unlucky_fail(cli, "longer than 1 s")


def test_a_timeout_applies_to_a_shipped_algorithm_and_is_no_part_of_the_arm(cli):
    line = ["problem=dejong", "algo=random", "budget.evaluations=5000000", "-m", "seed=0"]
    assert "executor.timeout" in str(cli(*line, "executor.timeout=0.001", status=1))
    assert "1 trial computed" in cli(*line).out
    assert len(Store(Tracking()).arms()) == 1


@pytest.mark.parametrize("seconds", ["0", "-1", "soon", "nan"])
def test_a_timeout_is_a_positive_number(cli, seconds):
    assert "executor.timeout" in cli(f"executor.timeout={seconds}", status=2).err


@pytest.mark.skipif(not shutil.which("octave-cli"), reason="needs GNU Octave")
@posix
@pytest.mark.parametrize(
    ("fault", "words"), [("while true, end", "longer than 1 s"), ("kill(getpid(), 11);", "SIGSEGV")]
)
def test_octave_is_ended_and_replaced(cli, fault, words):
    Path("faulty.m").write_text(
        "function faulty(lb, fobj)\nfobj(lb + rand);\n"
        f"if numel(lb) == 2 && rand < 0.3\n{fault}\nend"
    )
    Path("faulty.yaml").write_text("_target_: faulty.m\n_call_: [lb, fobj]")
    cli(*LINE, "executor.timeout=1", status=1)
    assert 0 < len(errors()) < SEEDS == len(stored())
    assert all(words in error for error in errors().values())


@posix
def test_after_a_serial_crash_the_rerun_names_the_seed_and_goes_on(cli, start):
    write("os.abort()")
    outputs = []
    for _ in range(len(UNLUCKY) + 1):
        process = start(*LINE, "executor=serial")
        outputs.append(" ".join(process.communicate(timeout=120)[0].split()))
        assert process.returncode == -signal.SIGABRT
    assert "was running" not in outputs[0]
    for seed, output in zip(sorted(UNLUCKY), outputs[1:], strict=True):
        assert f"seed {seed} was running" in output
    assert {seed for *_, seed in stored()} == set(range(SEEDS)) - UNLUCKY


def test_a_serial_sweep_that_ended_well_names_no_seed(cli):
    write("pass")
    cli(*LINE, "executor=serial")
    assert "was running" not in str(cli(*LINE, "executor=serial"))


@posix
@pytest.mark.parametrize("executor", ["local", "dask"])
def test_a_trial_that_hangs_is_named_and_holds_up_no_other(cli, start, executor):
    write("time.sleep(3600)")
    hanging = max(UNLUCKY)
    sound = [seed for seed in range(SEEDS) if seed not in UNLUCKY]
    seeds = ",".join(map(str, [sound[0], hanging, *sound[1:]]))
    words = [*LINE[:-1], f"seed={seeds}", f"executor={executor}", "executor.workers=2"]
    process = start(*words, preexec_fn=hear_interrupts)
    line = next(line for line in process.stdout if "has run for" in line)
    assert f"faulty on dejong: seed {hanging} " in line
    assert "executor.timeout" in line
    until(lambda: len(stored()) >= 2)
    if executor == "local":  # Dask may have queued another chunk behind it
        until(lambda: {seed for *_, seed in stored()} == set(sound))
    process.send_signal(signal.SIGINT)
    assert process.wait(30) == 130


@posix
def test_what_a_trial_started_ends_when_the_command_is_killed(cli, start):
    write("os.system('echo $$ > child; exec sleep 3600')")
    Path("scratch").mkdir()
    process = start(*LINE, env=os.environ | {"TMPDIR": str(Path("scratch").resolve())})
    until(lambda: Path("child").exists() and Path("child").read_text())
    child = psutil.Process(int(Path("child").read_text()))
    assert list(Path("scratch").glob("*/stack.txt"))  # in the worker's temporary folder
    process.kill()
    until(lambda: not child.is_running() or child.status() == psutil.STATUS_ZOMBIE)
    until(lambda: not list(Path("scratch").glob("*/stack.txt")))


@pytest.mark.parametrize("fault", ["os._exit(1)", "1 / 0"])
def test_a_fault_of_the_seed_that_measures_the_pace_fails_no_other(cli, fault):
    Path("paced.py").write_text(
        "import os\n"
        "def run(fobj, lb, iterations, seed, unlucky):\n"
        f"    if seed == unlucky: {fault}\n"
        "    fobj([[low + seed % 97 / 97 for low in lb]] * iterations)\n"
    )
    unlucky = generator(0, "paced").integers(1, 2**31 - 1)
    call = "[fobj, lb, iterations, seed, unlucky]"
    Path("paced.yaml").write_text(f"_target_: paced.run\n_call_: {call}\nunlucky: {unlucky}")
    cli(*[word.replace("faulty", "paced") for word in LINE], status=1)
    assert set(errors()) == {0}


def test_a_breakpoint_names_the_executor_that_has_a_terminal(cli):
    write("breakpoint()")
    assert "executor=serial" in str(cli(*LINE, status=1))


def test_only_a_trial_far_longer_than_its_peers_is_named_and_only_once(monkeypatch):
    quick, slow = Owner("quick"), Owner("slow")
    running = [
        Late(quick, 1, 4, [Trial(0, time_s=0.1)]),
        Late(quick, 2, 6, [Trial(0, time_s=0.1)]),
        Late(slow, 3, 90, [Trial(0, time_s=20)]),
    ]
    said, looks = [], []
    monkeypatch.setattr(stragglers, "LOOK_SECONDS", 0.01)
    monkeypatch.setattr(stragglers, "show_beside_progress", said.append)
    watch = stragglers.Stragglers(lambda: looks.append(1) or running)
    until(lambda: len(looks) > 3)
    watch.close()
    assert [sentence.partition(" has")[0] for sentence in said] == ["quick: seed 2"]


def test_an_algorithm_may_choose_how_processes_start(cli):
    Path("faulty.py").write_text(
        "import multiprocessing\n"
        "def run(search):\n"
        "    if not multiprocessing.get_start_method(allow_none=True):\n"
        "        multiprocessing.set_start_method('spawn')\n"
        "        run.has_chosen = True\n"
        "    assert run.has_chosen\n"
        "    search.sample(10)\n"
    )
    Path("faulty.yaml").write_text("_target_: faulty.run")
    cli(*LINE)
    assert len(stored()) == SEEDS
