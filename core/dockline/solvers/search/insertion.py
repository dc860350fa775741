"""Kernels that find the cheapest place for one loose stop.

An order delays its own route and every later one. One backward sum prices that for all routes.
Within a route, a quick estimate from the two stops beside a position rules out most positions,
and only the rest get a backward pass.
"""

import math
from typing import NamedTuple

from dockline.solvers.compiled import inline_kernel, inner_kernel
from dockline.solvers.search import tuning
from dockline.solvers.search.chance import happens
from dockline.solvers.search.day import Day, Record
from dockline.solvers.search.draft import DEPOT, NONE, Draft
from dockline.solvers.search.estimate import estimate_penalty
from dockline.solvers.search.fleet import cheapest_vehicle, vehicle_cost
from dockline.solvers.search.penalty import penalty_at, penalty_with
from dockline.solvers.search.production import begins, route_at


class Insertion(NamedTuple):
    cost: float  # infinite if the stop fits nowhere
    vehicle: int
    slot: int  # NONE for a route of its own
    after: int  # the stop to follow; for a route of its own, the turn to take


@inner_kernel
def cheapest_insertion(day: Day, draft: Draft, place: int) -> Insertion:
    """The best position on a near route, on a route changed in this round, or on a new route.

    Far routes are tried only while the stop has no position at all.
    """
    best, near = _own_route(day, draft, place), day.neighbours.shape[1]
    for k in range(near + draft.tally[0].routes):
        if k < near:
            slot = draft.stops[day.neighbours[place, k]].route
        else:
            slot = draft.sequence[k - near]
            if not draft.routes[slot].touched and best.cost < math.inf:
                continue
        if slot != NONE and draft.routes[slot].seen_by != place and not draft.routes[slot].pinned:
            draft.routes[slot].seen_by = place
            best = _on_route(day, draft, place, slot, best)
    return best


@inline_kernel
def _own_route(day: Day, draft: Draft, place: int) -> Insertion:
    """Price a route for this stop alone at every turn, and note each route's `knock_on`."""
    wants = day.places[place]
    due = wants.closes - day.duration[DEPOT, place] - wants.processing
    best_turn = count = draft.tally[0].routes
    least = wants.late * max(0.0, begins(day, draft, count) - due)
    knock_on = 0.0
    for turn in range(count - 1, -1, -1):
        route = route_at(draft, turn)
        knock_on += penalty_at(draft, route, route.ready + wants.processing) - route.penalty
        route.knock_on, route.seen_by = knock_on, DEPOT
        cost = knock_on + wants.late * max(0.0, route.ready - route.work - due)
        if cost < least:
            best_turn, least = turn, cost

    least = max(least, wants.late * (wants.release - due))
    distance = day.distance[DEPOT, place] + day.distance[place, DEPOT]
    vehicle = cheapest_vehicle(day, draft, wants.demand, distance, NONE)
    cost = math.inf if vehicle == NONE else least + vehicle_cost(day, vehicle, distance)
    return Insertion(cost, vehicle, NONE, best_turn)


@inline_kernel
def _on_route(day: Day, draft: Draft, place: int, slot: int, best: Insertion) -> Insertion:
    """The better of `best` and the route's cheapest position."""
    route, wants = draft.routes[slot], day.places[place]
    vehicle, base = route.vehicle, route.knock_on  # `base` is what any position costs
    if route.load + wants.demand > day.vehicles[vehicle].capacity:
        vehicle = cheapest_vehicle(day, draft, route.load + wants.demand, route.distance, NONE)
        if vehicle == NONE:
            return best
        base += vehicle_cost(day, vehicle, route.distance)
        base -= vehicle_cost(day, route.vehicle, route.distance)
    ready, release = route.ready + wants.processing, max(route.release, wants.release)
    if release > ready:
        base += penalty_at(draft, route, release) - penalty_at(draft, route, ready)
        ready = release
    if base >= best.cost:
        return best

    rate = day.vehicles[vehicle].cost_per_distance
    cost, after = _cheapest_position(day, draft, route, place, rate, ready, best.cost - base)
    return best if after == NONE else Insertion(base + cost, vehicle, slot, after)


@inline_kernel
def _cheapest_position(
    day: Day, draft: Draft, route: Record, place: int, rate: float, ready: float, least: float
) -> tuple[float, int]:
    """The least travel and penalty that the stop adds, if below `least`, and the stop to follow."""
    stops, ways_in, ways_out = draft.stops, day.inbound[place], day.distance[place]
    stops[DEPOT].leg = day.inbound[DEPOT, route.last] if route.size else 0.0
    best, quotes = NONE, 0
    after, before = DEPOT, route.first
    for _ in range(route.size + 1):
        detour = rate * (ways_in[after] + ways_out[before] - stops[before].leg)
        if detour < least:
            estimate = detour + estimate_penalty(day, draft, place, after, before, ready)
            if estimate < least and not happens(draft, tuning.BLINK):
                if estimate == detour:
                    best, least = after, detour
                else:
                    quote = draft.quotes[quotes]
                    quote.after, quote.detour, quote.estimate = after, detour, estimate
                    quotes += 1
        after, before = before, stops[before].next

    for _ in range(quotes):  # lowest estimate first, until none can beat what has been found
        quote = draft.quotes[0]
        for k in range(1, quotes):
            if draft.quotes[k].estimate < quote.estimate:
                quote = draft.quotes[k]
        if quote.estimate >= least:
            break
        quote.estimate = math.inf
        penalty = penalty_with(day, draft, route, place, quote.after)
        cost = quote.detour + penalty - penalty_at(draft, route, ready)
        if cost < least:
            best, least = quote.after, cost
    return least, best
