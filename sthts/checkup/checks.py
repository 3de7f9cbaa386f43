"""The checks on the points that an algorithm asks for.

A false alarm is a fault too. So a check of where the points go fails only if every run agrees.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sthts.checkup.findings import Check
from sthts.checkup.observation import Observation
from sthts.record import Array

ROUNDING = 1e-9  # in places
NEARLY_ALL = 0.9  # the share of their points that the runs of two seeds must not have in common
FIXED_DESIGN = 200  # points; a sound method may open with so many that are always the same
UNREACHED = 0.25  # the share at one end of a range that a search of the whole box must enter
CLEAR_MOVE = 0.03  # in places, along the line between the optima of a probe and its mirror
ORIGIN_FACTOR = 100  # by which it must end nearer an optimum at the origin, to be drawn there

SEEDS_FIX = (
    "Remove the seed that the code sets. If it takes one as an argument, pass it the name seed in "
    "_call_ or _keywords_. A method that draws no random numbers needs a random start, such as x0."
)
_REPEATS_FIX = (
    "The usual cause is a generator of its own, such as np.random.default_rng() without a seed. "
    "Give it search.rng, or the name seed in _call_ or _keywords_. Another is state that a module "
    "keeps between trials."
)
_BOX_FIX = (
    "If it assumes one range for all variables, as with lb(1) or a fixed -100 to 100, add "
    "_box_: [-100, 100], or the range that it assumes."
)


class Pair(NamedTuple):
    """Two runs with one seed."""

    on_probe: Observation
    on_mirror: Observation


def seeds_differ(first: Observation, second: Observation) -> Check:
    """A random start, such as x0, does not make up for a search that is always the same."""
    is_same = _is_same(first, second)
    points = first.places[: len(is_same)]
    if _distinct(points[is_same]) < NEARLY_ALL * _distinct(points):
        return Check("seeds_differ", True, "Two seeds gave different points.")
    if len(points) < FIXED_DESIGN and not (first.is_whole and second.is_whole):
        evidence = f"Two seeds began alike, but time ran out after {len(points)} points."
        return Check("seeds_differ", None, evidence)
    evidence = (
        f"Two seeds had {is_same.sum():,} of their {len(points):,} points in common, so its trials "
        "are copies."
    )
    return Check("seeds_differ", False, evidence, SEEDS_FIX)


def _distinct(points: Array) -> int:
    """A search that has come to rest in a corner asks for one point again and again."""
    return len({point.tobytes() for point in points})


def repeats(first: Observation, again: Observation) -> Check:
    place = _first_difference(first, again)
    if place is None:
        return Check("repeats", True, "One seed gave the same points twice.")
    evidence = (
        f"It is not repeatable: two runs of one seed differed from point {place + 1:,} on, so "
        "nobody can reproduce its trials."
    )
    return Check("repeats", False, evidence, _REPEATS_FIX)


def _first_difference(one: Observation, other: Observation) -> int | None:
    is_same = _is_same(one, other)
    if not is_same.all():
        return int(is_same.argmin())
    if one.is_whole and other.is_whole and one.evaluations != other.evaluations:
        return len(is_same)
    return None


def _is_same(one: Observation, other: Observation) -> NDArray[np.bool_]:
    """Point by point, as far as both runs go."""
    common = min(len(one.places), len(other.places))
    a, b = one.places[:common], other.places[:common]
    return np.asarray(((a == b) | (np.isnan(a) & np.isnan(b))).all(axis=1))


def inside_box(runs: Sequence[Observation]) -> Check:
    shares = [float(_is_outside(run.places).mean()) for run in runs]
    evidence = f"{np.mean(shares):.0%} of its points on the probes lay outside the bounds"
    if min(shares) <= 0.5:
        return Check("inside_box", True, f"{evidence}.")
    evidence += ", where they count as the nearest point inside."
    fix = f"{_BOX_FIX} Otherwise clip its points to the bounds."
    return Check("inside_box", False, evidence, fix)


def _is_outside(places: Array) -> Array:
    """NaN is outside too."""
    is_inside = (places >= -ROUNDING) & (places <= 1 + ROUNDING)
    return np.asarray(~is_inside.all(axis=1))


def whole_box(runs: Sequence[Observation]) -> Check:
    places = np.vstack([run.inside for run in runs])
    lowest, highest = places.min(axis=0), places.max(axis=0)
    is_confined = (lowest > UNREACHED) | (highest < 1 - UNREACHED)
    if not is_confined.any():
        return Check("whole_box", True, "It came near both ends of every variable's range.")
    probe = runs[0].probe
    variable = int(np.where(is_confined, highest - lowest, np.inf).argmin())
    lower, width = probe.lower[variable], probe.width[variable]
    evidence = (
        f"On the probes it searched only a part of the range in {is_confined.sum()} of "
        f"{len(lowest)} variables. Variable {variable + 1} runs from {lower:g} to "
        f"{lower + width:g}, and in {len(runs)} runs was only tried from "
        f"{lower + width * lowest[variable]:.4g} to {lower + width * highest[variable]:.4g}."
    )
    return Check("whole_box", False, evidence, _BOX_FIX)


def minimises(pairs: Sequence[Pair]) -> Check:
    """A seed's two runs differ only by the values that they were told, so any bias cancels."""
    moves = [_move_to_optimum(pair) for pair in pairs]
    runs = [run for pair in pairs for run in pair]
    # Opposition-based methods try many points far from their best, and still improve on it.
    improves = sum(map(_improves_on_its_start, runs)) > len(runs) / 2
    if max(moves) < -CLEAR_MOVE and all(map(_ends_uphill, runs)) and not improves:
        evidence = "It moved towards higher values, in every run."
        fix = "Set it to minimise if it has such a setting, or wrap it and negate fobj."
        return Check("minimises", False, evidence, fix)
    if min(moves) > CLEAR_MOVE:
        return Check("minimises", True, "It moved towards lower values.")
    return Check("minimises", True, "It moved clearly neither way, as a random search would.")


def _move_to_optimum(pair: Pair) -> float:
    """How much nearer the first optimum's ends the first run stayed than the second."""
    towards_first = np.sign(pair.on_probe.probe.optimum - 0.5)
    first, second = (float((_later_half(run) * towards_first).mean()) for run in pair)
    return first - second


def _ends_uphill(run: Observation) -> bool:
    """Whether its later points are worse than the middle of the box."""
    middle = np.full(len(run.probe.lower), 0.5)
    return bool(run.probe.heights(_later_half(run)).mean() > run.probe.heights(middle))


def _improves_on_its_start(run: Observation) -> bool:
    first_tenth = run.inside[: len(run.inside) // 10 + 1]
    return bool(run.probe.heights(_later_half(run)).min() < run.probe.heights(first_tenth).min())


def _later_half(run: Observation) -> Array:
    return run.inside[len(run.inside) // 2 :]


def misread_square(dimension: int) -> Check:
    evidence = (
        f"It passes its points as columns. With {dimension} points of {dimension} variables the "
        "matrix is square, and fobj takes its rows for the points."
    )
    fix = "Choose a population that differs from the number of variables."
    return Check("minimises", False, evidence, fix)


def ends_nearer(at_origin: Observation, away: Observation) -> bool:
    """Whether it comes far nearer an optimum at the origin than one away from it."""
    return ORIGIN_FACTOR * _least_height(at_origin) < _least_height(away)


def _least_height(run: Observation) -> float:
    """Distances that rounding alone could explain count as equal."""
    return max(float(run.probe.heights(run.inside).min()), ROUNDING**2)
