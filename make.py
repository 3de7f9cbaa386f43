"""Installs, demonstrates and tests sthts, on any system: python make.py TASK...

The Makefile hands its targets to this file. Each task first installs what it needs into the
environment that VENV names, by default .venv.

uv installs several times as fast as pip, which takes over wherever uv fails. uv does not read pip's
settings, so set INSTALLER=pip if those name an index that you must use.
"""

import os
import subprocess
import sys
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = Path(os.environ.get("VENV", ".venv"))
PROGRAMS = ROOT / VENV / ("Scripts" if os.name == "nt" else "bin")
PYTEST = ("pytest", "-n", "auto", "--maxprocesses", "4", "--dist", "worksteal")


def demo() -> None:
    """Run 200 trials each of APSO and improved APSO, and compare them."""
    install("product", ".")
    run("python", "-m", "runner", "problem=case2", "algo=apso,iapso", "-m", "seed=range(200)")
    run("python", "-m", "runner", "compare")
    activate = VENV / PROGRAMS.name / "activate"
    command = activate if os.name == "nt" else f"source {activate}"
    print(f"\nBefore you type commands of your own, activate the environment: {command}")


@cache
def lint() -> None:
    """Run ruff, mypy and import-linter."""
    install("tests", ".[test]")
    run("ruff", "check", ".")
    run("ruff", "format", "--check", ".")
    run("mypy")
    run("lint-imports")


@cache
def lint_windows() -> None:
    """Check the types as they are on Windows."""
    install("tests", ".[test]")
    if os.name != "nt":
        run("mypy", "--platform", "win32", "--cache-dir", ".mypy_cache/win32")


def docs() -> None:
    """Build the manual in outputs/manual. A broken link fails it."""
    install("docs", ".[docs]")
    run("mkdocs", "build", "--strict")
    print(f"The manual is in {Path('outputs/manual/index.html')}.")


def check() -> None:
    """Lint, and run the quick tests."""
    lint()
    run_tests("-m", "not slow")


def test() -> None:
    """Lint, also for Windows, build the manual, and run all tests."""
    lint()
    lint_windows()
    docs()
    run_tests()


def bench() -> None:
    """Run the benchmarks, which takes hours."""
    install("tests", ".[test]")
    run("python", "-m", "tests.benchmarks")


TASKS = {
    task.__name__.replace("_", "-"): task
    for task in (demo, check, test, lint, lint_windows, docs, bench)
}


def install(name: str, requirement: str) -> None:
    """Once, and again when pyproject.toml has changed. What the tests need covers all else."""
    stamp = VENV / f".{name}"
    if is_current(stamp) or is_current(VENV / ".tests"):
        return
    if not (VENV / "pyvenv.cfg").exists():
        print(f"Creating the environment {VENV}.", flush=True)
        subprocess.run([sys.executable, "-m", "venv", VENV], check=True)
    print(f"Installing {requirement} and its libraries.", flush=True)
    if os.environ.get("INSTALLER") == "pip" or not installed_with_uv(requirement):
        run("python", "-m", "pip", "install", "-e", requirement)
    stamp.touch()


def is_current(stamp: Path) -> bool:
    return stamp.exists() and stamp.stat().st_mtime >= Path("pyproject.toml").stat().st_mtime


def installed_with_uv(requirement: str) -> bool:
    try:
        run("python", "-m", "pip", "install", "-q", "--only-binary", "uv", "uv")
        run("python", "-m", "uv", "pip", "install", "--python", str(VENV), "-e", requirement)
    except subprocess.CalledProcessError:
        return False
    return True


def run_tests(*selection: str) -> None:
    # The command runs on one thread. Tests that call it in their own process load NumPy before.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    run(*PYTEST, *selection)


def run(program: str, *words: str) -> None:
    print(">", subprocess.list2cmdline([program, *words]), flush=True)
    subprocess.run([PROGRAMS / program, *words], check=True)


def main(names: list[str]) -> int:
    if not names or not set(names) <= TASKS.keys():
        print("Write python make.py TASK, with one of these tasks:", file=sys.stderr)
        for name, task in TASKS.items():
            print(f"  {name:14}{task.__doc__}", file=sys.stderr)
        return 2
    os.chdir(ROOT)
    # uv leaves it to Python to keep the bytecode of each module that it imports.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    try:
        for name in names:
            TASKS[name]()
    except subprocess.CalledProcessError:  # the program has said why
        return 1
    except KeyboardInterrupt:
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
