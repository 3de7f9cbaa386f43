"""MOEA/D with the Tchebycheff approach, from pymoo.

Zhang and Li (2007), IEEE Trans. Evol. Comput. 11(6), 712-731. It is pymoo's ParallelMOEAD, which
breeds a whole generation before any child replaces a member, on normalised objectives.
"""

from typing import Annotated, Any

import numpy as np
from pydantic import Field
from pymoo.algorithms.moo.moead import ParallelMOEAD
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.mutation.pm import PM

from sthts.algorithms import _library, _pymoo
from sthts.algorithms._decomposition import even_weights, spans
from sthts.record import Array, NonNegative, Share
from sthts.search import Population, Search

__all__ = ["moead"]


def moead(
    search: Search,
    population: Annotated[Population, Field(ge=2)],
    neighbours: Annotated[int, Field(ge=2)],
    local_mating: Share,
    crossover_eta: NonNegative,
    mutation_eta: NonNegative,
) -> None:
    with _library.quiet():
        model = _NormalisedMOEAD(
            even_weights(population),
            n_neighbors=neighbours,
            prob_neighbor_mating=local_mating,
            # Given two children a pair, pymoo 0.6.2 offers them to the neighbours of other pairs.
            crossover=SBX(prob=1.0, eta=crossover_eta, n_offsprings=1),
            mutation=PM(prob=1.0, eta=mutation_eta),
        )
        _pymoo.run(search, model, _library.seed_from(search.rng))


class _NormalisedMOEAD(ParallelMOEAD):  # type: ignore[misc]
    """pymoo weighs the objectives as they are, so that their units would decide the result."""

    ideal: Array

    def _advance(self, infills: Any) -> None:
        values = self.pop.get("F")
        child_values = infills.get("F")
        self.ideal = np.minimum(self.ideal, child_values.min(axis=0))
        weights = self.ref_dirs / spans(np.vstack([values, child_values]))

        held = _tchebycheff(values, weights, self.ideal)
        for subproblem, child, value in zip(self.indices, infills, child_values):
            neighbours = self.neighbors[subproblem]
            offered = _tchebycheff(value, weights[neighbours], self.ideal)
            is_better = offered < held[neighbours]
            self.pop[neighbours[is_better]] = child
            held[neighbours[is_better]] = offered[is_better]


def _tchebycheff(values: Array, weights: Array, ideal: Array) -> Array:
    distances: Array = (weights * (values - ideal)).max(axis=1)
    return distances
