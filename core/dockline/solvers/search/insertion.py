"""Kernels that find the cheapest place for one loose stop.

An order delays its own route and every later one. One backward sum prices that for all routes.
Within a route, a quick estimate from the two stops beside a position rules out most positions,
and only the rest get their vehicle's day timed.
"""

from dockline.solvers.compiled import inline_kernel, inner_kernel
from dockline.solvers.search import tuning
from dockline.solvers.search.chance import happens
from dockline.solvers.search.curve import penalty_at
from dockline.solvers.search.day import BROKEN, Day, Record
from dockline.solvers.search.draft import Draft
from dockline.solvers.search.estimate import Gap, estimate_hours, estimate_penalty
from dockline.solvers.search.fleet import cheapest_vehicle, day_cost, has_room, move_cost
from dockline.solvers.search.floor import ready_with
from dockline.solvers.search.new_trip import cheapest_new_trip
from dockline.solvers.search.production import price_delay
from dockline.solvers.search.quotes import Insertion, delayed_penalty, take_lowest
from dockline.solvers.search.records import DEPOT, NONE
from dockline.solvers.search.routes import attach, following, join, route_of_mates
from dockline.solvers.search.timing import Trial, time_day
from dockline.solvers.search.trips import comes_back


@inner_kernel
def cheapest_insertion(day: Day, draft: Draft, place: int, price: float) -> Insertion:
    """The best position under a price: on a near route, one changed in this round, or a new one.

    Far routes are tried only for a stop that has no position and is too dear to leave out.
    """
    tally, near = draft.tally[0], day.neighbours[place]
    tally.searches += 1
    delay = day.places[place].processing * day.floor.share
    best = Insertion(min(price, BROKEN), NONE, NONE, NONE, NONE, NONE)
    if day.uses.floor:
        price_delay(draft, delay)
    mates = route_of_mates(day, draft, place) if day.uses.groups else NONE
    if mates != NONE:
        return _on_routes(day, draft, place, _shortlist(draft, 0, mates), best)

    count = 0
    for k in range(len(near)):
        count = _shortlist(draft, count, draft.stops[near[k]].route)
    for k in range(tally.changed):
        count = _shortlist(draft, count, draft.changed[k])
    best = cheapest_new_trip(day, draft, place, _on_routes(day, draft, place, count, best))
    if best.vehicle != NONE or price < min(BROKEN, tuning.DEAR * tally.cost / len(day.places)):
        return best

    price_delay(draft, delay)
    count = 0
    for turn in range(tally.routes):
        count = _shortlist(draft, count, draft.sequence[turn])
    return _on_routes(day, draft, place, count, best)


@inline_kernel
def _shortlist(draft: Draft, count: int, slot: int) -> int:
    """List the route unless this search has seen it. No branch here could be foreseen."""
    searches = draft.tally[0].searches
    is_new = (slot >= 0) & (draft.seen_by[slot] != searches)
    draft.shortlist[count], draft.seen_by[slot] = slot, searches
    return count + int(is_new)


@inner_kernel
def _on_routes(day: Day, draft: Draft, place: int, count: int, best: Insertion) -> Insertion:
    for k in range(count):
        route = draft.routes[draft.shortlist[k]]
        if route.knock_on < best.cost and not route.pinned:
            best = _on_route(day, draft, place, draft.shortlist[k], best)
    return best


@inline_kernel
def _on_route(day: Day, draft: Draft, place: int, slot: int, best: Insertion) -> Insertion:
    """The better of `best` and the route's cheapest position."""
    route, wants = draft.routes[slot], day.places[place]
    vehicle, base = route.vehicle, route.knock_on  # `base` is what any position costs
    if not has_room(day, route, vehicle, place):
        is_full = route.load + wants.demand > day.vehicles[vehicle].capacity
        if is_full and base + route.step_up >= best.cost:
            return best
        vehicle = cheapest_vehicle(day, draft, slot, place)
        if vehicle == NONE:
            return best
        base += day_cost(day, draft, slot, vehicle) - day_cost(day, draft, slot, route.vehicle)
    base += move_cost(day, place, route.plate, vehicle)
    base += day.floor.setup_cost if route.to_make < route.width and not wants.made else 0.0
    if base >= best.cost:
        return best
    delay = wants.processing * day.floor.share
    ready = max(ready_with(day, route, wants), wants.release)
    held_up = 0.0  # beyond the delay that it shares with later routes
    if abs(ready - route.ready - delay) > 1e-9:
        held_up = penalty_at(draft, route, ready) - penalty_at(draft, route, route.ready + delay)
    if base + held_up >= best.cost:
        return best

    trial, least = Trial(slot, vehicle, ready, delay), best.cost - base
    least, after, quotes = _quote_positions(day, draft, place, trial, held_up, least)
    for _ in range(quotes):
        lowest = take_lowest(draft, quotes, least)
        if lowest == NONE:
            break
        quote = draft.quotes[lowest]
        cost = quote.sure + _penalty_with(day, draft, trial, place, quote.after)
        cost -= delayed_penalty(draft, slot, route.turn, delay)
        if cost < least:
            after, least = quote.after, cost
    return best if after == NONE else Insertion(base + least, vehicle, slot, after, NONE, NONE)


@inline_kernel
def _quote_positions(
    day: Day, draft: Draft, place: int, trial: Trial, held_up: float, least: float
) -> tuple[float, int, int]:
    """The cost of the best free fit, the stop that it follows, and how many quotes may beat it."""
    route, kind, wants = draft.routes[trial.slot], day.vehicles[trial.vehicle], day.places[place]
    stops, ways_in, ways_out = draft.stops, day.inbound[place], day.distance[place]
    is_open = not comes_back(day, route, trial.vehicle)
    is_retimed = day.uses.mixed_timing and trial.vehicle != route.vehicle
    _stand_in_for_depot(draft, route, kind, is_open)
    loading = max(trial.ready, route.release, kind.shift_start)
    loading = max(loading, draft.routes[route.earlier].back_soonest)
    best, quotes = NONE, 0
    after, before = DEPOT, route.first
    for _ in range(route.size + 1):
        head, tail, goes_on = stops[after], stops[before], not (is_open and before == DEPOT)
        detour = kind.cost_per_distance * (ways_in[after] + ways_out[before] * goes_on - tail.leg)
        if detour + held_up < least:
            there = day.inbound_duration[place, after] * kind.pace
            onward = day.duration[place, before] * kind.pace * goes_on
            direct = tail.drive * kind.pace
            gap = Gap(
                loading + head.elapsed,
                head.leave_from,
                head.haste_rate,
                tail.arrive_by,
                tail.delay_rate,
                direct,
            )
            penalty = estimate_penalty(wants, gap, there, onward)
            if kind.has_ends and not is_retimed:
                added = there + wants.service + onward - direct
                penalty = max(
                    penalty, estimate_hours(kind, route, wants, head.elapsed + there, added)
                )
            if detour + held_up + penalty < least and not happens(draft, tuning.BLINK):
                if penalty or is_retimed:
                    quote, quotes = draft.quotes[quotes], quotes + 1
                    quote.after, quote.sure = after, detour
                    quote.estimate = detour + held_up + penalty
                else:
                    best, least = after, detour + held_up
        after, before = before, tail.next
    return least, best, quotes


@inline_kernel
def _stand_in_for_depot(draft: Draft, route: Record, kind: Record, is_open: bool) -> None:
    """Make the depot's record the stop before the route's first, and the one after its last."""
    depot = draft.stops[DEPOT]
    earlier, later = draft.routes[route.earlier], draft.routes[route.later]
    depot.leg, depot.drive = (0.0, 0.0) if is_open else (route.way_back, route.drive_back)
    depot.elapsed, depot.leave_from = kind.loading, earlier.back_from + kind.loading
    depot.haste_rate = earlier.back_rate
    depot.arrive_by = kind.shift_end if route.later == NONE else later.load_by
    depot.delay_rate = kind.overtime if route.later == NONE else later.load_rate


@inline_kernel
def _penalty_with(day: Day, draft: Draft, trial: Trial, place: int, after: int) -> float:
    """The day's penalty with one more stop, which is put in for as long as that takes."""
    route = draft.routes[trial.slot]
    before, drive_back = following(draft, route, after), route.drive_back
    drive, onward = draft.stops[before].drive, day.duration[place, before]
    attach(draft, route, place, after)
    draft.stops[place].drive, draft.stops[before].drive = day.inbound_duration[place, after], onward
    route.drive_back = onward if before == DEPOT else drive_back
    penalty = time_day(day, draft, trial, False).penalty
    join(draft, route, after, before)
    draft.stops[before].drive, route.drive_back = drive, drive_back
    return penalty
