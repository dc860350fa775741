"""Planning again: from an earlier plan, with few moves, and in the middle of the shift."""

import math
import random
from dataclasses import replace

import pytest

from dockline import InputError, NoPlanError, solve
from dockline.model import Point, Retailer, VehicleType, evaluate
from dockline.model.check import assignment_faults, misfits
from dockline.model.outline_file import outline_from_json
from dockline.model.plan_file import plan_from_json, plan_to_json
from dockline.model.underway import begun_by
from dockline.solvers.start import carry_over
from dockline.studies.changes.day import speed_up_workstation, start_production_at
from dockline.studies.changes.fleet import change_vehicle_type, remove_vehicle_type
from dockline.studies.changes.orders import add_rush_order, drop_retailers
from dockline.studies.generate import day_scenario
from dockline.studies.replanning import count_moves
from tests.studies.plans import QUICK, plan_of, planned_day, plates, routes_of, street, with_orders

LIMITS = QUICK | {"workers": 1}
PLAN = plan_of(street(), "van AB", "van CD")  # made 0-20 and 20-40; they leave at 20 and 40
RUSH = Retailer(id="rush", demand=2, processing_time=5, window_end=100)


def with_rush_order(day):
    return add_rush_order(day, RUSH, at=day.retailers[0].id)


def assert_keeps_what_had_begun(before, after, now):
    made = {order.retailer: order for order in after.production}
    begun = [order for order in before.production if order.start < now]
    assert all(made[order.retailer] == order for order in begun)
    for route in before.routes:
        ids = [stop.retailer for stop in route.stops]
        assert len({after.route_of[o.retailer] for o in begun if o.retailer in ids}) <= 1

    def decided(route):
        stops = [(stop.retailer, stop.service_start) for stop in route.stops]
        return route.number, route.vehicle, route.vehicle_number, route.departure, stops

    def early(plan):
        routes = sorted(decided(r) for r in plan.routes if r.loading_start < now - 1e-6)
        setups = {s[:3] for s in plan.setups if s.start < now - 1e-6}
        return routes, {o for o in plan.production if o.start < now - 1e-6}, setups

    assert early(after)[:2] == early(before)[:2]
    assert early(after)[2] <= early(before)[2]
    checked = plan_from_json(after.scenario, plan_to_json(after))
    assert checked.cost.total == pytest.approx(after.cost.total)


def test_after_now_what_had_begun_stands_and_nothing_else_starts_sooner():
    replanned = 0
    for seed in range(100):
        draw = random.Random(seed)
        if not (plan := planned_day(seed, 3 + seed % 8)) or not plan.routes:
            continue
        now = draw.uniform(plan.scenario.production_start, plan.routes[-1].departure + 5)
        start = plan if seed % 2 else outline_from_json(plan_to_json(plan))
        options = LIMITS | {"start": start, "now": now, "move_penalty": draw.choice([0, 10])}
        same = solve(plan.scenario, **options)
        assert_keeps_what_had_begun(plan, same, now)
        assert same.cost.total <= plan.cost.total + 1e-6, seed
        try:
            rushed = solve(with_rush_order(plan.scenario), **options)
        except (NoPlanError, InputError) as error:  # the order may suit no vehicle that is left
            assert "contradicts" not in str(error)
            continue
        assert_keeps_what_had_begun(plan, rushed, now)
        replanned += 1
    assert replanned > 40


@pytest.mark.parametrize(
    ("changed", "reason"),
    [
        (
            drop_retailers(street(), "A"),
            '"A" cannot be cancelled: it was loaded on route 1',
        ),
        (drop_retailers(street(), "C"), '"C" cannot be cancelled: work on it began at 20'),
        (remove_vehicle_type(street(), "van"), "the fleet has no van any more"),
        (change_vehicle_type(street(), "van", count=0), "but the fleet has 0"),
        (change_vehicle_type(street(), "van", capacity=9), "Route 1 carries 10"),
        (speed_up_workstation(street(), 2), "gets 10 minutes on the workstation"),
        (start_production_at(street(), 5), "before the workstation is free"),
        (with_orders(street(), "B", release_time=22), 'before the order of "B" is released'),
    ],
)
def test_a_change_that_contradicts_what_has_begun_is_refused_with_the_reason(changed, reason):
    with pytest.raises(InputError, match=f"(?s)had begun by 25.*{reason}"):
        solve(changed, start=PLAN, now=25, **LIMITS)


def test_a_route_on_the_road_keeps_its_departure_when_travel_slows():
    route = solve(replace(street(), speed=30), start=PLAN, now=25, **LIMITS).routes[0]
    assert (route.departure, [stop.service_start for stop in route.stops]) == (20, [40, 60])


def test_begun_orders_stay_together_when_their_vehicle_goes():
    day = replace(street(), fleet=plates("X", "Y", "Z"))
    fewer = change_vehicle_type(day, "Y", count=0)
    plan = solve(fewer, start=plan_of(day, "X AB", "Y CD"), now=35, **LIMITS)
    assert routes_of(plan) in (["X AB", "Z CD"], ["X AB", "Z DC"])
    assert [route.number for route in plan.routes] == [1, 2]


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"now": 5}, "needs a plan to start from"),
        ({"move_penalty": 5}, "needs a plan to start from"),
        ({"start": PLAN, "move_penalty": -1}, "0 or more"),
        ({"start": PLAN, "move_penalty": math.nan}, "0 or more"),
        ({"start": PLAN, "now": "08:30"}, "in minutes"),
        ({"start": PLAN, "now": 0, "method": "exact"}, "beyond the method exact. Use auto"),
        ({"start": PLAN, "move_penalty": 1, "method": "scip"}, "beyond the method scip"),
    ],
)
def test_planning_again_refuses_what_it_cannot_honour(options, reason):
    with pytest.raises(InputError, match=reason):
        solve(street(), **options)


@pytest.mark.parametrize("seed", range(3))
def test_a_huge_move_penalty_moves_no_stop_and_is_no_part_of_the_cost(seed):
    day = day_scenario(40, "busy", seed)
    hasty = solve(day, **LIMITS | {"iterations": 5})
    held, free = (
        solve(with_rush_order(day), start=hasty, move_penalty=p, **LIMITS) for p in (1e6, 0)
    )
    assert count_moves(hasty, held) == 0 < count_moves(hasty, free)
    assert held.cost.total == pytest.approx(evaluate(held.scenario, held.batches).cost.total)
    assert all(
        held.routes[held.route_of[r]].number == hasty.routes[k].number
        for r, k in hasty.route_of.items()
    )


def test_a_small_day_is_not_torn_up_for_a_proof_and_keeps_a_true_bound():
    poor = plan_of(street(), "van AC", "van BD")
    plan = solve(street(), start=poor, move_penalty=100, iterations=200, workers=1)
    assert count_moves(poor, plan) == 0
    assert plan.lower_bound <= solve(street(), method="exact").cost.total < plan.cost.total


def test_what_is_carried_over_fits_whatever_the_fleet_has_become():
    for seed in range(30):
        if not (plan := planned_day(seed, 9)):
            continue
        fleet = [
            replace(v, capacity=v.capacity * 0.7, max_trips=1 + seed % 2, count=1 + seed % 3)
            for v in plan.scenario.fleet
        ]
        day = replace(plan.scenario, fleet=tuple(fleet), workstations=1 + seed % 2)
        batches, _ = carry_over(day, plan)
        assert all("visited 0 times" in fault for fault in assignment_faults(day, batches))
        assert all(batch.number for batch in batches)


def test_an_overloaded_route_sheds_no_more_than_it_must():
    day = with_orders(street(), "B", demand=8)
    (batch,), _ = carry_over(day, plan_of(street(), "truck ABCD"))
    assert len(batch.stops) == 3 and 2 in batch.stops
    assert not misfits(day, batch)


def test_an_order_whose_set_up_has_begun_has_begun():
    plan = plan_of(replace(street(), setup_time=6), "van AB", "van CD")
    assert [order.retailer for order in begun_by(plan.scenario, plan, 27).orders] == list("ABC")
    assert [order.retailer for order in begun_by(plan.scenario, plan, 26).orders] == list("AB")


def test_no_plan_in_the_middle_of_the_shift_names_the_time_and_no_pins():
    day = replace(street(), fleet=plates("X", "Y", capacity=12))
    with pytest.raises(NoPlanError, match=r'(?s)left of the day at 45.*"rush"') as refusal:
        solve(with_rush_order(day), start=plan_of(day, "X AB", "Y CD"), now=45, **LIMITS)
    assert "pin" not in str(refusal.value)


@pytest.mark.parametrize("method", ["search", "auto"])
def test_no_plan_names_the_orders_and_the_rule_and_offers_skips(method):
    shops = [
        Retailer(id=n, position=Point(x, 0), demand=1, window_end=30)
        for n, x in (("East", 25), ("West", -25))
    ]
    fleet = (VehicleType(name="van", capacity=9, count=1),)
    day = replace(street(), retailers=tuple(shops), fleet=fleet, late_penalty=math.inf)
    words = (
        r'(?s)for "(East|West)" within the counted fleet and windows that must not.*skip_penalty'
    )
    with pytest.raises(NoPlanError, match=words):
        solve(day, method=method, iterations=200, workers=1)
