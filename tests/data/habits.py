"""One invented method, and the same with each habit of published code that spoils a measurement."""

import numpy as np


def sound(fobj, lb, ub, size, steps, rng=np.random, sign=1):
    lb, ub = np.array(lb), np.array(ub)
    points = rng.uniform(lb, ub, (size, len(lb)))
    for step in range(steps):
        elite = points[np.argsort(sign * fobj(points))[: max(size // 4, 1)]]
        spread = 0.2 * (1 - step / steps) ** 2 * (ub - lb)
        points = np.clip(elite.mean(axis=0) + spread * rng.standard_normal(points.shape), lb, ub)


def seeds_itself(fobj, lb, ub, size, steps):
    sound(fobj, lb, ub, size, steps, np.random.default_rng(7))


def seeds_everything(fobj, lb, ub, size, steps):
    np.random.seed(7)
    sound(fobj, lb, ub, size, steps)


def seeds_all_but_its_start(fobj, lb, ub, size, steps):
    fobj(np.random.uniform(lb, ub))
    seeds_itself(fobj, lb, ub, size, steps)


def opens_with_a_design(fobj, lb, ub, size, steps):
    """Half of its points are always the same, and the rest are random."""
    sound(fobj, lb, ub, size, steps // 2, np.random.default_rng(7))
    sound(fobj, lb, ub, size, steps - steps // 2)


def rests_in_a_corner(fobj, lb, ub, size, steps):
    fobj(np.random.uniform(lb, ub, (size, len(lb))))
    fobj([lb] * size * (steps - 1))


def has_few_seeds(fobj, lb, ub, size, steps):
    sound(fobj, lb, ub, size, steps, np.random.default_rng(np.random.randint(4)))


def unseeded(fobj, lb, ub, size, steps):
    sound(fobj, lb, ub, size, steps, np.random.default_rng())


def unseeded_at_the_end(fobj, lb, ub, size, steps):
    sound(fobj, lb, ub, size, steps - 1)
    sound(fobj, lb, ub, size, 1, np.random.default_rng())


def first_bound(fobj, lb, ub, size, steps):
    sound(fobj, np.full(len(lb), lb[0]), np.full(len(ub), ub[0]), size, steps)


def widest_bounds(fobj, lb, ub, size, steps):
    sound(fobj, np.full(len(lb), min(lb)), np.full(len(ub), max(ub)), size, steps)


def first_width(fobj, lb, ub, size, steps):
    sound(fobj, lb, np.add(lb, ub[0] - lb[0]), size, steps)


def maximises(fobj, lb, ub, size, steps):
    sound(fobj, lb, ub, size, steps, sign=-1)


def in_columns(fobj, lb, ub, size, steps):
    sound(lambda points: fobj(points.T), lb, ub, size, steps)


def tries_opposites(fobj, lb, ub, size, steps):
    """It minimises, although most of its points lie opposite its best ones."""

    def with_opposites(points):
        fobj(np.add(lb, ub) - np.vstack([points, points]))
        return fobj(points)

    sound(with_opposites, lb, ub, size // 3 + 1, steps)


def stops_early(fobj, lb, ub, size, steps):
    sound(fobj, lb, ub, size, max(steps // 2, 1))


def shrinks_its_population(fobj, lb, ub, size, steps):
    for step in range(steps):
        sound(fobj, lb, ub, size if step < 6 else size // 2, 1)


def two_phases(fobj, lb, ub, size, steps):
    sound(fobj, lb, ub, size, 2 * steps)


def shrinks_to_zero(fobj, lb, ub, size, steps):
    for step in range(steps):
        fobj(np.clip(np.random.uniform(lb, ub, (size, len(lb))) * 0.5**step, lb, ub))


def ends_in_the_middle(fobj, lb, ub, size, steps):
    """Every trial ends at the same optimum of a problem that is least at its middle."""
    fobj(np.random.uniform(lb, ub, (size * steps - 1, len(lb))))
    fobj(np.add(lb, ub) / 2)
