"""Kernels for the production sequence: when each route is ready, and which turn is best for it."""

from dockline.solvers.compiled import inline_kernel, inner_kernel
from dockline.solvers.search import tuning
from dockline.solvers.search.chance import below, luck, uniform
from dockline.solvers.search.day import NEVER, Day, Record
from dockline.solvers.search.draft import DEPOT, Draft
from dockline.solvers.search.penalty import penalty_at, set_ready


@inline_kernel
def route_at(draft: Draft, turn: int) -> Record:
    return draft.routes[draft.sequence[turn]]


@inline_kernel
def begins(day: Day, draft: Draft, turn: int) -> float:
    """When the workstation comes to this turn."""
    return float(route_at(draft, turn - 1).ready) if turn else day.production_start


@inner_kernel
def reschedule(day: Day, draft: Draft, first: int, end: int) -> None:
    """The rule for when a route may leave: once its batch, and every batch before it, is made."""
    clock = begins(day, draft, first)
    for turn in range(first, end):
        route = route_at(draft, turn)
        clock += route.work
        route.turn = turn
        set_ready(draft, route, clock)


@inner_kernel
def move_turn(draft: Draft, old: int, new: int) -> None:
    sequence, slot = draft.sequence, draft.sequence[old]
    step = 1 if new > old else -1
    for turn in range(old, new, step):
        sequence[turn] = sequence[turn + step]
        route_at(draft, turn).turn = turn
    sequence[new] = slot
    draft.routes[slot].turn = new


@inner_kernel
def open_route(day: Day, draft: Draft, vehicle: int, turn: int) -> int:
    """Put an empty route into the sequence, and return its slot."""
    tally = draft.tally[0]
    slot: int = draft.sequence[tally.routes]
    move_turn(draft, tally.routes, turn)
    tally.routes += 1
    tally.reached = max(tally.reached, tally.routes)
    draft.in_use[vehicle] += 1
    route = draft.routes[slot]
    route.first = route.last = route.size = route.seen_by = DEPOT
    route.vehicle, route.touched, route.release = vehicle, True, -NEVER
    route.pinned = route.cut = route.polished = False
    route.load = route.work = route.distance = 0.0
    route.penalty = route.least_penalty = route.slope = 0.0
    route.ready, route.linear_from, route.linear_until = (begins(day, draft, turn), -NEVER, NEVER)
    return slot


@inner_kernel
def drop_empty_routes(draft: Draft) -> None:
    tally = draft.tally[0]
    for turn in range(tally.routes - 1, -1, -1):
        if route_at(draft, turn).size == 0:
            draft.in_use[route_at(draft, turn).vehicle] -= 1
            tally.routes -= 1
            move_turn(draft, turn, tally.routes)


@inner_kernel
def take_best_turn(day: Day, draft: Draft, route: Record) -> None:
    """Move the route's batch to where in the sequence it and the others pay least."""
    old = best = route.turn
    least = -1e-9

    others, ready = 0.0, route.ready
    for turn in range(old - 1, -1, -1):
        other = route_at(draft, turn)
        others += penalty_at(draft, other, other.ready + route.work) - other.penalty
        if others + route.least_penalty - route.penalty >= least:
            break
        ready -= other.work
        change = others + penalty_at(draft, route, ready) - route.penalty
        if change < least:
            best, least = turn, change

    others = 0.0
    for turn in range(old + 1, min(old + tuning.REACH, draft.tally[0].routes)):
        other = route_at(draft, turn)
        if other.slope > 0:
            others += penalty_at(draft, other, other.ready - route.work) - other.penalty
            change = others + penalty_at(draft, route, other.ready) - route.penalty
            if change < least:
                best, least = turn, change

    if best != old:
        move_turn(draft, old, best)
        reschedule(day, draft, min(old, best), max(old, best) + 1)


@inner_kernel
def shuffle_batches(day: Day, draft: Draft, temperature: float) -> None:
    """Anneal the sequence alone: try about as many swaps of batches as there are batches."""
    count = draft.tally[0].routes
    for _ in range(count - 1):
        first = below(draft, count - 1)
        second = first + 1 + int((count - 1 - first) * uniform(draft) ** 2)
        if _swap_cost(day, draft, first, second) < temperature * luck(draft):
            sequence = draft.sequence
            sequence[first], sequence[second] = sequence[second], sequence[first]
            reschedule(day, draft, first, second + 1)


@inline_kernel
def _swap_cost(day: Day, draft: Draft, first: int, second: int) -> float:
    sooner, later = route_at(draft, second), route_at(draft, first)
    shift = sooner.work - later.work
    cost = penalty_at(draft, sooner, later.ready + shift) - sooner.penalty
    cost += penalty_at(draft, later, sooner.ready) - later.penalty
    for turn in range(first + 1, second):
        between = route_at(draft, turn)
        cost += penalty_at(draft, between, between.ready + shift) - between.penalty
    return float(cost)
