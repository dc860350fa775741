"""Kernels that take stops off routes: the string removal of Christiaens and Vanden Berghe."""

from dockline.solvers.compiled import inner_kernel
from dockline.solvers.search import tuning
from dockline.solvers.search.chance import below, happens, uniform
from dockline.solvers.search.day import Day, Record
from dockline.solvers.search.draft import DEPOT, NONE, Draft
from dockline.solvers.search.production import route_at
from dockline.solvers.search.routes import detach


@inner_kernel
def remove_strings(day: Day, draft: Draft, centre: int) -> None:
    """Cut a string of stops from each of a few routes that are near the centre, or made near it."""
    tally = draft.tally[0]
    longest = min(tuning.LONGEST_STRING, (len(day.places) - 1) / tally.routes)
    strings = int(1 + uniform(draft) * (4 * tuning.MEAN_REMOVED / (1 + longest) - 1))
    if tally.shortfall > 0:  # packing needs small steps, or it loses the full vehicles that it has
        strings = 2 + below(draft, 2)
    turn = draft.routes[draft.stops[centre].route].turn
    by_turn = happens(draft, tuning.RUINS_BY_TURN)
    spread = strings + below(draft, 2 * strings)

    place = centre
    for k in range(day.neighbours.shape[1] + 1):
        if k and by_turn:
            near = turn - spread + below(draft, 2 * spread + 1)
            place = random_stop(draft, route_at(draft, near % tally.routes))
        elif k:
            place = day.neighbours[centre, k - 1]
        slot = draft.stops[place].route
        if slot == NONE or draft.routes[slot].pinned or draft.routes[slot].cut:
            continue
        draft.routes[slot].cut = True
        _remove_string(day, draft, place, longest)
        strings -= 1
        if strings == 0:
            break


@inner_kernel
def _remove_string(day: Day, draft: Draft, place: int, longest: float) -> None:
    """Remove consecutive stops around this one, perhaps sparing a run in their middle."""
    size = draft.routes[draft.stops[place].route].size
    length = min(size, int(1 + uniform(draft) * min(size, longest)))
    spared = 0
    if 1 < length < size and happens(draft, tuning.SPARES_MIDDLE):
        spared = 1 + below(draft, size - length)
    span = length + spared

    ahead, last = 0, place
    while ahead < span - 1 and draft.stops[last].next != DEPOT:
        ahead, last = ahead + 1, draft.stops[last].next
    must_go_back = span - 1 - ahead
    for _ in range(must_go_back + below(draft, ahead + 1)):
        if draft.stops[place].previous != DEPOT:
            place = draft.stops[place].previous

    spare_from = 1 + below(draft, length - 1)
    for k in range(span):
        following = draft.stops[place].next
        if not spare_from <= k < spare_from + spared:
            detach(day, draft, place)
        place = following


@inner_kernel
def shed_overload(day: Day, draft: Draft, route: Record) -> None:
    """Remove consecutive stops, from a random one on, until the rest fit the route's vehicle."""
    place = random_stop(draft, route)
    limit = day.vehicles[route.vehicle].capacity * (1 - 1e-13)  # subtraction drifts from the sum
    while route.size and route.load > limit:
        following = draft.stops[place].next
        detach(day, draft, place)
        place = route.last if following == DEPOT else following


@inner_kernel
def random_stop(draft: Draft, route: Record) -> int:
    """The depot, for an empty route."""
    place: int = route.first
    for _ in range(below(draft, route.size)):
        place = draft.stops[place].next
    return place
