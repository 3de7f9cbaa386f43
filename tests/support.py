"""What several test files use."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from functools import cache
from pathlib import Path

import psutil

from runner.api import load_problem
from runner.config.request import Request
from runner.config.settings import Tracking, arm_of
from runner.tracking.store import Store

ROOT = Path(__file__).parent.parent
DATA, EXAMPLES = ROOT / "tests" / "data", ROOT / "docs" / "examples"
SHIPPED_ALGORITHMS = sorted(path.stem for path in (ROOT / "conf" / "algo").glob("*.yaml"))
LIBRARIES = ["mealpy", "pymoo"]  # their results are not ours to hold, and they have their own tests
FRONT_ALGORITHMS = ["moead", "moead_de", "mopso", "nsga2"]  # those for two objectives alone
ALGORITHMS = [name for name in SHIPPED_ALGORITHMS if name not in LIBRARIES + FRONT_ALGORITHMS]
PROBLEMS = sorted(path.stem for path in (ROOT / "conf" / "problem").glob("*.yaml"))
FUNCTIONS = ["michalewicz", "rosenbrock", "dejong", "eggcrate"]
SYSTEMS = [name for name in PROBLEMS if name not in FUNCTIONS]
REPAIRABLE = [name for name in SYSTEMS if name not in ("cec2011_t11_8", "cec2011_t11_9")]

# Computed outside this code: the cases with SciPy, the cascades with SCIP.
OPTIMA = {
    "case1": 269642.4000,
    "case2": 727824.0266,
    "case3": 265200.2082,
    "case4": 72651.2120,
    "wood_wollenberg": 709862.05,
    "case3_rectified": 274798.3460,
    "cascade4": 925866.41,
    "cascade4_clipped": 922319.74,
    "cascade4_zones": 926536.13,
    "cascade4_week": 4891835.77,  # with CVXPY
    "wind_storage": 223360.06,  # as its source states
    "nguyen2": 848.35,
    "nguyen3": 53051.48,
    "nguyen5": 375933.64,
    "case1_optimised": 269642.4000,
    "commitment10": 563937.6875,  # published as 563937.7
    "zones6": 15449.8995,
    "zones15": 32704.4501,
    "cec2011_t11_3": 15444.1870,
    "cec2011_t11_5": 32692.3973,
    "dispatch140": 1658002.7254,
    "fuels10": 623.8266,  # by enumeration
    "water_value": 58694.4702,
}

problem = cache(load_problem)


@cache
def _config(algo, overrides):
    return Request("run", [f"algo={algo}", *overrides]).config()


def arm(loaded, algo, *overrides):
    return arm_of(_config(algo, overrides), loaded, [Path.cwd()])


def stored(**tracking):
    """The trials that count, as {(problem, algo, seed): cost}."""
    store = Store(Tracking(**tracking), create=False)
    arms = store.arms()
    return {
        (arms[key].params["problem"], arms[key].params["algo"], seed): trial.metrics.get("cost")
        for key, trials in store.trials(arms).items()
        for seed, trial in trials.items()
    }


def spawn(*words, module="runner", **options):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    return subprocess.Popen([sys.executable, "-m", module, *words], **pipes | options)


def hear_interrupts():
    """For `preexec_fn`. A shell makes its background jobs, such as a CI run, deaf to SIGINT."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


# The options that give a process a terminal's worth of its own, for `press_ctrl_c`.
if sys.platform == "win32":
    OWN_CONSOLE = {"creationflags": subprocess.CREATE_NO_WINDOW}
else:
    OWN_CONSOLE = {"start_new_session": True, "preexec_fn": hear_interrupts}

_PRESS_ON_WINDOWS = """
import ctypes, sys
kernel = ctypes.windll.kernel32
kernel.FreeConsole()
assert kernel.AttachConsole(int(sys.argv[1]))
kernel.SetConsoleCtrlHandler(None, True)
assert kernel.GenerateConsoleCtrlEvent(0, 0)
"""


def press_ctrl_c(process):
    if sys.platform == "win32":
        subprocess.run([sys.executable, "-c", _PRESS_ON_WINDOWS, str(process.pid)], check=True)
    else:
        os.killpg(process.pid, signal.SIGINT)


def gone(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def until(condition, seconds=180):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.1)
    return value


def kill_tree(process):
    for member in [*psutil.Process(process.pid).children(recursive=True), process]:
        with suppress(psutil.NoSuchProcess):
            member.kill()
    process.wait()


def large_system(periods=168):
    """Five rivers of four reservoirs, and ten thermal units, made of cascade4's parts."""
    base = problem("cascade4").model_dump(exclude_unset=True)
    hydro = {
        f"{name}_{river}": plant
        | {"inflow": (plant["inflow"] * periods)[:periods]}
        | ({"downstream": f"{plant['downstream']}_{river}"} if "downstream" in plant else {})
        for river in range(5)
        for name, plant in base["hydro"].items()
    }
    unit = {"a": 500, "b": 19.2, "c": 0.002, "p_min": 200, "p_max": 1300}
    thermal = {f"t{i}": unit | {"b": 18 + i / 4} for i in range(10)}
    load = [5 * mw for mw in (base["load"] * periods)[:periods]]
    conventions = {"negative_power": "clipped", "prohibited_zones": False}
    parts = {"load": load, "hydro": hydro, "thermal": thermal, "conventions": conventions}
    return {"name": "large", "hours": 1} | parts
