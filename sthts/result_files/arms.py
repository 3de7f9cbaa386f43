"""A file's trials, gathered into arms."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sthts.curves import Curve
from sthts.errors import InputError
from sthts.result_files.options import Options
from sthts.result_files.pooling import check_pooling
from sthts.result_files.records import FileTrial
from sthts.stats.sample import Sample

_MAX_ARMS = 10_000


@dataclass(frozen=True)
class FileArm:
    sample: Sample
    curves: Sequence[Curve]
    settings: Mapping[str, Any]  # known only of our own exports
    metrics: Mapping[str, Sequence[float]]  # likewise: further figures of the trials
    failed_checks: Sequence[str]  # likewise


def arms_by_problem(trials: Sequence[FileTrial], options: Options) -> dict[str, list[FileArm]]:
    """In order of first appearance. Names that differ only in letter case are one name."""
    spellings: dict[str, str] = {}
    groups: dict[tuple[str, str], list[FileTrial]] = {}
    for trial in trials:
        problem = spellings.setdefault(trial.problem.casefold(), trial.problem)
        algo = trial.algo if trial.settings else trial.algo.casefold()
        groups.setdefault((problem, algo), []).append(trial)
        if len(groups) > _MAX_ARMS:
            raise InputError(f"{trial.path} has over {_MAX_ARMS:,} algorithms. Check its columns.")
    check_pooling(list(groups.values()), options)

    labels: dict[str, str] = {}
    arms: dict[str, list[FileArm]] = {}
    for (problem, algo), group in groups.items():
        label = labels.setdefault(algo, group[0].algo)
        curves = [trial.curve for trial in group if trial.curve]
        metrics = {"igd_plus": [one.igd_plus for one in group if one.igd_plus is not None]}
        failed_checks = list(dict.fromkeys(name for one in group for name in one.failed_checks))
        sample = _sample(label, group, options.paired)
        if "seeds_differ" in failed_checks:
            sample = replace(sample, has_copies=len(set(sample.costs)) < len(sample.costs))
        arm = FileArm(sample, curves, group[0].settings, metrics, failed_checks)
        arms.setdefault(problem, []).append(arm)
    return arms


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
