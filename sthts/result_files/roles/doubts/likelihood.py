"""How unlikely it is that a reading of some files is what their author meant.

This chooses and orders the commands that a refusal offers. It never decides how a file is read.
"""

from collections.abc import Callable, Collection, Mapping, Sequence

import numpy as np

from sthts.record import Array
from sthts.result_files import vocabulary
from sthts.result_files.roles.meaning import meaning_of

_MANY_ALGORITHMS = 15

Values = Mapping[str, Mapping[str, Sequence[float]]]  # results or a mean, by problem and algorithm


def is_absurd(values: Values) -> bool:
    """Whether it would compare times, trials or sizes, or take algorithms for problems."""
    algos = {algo for arms in values.values() for algo in arms}
    own = _without_shared_words(algos)
    has_odd_algos = len(algos) > 1 and _mostly(own, _is_no_algorithm)
    has_odd_problems = len(values) > 1 and _mostly(values, _is_no_problem)
    return has_odd_algos or has_odd_problems or _are_settings(values)


def _are_settings(values: Values) -> bool:
    """Whether each problem has one number, whatever the algorithm and the trial."""
    numbers = [[one for sample in arms.values() for one in sample] for arms in values.values()]
    return all(len(own) > 1 and len(set(own)) == 1 for own in numbers) and len(values) > 2


def unlikeliness(values: Values, are_trials: bool) -> float:
    """About a point for each oddity. `are_trials` is false for summaries and for curves."""
    algos = {algo for arms in values.values() for algo in arms}
    samples = [sample for arms in values.values() for sample in arms.values()]
    oddities = [
        not _mostly(algos, vocabulary.is_algorithm),
        2 * (len(algos) > 1 and _mostly(algos, _has_no_letter)),
        all(len(arms) < 2 for arms in values.values()),
        are_trials and all(len(sample) < 2 for sample in samples),
        len(algos) > _MANY_ALGORITHMS,
        2 * len(samples) < len(algos) * len(values),
        _is_mixed_up(values),
    ]
    return sum(oddities)


def _without_shared_words(names: set[str]) -> set[str]:
    """Such as "on F1" in "PSO on F1" and "GA on F1"."""
    shared = set.intersection(*(set(name.split()) for name in names))
    return {" ".join(word for word in name.split() if word not in shared) or name for name in names}


def _mostly(names: Collection[str], fits: Callable[[str], bool]) -> bool:
    some = sorted(names)[:100]
    return 2 * sum(map(fits, some)) >= len(some)


def _has_no_letter(name: str) -> bool:
    return not any(map(str.isalpha, name))


def _is_no_algorithm(name: str) -> bool:
    words = name.replace("_", " ").split()
    is_problem = vocabulary.is_problem(name) or any(map(vocabulary.is_problem, words))
    return is_problem or any(map(vocabulary.is_size, words)) or _is_figure(name)


def _is_no_problem(name: str) -> bool:
    return not vocabulary.mentions_problem(name) and (
        vocabulary.is_algorithm(name) or _is_figure(name)
    )


def _is_figure(name: str) -> bool:
    words = name.split()
    is_trial = any(map(vocabulary.is_trial, [" ".join(words[:2]), *words]))
    meaning = meaning_of(name, {})
    is_statistic = not meaning.name or meaning.statistic in ("sd", "se")
    return is_trial or is_statistic or vocabulary.is_aside(name)


def _sizes(sample: Sequence[float]) -> Array:
    sizes = np.abs(sample)
    return sizes[sizes > 1e-5]


def _is_mixed_up(values: Values) -> bool:
    """Results differ more from problem to problem than between algorithms, or between trials."""
    # Results near zero differ by any factor, and so tell nothing.
    logs = [
        [np.log10(sizes) for sample in arms.values() if len(sizes := _sizes(sample))]
        for arms in values.values()
    ]
    means = [[float(sample.mean()) for sample in arms] for arms in logs if arms]
    if not means:
        return False
    between_trials = np.median([sample.std() for arms in logs for sample in arms])
    between_algorithms = np.median([np.std(arms) for arms in means])
    between_problems = np.std([np.mean(arms) for arms in means])
    if len(means) == 1:
        return bool(between_trials > max(between_algorithms, 0.3))
    return bool(max(between_trials, between_algorithms) > between_problems)
