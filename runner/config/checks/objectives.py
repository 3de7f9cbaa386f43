"""Refusing an algorithm that is made for another number of objectives than the problem has."""

from runner.config.lookup import SHIPPED
from runner.config.yaml_file import read_yaml
from sthts.arm import objectives_of
from sthts.errors import InputError
from sthts.problems.problem import Problem


def check_objectives(algorithm: dict[str, object], problem: Problem) -> None:
    """`algorithm` is the config of the group algo."""
    if problem.objectives in objectives_of(algorithm):
        return
    name = algorithm["name"]
    fitting = ", ".join(_shipped_for(problem.objectives))
    if problem.objectives == 1:
        raise InputError(
            f"{name} is for two objectives, and {problem.name} has one. Set "
            f"problem.objective=pareto on a system with emission data, or choose from: {fitting}."
        )
    raise InputError(
        f"{name} is for one objective, and problem.objective=pareto has two. Choose from: "
        f"{fitting}. An algorithm of your own that takes both needs _objectives_: 2 in its file."
    )


def _shipped_for(objectives: int) -> list[str]:
    names = []
    for file in sorted((SHIPPED / "algo").glob("*.yaml")):
        data, _ = read_yaml(file)
        if objectives in objectives_of(data):
            names.append(file.stem)
    return names
