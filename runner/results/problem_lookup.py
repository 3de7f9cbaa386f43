"""What `problem=` means to a report: a stored name, a config's name, or a YAML file."""

from runner.config.lookup import has_suffix, is_explicit_path
from runner.config.request import Request
from runner.config.settings import problem_of
from sthts.problems.problem import Problem


def is_path(typed: str) -> bool:
    return has_suffix(typed) or is_explicit_path(typed)


def has_config(request: Request, typed: str) -> bool:
    """Whether this name or path stands for a problem's YAML file that is at hand."""
    return request.lookup.find("problem", typed) is not None


def load_problem(request: Request, typed: str) -> Problem:
    """The problem that `problem=` means to the commands that run one."""
    solve = Request("solve", [f"problem={typed}"], request.config_dir)
    return problem_of(solve.config(), solve.folders)
