"""Kernels for the changes that placing one stop at a time would never pay for.

Each commits the round to something, such as a larger vehicle, and leaves recreation to make the
best of it.
"""

from dockline.solvers.compiled import inner_kernel
from dockline.solvers.search.chance import below
from dockline.solvers.search.day import Day, Record
from dockline.solvers.search.draft import DEPOT, NONE, Draft
from dockline.solvers.search.fleet import (
    cheapest_vehicle,
    is_spare,
    set_vehicle,
    take_cheapest_vehicle,
)
from dockline.solvers.search.production import move_turn, open_route, route_at
from dockline.solvers.search.routes import join, refresh
from dockline.solvers.search.strings import shed_overload


@inner_kernel
def exchange_tails(day: Day, draft: Draft, place: int) -> None:
    """Drive on from this stop to a near one on another route, which takes over what is left."""
    ours = draft.stops[place].route
    for k in range(below(draft, 8), day.neighbours.shape[1]):
        near = day.neighbours[place, k]
        theirs = draft.stops[near].route
        if NONE != theirs != ours and not draft.routes[theirs].pinned:
            _swap_tails(day, draft, ours, place, theirs, draft.stops[near].previous)
            return


@inner_kernel
def split_route(day: Day, draft: Draft, place: int) -> None:
    """Hand the stops after this one to another vehicle, whose batch is made next."""
    route = draft.routes[draft.stops[place].route]
    vehicle = cheapest_vehicle(day, draft, day.places[route.last].demand, 0.0, NONE)
    if place != route.last and vehicle != NONE:
        added = open_route(day, draft, vehicle, route.turn + 1)
        _swap_tails(day, draft, draft.stops[place].route, place, added, DEPOT)


@inner_kernel
def shift_turn(draft: Draft, route: Record) -> None:
    """Make the route's batch a few turns sooner or later."""
    turn = route.turn + below(draft, 9) - 4
    move_turn(draft, route.turn, min(max(turn, 0), draft.tally[0].routes - 1))


@inner_kernel
def change_vehicle(day: Day, draft: Draft, route: Record) -> None:
    """Give the route a random type, trading with a route that has one if none is spare."""
    count = draft.tally[0].routes
    vehicle = below(draft, len(day.vehicles))
    if not is_spare(day, draft, vehicle):
        offset = below(draft, count)
        for turn in range(count):
            other = route_at(draft, (turn + offset) % count)
            if other.vehicle == vehicle and not other.pinned:
                set_vehicle(draft, other, route.vehicle)
                shed_overload(day, draft, other)
                other.touched = True
                break
    if is_spare(day, draft, vehicle):
        set_vehicle(draft, route, vehicle)
        shed_overload(day, draft, route)
        route.touched = True


@inner_kernel
def _swap_tails(
    day: Day, draft: Draft, ours: int, our_cut: int, theirs: int, their_cut: int
) -> None:
    """Exchange what follows a stop of ours for what follows a stop, or the depot, of theirs."""
    our, their = draft.routes[ours], draft.routes[theirs]
    our_tail, our_last, their_last = draft.stops[our_cut].next, our.last, their.last
    their_tail = their.first if their_cut == DEPOT else draft.stops[their_cut].next
    our.last, their.last = their_last, our_last
    join(draft, our, our_cut, their_tail)
    join(draft, their, their_cut, our_tail)
    for slot in (ours, theirs):
        refresh(day, draft, slot)
        take_cheapest_vehicle(day, draft, draft.routes[slot])
