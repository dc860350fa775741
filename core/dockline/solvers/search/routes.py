"""Kernels that change a route's stops, and bring what is known about the route up to date."""

from dockline.solvers.compiled import inline_kernel, inner_kernel
from dockline.solvers.search.day import NEVER, Day, Record
from dockline.solvers.search.draft import DEPOT, NONE, Draft
from dockline.solvers.search.penalty import build_penalty


@inline_kernel
def following(draft: Draft, route: Record, place: int) -> int:
    """The stop after a stop, or after the depot."""
    return int(route.first if place == DEPOT else draft.stops[place].next)


@inline_kernel
def join(draft: Draft, route: Record, before: int, after: int) -> None:
    """Make one place follow another on the route."""
    if before == DEPOT:
        route.first = after
    else:
        draft.stops[before].next = after
    if after == DEPOT:
        route.last = before
    else:
        draft.stops[after].previous = before


@inline_kernel
def attach(draft: Draft, route: Record, place: int, after: int) -> None:
    join(draft, route, place, following(draft, route, after))
    join(draft, route, after, place)


@inner_kernel
def detach(day: Day, draft: Draft, place: int) -> None:
    """Take a stop off its route, which needs a `refresh` afterwards, and make it loose."""
    stop, tally = draft.stops[place], draft.tally[0]
    route = draft.routes[stop.route]
    join(draft, route, stop.previous, stop.next)
    route.load -= day.places[place].demand
    route.size -= 1
    route.touched = True
    stop.route = NONE
    draft.loose[tally.loose] = place
    tally.loose += 1


@inner_kernel
def refresh(day: Day, draft: Draft, slot: int) -> None:
    """Work out everything that follows from the route's stops, except when it is ready."""
    route = draft.routes[slot]
    size, load, work, distance = 0, 0.0, 0.0, 0.0
    elapsed, leave_from, haste_rate = 0.0, -NEVER, 0.0
    previous, place = DEPOT, route.first
    while place != DEPOT:
        stop, wants = draft.stops[place], day.places[place]
        stop.route, stop.leg = slot, day.distance[previous, place]
        size, distance = size + 1, distance + stop.leg
        load, work = load + wants.demand, work + wants.processing

        stop.drive = drive = day.duration[previous, place]
        elapsed += drive + wants.service
        leave_from, haste_rate = _wanted_start(wants, leave_from + drive, haste_rate)
        leave_from += wants.service
        stop.elapsed, stop.leave_from, stop.haste_rate = elapsed, leave_from, haste_rate
        previous, place = place, stop.next
    route.size, route.load, route.work, route.touched = size, load, work, True
    route.distance = distance + day.distance[previous, DEPOT] if size else 0.0
    build_penalty(day, draft, route)


@inline_kernel
def _wanted_start(wants: Record, arrival: float, haste_rate: float) -> tuple[float, float]:
    """A time before which it costs more to serve this stop, and the least it costs a minute.

    `arrival` and `haste_rate` say the same of reaching it from the stops before.
    """
    if arrival <= wants.opens:
        return wants.opens, wants.early
    if arrival <= wants.closes:
        return arrival, haste_rate
    if haste_rate > wants.late:
        return arrival, haste_rate - wants.late
    return wants.closes, haste_rate
