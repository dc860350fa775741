"""Kernels that price a route for one stop alone: on a spare vehicle, or as a further trip."""

import math

from dockline.solvers.compiled import inline_kernel, inner_kernel
from dockline.solvers.search import tuning
from dockline.solvers.search.chance import uniform
from dockline.solvers.search.day import NEVER, Day, Record
from dockline.solvers.search.draft import Draft
from dockline.solvers.search.estimate import Gap, estimate_hours, estimate_penalty
from dockline.solvers.search.fleet import has_room, is_spare, move_cost
from dockline.solvers.search.floor import LONG_AGO
from dockline.solvers.search.production import begins, price_delay, route_at, turns_between
from dockline.solvers.search.quotes import Insertion, delayed_penalty, take_lowest
from dockline.solvers.search.records import DEPOT, FOREIGN, NONE
from dockline.solvers.search.timing import Trial, time_day
from dockline.solvers.search.trips import chain


@inner_kernel
def cheapest_new_trip(day: Day, draft: Draft, place: int, best: Insertion) -> Insertion:
    """The better of `best` and a route of the stop's own."""
    wants = day.places[place]
    quotes, least_travel = _quote_spare_vehicles(day, draft, place, best.cost)
    if day.uses.trips and least_travel < best.cost:
        quotes = _quote_vehicles_in_use(day, draft, place, best.cost, quotes)
    delay = 0.0 if wants.made else (wants.processing + day.floor.setup_time) * day.floor.share
    if quotes and day.floor.setup_time:
        price_delay(draft, delay)
    for tried in range(quotes):
        lowest = take_lowest(draft, quotes, best.cost)
        if lowest == NONE or (tried >= tuning.NEW_TRIPS_TRIED and best.vehicle != NONE):
            break
        quote = draft.quotes[lowest]
        turn, ready = _best_turn(day, draft, place, quote)
        cost = quote.sure + (route_at(draft, turn).knock_on if turn < draft.tally[0].routes else 0)
        if cost < best.cost:
            cost += _penalty_added(day, draft, place, quote, turn, ready, delay)
        if cost < best.cost:
            best = Insertion(cost, quote.vehicle, NONE, turn, quote.after, quote.before)
    return best


@inline_kernel
def free_home(day: Day, draft: Draft, place: int, vehicle: int) -> int:
    """The plate that a new vehicle of this type takes for the stop: its old one, if idle."""
    home: int = day.places[place].home
    if not home or home % len(day.vehicles) != vehicle:
        return 0
    for turn in range(draft.tally[0].routes):
        if route_at(draft, turn).plate == home:
            return 0
    return home


@inline_kernel
def _quote_spare_vehicles(day: Day, draft: Draft, place: int, least: float) -> tuple[int, float]:
    """Return the number of quotes, and the least that any vehicle pays to drive there and back."""
    wants, quotes, least_travel = day.places[place], 0, math.inf
    for vehicle in range(len(day.vehicles)):
        kind = day.vehicles[vehicle]
        travel = day.distance[DEPOT, place] + day.distance[place, DEPOT] * kind.returns
        sure = kind.cost_per_distance * travel + (0.0 if wants.made else day.floor.setup_cost)
        least_travel = min(least_travel, sure if kind.max_trips > 1 else math.inf)
        minutes = day.duration[DEPOT, place] + day.duration[place, DEPOT] * kind.returns
        hours = kind.per_minute * (kind.loading + wants.service + minutes * kind.pace)
        sure += kind.fixed_cost
        if sure + hours >= least or not is_spare(day, draft, vehicle):
            continue
        if has_room(day, draft.routes[NONE], vehicle, place):
            sure += move_cost(day, place, free_home(day, draft, place, vehicle), vehicle)
            if not day.uses.mixed_timing:  # each would be timed alike, so only the cheapest counts
                if sure + hours >= least:
                    continue
                quotes, least = 0, sure + hours
            quotes = _add_quote(draft, quotes, vehicle, NONE, NONE, sure, hours)
    return quotes, least_travel


@inner_kernel
def _quote_vehicles_in_use(day: Day, draft: Draft, place: int, least: float, quotes: int) -> int:
    """Quote the gap after each trip, and the one before a vehicle's first."""
    wants, out, back = day.places[place], day.distance[DEPOT, place], day.distance[place, DEPOT]
    for slot in draft.sequence[: draft.tally[0].routes]:
        route = draft.routes[slot]
        vehicle, kind = route.vehicle, day.vehicles[route.vehicle]
        if route.trips >= kind.max_trips or route.pinned == FOREIGN or not route.size:
            continue
        if not has_room(day, draft.routes[NONE], vehicle, place):
            continue
        there = kind.loading + day.duration[DEPOT, place] * kind.pace
        for follows in range(route.earlier != NONE, 2):
            after, before = (slot, route.later) if follows else (NONE, slot)
            is_open = before == NONE and not kind.returns
            sure = kind.cost_per_distance * (out + (route.way_back if is_open else back))
            sure += move_cost(day, place, route.plate, vehicle)
            sure += 0.0 if wants.made else day.floor.setup_cost
            if sure >= least:
                continue
            onward = 0.0 if is_open else day.duration[place, DEPOT] * kind.pace
            penalty = estimate_penalty(
                wants, _gap(day, draft, wants, kind, after, before), there, onward
            )
            if kind.has_ends:
                reached, added = there + route.minutes * follows, there + wants.service + onward
                reached -= 0.0 if follows else added
                penalty = max(penalty, estimate_hours(kind, route, wants, reached, added))
            if sure + penalty < least:
                penalty += 1e-6 * sure * uniform(draft)  # so that no vehicle wins every tie
                quotes = _add_quote(draft, quotes, vehicle, after, before, sure, penalty)
    return quotes


@inline_kernel
def _gap(day: Day, draft: Draft, wants: Record, kind: Record, after: int, before: int) -> Gap:
    earlier, later = draft.routes[after], draft.routes[before]
    soonest = max(earlier.back_soonest, kind.shift_start, wants.release)
    arrive_by = kind.shift_end if before == NONE else later.load_by
    delay_rate = kind.overtime if before == NONE else later.load_rate
    is_to_blame = wants.release > earlier.back_soonest  # for the wait between the two trips
    direct = -NEVER if is_to_blame else 0.0
    return Gap(soonest, earlier.back_from, earlier.back_rate, arrive_by, delay_rate, direct)


@inline_kernel
def _add_quote(
    draft: Draft, quotes: int, vehicle: int, after: int, before: int, sure: float, penalty: float
) -> int:
    quote = draft.quotes[quotes]
    quote.vehicle, quote.after, quote.before = vehicle, after, before
    quote.sure, quote.estimate = sure, sure + penalty
    return quotes + 1


@inline_kernel
def _best_turn(day: Day, draft: Draft, place: int, quote: Record) -> tuple[int, float]:
    """The latest turn at which the new batch and those after it pay least, and its ready time."""
    wants, kind = day.places[place], day.vehicles[quote.vehicle]
    gap = _gap(day, draft, wants, kind, quote.after, quote.before)
    there = kind.loading + day.duration[DEPOT, place] * kind.pace
    onward = wants.service + day.duration[place, DEPOT] * kind.pace
    due = max(wants.closes - there, gap.soonest)
    due_back = max(gap.arrive_by - onward - there, gap.soonest)
    own = LONG_AGO if wants.made else day.floor.setup_time + wants.processing
    first, last = turns_between(draft, quote.after, quote.before)
    count, best, least, best_ready = draft.tally[0].routes, last, math.inf, 0.0
    for turn in range(last, first - 1, -1):
        other = route_at(draft, min(turn, count - 1)) if count else draft.routes[NONE]
        ready = begins(day, draft, turn) + other.wait + own
        late = wants.late * max(0.0, ready - due) + gap.delay_rate * max(0.0, ready - due_back)
        cost = late + (other.knock_on if turn < count else 0.0)
        if cost < least:
            best, least, best_ready = turn, cost, ready
        if not late:
            break
    return best, best_ready


@inline_kernel
def _penalty_added(
    day: Day, draft: Draft, place: int, quote: Record, turn: int, ready: float, delay: float
) -> float:
    """Time the vehicle's day with the new trip, which borrows a free slot for as long."""
    mate = max(quote.after, quote.before)
    before = 0.0 if mate == NONE else delayed_penalty(draft, mate, turn, delay)
    slot = draft.sequence[draft.tally[0].routes]
    route, stop = draft.routes[slot], draft.stops[place]
    route.first = route.last = place
    route.turn, route.release = turn, day.places[place].release
    stop.previous, stop.next = DEPOT, DEPOT
    stop.drive, route.drive_back = day.duration[DEPOT, place], day.duration[place, DEPOT]
    chain(draft, quote.after, slot)
    chain(draft, slot, quote.before)
    penalty = time_day(day, draft, Trial(slot, quote.vehicle, ready, delay), False).penalty
    chain(draft, quote.after, quote.before)
    return penalty - before
