"""Sentences for a paper on the problems, algorithms, budgets, seeds and versions of a study."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from runner.results.labels import algorithm_name, differing, is_original
from runner.results.records import ArmResult, ProblemResult
from runner.score_kind import score_kind
from runner.tracking.repeat import changed_data, shipped_description
from runner.wording import listed, plural
from sthts.classic.call import as_text
from sthts.errors import without_password
from sthts.problems.problem import Problem, SchedulingProblem

_CONSTRAINTS = {
    "reject": "infeasible points rejected",
    "penalty": "violations penalised",
    "repair": "infeasible points repaired",
}
_PACKAGES = {
    "sthts": "sthts",
    "python": "Python",
    "numpy": "NumPy",
    "numba": "Numba",
    "scipy": "SciPy",
}
_SEED_RANGES_UP_TO = 6

NameAndTarget = tuple[str, str]  # its name and its function


def trial_sentences(results: Sequence[ProblemResult]) -> Iterator[str]:
    for result in results:
        assert result.problem is not None
        yield from _problem_sentences(result.name, result.problem)
        assert result.arms[0].stored is not None
        changes = changed_data(result.arms[0].stored)
        if changes:
            yield f"Its data were changed to {listed(changes)}."

    by_algorithm: dict[NameAndTarget, list[ArmResult]] = {}
    for result in results:
        for arm in result.arms:
            by_algorithm.setdefault(_algorithm(arm), []).append(arm)
    varied = {}
    for algorithm, arms in by_algorithm.items():
        varied[algorithm] = differing([_under("algo.", arm.params) for arm in arms])
        yield _algorithm_sentence(arms[0], varied[algorithm])
        if failed := [name for arm in arms for name in arm.failed_checks]:
            yield f"In the check-up of sthts it failed {listed(failed)}."

    problems_by_runs: dict[str, list[str]] = {}
    for result in results:
        for runs in _runs_on(result, varied):
            problems_by_runs.setdefault(runs, []).append(result.name)
    for runs, names in problems_by_runs.items():
        yield f"On {listed(names)}, we ran {runs}"


def _problem_sentences(name: str, problem: Problem) -> Iterator[str]:
    source = f" (source: {problem.source})" if problem.source else ""
    if problem.source and not is_original(problem):
        source = f" (based on: {problem.source})"  # its data may have been changed
    if not isinstance(problem, SchedulingProblem):
        yield f"Problem {name}{source} is a function of {plural(problem.dimension, 'variable')}."
        return
    yield (
        f"Problem {name}{source} schedules {listed(_unit_counts(problem))} over "
        f"{plural(problem.periods, 'period')} of {problem.hours:g} h for {_aim(problem)}."
    )
    conventions = list(_conventions(problem))
    if conventions:
        yield f"In it, {listed(conventions)}."
    if problem.black_box:
        prices = _settings_text([problem.black_box.model_dump(exclude_defaults=True)])
        yield f"It is a black box that prices each unit of violation ({prices or 'at zero'})."


def _aim(problem: SchedulingProblem) -> str:
    cost = "cost of fuel and curtailment" if problem.renewable else "fuel cost"
    if problem.objective == "pareto":
        return f"the Pareto front of {cost} against emission"
    objective = score_kind(problem).name
    if problem.objective == "weighted":
        return f"the least {objective}, with a weight of {problem.cost_weight:g} on the {cost}"
    return f"the least {objective}"


def _unit_counts(problem: SchedulingProblem) -> list[str]:
    counts = {
        "hydro plant": len(problem.hydro),
        "thermal unit": len(problem.thermal),
        "renewable plant": len(problem.renewable),
        "storage unit": len(problem.storage),
    }
    return [plural(count, kind) for kind, count in counts.items() if count]


def _conventions(problem: SchedulingProblem) -> Iterator[str]:
    """Those conventions that bear on this system's data."""
    conventions = problem.conventions
    plants = problem.hydro.values()
    if any(unit.has_ripple for unit in problem.thermal.values()):
        yield f"valve-point terms are {conventions.valve_points}"
        pumps = any(plant.pumping for plant in plants)
        if pumps and conventions.valve_points != "ignored":
            kept = "kept" if conventions.ripple_while_pumping else "left out"
            yield f"those terms are {kept} while pumping"
    units = problem.thermal.values()
    if any(unit.prohibited_power for unit in units) or any(p.prohibited_discharge for p in plants):
        yield f"prohibited zones are {'enforced' if conventions.prohibited_zones else 'ignored'}"
    if any(unit.has_ramps for unit in problem.thermal.values()):
        yield "ramp limits are enforced"
    if any(unit.fuels for unit in units):
        yield "the fuel of a unit depends on its power"
    if problem.commitments:
        yield "units may be off, with minimum up and down times and a cost for each start"
    if problem.has_reserve:
        yield "a spinning reserve is kept"
    if any(plant.optimised_pumping for plant in plants):
        yield "the periods of pumping are optimised"
    if any(plant.curtailment_cost for plant in problem.renewable.values()):
        yield "curtailment has a cost"
    free = [name for name, plant in problem.hydro.items() if plant.v_final is None]
    if free:
        yield f"the final volume is free for {listed(free)}"
    if problem.values_water:
        yield "the value of the water that is left is taken off the cost"
    has_losses = problem.losses and conventions.losses
    yield f"transmission losses are {'included' if has_losses else 'left out'}"
    if any(plant.power_coefficients for plant in plants):
        yield f"hydro power depends on the volume at the {conventions.head_volume} of a period"
        negative = "counts as zero" if conventions.negative_power == "clipped" else "is forbidden"
        yield f"negative hydro power {negative}"
    if problem.hydro:
        spills = any(problem.spills(name) for name in problem.hydro)
        yield f"spillage is {'allowed' if spills else 'not allowed'}"


def _algorithm(arm: ArmResult) -> NameAndTarget:
    return algorithm_name(arm.params), arm.target


def _algorithm_sentence(arm: ArmResult, varied: Sequence[str]) -> str:
    """What the arm's algorithm is, and the settings that it had throughout."""
    name, target = _algorithm(arm)
    about = shipped_description(arm.params["algo"], target) or f"the function {target}"
    about = re.sub(r"^[A-Z](?=[a-z ])", lambda capital: capital[0].lower(), about)
    settings = _under("algo.", arm.params)
    arguments = [as_text(argument) for argument in settings.pop("_call_", [])]
    for keyword, argument in _under("_keywords_.", settings).items():
        arguments.append(f"{keyword}={as_text(argument)}")
        del settings[f"_keywords_.{keyword}"]
    if arguments:
        about += f", called on ({', '.join(arguments)})"
    fixed = _settings_text([{key: settings[key] for key in settings if key not in varied}])
    sentence = f"Algorithm {name} is {about}"
    return f"{sentence}, with {fixed}." if fixed else f"{sentence}."


def _runs_on(result: ProblemResult, varied: Mapping[NameAndTarget, list[str]]) -> Iterator[str]:
    """The algorithms with the settings that vary, together where they ran on the same terms."""
    by_terms: dict[str, dict[NameAndTarget, list[ArmResult]]] = {}
    for arm in result.arms:
        algorithms = by_terms.setdefault(_terms(arm, result.problem), {})
        algorithms.setdefault(_algorithm(arm), []).append(arm)
    for terms, algorithms in by_terms.items():
        names = [_variants(arms, varied[algorithm]) for algorithm, arms in algorithms.items()]
        yield f"{listed(names)}{terms}"


def _variants(arms: Sequence[ArmResult], varied: Sequence[str]) -> str:
    name, _ = _algorithm(arms[0])
    variants = []
    for arm in arms:
        settings = _under("algo.", arm.params)
        variants.append({key: settings[key] for key in varied if key in settings})
    if len(arms) > 1:
        name += f" in {len(arms)} variants"
    text = _settings_text(variants)
    return f"{name} ({text})" if text else name


def _under(prefix: str, params: Mapping[str, Any]) -> dict[str, Any]:
    return {key.removeprefix(prefix): params[key] for key in params if key.startswith(prefix)}


def _settings_text(variants: Sequence[Mapping[str, Any]]) -> str:
    """As in "population = 50, f = 0.5 or 0.8"."""
    values: dict[str, list[str]] = {}
    for settings in variants:
        for key, value in settings.items():
            text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
            values.setdefault(key, []).append(without_password(text))
    return ", ".join(f"{key} = {listed(texts, 'or')}" for key, texts in values.items())


def _terms(arm: ArmResult, problem: Problem | None) -> str:
    """The end of the sentence that names the arm, and the sentence on its trials."""
    search = _under("problem.", arm.params)
    handling = ""
    if "encoding" in search:
        has_water = isinstance(problem, SchedulingProblem) and bool(problem.hydro)
        variables = f"{search['encoding']}s" if has_water else "powers"
        handling = f", with {variables} as variables and "
        handling += _CONSTRAINTS[search["constraints"]]
    if "penalty" in search:
        handling += f" by a factor of {search['penalty']:g}"
    if search.get("dispatch") == "optimal":
        handling += ", and with each period's thermal load shared at least cost"
    if "front_size" in search:
        handling += f", and with fronts of at most {plural(search['front_size'], 'point')}"
    seeds = _seeds(sorted(trial.seed for trial in arm.trials))
    if arm.params["stream"] != arm.params["algo"]:
        seeds += f" of the random stream '{arm.params['stream']}'"
    trials = plural(len(arm.trials), "trial")
    return f"{handling}. Each had {trials} ({seeds}), limited to {_budget(arm)}."


def _budget(arm: ArmResult) -> str:
    budget = _under("budget.", arm.params)
    limits = []
    if budget.get("evaluations"):
        limits.append(plural(budget["evaluations"], "evaluation"))
    if budget.get("iterations"):
        limits.append(plural(budget["iterations"], "iteration"))
    if budget.get("stall"):
        limits.append(f"{plural(budget['stall'], 'iteration')} without improvement")
    if len(limits) > 1:
        return f"{listed(limits, 'or')}, whichever came first"
    return limits[0]


def _seeds(seeds: Sequence[int]) -> str:
    if len(seeds) == 1:
        return f"seed {seeds[0]}"
    present = set(seeds)
    starts = [seed for seed in seeds if seed - 1 not in present]
    ends = [seed for seed in seeds if seed + 1 not in present]
    if len(starts) > _SEED_RANGES_UP_TO:
        return f"seeds between {seeds[0]} and {seeds[-1]}"
    ranges = [f"{start} to {end}" if start < end else str(end) for start, end in zip(starts, ends)]
    return f"seeds {listed(ranges)}"


def versions_sentence(results: Sequence[ProblemResult]) -> str:
    """The versions that the trials recorded, which need not be those installed here."""
    versions: dict[str, set[str]] = {}
    for arm in (arm for result in results for arm in result.arms):
        assert arm.stored is not None
        for tag in {trial.versions for trial in arm.trials}:
            recorded = json.loads(tag)
            for package in [*_PACKAGES, *arm.stored.libraries]:
                if package in recorded:
                    versions.setdefault(package, set()).add(recorded[package])
    if not versions:
        return "The trials did not record the versions that they ran with."
    named = [
        f"{_PACKAGES.get(package, package)} {listed(sorted(numbers), 'or')}"
        for package, numbers in versions.items()
    ]
    return f"The trials ran with {listed(named)}."
