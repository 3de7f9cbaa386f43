"""A schedule's table and figure, for every kind of unit."""

import numpy as np
from matplotlib.figure import Figure

from runner.output.trial import schedule_table
from runner.report.figures.schedule import draw_schedule
from sthts.model import physics
from tests.support import problem


def idle(system):
    """Hydro at its least discharge, and all else at 0 MW but for the balancing unit."""
    given = {f"power_{name}": np.zeros(system.periods) for name in system.units}
    given |= {f"discharge_{name}": system.discharge_range(name)[0] for name in system.hydro}
    del given[f"power_{system.slack}"]
    return physics.simulate(system, given)


def panels(name):
    canvas = Figure(layout="constrained")
    draw_schedule(problem(name), idle(problem(name)), canvas)
    return canvas.get_axes()


def test_the_table_shows_energy_and_curtailment():
    system = problem("wind_storage")
    table = schedule_table(system, idle(system))
    first = dict(zip(table.header, table.rows[0]))
    assert float(first["Energy s1"]) == 100
    assert float(first["Curtailed w1"]) == 44.1
    assert float(first["Curtailment cost"]) == 50 * 44.1
    assert "water" not in table.caption


def test_the_figure_has_panels_for_the_kinds_of_unit_that_there_are():
    def quantities(name):
        return [axes.get_ylabel().split()[0] for axes in panels(name) if axes.get_ylabel()]

    assert quantities("ramps5") == ["Power"]
    assert quantities("wind_storage") == ["Power", "Energy"]
    assert quantities("cascade4_mixed") == ["Power", "Volume", "Energy"]


def test_a_single_period_has_a_bar_for_each_unit():
    (axes,) = panels("dispatch13")
    assert [bar.get_height() for bar in axes.patches] == [1800] + [0] * 12
