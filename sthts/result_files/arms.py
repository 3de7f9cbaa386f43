"""The trials or summaries in some files, gathered into the arms of each problem."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from sthts.curves import Curve
from sthts.errors import InputError
from sthts.result_files.options import DIRECTIONS, Options, UnclearError
from sthts.result_files.pooling import check_pooling
from sthts.result_files.records import Entry, FileSummary, FileTrial
from sthts.result_files.vocabulary import name_key
from sthts.stats.best_and_worst import runs_the_other_way
from sthts.stats.direction import MINIMISE
from sthts.stats.sample import Reported, Sample

_MAX_ARMS = 10_000

AnEntry = TypeVar("AnEntry", bound=Entry)


@dataclass(frozen=True)
class FileArm:
    sample: Sample
    curves: Sequence[Curve]
    settings: Mapping[str, Any]  # known only of our own exports
    metrics: Mapping[str, Sequence[float]]  # likewise: further figures of the trials
    failed_checks: Sequence[str]  # likewise


def arms_by_problem(trials: Sequence[FileTrial], options: Options) -> dict[str, list[FileArm]]:
    arms: dict[str, list[FileArm]] = {}
    for (problem, label), group in _grouped(trials, options).items():
        curves = [trial.curve for trial in group if trial.curve]
        metrics = {"igd_plus": [one.igd_plus for one in group if one.igd_plus is not None]}
        failed_checks = list(dict.fromkeys(name for one in group for name in one.failed_checks))
        sample = _sample(label, group, options.paired)
        if "seeds_differ" in failed_checks:
            sample = replace(sample, has_copies=len(set(sample.costs)) < len(sample.costs))
        arm = FileArm(sample, curves, group[0].settings, metrics, failed_checks)
        arms.setdefault(problem, []).append(arm)
    return arms


def reported_by_problem(
    summaries: Sequence[FileSummary], options: Options
) -> dict[str, list[Reported]]:
    reported: dict[str, list[Reported]] = {}
    for (problem, label), (summary,) in _grouped(summaries, options).items():
        figures = summary.figures
        if figures.label != label:
            figures = replace(figures, label=label)
        reported.setdefault(problem, []).append(figures)
    if options.maximise is None and any(runs_the_other_way(a, MINIMISE) for a in reported.values()):
        finding = f"{summaries[0].path}: its best results are higher than its worst and its means."
        raise UnclearError(f"{finding} Check the columns' names.", DIRECTIONS[:1])
    return reported


def _grouped(entries: Sequence[AnEntry], options: Options) -> dict[tuple[str, str], list[AnEntry]]:
    """By problem and algorithm, each in the order and the spelling of its first appearance."""
    problems = _problem_names(entries)
    labels: dict[str, str] = {}
    groups: dict[tuple[str, str], list[AnEntry]] = {}
    for entry in entries:
        is_exported = isinstance(entry, FileTrial) and bool(entry.settings)
        label = labels.setdefault(entry.algo if is_exported else name_key(entry.algo), entry.algo)
        groups.setdefault((problems[entry.problem, entry.size], label), []).append(entry)
        if len(groups) > _MAX_ARMS and isinstance(entry, FileTrial):
            raise InputError(f"{entry.path} has over {_MAX_ARMS:,} algorithms. Check its columns.")
    check_pooling(list(groups.values()), options)
    return groups


def _problem_names(entries: Sequence[Entry]) -> dict[tuple[str, object], str]:
    """A size such as the dimension becomes a part of the name where one problem has several."""
    pairs = list(dict.fromkeys((entry.problem, entry.size) for entry in entries))
    keys = {problem: name_key(problem) for problem, _ in pairs}
    spellings: dict[str, str] = {}
    values: dict[tuple[str, str], set[str]] = {}
    for problem, size in pairs:
        spellings.setdefault(keys[problem], problem)
        for setting, value in size:
            values.setdefault((keys[problem], setting), set()).update(filter(None, [value]))
    names: dict[tuple[str, object], str] = {}
    for problem, size in pairs:
        key = keys[problem]
        words = [f"{setting}={value}" for setting, value in size if len(values[key, setting]) > 1]
        names[problem, size] = " ".join([spellings[key], *words]).strip()
    return names


def _sample(label: str, trials: Sequence[FileTrial], paired: bool) -> Sample:
    stream = "file" if paired else trials[0].settings.get("stream")
    seeds = _seeds(trials) if stream else list(range(len(trials)))
    scored = {
        seed: trial.outcome
        for seed, trial in zip(seeds, trials)
        if not math.isnan(trial.outcome.cost)
    }
    infeasible = sum(trial.outcome.infeasible for trial in trials)
    return Sample(
        label=label,
        costs=np.array([outcome.cost for outcome in scored.values()]),
        seeds=np.array(list(scored), dtype=np.int64),
        stream=stream,
        infeasible=infeasible,
        failed=len(trials) - len(scored) - infeasible,
        # A spreadsheet drops final zeros, so the longest number tells the precision.
        rounding=min((outcome.rounding for outcome in scored.values()), default=0.0),
    )


def _seeds(trials: Sequence[FileTrial]) -> list[int]:
    seeds: dict[int, None] = {}
    for position, trial in enumerate(trials):
        text = str(position) if trial.number is None else trial.number
        if not re.fullmatch(r"[0-9]{1,19}", text) or int(text) in seeds or int(text) >= 2**63:
            raise InputError(
                f"{trial.path}, row {trial.row}: pairing needs a whole number, once for "
                f"{trial.algo}, in place of '{text}'."
            )
        seeds[int(text)] = None
    return list(seeds)
