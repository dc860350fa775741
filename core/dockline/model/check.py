"""The rules that every plan must keep. Each function lists the broken ones, in plain words."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence

from dockline.model.plan import Batch, Plan
from dockline.model.scenario import Scenario
from dockline.model.text import count_of, format_number

ROUNDING_MINUTES = 1e-7  # what arithmetic can add to a time; no stop is early or late by this
_SLACK_MINUTES = 1e-5  # what a plan from elsewhere may be off by


def assignment_faults(scenario: Scenario, batches: Sequence[Batch]) -> list[str]:
    """Every retailer is visited once, within the vehicles' capacities and counts."""
    visited = (scenario.retailers[place - 1].id for batch in batches for place in batch.stops)
    faults = _not_once(scenario, visited, '"{name}" is visited {times}, not once.')
    for number, batch in enumerate(batches, 1):
        vehicle = scenario.fleet[batch.vehicle]
        load = math.fsum(scenario.retailers[place - 1].demand for place in batch.stops)
        if not batch.stops:
            faults.append(f"Route {number} has no stops.")
        if load > vehicle.load_limit:
            faults.append(
                f"Route {number} carries {format_number(load, 6)}, but its vehicle "
                f"({vehicle.name}) holds {format_number(vehicle.capacity, 6)}."
            )
    for number, used in Counter(batch.vehicle for batch in batches).items():
        vehicle = scenario.fleet[number]
        if vehicle.count is not None and used > vehicle.count:
            faults.append(
                f"The plan uses {count_of(used, 'vehicle')} of type {vehicle.name}, "
                f"but the fleet has {vehicle.count}."
            )
    return faults


def timing_faults(plan: Plan) -> list[str]:
    """Orders are made one at a time, leave once made, and are served once they have arrived."""
    return _production_faults(plan) + _delivery_faults(plan)


def _production_faults(plan: Plan) -> list[str]:
    scenario = plan.scenario
    made = (order.retailer for order in plan.production)
    faults = _not_once(scenario, made, 'The order of "{name}" is made {times}, not once.')
    free = scenario.production_start
    for order in plan.production:
        retailer = scenario.retailer(order.retailer)
        needed = scenario.processing_time(retailer)
        if order.start < free - _SLACK_MINUTES:
            faults.append(f'The order of "{retailer.name}" starts before the workstation is free.')
        if abs(order.end - order.start - needed) > _SLACK_MINUTES:
            faults.append(
                f'The order of "{retailer.name}" gets {format_number(order.end - order.start, 6)} '
                f"minutes on the workstation, but takes {format_number(needed, 6)}."
            )
        free = max(free, order.end)
    return faults


def _delivery_faults(plan: Plan) -> list[str]:
    scenario, faults = plan.scenario, []
    made_at = {order.retailer: order.end for order in plan.production}
    for number, route in enumerate(plan.routes, 1):
        for stop in route.stops:
            name = scenario.retailer(stop.retailer).name
            if route.departure < made_at.get(stop.retailer, -math.inf) - _SLACK_MINUTES:
                faults.append(f'Route {number} leaves before the order of "{name}" is made.')
            if stop.service_start < stop.arrival - _SLACK_MINUTES:
                faults.append(f'Route {number} serves "{name}" before it can get there.')
            never_early = math.isinf(scenario.arrays.early[scenario.place_of[stop.retailer]])
            if stop.minutes_early and never_early:
                faults.append(f'Route {number} serves "{name}" early, which is not allowed.')
    return faults


def _not_once(scenario: Scenario, ids: Iterable[str], message: str) -> list[str]:
    seen = Counter(ids)
    return [
        message.format(name=retailer.name, times=count_of(seen[retailer.id], "time"))
        for retailer in scenario.retailers
        if seen[retailer.id] != 1
    ]
