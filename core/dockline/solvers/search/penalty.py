"""Kernels for what a route pays for being early and late, as a function of when it is ready:

    least_penalty + sum of weight * max(0, ready - breakpoint)

The backward pass is the one that `dockline.model.timing` explains. Here each time is shifted by
the minutes that remain until the last stop, so that the pass needs nothing from a forward one.
"""

from dockline.model.arrays import Floats
from dockline.solvers.compiled import inline_kernel, inner_kernel
from dockline.solvers.search.day import NEVER, Day, Record
from dockline.solvers.search.draft import DEPOT, Draft
from dockline.solvers.search.heap import TIME, WEIGHT, pop, push


@inline_kernel
def penalty_at(draft: Draft, route: Record, ready: float) -> float:
    """The route's penalty if it were ready at another time."""
    if route.linear_from <= ready <= route.linear_until:
        return float(route.penalty + route.slope * (ready - route.ready))
    penalty: float = route.least_penalty
    place = route.first
    while place != DEPOT:
        stop = draft.stops[place]
        for k in range(2):
            penalty += stop.weight[k] * max(0.0, ready - stop.breakpoint[k])
        place = stop.next
    return penalty


@inline_kernel
def set_ready(draft: Draft, route: Record, ready: float) -> None:
    """Give the route its ready time, and remember the linear piece that the time falls on."""
    if route.linear_from <= ready <= route.linear_until:
        route.penalty += route.slope * (ready - route.ready)
        route.ready = ready
        return
    penalty, slope, before, after = route.least_penalty, 0.0, -NEVER, NEVER
    place = route.first
    while place != DEPOT:
        stop = draft.stops[place]
        for k in range(2):
            time = stop.breakpoint[k]
            passed = stop.weight[k] if time < ready else 0.0
            penalty += passed * (ready - time)
            slope += passed
            before = max(before, time if time < ready else -NEVER)
            after = min(after, NEVER if time < ready else time)
        place = stop.next
    route.ready, route.penalty, route.slope = ready, penalty, slope
    route.linear_from, route.linear_until = before, after


@inner_kernel
def build_penalty(day: Day, draft: Draft, route: Record) -> None:
    """Work out the route's function, and how much delay each of its stops can take."""
    heap, size, least, remaining, release = draft.heap, 0, 0.0, 0.0, -NEVER
    place = route.last
    while place != DEPOT:
        stop = draft.stops[place]
        size, forced = _prepend(heap, size, day.places[place], remaining)
        least, release = least + forced, max(release, day.places[place].release)
        stop.arrive_by = heap[0, TIME] - remaining if size else NEVER
        stop.delay_rate = heap[0, WEIGHT] if size else 0.0
        remaining += stop.drive + day.places[stop.previous].service
        place = stop.previous

    place = route.first
    while place != DEPOT:
        stop = draft.stops[place]
        for k in range(2):
            size -= 1
            time = heap[size, TIME] - remaining if size >= 0 else NEVER
            stop.weight[k] = heap[size, WEIGHT] if size >= 0 else 0.0
            stop.breakpoint[k] = max(time, release)  # being ready before its release gains nothing
            least += stop.weight[k] * (stop.breakpoint[k] - time)
        place = stop.next
    route.least_penalty, route.release, route.linear_from = least, release, NEVER
    set_ready(draft, route, route.ready)


@inner_kernel
def penalty_with(day: Day, draft: Draft, route: Record, extra: int, after: int) -> float:
    """The route's penalty with one more order made for it, and delivered after the given stop."""
    heap, size, penalty, remaining = draft.heap, 0, 0.0, 0.0
    ready = route.ready + day.places[extra].processing
    place = extra if after == route.last else route.last
    while place != DEPOT:
        size, forced = _prepend(heap, size, day.places[place], remaining)
        penalty, ready = penalty + forced, max(ready, day.places[place].release)
        previous = after if place == extra else draft.stops[place].previous
        if previous == after and place != extra:
            previous = extra
        remaining += day.duration[previous, place] + day.places[previous].service
        place = previous
    for k in range(size):
        penalty += heap[k, WEIGHT] * max(0.0, ready + remaining - heap[k, TIME])
    return penalty


@inline_kernel
def _prepend(heap: Floats, size: int, place: Record, shift: float) -> tuple[int, float]:
    """Put a stop before those on the heap. Return the heap's size and the penalty it forces."""
    opens = place.opens + shift
    moved = forced = 0.0
    while size and heap[0, TIME] < opens and moved < place.early:
        enough = heap[0, WEIGHT] > place.early - moved
        weight = place.early - moved if enough else heap[0, WEIGHT]
        forced += weight * (opens - heap[0, TIME])
        moved += weight
        if enough:
            heap[0, WEIGHT] -= weight
            break
        size = pop(heap, size)
    if moved:
        size = push(heap, size, opens, moved)
    if place.closes < NEVER:
        size = push(heap, size, place.closes + shift, place.late)
    return size, forced
