from pathlib import Path

import pytest

from sthts.audit.claim import examine
from sthts.model.schedule_file import read_schedule
from tests.support import DATA, OPTIMA, problem


def examined(system, text):
    Path("s.csv").write_text(text)
    return examine(system, read_schedule(system, Path("s.csv")), None, system.reference)


def powers(*megawatts):
    return "period,Ph1\n" + "".join(f"{t},{mw}\n" for t, mw in enumerate(megawatts, start=1))


def test_a_schedule_that_lives_off_its_rounding_does_not_refute_the_bound():
    # The optimum is 124, 299, 199, 174, 124 and 224 MW. This takes a little more water.
    found = examined(problem("case4"), powers(124, 299, 199, 174, 124, 225))
    assert found.audit.feasible
    assert found.audit.cost < OPTIMA["case4"] - 10
    assert found.cost_at_most == pytest.approx(OPTIMA["case4"], abs=1e-4)


@pytest.mark.parametrize("name", ["cascade4", "cascade4_clipped"])
def test_a_printed_optimum_gives_a_cost_just_above_the_optimum(name):
    found = examined(problem(name), (DATA / f"{name}_optimum.csv").read_text())
    assert problem(name).reference.bound <= found.cost_at_most <= OPTIMA[name] + 0.1


def test_a_schedule_that_fails_the_audit_gives_no_cost():
    found = examined(problem("case4"), powers(124, 299, 199, 174, 124, 300))
    assert (found.audit.feasible, found.cost_at_most) == (False, None)
