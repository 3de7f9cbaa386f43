"""Scores of fronts, and reference fronts, on figures that are worked out by hand."""

from pathlib import Path

import numpy as np
import pytest

from runner.api import InputError, load_problem
from sthts.fronts.reference import BoundedPoint, ReferenceFront, joined
from sthts.fronts.scorer import FrontScorer

# For two hours, the cost can lie from 200 to 1,000, and the emission from 0 to 400.
SYSTEM = """
hours: 2
load: [100]
objective: pareto
thermal:
  cheap: {a: 100, b: 1, c: 0, p_min: 0, p_max: 100, emission: {beta: 1.5}}
  clean: {a: 0, b: 3, c: 0, p_min: 0, p_max: 100, emission: {beta: 0.5}}
"""


def system(more=""):
    Path("two.yaml").write_text(SYSTEM + more)
    return load_problem("two.yaml")


def reference(*rows):
    names = ("cost", "emission", "lower_bound")
    return ReferenceFront(points=[BoundedPoint(**dict(zip(names, row))) for row in rows])


STRAIGHT = reference((400, 300), (600, 200), (800, 100))  # scaled: (0, 1), (0.5, 0.5), (1, 0)


def test_the_hypervolume_is_a_share_of_the_reference_fronts():
    metrics = FrontScorer.of(system(), STRAIGHT).metrics(np.array([[600.0, 200.0]]))
    whole = 0.5 * 0.1 + 0.5 * 0.6 + 0.1 * 1.1
    assert metrics == pytest.approx({"hypervolume": 0.6**2 / whole, "igd_plus": (0.5 + 0.5) / 3})


def test_the_reference_front_scores_one_and_a_front_beyond_the_corner_nothing():
    scorer = FrontScorer.of(system(), STRAIGHT)
    assert scorer.metrics(STRAIGHT.front) == {"hypervolume": 1.0, "igd_plus": 0.0}
    assert scorer.corner.tolist() == pytest.approx([840, 320])
    assert scorer.metrics(np.array([[850.0, 100.0]]))["hypervolume"] == 0


def test_without_a_reference_the_units_limits_give_the_scales():
    scorer = FrontScorer.of(system(), None)
    assert scorer.least.tolist() == [200, 0]
    assert scorer.greatest.tolist() == [1000, 400]
    metrics = scorer.metrics(np.array([[600.0, 200.0]]))
    assert metrics == pytest.approx({"hypervolume": 0.6**2 / 1.1**2})


def test_so_they_do_for_a_reference_without_a_trade_off():
    metrics = FrontScorer.of(system(), reference((200, 0))).metrics(np.array([[600.0, 200.0]]))
    assert metrics == pytest.approx({"hypervolume": 0.6**2 / 1.1**2, "igd_plus": 0.5**0.5})


def test_a_bound_holds_for_every_emission_up_to_its_own():
    bounded = reference((400, 300, 390), (600, 200), (800, 100, 700))
    emissions = (50, 100, 200, 300, 301)
    assert [bounded.least_cost(one) for one in emissions] == [700, 700, 390, 390, None]
    assert bounded.rules_out(699, 100)
    assert not bounded.rules_out(699, 101)


def test_joining_keeps_the_best_points_and_withdraws_a_refuted_bound():
    first = reference((400, 300, 390), (800, 100, 790))
    both, refuted = joined([first, reference((750, 90)), first])
    assert both.front.tolist() == [[400, 300], [750, 90]]
    assert refuted == [BoundedPoint(cost=800, emission=100, lower_bound=790)]
    assert both.least_cost(90) == 390


def with_file(text, digest=None):
    Path("front.csv").write_text(text)
    return system(f"reference_front: {{points: {{file: front.csv}}, data: {digest}}}")


def test_a_file_may_have_another_order_other_marks_and_blank_bounds():
    text = "Emission (t);Lower bound;Cost\n100,5;;800\n300;399,5;400\n"
    found = with_file(text, system().digest).reference_front
    assert found.points == reference((800, 100.5), (400, 300, 399.5)).points


def test_a_front_for_other_data_does_not_count():
    assert with_file("cost,emission\n400,300\n", "h0").reference_front is None


def test_a_front_needs_its_digest_and_its_columns():
    with pytest.raises(InputError, match=f"add data: {system().digest}"):
        with_file("cost,emission\n400,300\n", "''")
    with pytest.raises(InputError, match="needs the columns cost and emission"):
        with_file("cost,nox\n400,300\n", system().digest)
