"""The one evaluator: ordered batches in, a timed, costed and checked plan out."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from dockline.errors import InputError
from dockline.model.batch import Batch, numbered, trips_by_vehicle
from dockline.model.begun import NOTHING_BEGUN, Begun
from dockline.model.check import assignment_faults, begun_faults, timing_faults
from dockline.model.driving import Times, costed_day, day_times
from dockline.model.plan import Order, Plan, turns_to_batch
from dockline.model.production import make
from dockline.model.route import Route
from dockline.model.scenario import Scenario
from dockline.model.skips import skipped_orders


def evaluate(
    scenario: Scenario,
    batches: Sequence[Batch],
    begun: Begun = NOTHING_BEGUN,
    numbers: Sequence[int] = (),
) -> Plan:
    """The cheapest plan that makes these batches in this order, after what has begun.

    Its routes get these `numbers`, or else count from 1.
    Raises InputError, with every broken rule, if they are no plan of the scenario.
    """
    if faults := assignment_faults(scenario, batches, numbers):
        raise InputError(*faults)
    plan = deliver(scenario, batches, make(scenario, batches, begun), begun)
    plan = with_numbers(plan, numbers)
    if begun.now > -math.inf:
        plan = replace(plan, now=begun.now, down=begun.down)
    if faults := timing_faults(plan) + begun_faults(plan, begun):
        raise InputError(*faults)
    return plan


def deliver(
    scenario: Scenario,
    batches: Sequence[Batch],
    production: Sequence[Order],
    begun: Begun = NOTHING_BEGUN,
) -> Plan:
    """The batches with their cheapest times, given when each order is made. Nothing is checked."""
    arrays, ready = begun.arrays(scenario), _ready_times(scenario, batches, production)
    times: dict[int, Times] = {}
    for trips in trips_by_vehicle(batches):
        found = day_times(arrays, [batches[k] for k in trips], [ready[k] for k in trips])
        times.update(zip(trips, found, strict=True))
    held = {tuple(scenario.place_of[s.retailer] for s in r.stops): r for r in begun.routes}
    for position, batch in enumerate(batches):
        if route := held.get(batch.stops):
            times[position] = Times(route.departure, [s.service_start for s in route.stops])
    return costed_plan(scenario, batches, production, [times[k] for k in range(len(batches))])


def costed_plan(
    scenario: Scenario,
    batches: Sequence[Batch],
    production: Sequence[Order],
    times: Sequence[Times],
) -> Plan:
    """The plan with these very times, and what it costs. Nothing is checked."""
    ready = _ready_times(scenario, batches, production)
    route_of = {scenario.retailers[p - 1].id: k for k, b in enumerate(batches) for p in b.stops}
    setups = Counter(route for _, route in turns_to_batch(production, route_of))
    routes: dict[int, Route] = {}
    batches = numbered(batches)
    for trips in trips_by_vehicle(batches):
        day = costed_day(
            scenario,
            [batches[k] for k in trips],
            [ready[k] for k in trips],
            [times[k] for k in trips],
        )
        for k, route in zip(trips, day, strict=True):
            cost = replace(route.cost, setup=scenario.setup_cost * setups[k])
            routes[k] = replace(route, cost=cost, number=k + 1, vehicle_number=batches[k].number)
    in_order = tuple(routes[k] for k in range(len(batches)))
    return Plan(scenario, tuple(production), in_order, skipped=skipped_orders(scenario, batches))


def with_numbers(plan: Plan, numbers: Sequence[int]) -> Plan:
    """The plan with these numbers for its routes. With none, it stays as it is."""
    routes = tuple(replace(r, number=k) for r, k in zip(plan.routes, numbers, strict=False))
    return replace(plan, routes=routes) if numbers else plan


def _ready_times(
    scenario: Scenario, batches: Sequence[Batch], production: Sequence[Order]
) -> list[float]:
    made = {scenario.place_of[order.retailer]: order.end for order in production}
    start = float(scenario.production_start)
    return [max(made.get(place, start) for place in batch.stops) for batch in batches]
