"""The order of the valve-point methods, and the schedules that they make.

It assumes that thermal units matter only through each period's total load, which holds without
ramps and losses, and that there is no store and no renewable unit. Without hydro the periods are
then independent, and the sum of their floors is a bound. With hydro, the bounds are those of the
convex hull and of the branch and bound. They allow for their grids, so a narrow bracket usually
stays open, and SCIP gets the rest of the time.
"""

import time

import numpy as np
from threadpoolctl import threadpool_limits

from sthts.model import physics
from sthts.model.cost_curve import cost_curves, rippled_curves
from sthts.model.least_cost import LeastCost
from sthts.model.physics import Schedule
from sthts.model.system import System
from sthts.model.units import Thermal
from sthts.record import Array
from sthts.solver import fields
from sthts.solver.bracket import Bracket
from sthts.solver.formulation.scaling import Scaling
from sthts.solver.formulation.whole_model import build
from sthts.solver.nearest_feasible import nearest_feasible
from sthts.solver.scip.search import ScipSearch
from sthts.solver.valve_points.annealing import Annealing, CheckedPattern
from sthts.solver.valve_points.branch_and_bound import BranchAndBound
from sthts.solver.valve_points.convex_hull import solve_hull
from sthts.solver.valve_points.cost_floor import CostFloor, SupportingLines, marginal_prices
from sthts.solver.valve_points.cusps import cusp_options, spread_options
from sthts.solver.valve_points.water_values import Cascade, has_water_values

UNDERSTOOD = fields.BASICS | fields.HYDRO
FEW_RIPPLES = 12  # units times periods. SCIP's whole model proves such a system quickly
SOME_RIPPLES = 48  # it may prove this many, and gets a first try
FIRST_TRY = 2.0  # seconds
MOST_VALVE_POINTS = 2_000  # of all units; the grids are too coarse for more
GRIDS = (12_000, 17_000, 23_000, 31_000)  # near ties between dispatches fall differently on each
MOST_FLOORS = 6  # for a system without hydro, as each takes most of a second
MOST_WATER_VALUES = 400  # plants times periods; the searches use dense matrices
HULL_SHARE = 0.25  # of the time; zones and clipping can make it use all of this
NARROWEST = 2e-5  # a share of the cost, near the floor's allowance for its grid
PROGRESS = 0.02  # the share of the bracket that counts as progress


def applies(system: System) -> bool:
    if not fields.in_use(system) <= UNDERSTOOD:
        return False
    rippling = rippled_curves(system)
    valve_points = sum(curve.valve_points for curve in rippling)
    ripples = len(rippling) * int(system.ripple.sum())
    return ripples > FEW_RIPPLES and valve_points <= MOST_VALVE_POINTS


def narrow(bracket: Bracket, deadline: float) -> None:
    """Improve the schedule and the bound until the deadline, or until these methods cannot."""
    system = bracket.problem
    if len(system.thermal) * system.periods <= SOME_RIPPLES:
        first_try = min(FIRST_TRY, (deadline - time.monotonic()) / 4)
        ScipSearch(bracket, relaxed=True, deadline=deadline).run(first_try)
        if not bracket.is_open:
            return
    with threadpool_limits(1):  # the matrices are too small for threads, and results must repeat
        if system.hydro:
            _narrow_with_hydro(bracket, deadline)
        else:
            _narrow_without_hydro(bracket, deadline)


def _narrow_without_hydro(bracket: Bracket, deadline: float) -> None:
    """The periods are independent, so the tables and the floors are the whole answer."""
    system = bracket.problem
    curves = cost_curves(system, ripple=True)
    loads = np.array(system.load)
    if loads.min() < sum(c.low for c in curves) or loads.max() > sum(c.high for c in curves):
        return
    lines = SupportingLines.touching(curves, loads)
    rates = np.array([lines.at(load) for load in loads])
    bracket.raise_bound(float(system.hours * rates.sum()))
    for steps in GRIDS:
        bracket.offer(_completed(system, {True: LeastCost.of(system, True, steps)}, {}), deadline)
        if time.monotonic() > deadline:
            return
    for price in np.unique(np.quantile(lines.prices, np.linspace(0, 1, MOST_FLOORS))):
        floor = CostFloor.of(curves, float(price))
        rates = np.maximum(rates, [floor.at(load) for load in loads])
        bracket.raise_bound(float(system.hours * rates.sum()))
        if time.monotonic() > deadline:
            return


def _narrow_with_hydro(bracket: Bracket, deadline: float) -> None:
    system = bracket.problem
    now = time.monotonic()
    hull = solve_hull(system, bracket.scale, now + HULL_SHARE * (deadline - now))
    bracket.raise_bound(hull.bound)
    if hull.schedule is None:
        return
    tables = {bool(on): LeastCost.of(system, bool(on)) for on in np.unique(system.ripple)}
    schedule = _completed(system, tables, hull.schedule)
    bracket.offer(schedule, deadline, claimed=np.inf)

    if _suits_cusps(system) and not _is_finished(bracket, deadline):
        thermal_loads = np.sum([schedule[f"power_{name}"] for name in system.thermal], axis=0)
        _search_cusps(bracket, tables[True], thermal_loads, deadline)


def _suits_cusps(system: System) -> bool:
    small = len(system.hydro) * system.periods <= MOST_WATER_VALUES
    has_cusps = any(curve.has_cusps for curve in rippled_curves(system))
    return small and has_cusps and has_water_values(system)


def _is_finished(bracket: Bracket, deadline: float) -> bool:
    return bracket.reaches(bracket.bound, NARROWEST) or time.monotonic() > deadline


def _search_cusps(bracket: Bracket, table: LeastCost, loads: Array, deadline: float) -> None:
    """The tree and the search of patterns take turns. `loads` are typical thermal loads."""
    system = bracket.problem
    price = float(marginal_prices(table.curves, loads).mean())
    cusps = cusp_options(table, price)
    if price <= 0 or len(cusps.loads) < 2:
        return
    cascade = Cascade(system, price)
    tree = BranchAndBound(
        cascade, spread_options(table, price), CostFloor.of(table.curves, price), deadline
    )
    bracket.raise_bound(tree.bound)
    search = Annealing(tree.root, cusps)
    offered = None
    width = np.inf
    idle_rounds = 0
    while idle_rounds < system.periods**2:  # SCIP has a better chance with few periods
        if search.best and search.best is not offered:
            offered = search.best
            _offer_pattern(bracket, table, offered, deadline)
        if tree.ended or _is_finished(bracket, deadline):
            return
        search.search_near(np.array(system.load) - tree.likely_loads)
        search.explore()
        tree.set_aside_above(bracket.cost)
        tree.split()
        bracket.raise_bound(tree.bound)
        idle_rounds += 1
        if bracket.cost - bracket.bound < (1 - PROGRESS) * width:
            width = bracket.cost - bracket.bound
            idle_rounds = 0


def _offer_pattern(
    bracket: Bracket, table: LeastCost, checked: CheckedPattern, deadline: float
) -> None:
    """Make the plants give exactly what the pattern wants, or all they can if that is less."""
    system = bracket.problem
    if system.hours * checked.cost >= bracket.cost:
        return
    wanted = checked.wanted + min(checked.surplus.power, 0.0)
    releases = _without_surplus(system, checked.surplus.releases, wanted)
    bracket.offer(_completed(system, {True: table}, releases or checked.surplus.releases), deadline)


def _without_surplus(system: System, releases: Schedule, wanted: Array) -> Schedule | None:
    """Nearby releases that waste any water beyond what the wanted hydro power needs."""
    # Beside one thermal unit that is held at 1 MW, only such releases are feasible.
    held = {next(iter(system.thermal)): Thermal(a=0, b=0, c=0, p_min=1, p_max=1)}
    load = (wanted + 1).tolist()
    plants = system.unchecked_copy(thermal=held, load=load, objective="cost", losses=None)
    return nearest_feasible(build(plants, Scaling.of(plants)), releases)


def _completed(system: System, tables: dict[bool, LeastCost], releases: Schedule) -> Schedule:
    """The schedule in which the thermal units serve what the releases leave, at least cost."""
    idle = {f"power_{name}": np.zeros(system.periods) for name in system.thermal}
    schedule = physics.simulate(system, {**releases, **idle})
    loads = np.array(system.load) - sum(schedule[f"power_{name}"] for name in system.hydro)
    powers = np.empty((system.periods, len(system.thermal)))
    for ripple, table in tables.items():
        periods = system.ripple == ripple
        powers[periods] = table.best_powers(loads[periods])
    return schedule | {f"power_{name}": power for name, power in zip(system.thermal, powers.T)}
