"""L-SHADE: Tanabe and Fukunaga (2014), IEEE Congress on Evolutionary Computation, 1658-1665."""

from typing import Annotated

import numpy as np
from pydantic import Field

from sthts.algorithms.de import cross, other_than
from sthts.record import Array, NonNegative, Positive, Share
from sthts.search import MAX_POPULATION_CELLS, Population, Search

SMALLEST = 4


def lshade(
    search: Search,
    size_factor: Annotated[Positive, Field(le=1000)],
    memory: Population,
    p_best: Share,
    archive_rate: Annotated[NonNegative, Field(le=10)],
) -> None:
    rng = search.rng
    # On a very large system, the first population is capped to leave room for the archive.
    largest = min(
        round(size_factor * search.dimension), MAX_POPULATION_CELLS // search.dimension // 4
    )
    x, values = search.sample(max(largest, SMALLEST))
    x, archive = np.ascontiguousarray(x), np.empty((0, search.dimension))
    m_f, m_cr, slot = np.full(memory, 0.5), np.full(memory, 0.5), 0
    for _ in search.iterations():
        size = max(round(largest + (SMALLEST - largest) * search.progress), SMALLEST)
        order = values.argsort(kind="stable")[:size]
        x, values, own = x[order], values[order], np.arange(size)
        if len(archive) > (room := round(archive_rate * size)):
            archive = archive[rng.permutation(len(archive))[:room]]

        recalled = rng.integers(memory, size=size)
        cr = np.clip(rng.normal(m_cr[recalled], 0.1), 0, 1)  # 0 once the memory is terminal, -inf
        f = _positive_cauchy(rng, m_f[recalled])

        # current-to-pbest/1, with the second difference vector from population and archive
        best = rng.integers(max(round(p_best * size), 2), size=size)
        r1 = other_than(search, size, own)
        r2 = other_than(search, size + len(archive), own, r1)
        mutant = x + f[:, None] * (x[best] - x + x[r1] - np.vstack([x, archive])[r2])
        trial = cross(search, x, mutant, cr[:, None])
        trial_values = search.evaluate(trial)

        if (won := trial_values < values).any():
            gain = np.minimum(values[won] - trial_values[won], 1e100)
            m_f[slot] = _lehmer(f[won], gain)
            terminal = m_cr[slot] == -np.inf or not cr[won].any()
            m_cr[slot] = -np.inf if terminal else _lehmer(cr[won], gain)
            archive, slot = np.vstack([archive, x[won]]), (slot + 1) % memory
        kept = trial_values <= values
        x[kept], values[kept] = trial[kept], trial_values[kept]


def _positive_cauchy(rng: np.random.Generator, centre: Array) -> Array:
    """Cauchy with scale 0.1, cut off below 0 through its quantiles, and capped at 1."""
    angle = rng.uniform(np.arctan(-centre / 0.1), np.pi / 2)
    return np.minimum(centre + 0.1 * np.tan(angle), 1.0)


def _lehmer(values: Array, weights: Array) -> float:
    weights = weights / weights.max()
    return float((weights * values**2).sum() / max((weights * values).sum(), 1e-300))
