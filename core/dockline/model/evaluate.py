"""The one evaluator: ordered batches in, a timed, costed and checked plan out."""

import math
from collections.abc import Sequence

from dockline.errors import InputError
from dockline.model.check import ROUNDING_MINUTES, assignment_faults, timing_faults
from dockline.model.plan import Batch, Cost, Order, Plan, Route, Stop
from dockline.model.scenario import Scenario
from dockline.model.timing import service_times


def evaluate(scenario: Scenario, batches: Sequence[Batch]) -> Plan:
    """The cheapest plan that makes these batches in this order.

    Raises InputError, with every broken rule, if they are no plan of the scenario.
    """
    if faults := assignment_faults(scenario, batches):
        raise InputError(*faults)
    arrays = scenario.arrays
    production, routes, clock = [], [], arrays.production_start
    for batch in batches:
        for place in batch.stops:
            start, clock = clock, clock + float(arrays.processing[place])
            production.append(Order(scenario.retailers[place - 1].id, start, clock))
        routes.append(best_route(scenario, batch, ready=clock))
    plan = Plan(scenario, tuple(production), tuple(routes))
    if faults := timing_faults(plan):
        raise InputError(*faults)
    return plan


def best_route(scenario: Scenario, batch: Batch, ready: float) -> Route:
    """The batch as a route with its cheapest times, leaving so as not to wait at the first stop."""
    arrays = scenario.arrays
    times = service_times(arrays, batch.stops, ready)
    departure = max(ready, times[0] - float(arrays.duration[0, batch.stops[0]]))
    return costed_route(scenario, batch, ready, departure, times)


def costed_route(
    scenario: Scenario, batch: Batch, ready: float, departure: float, times: Sequence[float]
) -> Route:
    """The batch as a route with the given departure and service times, and what that costs."""
    arrays, vehicle = scenario.arrays, scenario.fleet[batch.vehicle]
    stops, here, clock = [], 0, departure
    distance = earliness = lateness = 0.0
    for place, time in zip(batch.stops, times, strict=True):
        stop = Stop(
            retailer=scenario.retailers[place - 1].id,
            arrival=clock + float(arrays.duration[here, place]),
            service_start=time,
            service_end=time + float(arrays.service[place]),
            minutes_early=_beyond_rounding(float(arrays.opens[place]) - time),
            minutes_late=_beyond_rounding(time - float(arrays.closes[place])),
        )
        if stop.minutes_early:  # an infinite penalty times no minutes is no cost
            earliness += float(arrays.early[place]) * stop.minutes_early
        lateness += float(arrays.late[place]) * stop.minutes_late
        distance += float(arrays.distance[here, place])
        stops.append(stop)
        here, clock = place, stop.service_end
    distance += float(arrays.distance[here, 0])
    return Route(
        vehicle=vehicle.name,
        ready=ready,
        departure=departure,
        stops=tuple(stops),
        return_time=clock + float(arrays.duration[here, 0]),
        load=math.fsum(arrays.demand[place] for place in batch.stops),
        distance=distance,
        cost=Cost(vehicle.fixed_cost, vehicle.cost_per_distance * distance, earliness, lateness),
    )


def _beyond_rounding(minutes: float) -> float:
    return minutes if minutes > ROUNDING_MINUTES else 0.0
