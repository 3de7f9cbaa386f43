"""Which tests apply to two arms, and their results."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from scipy.stats import rankdata

from sthts.record import Array
from sthts.stats import two_sample as tests
from sthts.stats.sample import Sample

NOISE = 1e-12  # costs closer than this, relative to their size, differ only by rounding
Obstacle = Literal["no_results", "one_trial", "rounding", "constant"]


@dataclass(frozen=True)
class Comparison:
    """None stands for what does not apply. With an `obstacle`, no test of the costs does."""

    a: str
    b: str
    design: Literal["independent", "paired"]
    n_a: int
    n_b: int
    feasibility: tests.Rates
    success: tests.Rates | None
    mean_difference: float | None = None
    obstacle: Obstacle | None = None
    levene: tests.Levene | None = None
    pooled: tests.TTest | None = None
    welch: tests.TTest | None = None
    paired: tests.TTest | None = None
    mann_whitney: tests.MannWhitney | None = None
    signed_rank: tests.SignedRank | None = None
    hedges_g: float | None = None
    a12: float | None = None
    ranks_favour_a: bool | None = None
    normality_p: float | None = None  # the least of the arms', or that of the paired differences
    trials_needed: int | None = None
    t_p_holm: float | None = None
    rank_p_holm: float | None = None

    @property
    def t_test(self) -> tests.TTest | None:
        return self.paired or self.welch

    @property
    def rank_test(self) -> tests.SignedRank | tests.MannWhitney | None:
        return self.signed_rank or self.mann_whitney


def compare_all(
    pairs: Sequence[tuple[Sample, Sample]],
    alpha: float,
    acceptable: float | None = None,
    family: int = 0,
) -> list[Comparison]:
    """Compare each pair, and adjust p by Holm's method; for `family` tests if that is more."""
    found = [_compare(a, b, alpha, acceptable) for a, b in pairs]
    unseen = max(family - len(pairs), 0)
    t = _holm([c.t_test.p if c.t_test else None for c in found], unseen)
    rank = _holm([c.rank_test.p if c.rank_test else None for c in found], unseen)
    return [replace(c, t_p_holm=tp, rank_p_holm=rp) for c, tp, rp in zip(found, t, rank)]


def _holm(p_values: list[float | None], unseen: int) -> list[float | None]:
    known = np.array([p for p in p_values if p is not None])
    if unseen:  # their p is unknown, which leaves Bonferroni's bound on Holm's
        known = np.minimum(known * (len(p_values) + unseen), 1.0)
    elif len(known) > 1:
        from statsmodels.stats.multitest import multipletests  # slow to import

        known = multipletests(known, method="holm")[1]
    adjusted = iter(known.tolist())
    return [None if p is None else next(adjusted) for p in p_values]


def _compare(a: Sample, b: Sample, alpha: float, acceptable: float | None) -> Comparison:
    x, y, paired = _align(a, b)
    success = None
    if acceptable is not None:
        hits_a, hits_b = (int((sample.costs <= acceptable).sum()) for sample in (a, b))
        success = tests.fisher(hits_a, a.trials, hits_b, b.trials)
    feasibility = tests.fisher(len(a.costs), a.trials, len(b.costs), b.trials)
    design: Literal["independent", "paired"] = "paired" if paired else "independent"
    result = Comparison(a.label, b.label, design, len(x), len(y), feasibility, success)
    if not len(x) or not len(y):
        return replace(result, obstacle="no_results")

    noise = NOISE * max(np.abs(x).max(), np.abs(y).max())
    x, y = x - (shift := min(x.min(), y.min())), y - shift
    result = replace(result, mean_difference=float(x.mean() - y.mean()))
    if min(len(x), len(y)) == 1:
        return replace(result, obstacle="one_trial")
    tied_x, tied_y = np.split(tie(np.concatenate([x, y]), noise), [len(x)])
    apart = tied_x - tied_y if paired else np.concatenate([tied_x, tied_y])
    if not apart.any():
        return replace(result, obstacle="rounding")
    if all(np.ptp(spread) <= noise for spread in ([x - y] if paired else [x, y])):
        return replace(result, obstacle="constant")

    a12 = tests.a12(tied_x, tied_y)
    varies = max(np.ptp(x), np.ptp(y)) > noise
    result = replace(result, a12=a12, hedges_g=tests.hedges_g(x, y) if varies else None)
    if paired:
        sizes = tie(np.append(np.abs(apart), 0.0), noise)[:-1]
        signed = np.sign(apart) * sizes
        return replace(
            result,
            paired=tests.paired_t(x - y, alpha),
            signed_rank=tests.signed_rank(signed) if signed.any() else None,
            ranks_favour_a=_negative_ranks_prevail(signed),
            normality_p=tests.normality(signed),
            trials_needed=tests.trials_needed((x - y).mean() / (x - y).std(ddof=1), alpha, True),
        )
    normal = [p for p in map(tests.normality, (tied_x, tied_y)) if p is not None]
    effect = (x.mean() - y.mean()) / np.sqrt((x.var(ddof=1) + y.var(ddof=1)) / 2)
    return replace(
        result,
        levene=tests.levene(x, y),
        pooled=tests.pooled_t(x, y, alpha),
        welch=tests.welch_t(x, y, alpha),
        mann_whitney=tests.mann_whitney(tied_x, tied_y),
        ranks_favour_a=a12 < 0.5,
        normality_p=min(normal, default=None),
        trials_needed=tests.trials_needed(effect, alpha, False),
    )


def _negative_ranks_prevail(differences: Array) -> bool:
    differences = differences[differences != 0]
    return bool(np.sign(differences) @ rankdata(np.abs(differences)) < 0)


def _align(a: Sample, b: Sample) -> tuple[Array, Array, bool]:
    """The costs to compare: seed by seed where the arms drew the same random numbers."""
    if (
        a.stream is not None
        and a.stream == b.stream
        and a.seeds is not None
        and b.seeds is not None
    ):
        _, i, j = np.intersect1d(a.seeds, b.seeds, return_indices=True)
        if len(i) > 1 or len(i) == len(a.costs) == len(b.costs):
            return a.costs[i], b.costs[j], True
    return a.costs, b.costs, False


def tie(values: Array, noise: float) -> Array:
    """The values, with each run of neighbours closer than `noise` set to its least member."""
    order = values.argsort()
    ordered = values[order]
    starts = np.append(True, np.diff(ordered) > noise)
    tied = np.empty_like(values)
    tied[order] = ordered[starts][starts.cumsum() - 1]
    return tied
