"""The cheapest walks back to the depot, by size, first stop and time slot, smallest first.

As in untimed walks, a stop may repeat after two others, so everything comes in pairs: the best, and
the best with another next stop.
"""

from typing import NamedTuple

import numpy as np

from dockline.model.arrays import Ints
from dockline.solvers.compiled import inline_kernel, inner_kernel, kernel
from dockline.solvers.labelling.alarm import Alarm
from dockline.solvers.lagrangian.pricing.packing import DEAREST, PLACES, STOP_BITS, Packed
from dockline.solvers.lagrangian.pricing.timed.legs import Legs

CAPPED = DEAREST * PLACES
_NEXT = PLACES - 1


class Stops(NamedTuple):
    """By place. Each follows only its own slots: a later one counts as the last of them."""

    size: Ints
    cost: Packed  # by slot, its penalties less its prize
    first: Ints  # the first of its slots
    opens: Ints  # the slot from which waiting gains nothing
    columns: Ints  # where its slots begin in `onward`, and the next place's


class Walks(NamedTuple):
    unit: float
    onward: Packed  # by the most size after a stop, pair, and the stop's slot of service
    starts: Packed  # by most size, first stop, and slot of arrival from `first_start`
    first_start: Ints
    # For the size in hand.
    arriving: Packed  # by place, pair and slot of arrival; the last place is scratch space
    fall: Packed  # by place: since the start, none of those has fallen by more units
    asleep: Packed  # by leg: it cannot matter until its stop's `fall` is more than this
    awake: Packed  # scratch space


@kernel
def extend_walks(stops: Stops, legs: Legs, walks: Walks, alarm: Alarm) -> None:
    room, places = len(walks.starts) - 1, len(stops.size)
    for size in range(1, room + 1):
        for stop in range(1, places):
            if stops.size[stop] <= size:
                _serve(stops, walks, stop, size - stops.size[stop])
            _copy(walks.arriving[stop, 0, walks.first_start[stop] :], walks.starts[size, stop])
        for pair in range(2):
            _copy(walks.onward[size - 1, pair], walks.onward[size, pair])
        for origin in range(1, places):
            if alarm[0]:
                return
            if size + stops.size[origin] <= room:
                _drive_from(stops, legs, walks, origin, size)


@inline_kernel
def _copy(source: Packed, target: Packed) -> None:
    """The source's last value fills what is left."""
    for position in range(min(len(source), len(target))):
        target[position] = source[position]
    rest, last = target[len(source) :], source[-1]
    for position in range(len(rest)):
        rest[position] = last


@inner_kernel
def _serve(stops: Stops, walks: Walks, stop: int, after: int) -> None:
    """Put the stop in front of its onward walks, for each slot in which it may be reached."""
    first, begin, end = stops.first[stop], stops.columns[stop], stops.columns[stop + 1]
    fresh = walks.arriving[-1]
    for pair in range(2):
        served, cost = fresh[pair, first:], stops.cost[stop, first:]
        _copy(walks.onward[after, pair, begin:end], served)
        for slot in range(len(served)):
            served[slot] = min(np.int32(served[slot] + cost[slot]), np.int32(CAPPED))

    bests, others = fresh[0], fresh[1]
    best, other = bests[stops.opens[stop]], others[stops.opens[stop]]
    for sooner in range(stops.opens[stop] - first):  # it may wait
        at = np.uint64(stops.opens[stop] - 1 - sooner)  # unsigned indices are faster
        rival = max(best, bests[at]) if (best ^ bests[at]) & _NEXT else np.int32(CAPPED)
        best, other = min(best, bests[at]), min(other, others[at], rival)
        bests[at], others[at] = best, other
    for slot in range(first):
        bests[slot], others[slot] = best, other

    fall = np.int32(0)
    for pair in range(2):
        kept, new = walks.arriving[stop, pair], fresh[pair]
        for slot in range(len(kept)):
            fall = max(fall, np.int32((kept[slot] >> STOP_BITS) - (new[slot] >> STOP_BITS)))
            kept[slot] = new[slot]
    walks.fall[stop] += fall


@inline_kernel
def _drive_from(stops: Stops, legs: Legs, walks: Walks, origin: int, size: int) -> None:
    """A leg that is too dear by some margin sleeps until its stop's walks have fallen that far."""
    begin, end = stops.columns[origin], stops.columns[origin + 1]
    bests, others = walks.onward[size, 0, begin:end], walks.onward[size, 1, begin:end]
    targets, asleep, count = legs.stop[origin], walks.asleep[origin], np.uint64(0)
    for leg in range(len(targets)):
        walks.awake[count] = leg
        count += np.uint64(walks.fall[targets[leg]] > asleep[leg])
    for leg in walks.awake[:count]:
        stop, slot = targets[leg], stops.first[origin] + legs.slots[origin, leg]
        units = int(min(legs.travel[origin, leg] / walks.unit, DEAREST))
        firsts = walks.arriving[stop, 0, slot:]
        margin = units + _least_excess(firsts, others)
        asleep[leg] = walks.fall[stop] + max(0, margin - 1)
        if margin <= 0:
            seconds = walks.arriving[stop, 1, slot:]
            _offer(bests, others, firsts, seconds, origin, units * PLACES + stop)


@inline_kernel
def _least_excess(walks: Packed, rivals: Packed) -> int:
    least = np.int32(CAPPED)
    for slot in range(len(rivals)):
        least = min(least, np.int32((walks[slot] >> STOP_BITS) - (rivals[slot] >> STOP_BITS)))
    return int(least)


@inline_kernel
def _offer(
    bests: Packed, others: Packed, firsts: Packed, seconds: Packed, origin: int, leg: int
) -> None:
    """Keep the best two in each slot. The leg takes the walk that does not come straight back."""
    back, step = np.int32(origin), np.int32(leg)
    for slot in range(len(bests)):
        first, second, best, other = firsts[slot], seconds[slot], bests[slot], others[slot]
        walk = np.int32(((second if first & _NEXT == back else first) & ~_NEXT) + step)
        bests[slot] = min(best, walk)
        others[slot] = min(other, max(best, walk)) if (best ^ step) & _NEXT else other


@kernel
def trace_walk(
    stops: Stops, legs: Legs, walks: Walks, size: int, here: int, slot: int, path: Ints
) -> int:
    """Write the stops of the best walk that arrives here in the slot. Return how many."""
    count, before = 0, -1
    while here and size >= stops.size[here]:
        size, path[count], count = size - stops.size[here], here, count + 1
        first, begin = stops.first[here], stops.columns[here]
        last = first + stops.columns[here + 1] - begin - 1
        best, served = 2 * CAPPED + PLACES, first
        for trial in range(min(max(slot, first), last), last + 1):
            pair = walks.onward[size, :, begin + trial - first]
            walk = pair[int(pair[0] & _NEXT == before)]
            walk += stops.cost[here, min(max(trial, slot), stops.cost.shape[1] - 1)]
            if walk < best:
                best, served = walk, trial
        for leg, stop in enumerate(legs.stop[here]):
            if stop == best & _NEXT:
                slot = served + legs.slots[here, leg]
        before, here = here, best & _NEXT
    return count
