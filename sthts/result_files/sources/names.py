"""The algorithm and the problem that a file's path names, where it has one of the usual forms."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from sthts.result_files.vocabulary import is_problem

_MEALPY_SUFFIX = re.compile(r"(?<=.)_(best_fit|convergence)$")
_CEC = re.compile(r"(?P<algo>.+?)_+F?#?(?P<function>\d{1,2})_+D?#?(?P<dimension>\d{1,4})D?")
_NUMBERED = r"(?P<problem>(f|func|function|problem|case)_?\d+([-_ ](d|dim)\d+)?)"
_ALGO_AND_PROBLEM = re.compile(rf"(?P<algo>.+?)[-_ ]{_NUMBERED}", re.I)
_PROBLEM_AND_ALGO = re.compile(rf"{_NUMBERED}[-_ ](?P<algo>.+)", re.I)
_PROFILER = re.compile(r"(IOHprofiler|bbobexp).*?_(?P<function>f\d+)_(?P<size>DIM\d+).*", re.I)


@dataclass(frozen=True)
class Source:
    """A file, and what its results are of unless it says so itself."""

    path: Path
    algo: str
    problem: str = ""
    seed: str = ""  # if it holds one trial, or one batch of them
    program: str = ""  # whose form the path has: CEC, mealpy, "mealpy's curves" or profiler
    declared: Collection[str] = ()  # the fields that the user's pattern gives
    is_in_doubt: bool = False  # whether the folder or the file is the algorithm


def sources_of(paths: Sequence[Path]) -> list[Source]:
    file_names = len({path.name for path in paths})
    return [_of_program(path) or _of_user(path, len(paths), file_names) for path in paths]


def _of_program(path: Path) -> Source | None:
    folder = path.absolute().parent
    name = _MEALPY_SUFFIX.sub("", path.stem)
    profiler = _PROFILER.fullmatch(name)
    if profiler and folder.name.startswith("data_f"):  # ALGO/data_f1_Sphere/IOHprofiler_f1_DIM5.dat
        problem = f"{profiler['function']} {profiler['size']}"
        return Source(path, folder.parent.name, problem, program="profiler")
    if folder.parent.name == "convergence":  # convergence/ALGO/PROBLEM_convergence.csv
        return Source(path, folder.name, name, program="mealpy's curves" * (name != path.stem))
    if path.stem.endswith("_best_fit") and not is_problem(folder.name):
        return Source(path, name, program="mealpy")
    return None


def _of_user(path: Path, files: int, file_names: int) -> Source:
    has_namesakes = file_names < files
    folder = path.absolute().parent
    name = _MEALPY_SUFFIX.sub("", path.stem)
    if has_namesakes and is_problem(folder.name):  # PROBLEM/ALGO.csv
        return Source(path, name, folder.name)
    if has_namesakes and file_names == 1:  # ALGO/results.csv
        return Source(path, folder.name)
    if has_namesakes and (is_problem(name) or path.stem.endswith("_convergence")):  # ALGO/PROBLEM
        return Source(path, folder.name, name)
    if has_namesakes:
        return Source(path, f"{folder.name}/{name}", is_in_doubt=True)
    competition = _CEC.fullmatch(name)
    if competition and (path.suffix.lower() == ".txt" or "#" in name):  # ALGO_FUNCTION_DIMENSION
        problem = f"F{competition['function']} D{competition['dimension']}"
        return Source(path, competition["algo"], problem, program="CEC")
    both = _ALGO_AND_PROBLEM.fullmatch(name) or _PROBLEM_AND_ALGO.fullmatch(name)
    if both and files > 1:
        return Source(path, both["algo"], both["problem"])
    return Source(path, name)
