"""NSGA-II, from pymoo.

Deb, Pratap, Agarwal and Meyarivan (2002), IEEE Trans. Evol. Comput. 6(2), 182-197.
"""

from typing import Annotated

from pydantic import Field
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.mutation.pm import PM

from sthts.algorithms import _library, _pymoo
from sthts.record import NonNegative, Share
from sthts.search import Population, Search


def nsga2(
    search: Search,
    population: Annotated[Population, Field(ge=2)],
    crossover_rate: Share,
    crossover_eta: NonNegative,
    mutation_eta: NonNegative,
) -> None:
    with _library.quiet():
        model = NSGA2(
            pop_size=population,
            crossover=SBX(prob=crossover_rate, eta=crossover_eta),
            mutation=PM(prob=1.0, eta=mutation_eta),
            eliminate_duplicates=False,
        )
        _pymoo.run(search, model, _library.seed_from(search.rng))
