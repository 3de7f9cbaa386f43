"""Any single-objective optimiser of pymoo (Blank and Deb 2020), a generation at a time."""

import importlib
import math
import pkgutil
from typing import Any

from sthts.algorithms import _library, _pymoo
from sthts.errors import InputError
from sthts.search import Search

__all__ = ["from_pymoo"]

# Each optimiser's module in pymoo.algorithms.soo.nonconvex.
_MODULES = {
    "BRKGA": "brkga",
    "CMAES": "cmaes",
    "DE": "de",
    "DIRECT": "direct",
    "EPPSO": "pso_ep",
    "ES": "es",
    "G3PCX": "g3pcx",
    "GA": "ga",
    "ISRES": "isres",
    "NelderMead": "nelder",
    "NicheGA": "ga_niching",
    "NRBO": "nrbo",
    "PatternSearch": "pattern",
    "PSO": "pso",
    "RandomSearch": "random_search",
    "SRES": "sres",
}
_PASSED_ON_BY_DE = ("F", "CR", "jitter")  # to its variant, so its signature lacks them
_FROM_THE_TRIAL = ("seed", "termination", "max_iteration", "maxfevals", "maxiter")
_PLAIN = (bool, int, float, str, type(None))


def from_pymoo(search: Search, optimizer: str, **settings: Any) -> None:
    with _library.quiet():
        kind = _optimizer(optimizer)
        if "max_iteration" in _library.defaults_of(kind):
            settings["max_iteration"] = _generations(search, settings["pop_size"])
        seed = _library.seed_from(search.rng)
        _pymoo.run(search, kind(**settings), seed)


def _generations(search: Search, population: int) -> int:
    """As many as the budget allows, with the first population, which pymoo counts as one."""
    budget = search._budget
    limits = []
    if budget.iterations:
        limits.append(budget.iterations + 1)
    if budget.evaluations:
        limits.append(math.ceil(budget.evaluations / population))
    return min(limits)


def _optimizer(name: str) -> type:
    if name in _MODULES:
        module = importlib.import_module(f"pymoo.algorithms.soo.nonconvex.{_MODULES[name]}")
        kind: type = getattr(module, name)
        return kind
    if _is_multi_objective(name):
        raise InputError(
            f"{name} is for several objectives, and algo=pymoo is for one. With "
            "problem.objective=pareto, use algo=nsga2, moead or mopso. Otherwise choose from: "
            f"{', '.join(_MODULES)}."
        )
    raise InputError(f"pymoo has no optimiser '{name}'. {_library.near_match(name, _MODULES)}")


def _is_multi_objective(name: str) -> bool:
    """It goes by pymoo's modules, since some of them import only with further packages."""
    from pymoo.algorithms import moo

    modules = {module.name.replace("_", "") for module in pkgutil.iter_modules(moo.__path__)}
    named_otherwise = {"agemoea", "agemoea2", "smsemoa", "omnioptimizer", "nsgaii", "nsgaiii"}
    letters = "".join(filter(str.isalnum, name.lower()))
    return letters in modules | named_otherwise


def _defaults(name: str) -> _library.Settings:
    """The settings that a config can hold. An operator is an object, and so is not among them."""
    kind = _optimizer(name)
    defaults = _library.defaults_of(kind)
    if name == "DE":
        defaults |= dict.fromkeys(_PASSED_ON_BY_DE)
    if name in ("SRES", "ISRES"):  # they pass these on to ES
        inherited = _library.defaults_of(_optimizer("ES"))
        defaults |= dict.fromkeys(inherited.keys() & {"n_offsprings", "pop_size", "rule"})
    return {
        key: value
        for key, value in defaults.items()
        if isinstance(value, _PLAIN) and key not in _FROM_THE_TRIAL
    }


def _check(given: _library.Settings, dimension: int) -> _library.Settings:
    settings = dict(given)
    name = settings.pop("optimizer")
    with _library.quiet():
        defaults = _defaults(name)
        for key in _FROM_THE_TRIAL:
            if key in settings:
                raise InputError(f"algo.{key} follows from the trial's seed and budget. Remove it.")
        settings = _library.completed(name, settings, defaults, dimension)
        try:
            _optimizer(name)(**settings)
        except Exception as error:  # pymoo raises plain exceptions and assertions
            raise InputError(f"{name} refuses its settings: {error}") from None
    return {"optimizer": name} | settings


from_pymoo.check_optimizer = _check  # type: ignore[attr-defined]
