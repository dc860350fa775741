"""What the search keeps of a start: pins, what has begun, and the vehicles of its stops."""

import math

import pytest

from dockline.model import evaluate
from dockline.model.batch import numbered
from dockline.model.begun import Begun
from dockline.solvers import search
from dockline.solvers.run import Run, Scoreboard
from tests.scenarios import depot_scenario


def searched(scenario, rounds=400, **given):
    return search.solve(scenario, Run(deadline=math.inf, iterations=rounds, **given)).batches


def days_with_a_poor_plan(first_seed):
    for seed in range(first_seed, first_seed + 30):
        scenario = depot_scenario(seed, 12)
        if batches := searched(scenario, rounds=3):
            yield seed, scenario, numbered(batches)


def vehicles_of(batches):
    return {place: (b.vehicle, b.number) for b in numbered(batches) for place in b.stops}


@pytest.mark.parametrize("first_seed", [0, 30])
def test_a_move_penalty_is_paid_for_each_stop_that_leaves_its_vehicle(first_seed):
    moved_at_a_price = 0
    for seed, scenario, start in days_with_a_poor_plan(first_seed):
        before = vehicles_of(start)
        for penalty in (1e9, 5.0):
            batches = searched(scenario, start=start, move_penalty=penalty)
            moves = sum(vehicles_of(batches).get(place) != before[place] for place in before)
            cost = evaluate(scenario, batches).cost.total + penalty * moves
            assert cost <= evaluate(scenario, start).cost.total + 1e-6, seed
            moved_at_a_price += moves
    assert moved_at_a_price > 0


@pytest.mark.parametrize("first_seed", [0, 30])
def test_what_has_begun_stands_and_nothing_else_starts_sooner(first_seed):
    checked = 0
    for seed, scenario, start in days_with_a_poor_plan(first_seed):
        plan = evaluate(scenario, start)
        now = plan.production[len(plan.production) * 2 // 3].start + 0.5
        orders = tuple(order for order in plan.production if order.start < now)
        held = [k for k, route in enumerate(plan.routes) if route.loading_start < now]
        made = {order.retailer for order in orders}
        groups = (tuple(s.retailer for s in r.stops if s.retailer in made) for r in plan.routes)
        begun = Begun(now, orders, tuple(plan.routes[k] for k in held), tuple(filter(None, groups)))
        pinned = frozenset(start[k] for k in held)

        board = Scoreboard()
        batches = searched(scenario, start=start, pinned=pinned, begun=begun, board=board)

        if batches is not None:
            again = evaluate(scenario, batches, begun)
            assert board.cost == pytest.approx(again.cost.total), seed
            assert set(orders) <= set(again.production), seed
            assert all(order.start >= now for order in set(again.production) - set(orders)), seed
            gone = {r.stops for r in begun.routes}
            assert {r.stops for r in again.routes if r.loading_start < now - 1e-6} == gone, seed
            if scenario.workstations == 1:  # with more, the search shares the orders out anew
                assert again.cost.total <= evaluate(scenario, start, begun).cost.total + 1e-6, seed
            checked += 1
    assert checked > 10
