"""A real-coded genetic algorithm with tournaments, elitist survival and polynomial mutation.

The crossover is SBX: Deb and Agrawal (1995), Complex Systems 9(2), 115-148.
"""

import numpy as np

from sthts.record import NonNegative, Share
from sthts.search import Population, Search


def ga(
    search: Search,
    population: Population,
    crossover_rate: Share,
    crossover_eta: NonNegative,
    mutation_eta: NonNegative,
) -> None:
    rng, width = search.rng, search.upper - search.lower
    x, values = search.sample(population)
    for _ in search.iterations():
        a, b = rng.integers(population, size=(2, 2, population))
        mother, father = x[np.where(values[a] <= values[b], a, b)]

        u = rng.random(x.shape)
        spread = np.where(u < 0.5, 2 * u, 0.5 / (1 - u)) ** (1 / (crossover_eta + 1))
        spread *= rng.choice([-1.0, 1.0], x.shape)
        crossed = (rng.random((population, 1)) < crossover_rate) & (rng.random(x.shape) < 0.5)
        child = np.where(crossed, (mother + father + spread * (mother - father)) / 2, mother)

        rows, columns = np.nonzero(rng.random(x.shape) < 1 / search.dimension)
        u = rng.uniform(-1, 1, len(rows))
        step = np.sign(u) * (1 - np.abs(u) ** (1 / (mutation_eta + 1)))
        child[rows, columns] += step * width[columns]
        child = np.clip(child, search.lower, search.upper)

        x, values = np.vstack([x, child]), np.concatenate([values, search.evaluate(child)])
        survivors = values.argsort(kind="stable")[:population]
        x, values = x[survivors], values[survivors]
