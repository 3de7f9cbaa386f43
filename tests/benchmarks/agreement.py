"""The differential test, on far more random systems."""

import traceback
from collections import Counter

from tests.differential import check_system

BENCHMARKS = ("differential",)
SYSTEMS = 500


def differential():
    outcomes = Counter()
    for seed in range(SYSTEMS):
        try:
            solutions = check_system(seed, time_limit=20, evaluations=10_000)
        except AssertionError as error:
            outcomes["disagreements"] += 1
            place = traceback.extract_tb(error.__traceback__)[-1]
            yield f"seed {seed} fails: {place.line}"
            continue
        for solution in solutions:
            outcomes["proven" if solution.proven else f"open ({solution.cause})"] += 1
    yield f"{SYSTEMS} systems, each in two sets of units: {outcomes['disagreements']} disagreements"
    del outcomes["disagreements"]
    yield f"solutions: {dict(outcomes)}"
