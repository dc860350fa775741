import random
from dataclasses import replace

import pytest

from dockline import InputError, NoPlanError, solve
from dockline.model.edits import change_vehicle
from dockline.model.matching import numbered_like
from dockline.model.outline import outline_of
from dockline.model.underway import begun_by
from dockline.studies import shift
from dockline.studies.changes.fleet import change_vehicle_type
from dockline.studies.replanning import count_moves
from tests.studies.plans import QUICK, plan_of, planned_day, plates, routes_of, street

PLAN = plan_of(street(), "van AB", "van CD")  # made 0-20 and 20-40; they leave at 20 and 40


def as_planned(plan, now):
    return shift.Standing(plan.scenario, outline_of(plan), now)


def rest_of(standing):
    scenario, start, now = standing
    return solve(scenario, start=start, now=now, move_penalty=100, workers=1, **QUICK)


def made(plan):
    return [(order.retailer, order.start, order.end) for order in plan.production]


def test_a_floor_that_is_behind_holds_back_the_route_that_waits_for_it():
    standing = as_planned(PLAN, 32)
    assert shift.last_begun(standing) == {1: "D"}
    plan = rest_of(shift.with_floor_at(standing, {1: "B"}))
    assert made(plan)[:2] == [("A", 0, 10), ("B", 27, 37)]
    assert [route.departure for route in plan.routes] == [37, 57]


def test_a_floor_that_is_ahead_lets_routes_leave_sooner():
    plan = rest_of(shift.with_floor_at(as_planned(PLAN, 12.5), {1: "C"}))
    assert made(plan) == [("A", 0, 5), ("B", 5, 10), ("C", 10, 15), ("D", 15, 25)]
    assert [route.departure for route in plan.routes] == [12.5, 25]
    with pytest.raises(InputError, match="cannot have got that far"):
        shift.with_floor_at(as_planned(PLAN, 0), {1: "C"})


def test_a_route_that_has_not_left_after_all_leaves_now():
    plan = rest_of(shift.with_routes_waiting(as_planned(PLAN, 26), [1]))
    assert [route.departure for route in plan.routes] == [26, 40]


def test_orders_that_take_no_time_can_be_cancelled_until_they_are_loaded():
    day = replace(street(), unit_processing_time=0)
    day = change_vehicle_type(day, "truck", shift_start=30)
    standing = shift.with_only_work_begun(as_planned(plan_of(day, "van AB", "truck CD"), 5))
    assert [order.retailer for order in begun_by(*standing).orders] == ["A", "B"]


def test_a_vehicle_that_is_out_hands_its_route_to_another():
    plan = rest_of(shift.with_vehicle_out(as_planned(PLAN, 25), ("van", 2)))
    assert [(r.number, r.vehicle, r.vehicle_number) for r in plan.routes] == [
        (1, "van", 1),
        (2, "van", 3),
    ]
    listed = plan_of(replace(street(), fleet=plates("X", "Y", "Z")), "X AB", "Y CD")
    plan = rest_of(shift.with_vehicle_out(as_planned(listed, 5), ("X", 1)))
    assert sorted(routes_of(plan)) == ["Y CD", "Z AB"]
    with pytest.raises(InputError, match="Route 1 has begun with van #1, leaving at 20"):
        shift.with_vehicle_out(as_planned(PLAN, 25), ("van", 1))


def test_a_vehicle_that_is_out_after_its_first_trip_makes_no_second():
    day = change_vehicle_type(street(), "van", max_trips=2, count=2, fixed_cost=500)
    before = change_vehicle(plan_of(day, "van AB", "van CD"), 1, "van", 1)
    plan = rest_of(shift.with_vehicle_out(as_planned(before, 25), ("van", 1)))
    assert [route.vehicle for route in plan.routes] == ["van #1", "truck"]
    assert plan.routes[0].stops == before.routes[0].stops
    assert count_moves(before, plan) == 2
    assert numbered_like(plan, before) is plan


def test_a_workstation_that_is_out_takes_no_further_order_in_any_later_plan():
    before = plan_of(replace(street(), workstations=2), "van AB", "van CD")
    plan = rest_of(shift.with_workstations_out(as_planned(before, 5), [2]))
    again = rest_of(as_planned(plan, 6))
    for made_so in (plan, again):
        assert [order.workstation for order in made_so.production] == [1, 2, 1, 1]
    with pytest.raises(InputError, match="Every workstation is out"):
        rest_of(shift.with_workstations_out(as_planned(before, 5), [1, 2]))


def test_wherever_the_floor_is_said_to_be_the_rest_of_the_day_begins_there():
    planned = 0
    for seed in range(50):
        draw = random.Random(seed)
        if not (before := planned_day(seed, 7)) or not before.routes:
            continue
        now = draw.uniform(before.scenario.production_start + 1, before.routes[-1].departure + 5)
        order = draw.choice(before.production)
        try:
            standing = shift.with_floor_at(
                as_planned(before, now), {order.workstation: order.retailer}
            )
            plan = rest_of(standing)
        except (NoPlanError, InputError) as error:  # hard rules may not survive a delay
            assert isinstance(error, NoPlanError) or "that far" in str(error), seed
            continue
        assert shift.last_begun(as_planned(plan, now))[order.workstation] == order.retailer, seed
        planned += 1
    assert planned > 20
