"""Sweeps of a .m function in real Octave: on each executor, and when they are cut short."""

import os
import shutil
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import psutil
import pytest
from distributed import Client

from tests.support import hear_interrupts, stored, until

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not shutil.which("octave-cli"), reason="needs GNU Octave"),
]
posix = pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")

PACK = """
function [score, leader, curve] = Pack(N, Max_iter, lb, ub, dim, fobj)
score = inf;
X = scatter_points(N, dim, ub, lb);
for t = 1:Max_iter
    for i = 1:N
        value = fobj(X(i, :));
        if value < score
            score = value;
            leader = X(i, :);
        end
    end
    X = leader + randn(N, dim) .* (X - leader) / 2;
    curve(t) = score
end
figure; semilogy(curve); title('Pack');
"""
SCATTER = """
function X = scatter_points(N, dim, ub, lb)
assert(size(ub, 2) == dim);
X = lb + rand(N, dim) .* (ub - lb);
"""
# It leaves a file named after its process, and never calls back.
BUSY = """
function Pack(N, Max_iter, lb, ub, dim, fobj)
fclose(fopen(sprintf('%s/%d.pid', '{folder}', getpid()), 'w'));
while true, end
"""
LINE = ["problem=dejong", "algo=pack", "budget.evaluations=200", "-m", "seed=range(4)"]


@pytest.fixture(autouse=True)
def pack(own_folder):
    Path("code").mkdir()
    Path("code/Pack.m").write_text(PACK)
    Path("code/scatter_points.m").write_text(SCATTER)
    Path("pack.yaml").write_text(
        "_target_: code/Pack.m\n_call_: [population, iterations, lb, ub, dim, fobj]\npopulation: 10"
    )


def make_busy():
    Path("code/Pack.m").write_text(BUSY.format(folder=Path.cwd().as_posix()))


def busy_interpreter():
    file, *_ = until(lambda: list(Path().glob("*.pid")), 90)
    return psutil.Process(int(file.stem))


def gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def interpreters_under(pid):
    found = []
    for child in psutil.Process(pid).children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            if "octave" in child.name() and not gone(child):
                found.append(child)
    return found


def test_workers_give_the_trials_of_one_process_and_leave_no_interpreter(cli):
    cli(*LINE, "executor=serial")
    assert not interpreters_under(os.getpid())
    cli(*LINE, "executor.workers=2", "tracking.experiment=workers")
    assert len(set(stored().values())) == 4
    assert stored(experiment="workers") == stored()


def test_an_error_is_shown_with_its_file_and_line(cli):
    Path("code/scatter_points.m").write_text(SCATTER.replace("== dim", "== 0, 'Too wide.'"))
    ran = cli(*LINE, status=1)
    assert "scatter_points.m, line 3: Too wide." in ran.out + ran.err


@posix
@pytest.mark.parametrize(
    ("executor", "sent"), [("executor=serial", "SIGINT"), ("executor.workers=2", "SIGKILL")]
)
def test_a_busy_interpreter_ends_with_the_command(cli, start, executor, sent):
    make_busy()
    process = start(*LINE, executor, preexec_fn=hear_interrupts)
    interpreter = busy_interpreter()
    process.send_signal(getattr(signal, sent))
    process.wait(30)
    until(lambda: gone(interpreter), 10)


def test_a_busy_interpreter_ends_with_its_worker(cli, start):
    make_busy()
    start(*LINE, "executor.workers=2")
    interpreter = busy_interpreter()
    worker = next(one for one in interpreter.parents() if "spawn_main" in str(one.cmdline()))
    worker.kill()
    until(lambda: gone(interpreter), 10)


@posix
def test_a_dask_worker_needs_no_files_and_stops_the_interpreter_of_a_killed_sweep(cli, start, port):
    Path("elsewhere").mkdir()
    address = f"tcp://127.0.0.1:{port}"
    quiet = ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard"]
    options = {"module": "dask", "cwd": "elsewhere", "stdout": subprocess.DEVNULL}
    start("scheduler", "--port", str(port), *quiet, **options)
    worker = start("worker", address, "--no-nanny", "--nthreads", "2", *quiet, **options)
    with Client(address, timeout=120) as client:
        client.wait_for_workers(1, 120)
    on_cluster = [*LINE, "executor=dask", f"executor.address={address}"]
    cli(*on_cluster)
    cli(*LINE, "executor=serial", "tracking.experiment=serial")
    assert stored(experiment="serial") == stored()

    make_busy()
    process = start(*on_cluster)
    busy_interpreter()
    process.kill()
    until(lambda: not interpreters_under(worker.pid), 20)
    assert worker.poll() is None
