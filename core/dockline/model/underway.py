"""What a plan had begun by some time, and whether a changed scenario still allows that."""

import math
from collections.abc import Sequence

from dockline.errors import InputError
from dockline.model.batch import Batch
from dockline.model.begun import NOTHING_BEGUN, Begun
from dockline.model.check import fleet_faults, misfits, production_faults, timing_faults
from dockline.model.driving import ROUNDING_MINUTES, Times
from dockline.model.evaluate import costed_plan, with_numbers
from dockline.model.outline import Outline, Trip, outline_of
from dockline.model.plan import Order, Plan, turns_to_batch
from dockline.model.route import Route
from dockline.model.scenario import Scenario
from dockline.model.text import format_time


def begun_of(plan: Plan) -> Begun:
    """What a plan that was made mid-shift must keep when it is changed."""
    return NOTHING_BEGUN if plan.now is None else begun_by(plan.scenario, plan, plan.now)


def begun_by(scenario: Scenario, plan: Plan | Outline, now: float) -> Begun:
    """Raises InputError, with every reason, if the scenario contradicts what has begun."""
    outline = outline_of(plan)
    orders, trips = orders_begun(scenario, outline, now), trips_begun(scenario, outline, now)
    route_of = {order.retailer: outline.trip_of[order.retailer].number for order in orders}
    routes: tuple[Route, ...] = ()
    faults = _missing(scenario, outline, orders, trips)
    if not faults:
        batches = [
            Batch(scenario.vehicle_of[t.vehicle], _places(scenario, t.stops), t.vehicle_number)
            for t in trips
        ]
        faults = production_faults(scenario, orders, route_of) + fleet_faults(scenario, batches)
        for trip, batch in zip(trips, batches, strict=True):
            faults += [f"Route {trip.number} {fault}." for fault in misfits(scenario, batch)]
    if not faults and trips:
        driven = _driven(scenario, orders, trips, batches, now)
        routes, faults = driven.routes, timing_faults(driven)
    if faults:
        when = format_time(now, scenario.clock_times)
        raise InputError(
            f"The scenario contradicts what the plan had begun by {when}.",
            *faults,
            "What has begun stands. Undo that change, or give an earlier time.",
        )
    groups: dict[int, list[str]] = {}
    for retailer, number in route_of.items():
        groups.setdefault(number, []).append(retailer)
    for trip in trips:
        del groups[trip.number]
    together = tuple(tuple(group) for group in groups.values() if len(group) > 1)
    down = outline.down & set(range(1, scenario.workstations + 1))
    if len(down) == scenario.workstations:
        raise InputError("Every workstation is out, so nothing more can be made. Keep one.")
    return Begun(now, orders, routes, together, down)


def orders_begun(scenario: Scenario, outline: Outline, now: float) -> tuple[Order, ...]:
    """An order has begun once its set-up has, and with any route that is being loaded."""
    route_of = {retailer: trip.number for retailer, trip in outline.trip_of.items()}
    set_up = {order for order, _ in turns_to_batch(outline.production, route_of)}
    loaded = {name for trip in trips_begun(scenario, outline, now) for name in trip.stops}
    return tuple(
        order
        for order in outline.production
        if order.start - scenario.setup_time * (order in set_up) < now - ROUNDING_MINUTES
        or order.retailer in loaded
    )


def trips_begun(scenario: Scenario, outline: Outline, now: float) -> list[Trip]:
    return [t for t in outline.trips if loading_start(scenario, t) < now - ROUNDING_MINUTES]


def loading_start(scenario: Scenario, trip: Trip) -> float:
    """Where a file gives no loading time, the fleet's stands in."""
    if trip.loading_time is None and trip.vehicle in scenario.vehicle_of:
        return trip.times.departure - scenario.vehicle(trip.vehicle).loading_time
    return trip.times.departure - (trip.loading_time or 0.0)


def _missing(
    scenario: Scenario, outline: Outline, orders: Sequence[Order], trips: Sequence[Trip]
) -> list[str]:
    faults, clock = [], scenario.clock_times
    for order in orders:
        if order.retailer not in scenario.place_of:
            name = outline.names.get(order.retailer, order.retailer)
            trip = outline.trip_of[order.retailer]
            state = f"it was loaded on route {trip.number}" if trip in trips else "work on it began"
            when = loading_start(scenario, trip) if trip in trips else order.start
            faults.append(
                f'The order of "{name}" cannot be cancelled: {state} at {format_time(when, clock)}.'
            )
    return faults + [
        f"Route {trip.number} has begun loading, but the fleet has no {trip.vehicle} any more."
        for trip in trips
        if trip.vehicle not in scenario.vehicle_of
    ]


def _driven(
    scenario: Scenario,
    orders: Sequence[Order],
    trips: Sequence[Trip],
    batches: Sequence[Batch],
    now: float,
) -> Plan:
    """The begun routes alone. A stop still to come gives way to slower travel or a new window."""
    arrays, times = scenario.arrays, []
    for trip, batch in zip(trips, batches, strict=True):
        services, here, free = [], 0, trip.times.departure
        for place, planned in zip(batch.stops, trip.times.services, strict=True):
            arrival = free + arrays.duration[here, place] / arrays.speed_factor[batch.vehicle]
            soonest = max(arrival, arrays.opens[place] if arrays.early[place] == math.inf else now)
            gives_way = planned >= now and soonest > planned + ROUNDING_MINUTES
            services.append(float(soonest) if gives_way else planned)
            here, free = place, services[-1] + arrays.service[place]
        times.append(Times(trip.times.departure, services))
    loaded = {retailer for trip in trips for retailer in trip.stops}
    made = [order for order in orders if order.retailer in loaded]
    return with_numbers(costed_plan(scenario, batches, made, times), [t.number for t in trips])


def _places(scenario: Scenario, ids: Sequence[str]) -> tuple[int, ...]:
    return tuple(scenario.place_of[retailer] for retailer in ids)
