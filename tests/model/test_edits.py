import math
from dataclasses import replace

import pytest

from dockline import InputError
from dockline.model.edits import (
    change_vehicle,
    change_workstation,
    move_batch,
    move_stop,
    move_to_new_route,
    skip_order,
    swap_stops,
)
from dockline.model.history import History
from dockline.studies.changes.fleet import change_vehicle_type
from tests.studies.plans import plan_of, routes_of, street, with_orders

PLAN = plan_of(street(), "van A", "van BC", "truck D")


@pytest.mark.parametrize(
    ("edit", "arguments", "routes"),
    [
        (move_stop, ("B", 2, 0), ["van A", "van C", "truck BD"]),
        (move_stop, ("B", 1, 1), ["van A", "van CB", "truck D"]),
        (move_stop, ("A", 2, 1), ["van BC", "truck DA"]),
        (move_stop, ("A", 0, 0), ["van A", "van BC", "truck D"]),
        (move_to_new_route, ("C", "van"), ["van A", "van C", "van B", "truck D"]),
        (move_to_new_route, ("D", "truck"), ["van A", "van BC", "truck D"]),
        (swap_stops, ("A", "C"), ["van C", "van BA", "truck D"]),
        (move_batch, (2, 0), ["truck D", "van A", "van BC"]),
        (move_batch, (0, 2), ["van BC", "truck D", "van A"]),
        (change_vehicle, (2, "van"), ["van A", "van BC", "van D"]),
    ],
)
def test_an_edit_gives_the_routes_asked_for(edit, arguments, routes):
    assert routes_of(edit(PLAN, *arguments)) == routes


def test_every_departure_and_cost_follows_an_edit():
    plan = move_stop(PLAN, "D", 0, 1)
    assert [route.departure for route in plan.routes] == [20, 40]
    assert (plan.cost.fixed, plan.cost.travel, plan.cost.lateness) == (40, 140, 10 + 10 + 20)


@pytest.mark.parametrize(
    ("edit", "arguments", "reason"),
    [
        (move_stop, ("A", 1, 0), r"Route 2 carries 15, but its vehicle \(van\) holds 10"),
        (move_stop, ("A", 2, 2), "Route 3 has no stop 3. Choose 1 to 2"),
        (move_stop, ("A", -1, 0), "no route 0"),
        (move_stop, ("Z", 0, 0), 'no retailer "Z"'),
        (move_to_new_route, ("B", "truck"), "2 vehicles of type truck, but the fleet has 1"),
        (move_batch, (0, 3), "no route 4"),
        (change_vehicle, (0, "truck"), "2 vehicles of type truck"),
        (change_vehicle, (0, "bike"), "Choose one of: van, truck"),
    ],
)
def test_an_impossible_edit_is_refused_with_its_reason(edit, arguments, reason):
    with pytest.raises(InputError, match=reason):
        edit(PLAN, *arguments)


def test_a_vehicle_too_small_for_its_route_is_refused():
    with pytest.raises(InputError, match="Route 1 carries 20"):
        change_vehicle(plan_of(street(), "truck ABCD"), 0, "van")


def test_an_edit_keeps_the_bound_but_not_the_claim_to_be_best():
    proven = replace(PLAN, lower_bound=PLAN.cost.total, method="exact")
    edited = move_to_new_route(proven, "C", "van")
    assert (edited.lower_bound, edited.status) == (PLAN.cost.total, "feasible")
    assert edited.method == "manual"


def test_undo_steps_back_to_the_first_plan_and_no_further():
    once = move_batch(PLAN, 0, 1)
    history = History((PLAN,)).then(once).then(move_batch(once, 0, 2))
    assert history.undo().plan is once
    assert history.undo().undo().undo().plan is PLAN


def numbers(plan):
    return [(route.number, route.vehicle_number) for route in plan.routes]


def test_routes_and_vehicles_keep_their_numbers_through_edits():
    assert numbers(move_batch(PLAN, 0, 2)) == [(2, 2), (3, 1), (1, 1)]
    assert numbers(move_stop(PLAN, "A", 2, 0)) == [(2, 2), (3, 1)]
    assert numbers(move_to_new_route(PLAN, "C", "van")) == [(1, 1), (4, 3), (2, 2), (3, 1)]
    with pytest.raises(InputError, match="Route 2 carries 15"):
        move_stop(move_batch(PLAN, 1, 0), "A", 0, 0)


def test_a_route_can_become_a_vehicles_second_trip_but_not_its_third():
    day = change_vehicle_type(street(), "van", max_trips=2)
    plan = change_vehicle(plan_of(day, "van A", "van B", "van CD"), 1, "van", 1)
    assert [(r.vehicle_number, r.trip) for r in plan.routes] == [(1, 1), (1, 2), (3, 1)]
    assert plan.cost.fixed == 40
    with pytest.raises(InputError, match="makes 3 trips, but may make 2"):
        move_to_new_route(plan, "D", "van", 1)


def test_only_an_order_with_a_skip_penalty_is_skipped_and_it_can_be_served_again():
    plan = plan_of(with_orders(street(), "D", skip_penalty=7), "van AB", "van CD")
    without = skip_order(plan, "D")
    assert (routes_of(without), without.cost.skipped) == (["van AB", "van C"], 7)
    assert move_stop(without, "D", 1, 1) == plan
    assert "van D" in routes_of(move_to_new_route(without, "D", "van"))
    with pytest.raises(InputError, match='"C" must be served'):
        skip_order(plan, "C")


def test_orders_keep_their_workstations_unless_one_is_given_another():
    def stations(plan):
        return {order.retailer: order.workstation for order in plan.production}

    plan = plan_of(replace(street(), workstations=2), "truck AB", "van CD")
    changed = change_workstation(plan, "B", 1)
    assert stations(changed) == stations(plan) | {"B": 1} != stations(plan)
    assert stations(move_stop(changed, "D", 0, 0)) == stations(changed) | {"D": 1}
    with pytest.raises(InputError, match="Workstation 3 is not there"):
        change_workstation(plan, "B", 3)


def test_an_edit_that_breaks_a_hard_rule_is_refused():
    day = with_orders(street(), "A", late_penalty=math.inf, window_end=25, vehicles=("van",))
    plan = plan_of(day, "van A", "van BC", "truck D")
    with pytest.raises(InputError, match='Route 1 serves "A" 25 min late, which is not allowed'):
        move_batch(plan, 0, 2)
    with pytest.raises(InputError, match='takes truck to "A", which takes only van'):
        move_stop(plan, "A", 2, 0)


def test_edits_of_a_plan_made_mid_shift_keep_what_had_begun():
    plan = replace(PLAN, now=25.0)  # A has left, and B and C are begun
    assert move_batch(plan, 2, 0).production == plan.production
    assert move_to_new_route(plan, "D", "van").now == 25
    for edit, arguments, reason in [
        (move_stop, ("A", 2, 0), "Route 1 has begun loading"),
        (move_stop, ("D", 0, 0), "Route 1 has begun loading"),
        (change_vehicle, (0, "truck", 1), "Route 1 has begun loading"),
        (move_stop, ("B", 2, 0), "must stay together"),
    ]:
        with pytest.raises(InputError, match=reason):
            edit(plan, *arguments)
