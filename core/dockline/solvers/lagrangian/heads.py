"""The second pricing: the heads of routes, built forwards from the depot through slots of time.

A head may return to a retailer, though not straight away. Each leg is rounded down to whole slots,
and a stop pays the least penalty of any time in its slot. So heads bound what it costs to complete
a tail.
"""

from typing import NamedTuple

import numpy as np

from dockline.model.arrays import Floats, Ints
from dockline.solvers.compiled import inline_kernel, kernel
from dockline.solvers.labelling.alarm import Alarm
from dockline.solvers.labelling.labels import Records
from dockline.solvers.lagrangian.slots import Timetable

HEAD = np.dtype(
    [
        ("cost", np.float64),  # once its last stop is served
        ("slot", np.int32),
        ("previous", np.int32),  # the stop before its last
        ("only_to", np.int32),  # if not 0, a cheaper head can go on to every stop but this one
    ]
)
# Arrivals are kept in pairs: the best, and the best that comes from another stop.
_ARRIVAL = np.dtype([("cost", np.float64), ("size", np.int64), ("origin", np.int64)])


class Heads(NamedTuple):
    labels: Records  # of HEAD; the first are departures from the depot
    groups: Ints  # by the size before a last stop, and that stop: its first label and their end
    cheapest_route: Floats  # by size: the least cost of a head that drives home
    arrivals: Records  # by place and slot, over all sizes so far
    touched: Ints  # by place: the first and last slot in which the current size arrived
    within_reach: Ints  # scratch space for a list of places
    arrival_cost: Floats  # by size, place and slot, for heads no larger and no later


def empty_heads(timetable: Timetable, labels: Records, arrival_cost: Floats) -> Heads:
    """Departures alone, in the space given."""
    shape, leaves = timetable.affordable.shape, np.flatnonzero(timetable.departure < np.inf)
    labels[: len(leaves)] = [(timetable.departure[slot], slot, 0, 0) for slot in leaves]
    groups = np.zeros((*shape, 2), np.int64)
    groups[0, 0, 1] = len(leaves)
    arrivals = np.zeros((*timetable.arriving.shape, 2), _ARRIVAL)
    arrivals["cost"] = np.inf
    scratch = np.zeros((shape[1], 2), np.int64), np.zeros(shape[1], np.int64)
    return Heads(labels, groups, np.full(shape[0] + 1, np.inf), arrivals, *scratch, arrival_cost)


@kernel
def label_heads(timetable: Timetable, heads: Heads, alarm: Alarm) -> bool:
    """Build the heads, smallest first. False if it gave up, for want of time or of space."""
    places, slots = timetable.arriving.shape
    end = heads.groups[0, 0, 1]
    for size in range(len(timetable.affordable)):
        for place in range(places):
            heads.touched[place, 0], heads.touched[place, 1] = slots, -1
        for origin in range(1 if size else 0, places):
            if timetable.size[origin] <= size and not alarm[0]:
                _drive_on(timetable, heads, size, origin)
        for place in range(1, places):
            if alarm[0] or end + 2 * slots > len(heads.labels):
                return False
            heads.groups[size, place, 0] = end
            heads.groups[size, place, 1] = end = _serve(timetable, heads, size, place, end)
            least, row = np.inf, heads.arrival_cost[size, place]
            for slot in range(slots):
                arrival = heads.arrivals[place, slot, 0].cost
                row[slot] = least = arrival if arrival < least else least
    return True


@inline_kernel
def _drive_on(timetable: Timetable, heads: Heads, size: int, origin: int) -> None:
    """Offer the heads of this size that end at the origin to every stop that they can afford."""
    before = size - timetable.size[origin]
    first, end = heads.groups[before, origin, 0], heads.groups[before, origin, 1]
    if first == end:
        return
    least, count = np.inf, 0
    for position in range(first, end):
        least = min(least, heads.labels[position].cost)
    for stop in range(1, len(timetable.size)):
        heads.within_reach[count] = stop
        cost = least + timetable.travel[origin, stop] + timetable.arriving[stop, 0]
        count += cost < timetable.affordable[size, stop] and stop != origin

    last_slot = timetable.arriving.shape[1] - 1
    for stop in heads.within_reach[:count]:
        for position in range(first, end):
            head = heads.labels[position]
            slot = min(head.slot + timetable.slots_to[origin, stop], last_slot)
            cost = head.cost + timetable.travel[origin, stop]
            if least + timetable.arriving[stop, slot] >= timetable.affordable[size, stop]:
                break  # the rest of the group is later still
            if cost + timetable.arriving[stop, slot] >= timetable.affordable[size, stop]:
                continue
            if head.previous == stop or (head.only_to and head.only_to != stop):
                continue
            if _offer(heads.arrivals[stop, slot], cost, size, origin):
                heads.touched[stop, 0] = min(heads.touched[stop, 0], slot)
                heads.touched[stop, 1] = max(heads.touched[stop, 1], slot)


@inline_kernel
def _offer(pair: Records, cost: float, size: int, origin: int) -> bool:
    """Keep the arrival if it is the best, or the best from another origin than the best's."""
    best, second = pair[0], pair[1]
    if cost >= second.cost or (cost >= best.cost and origin == best.origin):
        return False
    if cost >= best.cost:
        second.cost, second.size, second.origin = cost, size, origin
        return True
    if origin != best.origin:
        second.cost, second.size, second.origin = best.cost, best.size, best.origin
    best.cost, best.size, best.origin = cost, size, origin
    return True


@inline_kernel
def _serve(timetable: Timetable, heads: Heads, size: int, place: int, end: int) -> int:
    """Make heads of the new arrivals, in each slot where no earlier ones are as good."""
    # Nothing arrives at the depot, so its first two pairs are free to hold the running bests.
    waiting, served = heads.arrivals[0, 0], heads.arrivals[0, 1]
    waiting[0].cost = waiting[1].cost = served[0].cost = served[1].cost = np.inf
    for slot in range(heads.touched[place, 0], timetable.arriving.shape[1]):
        for arrival in heads.arrivals[place, slot]:
            _offer(waiting, arrival.cost, arrival.size, arrival.origin)
        earliness = timetable.earliness[place, slot]
        for arrival in waiting:
            cost = arrival.cost + timetable.arriving[place, slot]
            if cost >= timetable.affordable[size, place]:
                break
            cost += earliness
            if not _offer(served, cost, size, arrival.origin):
                continue
            if arrival.size < size:
                continue  # it was served when it was new
            head = heads.labels[end]
            head.cost, head.slot, head.previous = cost, slot, arrival.origin
            head.only_to = served[0].origin if served[0].origin != arrival.origin else 0
            whole, home = size + timetable.size[place], cost + timetable.travel[place, 0]
            heads.cheapest_route[whole] = min(heads.cheapest_route[whole], home)
            end += 1
        if slot >= heads.touched[place, 1] and not earliness:
            break  # nothing new arrives, and waiting gains nothing
    return end
