"""The rules that every plan must keep. Each function lists the broken ones, in plain words."""

import math
from collections import Counter
from collections.abc import Sequence

from dockline.model.batch import Batch, trips_by_vehicle
from dockline.model.begun import Begun
from dockline.model.plan import Order, Plan, turns_to_batch
from dockline.model.route import Route
from dockline.model.scenario import Scenario
from dockline.model.text import count_of, format_number, format_time

_SLACK_MINUTES = 1e-5  # what a plan from elsewhere may be off by


def assignment_faults(
    scenario: Scenario, batches: Sequence[Batch], numbers: Sequence[int] = ()
) -> list[str]:
    """Each order is on one route or may be skipped, and each route suits a vehicle of the fleet."""
    visits = Counter(place for batch in batches for place in batch.stops)
    faults = [
        f'"{retailer.name}" is visited {count_of(visits[place], "time")}, not once.'
        for place, retailer in enumerate(scenario.retailers, 1)
        if visits[place] > 1 or (not visits[place] and scenario.arrays.skip[place] == math.inf)
    ]
    for number, batch in zip(numbers or range(1, len(batches) + 1), batches, strict=True):
        if not batch.stops:
            faults.append(f"Route {number} has no stops.")
        faults += [f"Route {number} {fault}." for fault in misfits(scenario, batch)]
        if not all(0 <= station < scenario.workstations for station in batch.stations):
            faults.append(f"Route {number} is made on a workstation that the floor does not have.")
    return faults + fleet_faults(scenario, batches)


def misfits(scenario: Scenario, batch: Batch) -> list[str]:
    """Why the batch does not suit its vehicle. Each finishes a sentence about the route."""
    arrays, vehicle, places = scenario.arrays, scenario.fleet[batch.vehicle], list(batch.stops)
    loads = [("", math.fsum(arrays.demand[places]), arrays.capacity[batch.vehicle])]
    for k, name in enumerate(scenario.load_names):
        load = math.fsum(arrays.loads[places, k])
        loads.append((f" of {name}", load, arrays.capacities[batch.vehicle, k]))
    faults = [
        f"carries {format_number(load, 6)}{what}, but its vehicle ({vehicle.name}) holds "
        f"{format_number(limit, 6)}"
        for what, load, limit in loads
        if load > limit
    ]
    for place in places:
        if not arrays.allowed[place, batch.vehicle]:
            retailer = scenario.retailers[place - 1]
            lacking = ", ".join(vehicle.lacks(retailer))
            why = f"needs {lacking}" if lacking else f"takes only {', '.join(retailer.vehicles)}"
            faults.append(f'takes {vehicle.name} to "{retailer.name}", which {why}')
    return faults


def fleet_faults(scenario: Scenario, batches: Sequence[Batch]) -> list[str]:
    """No type has more vehicles out than the fleet has, and none makes too many trips."""
    faults, used = [], Counter[int]()
    for trips in trips_by_vehicle(batches):
        used[batches[trips[0]].vehicle] += 1
        vehicle = scenario.fleet[batches[trips[0]].vehicle]
        if vehicle.max_trips is not None and len(trips) > vehicle.max_trips:
            faults.append(
                f"A vehicle of type {vehicle.name} makes {len(trips)} trips, but may make "
                f"{vehicle.max_trips}."
            )
    for number, vehicles in used.items():
        vehicle = scenario.fleet[number]
        if vehicle.count is not None and vehicles > vehicle.count:
            faults.append(
                f"The plan uses {count_of(vehicles, 'vehicle')} of type {vehicle.name}, "
                f"but the fleet has {vehicle.count}."
            )
    return faults


def timing_faults(plan: Plan) -> list[str]:
    """Orders are made one at a time, leave once made, and keep every hard limit on their times."""
    made_at = {order.retailer: order.end for order in plan.production}
    making = production_faults(plan.scenario, plan.production, plan.route_of)
    stop_faults = (fault for route in plan.routes for fault in _stop_faults(plan, route, made_at))
    return [*making, *stop_faults, *_shift_faults(plan)]


def begun_faults(plan: Plan, begun: Begun) -> list[str]:
    """Begun orders that shared a batch still do, and begun routes are as they were."""
    scenario, faults = plan.scenario, []
    for group in begun.together:
        if len({plan.route_of.get(retailer) for retailer in group}) > 1:
            names = ", ".join(f'"{scenario.retailer(retailer).name}"' for retailer in group)
            faults.append(f"The orders of {names} were begun as one batch, and must stay together.")
    driven = {(route.vehicle, *(stop.retailer for stop in route.stops)) for route in plan.routes}
    return faults + [
        f"Route {route.number} has begun loading, and must keep its vehicle and its stops."
        for route in begun.routes
        if (route.vehicle, *(stop.retailer for stop in route.stops)) not in driven
    ]


def production_faults(
    scenario: Scenario, production: Sequence[Order], route_of: dict[str, int]
) -> list[str]:
    """Each order with a route is made once, in its full time, on a workstation that is free."""
    made = Counter(order.retailer for order in production)
    faults = [
        f'The order of "{retailer.name}" is made {count_of(made[retailer.id], "time")}, '
        + ("not once." if retailer.id in route_of else "but is not delivered.")
        for retailer in scenario.retailers
        if made[retailer.id] != (retailer.id in route_of)
    ]
    turns = {order.retailer for order, _ in turns_to_batch(production, route_of)}
    free = dict.fromkeys(range(1, scenario.workstations + 1), float(scenario.production_start))
    for order in production:
        retailer = scenario.retailer(order.retailer)
        subject, needed = f'The order of "{retailer.name}"', scenario.processing_time(retailer)
        if order.workstation not in free or order.start == math.inf:
            faults.append(
                f"{subject} is made on workstation {order.workstation}, which is not there."
            )
            continue
        setup = scenario.setup_time if order.retailer in turns else 0.0
        if order.start < free[order.workstation] + setup - _SLACK_MINUTES:
            faults.append(
                f"{subject} starts before the workstation is free{' and set up' * bool(setup)}."
            )
        if abs(order.end - order.start - needed) > _SLACK_MINUTES:
            faults.append(
                f"{subject} gets {format_number(order.end - order.start, 6)} minutes on the "
                f"workstation, but takes {format_number(needed, 6)}."
            )
        free[order.workstation] = max(free[order.workstation], order.end)
    return faults


def _stop_faults(plan: Plan, route: Route, made_at: dict[str, float]) -> list[str]:
    scenario, faults = plan.scenario, []
    leaves = "is loaded" if route.loading_time else "leaves"
    for stop in route.stops:
        retailer, place = scenario.retailer(stop.retailer), scenario.place_of[stop.retailer]
        name = f'"{retailer.name}"'
        if route.loading_start < made_at.get(stop.retailer, -math.inf) - _SLACK_MINUTES:
            faults.append(f"{leaves} before the order of {name} is made")
        if route.loading_start < retailer.release_time - _SLACK_MINUTES:
            faults.append(f"{leaves} before the order of {name} is released")
        if stop.service_start < stop.arrival - _SLACK_MINUTES:
            faults.append(f"serves {name} before it can get there")
        if stop.minutes_early and math.isinf(scenario.arrays.early[place]):
            faults.append(f"serves {name} early, which is not allowed")
        if stop.minutes_late and math.isinf(scenario.arrays.late[place]):
            minutes = format_number(stop.minutes_late)
            faults.append(f"serves {name} {minutes} min late, which is not allowed")
    return [f"Route {route.number} {fault}." for fault in faults]


def _shift_faults(plan: Plan) -> list[str]:
    faults = []
    for shift in plan.shifts:
        vehicle = plan.scenario.vehicle(shift.vehicle)
        there = vehicle.shift_start
        for route in (plan.routes[position] for position in shift.routes):
            if route.loading_start < there - _SLACK_MINUTES:
                when = format_time(there, plan.scenario.clock_times)
                why = "is back" if route.trip > 1 else "starts its shift"
                faults.append(
                    f"Route {route.number} is loaded before its vehicle {why}, at {when}."
                )
            there = route.return_time
        if shift.overtime and math.isinf(vehicle.overtime_penalty):
            faults.append(
                f"Route {route.number} ends {format_number(shift.overtime)} min past the shift or "
                f"the longest day of {vehicle.name}, which has no overtime."
            )
    return faults
