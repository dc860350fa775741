"""Kernels that put loose stops back on routes, one at a time, and cost the result."""

import math

from dockline.solvers.compiled import inline_kernel, inner_kernel, kernel
from dockline.solvers.search.chance import below, uniform
from dockline.solvers.search.day import Day
from dockline.solvers.search.draft import DEPOT, NONE, Draft
from dockline.solvers.search.fleet import set_vehicle, take_cheapest_vehicle, vehicle_cost
from dockline.solvers.search.insertion import cheapest_insertion
from dockline.solvers.search.production import (
    drop_empty_routes,
    open_route,
    reschedule,
    route_at,
    take_best_turn,
)
from dockline.solvers.search.routes import attach, refresh

# Orders in which to place stops, each as often as it is listed.
RANDOM, LARGEST, FARTHEST, NEAREST, EARLIEST, LATEST = range(6)
_ORDERS = (RANDOM,) * 4 + (LARGEST,) * 4 + (FARTHEST,) * 2 + (NEAREST, EARLIEST, LATEST)


@kernel
def recreate(day: Day, draft: Draft, ceiling: float) -> None:
    """Place every loose stop that fits. Give up, leaving some loose, once past the cost ceiling."""
    tally = draft.tally[0]
    _sort_loose(day, draft, _ORDERS[below(draft, len(_ORDERS))])
    cost, left = total_cost(day, draft), 0
    for k in range(tally.loose):
        place = draft.loose[k]
        best = cheapest_insertion(day, draft, place)
        cost += best.cost
        if cost > ceiling:
            tally.cost = tally.shortfall = math.inf
            return
        if best.cost == math.inf:
            draft.loose[left] = place
            left += 1
            continue
        slot, after = best.slot, best.after
        if slot == NONE:
            slot, after = open_route(day, draft, best.vehicle, turn=after), DEPOT
        route = draft.routes[slot]
        set_vehicle(draft, route, best.vehicle)
        attach(draft, route, place, after)
        refresh(day, draft, slot)
        reschedule(day, draft, route.turn, tally.routes)
    tally.loose = left
    _polish(day, draft)


@inner_kernel
def total_cost(day: Day, draft: Draft) -> float:
    cost = 0.0
    for turn in range(draft.tally[0].routes):
        route = route_at(draft, turn)
        if route.size:
            cost += vehicle_cost(day, route.vehicle, route.distance) + route.penalty
    return cost


@inner_kernel
def _polish(day: Day, draft: Draft) -> None:
    """Give each changed route its cheapest vehicle and its best turn, and tally the draft."""
    tally = draft.tally[0]
    drop_empty_routes(draft)
    turn = 0
    while turn < tally.routes:
        route = route_at(draft, turn)
        if route.touched and not route.polished:
            route.polished = True
            if not route.pinned:
                take_cheapest_vehicle(day, draft, route)
            take_best_turn(day, draft, route)  # which may put another route at this turn
        else:
            turn += 1
    tally.cost = total_cost(day, draft)
    tally.shortfall = _shortfall(day, draft) if tally.loose else 0.0


@inner_kernel
def _shortfall(day: Day, draft: Draft) -> float:
    """How far the draft is from holding every order, in orders of mean size.

    Room that is gathered in one vehicle can take an order, and scattered room cannot. Roots add up
    to less the more it is gathered.
    """
    tally, shortfall = draft.tally[0], 0.0
    for place in draft.loose[: tally.loose]:
        shortfall += 0.1 + day.places[place].demand / day.mean_demand
    for turn in range(tally.routes):
        route = route_at(draft, turn)
        room = max(0.0, day.vehicles[route.vehicle].capacity - route.load)
        shortfall += math.sqrt(min(1.0, room / day.mean_demand))
    return shortfall


@inner_kernel
def _sort_loose(day: Day, draft: Draft, order: int) -> None:
    loose, keys = draft.loose, draft.heap[:, 0]
    for k in range(draft.tally[0].loose):
        place = loose[k]
        key = _rank(day, place, order) + 1e-6 * uniform(draft)
        while k and keys[k - 1] > key:
            loose[k], keys[k] = loose[k - 1], keys[k - 1]
            k -= 1
        loose[k], keys[k] = place, key


@inline_kernel
def _rank(day: Day, place: int, order: int) -> float:
    wants, remoteness = day.places[place], day.distance[DEPOT, place]
    closes = min(wants.closes, 1e8)  # small enough for the random part to break ties
    return float((0.0, -wants.demand, -remoteness, remoteness, closes, -closes)[order])
