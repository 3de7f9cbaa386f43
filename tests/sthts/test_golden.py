"""A seed keeps its result, from release to release."""

import json

import pytest

from sthts.user_code.shipped import VOUCHED
from tests import golden


@pytest.mark.parametrize("name", golden.recorded())
def test_a_seed_keeps_its_result(name):
    assert golden.result(name) == pytest.approx(golden.recorded()[name], rel=1e-10)


def test_every_algorithm_and_problem_has_golden_trials():
    assert set(golden.names()) <= set(golden.recorded()), "Run python -m tests.golden."


def test_the_shipped_code_is_vouched_for():
    assert json.loads(VOUCHED.read_text()) == golden.shipped_texts(), "Run python -m tests.golden."
