"""The loosest pricing: the cheapest walks back to the depot, by first stop and size.

A walk may return to a retailer, though not straight away, and it forgets the time: each leg pays
only the penalties that its two ends force on each other.
"""

from typing import NamedTuple

import numpy as np

from dockline.model.arrays import Floats, Ints
from dockline.solvers.compiled import inline_kernel, kernel
from dockline.solvers.labelling.alarm import Alarm
from dockline.solvers.labelling.day import Network
from dockline.solvers.lagrangian.pricing.packing import (
    DEAREST,
    PLACES,
    STOP_BITS,
    Packed,
    pack,
    unit_for,
)
from dockline.solvers.lagrangian.pricing.subproblem import Subproblem, soonest

_NO_WALK = (1 << 31) - 1
_SIZES_AT_ONCE = 8


class Walks(NamedTuple):
    """By the size of all stops after the first, and by first stop."""

    cost: Floats  # of the best, without the first stop's prize and lateness
    best: Packed
    other: Packed  # the best with a different second stop


def cheapest_walks(network: Network, sub: Subproblem, alarm: Alarm) -> Walks:
    best, other = np.full((2, sub.room + 1, len(sub.size)), _NO_WALK, np.int32)
    unit = unit_for(network, sub)
    best[0, 1:] = pack(network.travel[1:, 0], unit)
    legs_into = np.empty(network.travel.shape, np.int32)
    _price_legs(network, sub.prize, soonest(network, sub), unit, legs_into)
    _extend_walks(sub.size, legs_into, best, other, alarm)
    best[:, 0] = _NO_WALK
    return Walks(np.where(best < _NO_WALK, unit * (best >> STOP_BITS), np.inf), best, other)


def walk_costs(network: Network, sub: Subproblem, walks: Walks) -> Floats:
    """The reduced cost of each best walk as a whole route, by its size and first stop."""
    setting_out = sub.charge + network.travel[0] - sub.prize
    setting_out += network.late * np.maximum(0, soonest(network, sub) - network.closes)
    after = np.arange(sub.room + 1)[:, None] - sub.size
    onward = walks.cost[after.clip(0), np.arange(len(sub.size))]
    return np.where(after >= 0, onward + setting_out, np.inf)


def walk_stops(sub: Subproblem, walks: Walks, size: int, first: int) -> tuple[int, ...]:
    stops, before, here = [], -1, first
    while here:
        stops.append(here)
        size -= sub.size[here]
        following = int(walks.best[size, here]) % PLACES
        if following == before:
            following = int(walks.other[size, here]) % PLACES
        before, here = here, following
    return tuple(stops)


@kernel
def _price_legs(
    network: Network, prize: Floats, arrival: Floats, unit: float, legs_into: Packed
) -> None:
    """Each leg's travel, its origin's earliness and its destination's lateness, less the prize."""
    for origin in range(len(legs_into)):
        first, opens, early = arrival[origin], network.opens[origin], network.early[origin]
        for stop in range(len(legs_into)):
            on_time = network.closes[stop] - network.minutes[origin, stop]
            cost = network.travel[origin, stop] - prize[stop]
            cost += network.late[stop] * max(0.0, first - on_time)
            cost += min(early, network.late[stop]) * max(0.0, opens - max(first, on_time))
            units = int(np.floor(min(cost / unit, DEAREST)))
            legs_into[stop, origin] = units * PLACES + stop


@kernel
def _extend_walks(
    sizes: Ints, legs_into: Packed, best: Packed, other: Packed, alarm: Alarm
) -> None:
    """A stop of some size can be offered to that many rows at once, while its legs are at hand."""
    for size in range(1, len(best) - 1):
        for stop in range(1, len(legs_into)):
            rows = min(sizes[stop], _SIZES_AT_ONCE)
            if (size - 1) % rows == 0 and not alarm[0]:
                for row in range(max(size, sizes[stop]), min(size + rows, len(best) - 1)):
                    _offer_stop(best, other, row, row - sizes[stop], stop, legs_into[stop])


@inline_kernel
def _offer_stop(
    best: Packed, other: Packed, size: int, after: int, stop: int, legs: Packed
) -> None:
    """Let every retailer go on to this stop, but for the stop itself and the one that follows."""
    if best[after, stop] == _NO_WALK:
        return
    firsts, seconds, following = best[size], other[size], best[after, stop] & PLACES - 1
    before = firsts[stop], seconds[stop], firsts[following], seconds[following]
    onward = _cost_part(best[after, stop])
    for origin in range(len(legs)):
        _keep_best_two(firsts, seconds, origin, legs[origin] + onward)
    firsts[stop], seconds[stop], firsts[following], seconds[following] = before
    if other[after, stop] < _NO_WALK:
        _keep_best_two(firsts, seconds, following, legs[following] + _cost_part(other[after, stop]))


@inline_kernel
def _cost_part(walk: int) -> int:
    return min(walk >> STOP_BITS, DEAREST) * PLACES


@inline_kernel
def _keep_best_two(firsts: Packed, seconds: Packed, origin: int, offered: int) -> None:
    walk, first = np.int32(offered), firsts[origin]
    seconds[origin], firsts[origin] = min(seconds[origin], max(first, walk)), min(first, walk)
