"""A particle swarm whose leaders come from an archive of non-dominated points, from pymoo.

It is pymoo's MOPSO_CD, which follows Raquel and Naval (2005), Proc. GECCO, 257-264. Unlike theirs,
it has no mutation, and it picks leaders and thins the archive by tournaments of crowding distance.
"""

from typing import Any

import numpy as np
from pymoo.algorithms.moo.mopso_cd import MOPSO_CD
from pymoo.core.duplicate import DefaultDuplicateElimination
from pymoo.util.archive import VoidArchive

from sthts.algorithms import _library, _pymoo
from sthts.record import Count, NonNegative, Positive
from sthts.search import Population, Search

__all__ = ["mopso"]


def mopso(
    search: Search,
    population: Population,
    w: NonNegative,
    c1: NonNegative,
    c2: NonNegative,
    v_max: Positive,
    archive: Count,
) -> None:
    with _library.quiet():
        model = _Swarm(
            pop_size=population, w=w, c1=c1, c2=c2, max_velocity_rate=v_max, archive_size=archive
        )
        _pymoo.run(search, model, _library.seed_from(search.rng))


class _Swarm(MOPSO_CD):  # type: ignore[misc]
    """Each method says what it mends in pymoo 0.6.2."""

    def _setup(self, problem: Any, **_: Any) -> None:
        """pymoo evaluates a swarm here, and then starts from another."""
        self.archive = VoidArchive()
        self.v_max = self.max_velocity_rate * (problem.xu - problem.xl)

    def _update_archive(self, particles: Any) -> Any:
        """pymoo adds each swarm once more, and then halves a full archive by unseeded chance.

        A VoidArchive ignores that second addition.
        """
        newcomers = DefaultDuplicateElimination().do(particles, self.archive)
        return VoidArchive(super()._update_archive(newcomers))

    def _select_diverse_leaders(self) -> Any:
        """The same tournaments. pymoo works out all crowding distances anew for each particle."""
        crowding = self.cd.do(self.archive.get("F"))
        entrants, rivals = self.random_state.integers(len(self.archive), size=(2, self.pop_size))
        return self.archive[np.where(crowding[entrants] > crowding[rivals], entrants, rivals)]
