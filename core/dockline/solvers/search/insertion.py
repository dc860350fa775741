"""Kernels that find the cheapest place for one loose stop.

An order delays its own route and every later one. One backward sum prices that for all routes.
Within a route, a quick estimate from the two stops beside a position rules out most positions,
and only the rest get a backward pass.
"""

import math
from typing import NamedTuple

import numpy as np

from dockline.solvers.compiled import inline_kernel, inner_kernel
from dockline.solvers.search.chance import uniform
from dockline.solvers.search.day import Day
from dockline.solvers.search.draft import DEPOT, NONE, Draft
from dockline.solvers.search.fleet import cheapest_vehicle, vehicle_cost
from dockline.solvers.search.penalty import penalty_at, penalty_with
from dockline.solvers.search.production import begins, route_at


class Insertion(NamedTuple):
    cost: float  # infinite if the stop fits nowhere
    vehicle: int
    slot: int  # NONE for a route of its own
    after: int  # the stop to follow; for a route of its own, the turn to take


@inner_kernel
def cheapest_insertion(
    day: Day, draft: Draft, place: int, blink: float, markup: float, near: int
) -> Insertion:
    """The best position on a near route, on a route changed in this round, or on a new route."""
    best = _own_route(day, draft, place)
    count = draft.tally[0].routes
    for k in range(near + count):
        if k < near:
            slot = draft.stops[day.neighbours[place, k]].route
        else:
            slot = draft.sequence[k - near]
            if not draft.routes[slot].touched and best.cost < math.inf:
                continue
        if slot != NONE and draft.routes[slot].seen_by != place:
            draft.routes[slot].seen_by = place
            best = _on_route(day, draft, place, slot, blink, markup, best)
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
def _on_route(
    day: Day, draft: Draft, place: int, slot: int, blink: float, markup: float, best: Insertion
) -> Insertion:
    """The better of `best` and the route's cheapest position."""
    route, wants = draft.routes[slot], day.places[place]
    vehicle, load, base = (np.int64(route.vehicle), route.load + wants.demand, route.knock_on)
    if route.pinned:
        return best
    if load > day.vehicles[vehicle].capacity:
        vehicle = cheapest_vehicle(day, draft, load, route.distance, NONE)
        if vehicle == NONE:
            return best
        step = vehicle_cost(day, vehicle, route.distance) - vehicle_cost(
            day, route.vehicle, route.distance
        )
        base += markup * step
    rate, ready = (day.vehicles[vehicle].cost_per_distance, route.ready + wants.processing)
    if max(route.release, wants.release) > ready:
        base -= penalty_at(draft, route, ready)
        ready = max(route.release, wants.release)
        base += penalty_at(draft, route, ready)
    if base >= best.cost:
        return best

    stops, ways_in, ways_out = draft.stops, day.inbound[place], day.distance[place]
    stops[DEPOT].leg = day.inbound[DEPOT, route.last] if route.size else 0.0
    room, doubtful = best.cost - base, 0
    after, before = np.uint32(DEPOT), route.first
    while True:
        detour = rate * (ways_in[after] + ways_out[before] - stops[before].leg)
        if detour < room:
            estimate = _estimate_penalty(day, draft, place, after, before, ready)
            if detour + estimate < room and uniform(draft) >= blink:
                if estimate == 0:
                    best, room = (Insertion(base + detour, vehicle, slot, np.int64(after)), detour)
                else:
                    quote = draft.quotes[doubtful]
                    quote.estimate, quote.detour, quote.after = (detour + estimate, detour, after)
                    doubtful += 1
        if before == DEPOT:
            break
        after, before = before, stops[before].next

    while doubtful:
        quote = draft.quotes[0]
        for k in range(1, doubtful):
            if draft.quotes[k].estimate < quote.estimate:
                quote = draft.quotes[k]
        if base + quote.estimate >= best.cost:
            break
        quote.estimate = math.inf
        cost = base + quote.detour + penalty_with(day, draft, route, place, quote.after)
        cost -= penalty_at(draft, route, ready)
        if cost < best.cost:
            best = Insertion(cost, vehicle, slot, quote.after)
    return best


@inline_kernel
def _estimate_penalty(
    day: Day, draft: Draft, place: int, after: int, before: int, ready: float
) -> float:
    """A low estimate of the penalty that a stop adds between two others.

    The stops on either side are each taken as one hinge: free until a time, then linear.
    """
    wants, head, tail = day.places[place], draft.stops[after], draft.stops[before]
    there, onward = (
        day.inbound_duration[place, after],
        wants.service + day.duration[place, before],
    )
    soonest = ready + head.elapsed + there
    wanted, latest = head.leave_from + there, tail.arrive_by - onward
    if max(soonest, wanted, wants.opens) <= min(latest, wants.closes):
        return 0.0

    with_stop = math.inf
    for corner in (wanted, wants.opens, wants.closes, latest):
        time = max(corner, soonest)
        cost = _outside(time, wanted, head.haste_rate, latest, tail.delay_rate)
        with_stop = min(
            with_stop, cost + _outside(time, wants.opens, wants.early, wants.closes, wants.late)
        )

    latest = tail.arrive_by - tail.drive
    soonest = ready + head.elapsed
    squeeze = max(0.0, head.leave_from - max(soonest, latest))
    without: float = tail.delay_rate * max(0.0, soonest - latest)
    return max(1e-9, with_stop - without - min(head.haste_rate, tail.delay_rate) * squeeze)


@inline_kernel
def _outside(time: float, opens: float, early: float, closes: float, late: float) -> float:
    return early * max(0.0, opens - time) + late * max(0.0, time - closes)
