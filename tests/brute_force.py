"""The cheapest plan of a tiny scenario, found by trying them all.

It shares no timing code with the package, and does not assume that a route's orders are made back
to back. Five retailers take a tenth of a second, and six take a few seconds.
"""

import math
from functools import cache
from itertools import pairwise, permutations


def best_cost(scenario):
    """The least cost over every production order, partition, visiting order and vehicle.

    It is infinite if the scenario has no plan.
    """
    arrays, fleet = scenario.arrays, scenario.fleet
    places = range(1, len(scenario.retailers) + 1)

    @cache
    def cost_by_vehicle(group, ready):
        tours = [
            (route_distance(arrays, stops), least_penalty(arrays, stops, ready))
            for stops in permutations(group)
        ]
        load = math.fsum(arrays.demand[place] for place in group)
        return [
            min(vehicle.fixed_cost + vehicle.cost_per_distance * km + fine for km, fine in tours)
            if load <= vehicle.load_limit
            else math.inf
            for vehicle in fleet
        ]

    @cache
    def cheapest_vehicles(routes, left):
        if not routes:
            return 0.0
        options = [
            cost + cheapest_vehicles(routes[1:], (*left[:k], left[k] - 1, *left[k + 1 :]))
            for k, cost in enumerate(cost_by_vehicle(*routes[0]))
            if left[k] > 0
        ]
        return min(options, default=math.inf)

    counts = tuple(math.inf if vehicle.count is None else vehicle.count for vehicle in fleet)
    groupings, best = list(partitions(tuple(places))), math.inf
    for sequence in permutations(places):
        made_at = {
            place: scenario.production_start + math.fsum(arrays.processing[list(sequence[:turn])])
            for turn, place in enumerate(sequence, 1)
        }
        for groups in groupings:
            routes = tuple((group, max(made_at[place] for place in group)) for group in groups)
            best = min(best, cheapest_vehicles(routes, counts))
    return float(best)


def partitions(places):
    """Every way to split the places into groups."""
    if not places:
        yield ()
        return
    for groups in partitions(places[1:]):
        yield ((places[0],), *groups)
        for k, group in enumerate(groups):
            yield (*groups[:k], (places[0], *group), *groups[k + 1 :])


def route_distance(arrays, stops):
    return sum(arrays.distance[leg] for leg in pairwise((0, *stops, 0)))


def least_penalty(arrays, stops, ready):
    """The route's least early and late penalties, if it may leave at `ready`.

    Timing is a linear programme. At a vertex, each stop is tied by legs without waiting to the
    ready time or to the edge of some window, so those are the only delays to try.
    """
    soonest, clock = [], ready
    for here, place in pairwise((0, *stops)):
        clock += arrays.service[here] + arrays.duration[here, place]
        soonest.append(clock)
    edges = [
        edge - time
        for place, time in zip(stops, soonest, strict=True)
        for edge in (arrays.opens[place], arrays.closes[place])
    ]
    delays = sorted({0.0, *(delay for delay in edges if 0 < delay < math.inf)})
    paid = [0.0] * len(delays)  # by the stops so far, having waited at most each delay
    for place, time in zip(stops, soonest, strict=True):
        least = math.inf
        for k, delay in enumerate(delays):
            paid[k] = least = min(least, paid[k] + _penalty(arrays, place, time + delay))
    return paid[-1]


def _penalty(arrays, place, time):
    if time < arrays.opens[place] - 1e-9:
        return arrays.early[place] * (arrays.opens[place] - time)
    return arrays.late[place] * max(0.0, time - arrays.closes[place])
