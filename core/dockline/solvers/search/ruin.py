"""The first half of a round: loosen some stops, and perhaps reshape their routes."""

from dockline.solvers.compiled import inner_kernel
from dockline.solvers.search import tuning
from dockline.solvers.search.chance import happens
from dockline.solvers.search.day import Day
from dockline.solvers.search.draft import NONE, Draft
from dockline.solvers.search.fleet import take_cheapest_vehicle
from dockline.solvers.search.production import drop_empty_routes, reschedule, route_at
from dockline.solvers.search.reshape import change_vehicle, exchange_tails, shift_turn, split_route
from dockline.solvers.search.routes import refresh
from dockline.solvers.search.strings import remove_strings, shed_overload


@inner_kernel
def ruin(day: Day, draft: Draft, centre: int) -> None:
    """Work around one stop, and leave every route within its capacity and up to date."""
    tally, slot = draft.tally[0], draft.stops[centre].route
    if slot == NONE:
        return
    if happens(draft, tuning.EXCHANGES_TAILS):
        exchange_tails(day, draft, centre)
    elif happens(draft, tuning.SPLITS_ROUTE):
        split_route(day, draft, centre)
    if happens(draft, tuning.SHIFTS_TURN):
        shift_turn(draft, draft.routes[slot])
    remove_strings(day, draft, centre)

    downsizes = happens(draft, tuning.DOWNSIZES)
    for turn in range(tally.routes):
        route = route_at(draft, turn)
        if route.touched:
            shed_overload(day, draft, route)
            if downsizes:
                take_cheapest_vehicle(day, draft, route)
    if happens(draft, tuning.CHANGES_VEHICLE):
        change_vehicle(day, draft, draft.routes[slot])
    else:
        drop_empty_routes(draft)

    for turn in range(tally.routes):
        if route_at(draft, turn).touched:
            refresh(day, draft, draft.sequence[turn])
    reschedule(day, draft, 0, tally.routes)
