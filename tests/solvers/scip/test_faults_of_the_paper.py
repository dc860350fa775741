"""Each fault of the paper as printed, beside the answer of the corrected model."""

import math
from itertools import pairwise
from pathlib import Path

import pytest
from pyscipopt import quicksum

from dockline.intake import read_scenario
from dockline.model import Depot, Point, Retailer, Scenario, VehicleType, evaluate
from dockline.solvers.scip import constraints, links
from dockline.solvers.scip.constraints import CONSTRAINTS
from dockline.solvers.scip.model import ArcModel
from dockline.solvers.scip.parameters import parameters_of
from tests.brute_force import best_cost

CORRECTED = (*CONSTRAINTS, *map(links.enforced, links.LINKS))
BIG_M = 1000


@pytest.fixture(scope="module")
def five_retailers():
    return read_scenario(Path(__file__).parents[2] / "data" / "paper-n05-k3")


def solved(scenario, families):
    model = ArcModel(parameters_of(scenario.arrays))
    model.add(families)
    model.scip.setParam("separating/maxroundsroot", 0)
    model.scip.setParam("separating/maxrounds", 0)
    model.scip.optimize()
    return model


def optimum(scenario, families):
    scip = solved(scenario, families).scip
    return math.inf if scip.getStatus() == "infeasible" else scip.getObjVal()


def three_in_a_row(**changes):
    """A truck holds all three orders, and a van only one."""
    return Scenario(
        retailers=tuple(
            Retailer(id=str(k), position=Point(10 * k, 0), demand=40, **changes) for k in (1, 2, 3)
        ),
        fleet=(
            VehicleType(name="van", capacity=60, fixed_cost=70),
            VehicleType(name="truck", capacity=120, fixed_cost=100),
        ),
        depot=Depot(position=Point(0, 0)),
    )


def test_printed_13_and_14_let_goods_leave_before_they_are_made(five_retailers):
    def printed_12_to_14(m):
        for i in m.retailers:
            m.scip.chgVarLb(m.served[i], 0)  # the corrected bound waits for the order
            first = m.arc[0, i]
            yield m.served[i] >= m.departure[i] + m.data.minutes[0, i] - BIG_M * (1 - first)
        for i, j in m.pairs:
            for order in (i, j):
                yield m.departure[i] >= m.made[order] - BIG_M * (2 - m.arc[0, i] - m.arc[i, j])
            ride = m.data.minutes[i, j] - BIG_M * (1 - m.arc[i, j])
            yield m.served[j] >= m.served[i] + ride
        for j in m.retailers:
            yield m.earliness[j] >= m.data.opens[j] - m.served[j]

    ours = (constraints.orders_made_in_visiting_order, constraints.travel_from_depot)
    printed = [*(family for family in CONSTRAINTS if family not in ours), printed_12_to_14]
    assert optimum(five_retailers, printed) == pytest.approx(453.97, abs=0.005)
    assert optimum(five_retailers, CORRECTED) == pytest.approx(462.86, abs=0.005)
    assert best_cost(five_retailers) == pytest.approx(462.86, abs=0.005)


def test_printed_9_forbids_filling_a_large_vehicle():
    def printed_8_to_10(m):
        demand, capacity = m.data.demand, m.data.capacity
        delivered = {0: 0} | {j: m.variable("delivered", j) for j in m.retailers}
        for j in m.retailers:
            yield delivered[j] <= quicksum(capacity[k] * m.driven(m.into(j), k) for k in m.types)
            for i, _ in m.into(j):
                for room in capacity:
                    yield delivered[j] - delivered[i] >= (demand[j] + room) * m.arc[i, j] - room

    scenario = three_in_a_row()
    one_full_truck = 100 + 60
    assert optimum(scenario, CORRECTED) == pytest.approx(one_full_truck)
    assert optimum(scenario, [*CORRECTED, printed_8_to_10]) == pytest.approx(100 + 60 + 70 + 20)


def test_printed_4_has_no_solution_because_it_compares_an_order_with_itself():
    def printed_4_where_i_is_j(m):
        before_itself = m.variable("before", 1, 1, kind="B")
        yield before_itself + before_itself == 1

    assert optimum(three_in_a_row(), [*CORRECTED, printed_4_where_i_is_j]) == math.inf


def test_printed_15_charges_a_routes_first_and_last_stop_only_half():
    scenario = three_in_a_row(window_end=0)
    model = solved(scenario, CORRECTED)
    (route,) = evaluate(scenario, model.batches(model.scip.getBestSol())).routes
    printed = sum((a.minutes_late + b.minutes_late) / 2 for a, b in pairwise(route.stops))
    assert printed == pytest.approx(10 / 2 + 20 + 30 / 2)
    assert model.scip.getObjVal() == pytest.approx(160 + 10 + 20 + 30)


def test_a_relaxed_solution_is_no_plan_until_it_is_timed(five_retailers):
    relaxed = solved(five_retailers, CONSTRAINTS)
    solution = relaxed.scip.getBestSol()
    assert max(solution[excess] for link in links.LINKS for excess in link(relaxed)) > 1
    timed = evaluate(five_retailers, relaxed.batches(solution))
    assert relaxed.scip.getObjVal() < 462.86 <= timed.cost.total
