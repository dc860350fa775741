"""For each set of retailers, the visiting orders that are cheapest at some ready time.

A set is an integer in which bit `place - 1` stands for a retailer.
"""

from typing import NamedTuple

import numpy as np

from dockline.model import Arrays
from dockline.model.arrays import Floats, Ints
from dockline.solvers.compiled import inline_kernel, kernel
from dockline.solvers.labelling.alarm import Alarm
from dockline.solvers.labelling.labels import (
    HOME,
    Label,
    Store,
    has_room,
    never_dearer,
    new_store,
    prepend,
    time_costing,
)
from dockline.solvers.labelling.reach import Reach

_MAX_LABELS = 4_000_000  # with their bends, about 600 MB
_MAX_BENDS = 20_000_000


class Sets(NamedTuple):
    """Facts about each set of retailers."""

    load: Floats
    made_at: Floats  # when its orders are finished, if they are made first
    others_cost: Floats  # the least that the retailers outside it add to any plan
    fixed_cost: Floats  # these three range over the vehicles that can carry it
    low_rate: Floats
    high_rate: Floats


class Routes(NamedTuple):
    """The labels of set `s` are its tails, from `tails[s]`, then its routes, from `whole[s]`."""

    store: Store
    tails: Ints
    whole: Ints
    least_cost: Floats  # of each set as one route, at any time and with any vehicle


def describe_sets(arrays: Arrays, reach: Reach) -> Sets:
    load = _sums(arrays.demand)
    vehicles = np.flatnonzero(arrays.available)
    vehicles = vehicles[np.argsort(-arrays.capacity[vehicles])]
    fitting = np.searchsorted(-arrays.capacity[vehicles], -load, side="right")  # the largest few
    fixed, rates = arrays.fixed_cost[vehicles], arrays.cost_per_distance[vehicles]
    fixed_cost = np.minimum.accumulate([np.inf, *fixed])[fitting]
    low_rate = np.minimum.accumulate([np.inf, *rates])[fitting]
    high_rate = np.maximum.accumulate([0.0, *rates])[fitting]
    # A leg is charged to the place that it leaves, as in a tail, so that none is counted twice.
    shortest_leg = (arrays.distance + np.diag(np.full(len(arrays.demand), np.inf))).min(axis=1)
    soonest = arrays.production_start + arrays.processing + reach.minutes
    unavoidable = arrays.late * np.maximum(0, soonest - arrays.closes)
    unavoidable += rates.min() * shortest_leg
    made_at = arrays.production_start + _sums(arrays.processing)
    return Sets(load, made_at, _sums(unavoidable)[::-1].copy(), fixed_cost, low_rate, high_rate)


def list_routes(
    arrays: Arrays, reach: Reach, sets: Sets, ceiling: float, alarm: Alarm
) -> Routes | None:
    """Enough routes for the best plan below the ceiling; None if time or memory ran out."""
    count = len(sets.load)
    tails, whole = np.zeros(count + 1, np.int64), np.zeros(count, np.int64)
    whole[0] = tails[1] = HOME + 1  # the empty set has the empty tail, and no route
    routes = Routes(new_store(_MAX_LABELS, _MAX_BENDS), tails, whole, np.full(count, np.inf))
    return routes if _label_sets(arrays, reach, sets, routes, ceiling, alarm) else None


def _sums(by_place: Floats) -> Floats:
    sums = np.zeros(1)
    for value in by_place[1:]:
        sums = np.concatenate([sums, sums + value])
    return sums


@kernel
def _label_sets(
    arrays: Arrays, reach: Reach, sets: Sets, routes: Routes, ceiling: float, alarm: Alarm
) -> bool:
    """Label each set from its subsets, which have lower numbers. False if it gave up."""
    store, tails, whole, least_cost = routes
    end, free_bend = tails[1], 0
    for members in range(1, len(sets.load)):
        allowance = ceiling - sets.others_cost[members] - sets.fixed_cost[members]
        low_rate, high_rate = sets.low_rate[members], sets.high_rate[members]
        # Each member in turn goes in front of the others. The depot comes last, in front of all.
        for stop in range(len(arrays.demand) - 1, -1, -1):
            if stop == 0:
                whole[members] = end
            bit = (1 << stop) >> 1
            if members & bit != bit or low_rate == np.inf:
                continue
            first, earliest = end, sets.made_at[members] + reach.minutes[stop]
            last_chance = reach.horizon if stop else sets.made_at[-1]
            for rest in range(tails[members ^ bit], whole[members ^ bit]):
                if alarm[0] or not has_room(store, end, free_bend, store.labels[rest]):
                    return False
                prepend(arrays, store, stop, rest, earliest, end, free_bend)
                label = store.labels[end]
                affordable = allowance - low_rate * label.distance
                if label.constant >= affordable:
                    continue
                label.latest = min(last_chance, time_costing(store.bends, label, affordable))
                if not _is_dominated(store, first, end, low_rate, high_rate):
                    free_bend = label.end_bend
                    end = _admit(store, first, end, low_rate, high_rate)
        tails[members + 1] = end
        for label in store.labels[whole[members] : end]:
            cost = sets.fixed_cost[members] + low_rate * label.distance + label.constant
            least_cost[members] = min(least_cost[members], cost)
    return True


@inline_kernel
def _is_dominated(store: Store, first: int, newest: int, low_rate: float, high_rate: float) -> bool:
    for rival in range(first, newest):
        if _dominates(store, store.labels[rival], store.labels[newest], low_rate, high_rate):
            return True
    return False


@inline_kernel
def _admit(store: Store, first: int, newest: int, low_rate: float, high_rate: float) -> int:
    """Drop the rivals that the newest label dominates, and return the group's new end."""
    labels, end = store.labels, first
    for rival in range(first, newest):
        if not _dominates(store, labels[newest], labels[rival], low_rate, high_rate):
            labels[end] = labels[rival]
            end += 1
    labels[end] = labels[newest]
    return end + 1


@inline_kernel
def _dominates(store: Store, label: Label, other: Label, low_rate: float, high_rate: float) -> bool:
    """Whether the label is as cheap as the other, whatever the vehicle and the time."""
    further = label.distance - other.distance
    return never_dearer(store.bends, label, other, max(further * low_rate, further * high_rate))
