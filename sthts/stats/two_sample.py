"""Two-sided tests between two sets of costs. Differences are a minus b."""

import math
import warnings
from dataclasses import dataclass

import numpy as np
from scipy import optimize, stats
from statsmodels.stats import power

from sthts.record import Array

POWER = 0.8


@dataclass(frozen=True)
class TTest:
    t: float
    df: float
    p: float
    mean_difference: float
    std_error: float
    ci_low: float
    ci_high: float


@dataclass(frozen=True)
class Levene:
    f: float
    p: float


@dataclass(frozen=True)
class MannWhitney:
    u: float  # the smaller of the two, as SPSS prints it
    p: float


@dataclass(frozen=True)
class SignedRank:
    w: float
    p: float


@dataclass(frozen=True)
class Rates:
    a: float
    b: float
    p: float


def _t_test(difference: float, std_error: float, df: float, alpha: float) -> TTest:
    t, reach = difference / std_error, float(stats.t.isf(alpha / 2, df)) * std_error
    p = float(2 * stats.t.sf(abs(t), df))
    return TTest(t, df, p, difference, std_error, difference - reach, difference + reach)


def pooled_t(a: Array, b: Array, alpha: float) -> TTest:
    error = _pooled_sd(a, b) * math.sqrt(1 / len(a) + 1 / len(b))
    return _t_test(float(a.mean() - b.mean()), error, len(a) + len(b) - 2, alpha)


def welch_t(a: Array, b: Array, alpha: float) -> TTest:
    va, vb = float(a.var(ddof=1)) / len(a), float(b.var(ddof=1)) / len(b)
    df = 1 / ((va / (va + vb)) ** 2 / (len(a) - 1) + (vb / (va + vb)) ** 2 / (len(b) - 1))
    return _t_test(float(a.mean() - b.mean()), math.sqrt(va + vb), df, alpha)


def paired_t(differences: Array, alpha: float) -> TTest:
    error = float(stats.sem(differences))
    return _t_test(float(differences.mean()), error, len(differences) - 1, alpha)


def _pooled_sd(a: Array, b: Array) -> float:
    return math.sqrt((len(a) * a.var() + len(b) * b.var()) / (len(a) + len(b) - 2))


def levene(a: Array, b: Array) -> Levene | None:
    """Centred on the mean, as in SPSS. Undefined if neither arm's deviations vary."""
    deviations = [np.abs(costs - costs.mean()) for costs in (a, b)]
    if all(np.ptp(d) <= 1e-9 * d.max() for d in deviations):
        return None
    result = stats.levene(a, b, center="mean")
    return Levene(float(result.statistic), float(result.pvalue))


def hedges_g(a: Array, b: Array) -> float:
    return float(a.mean() - b.mean()) / _pooled_sd(a, b) * (1 - 3 / (4 * (len(a) + len(b)) - 9))


def mann_whitney(a: Array, b: Array) -> MannWhitney:
    """The normal approximation without continuity correction, as in SPSS; exact for tiny arms."""
    result = stats.mannwhitneyu(a, b, use_continuity=False)
    u = float(result.statistic)
    return MannWhitney(min(u, len(a) * len(b) - u), float(result.pvalue))


def a12(a: Array, b: Array) -> float:
    """Vargha and Delaney's chance that a trial of a costs more than one of b; ties count half."""
    ranks = stats.rankdata(np.concatenate([a, b]))[: len(a)]
    return float((ranks.mean() - (len(a) + 1) / 2) / len(b))


def signed_rank(differences: Array) -> SignedRank:
    result = stats.wilcoxon(differences[differences != 0])
    return SignedRank(float(result.statistic), float(result.pvalue))


def fisher(a: int, of_a: int, b: int, of_b: int) -> Rates:
    p = stats.fisher_exact([[a, of_a - a], [b, of_b - b]]).pvalue
    return Rates(a / of_a, b / of_b, float(p))


def normality(values: Array) -> float | None:
    """Shapiro-Wilk's p, on the first 5,000 values, past which it is not calibrated."""
    values = values[:5000]
    if len(values) < 3 or not np.ptp(values):
        return None
    return float(stats.shapiro((values - values.mean()) / values.std()).pvalue)


def trials_needed(effect: float, alpha: float, paired: bool) -> int | None:
    """Trials per arm for a t-test to find a standardised `effect` with the chance POWER."""
    if abs(effect) < 1e-4:
        return None
    test = power.TTestPower() if paired else power.TTestIndPower()

    def shortfall(trials: float) -> float:
        # The noncentral t gives NaN only far out, where the power is 1.
        return float(np.nan_to_num(test.power(abs(effect), trials, alpha), nan=1.0)) - POWER

    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        if shortfall(2) >= 0:
            return 2
        guess = 2 * ((stats.norm.isf(alpha / 2) + stats.norm.ppf(POWER)) / effect) ** 2
        return math.ceil(float(optimize.brentq(shortfall, 2, 2 * guess + 100, xtol=1e-3)))
