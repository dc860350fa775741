"""For each set of retailers, the visiting orders that are cheapest at some ready time.

A set is an integer in which bit `place - 1` stands for a retailer.
"""

from typing import NamedTuple

import numpy as np

from dockline.model.arrays import Bools, Floats, Ints
from dockline.solvers.compiled import inline_kernel, kernel
from dockline.solvers.labelling.alarm import Alarm
from dockline.solvers.labelling.day import Day, Network
from dockline.solvers.labelling.labels import (
    CURVE,
    HOME,
    Label,
    Store,
    has_room,
    never_dearer,
    new_store,
    prepend,
    time_costing,
)

_MAX_LABELS = 4_000_000  # with their bends, about 500 MB
_MAX_BENDS = 20_000_000
_LABEL = np.dtype([*CURVE, ("distance", np.float64)])


class Sets(NamedTuple):
    """Facts about each set of retailers."""

    fits: Bools  # a column for each vehicle type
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


def describe_sets(day: Day) -> Sets:
    count = 1 << day.size
    fits = np.tile(day.available > 0, (count, 1))
    for load, limit in day.measures:
        fits &= _sums(load)[:, None] <= limit
    fixed_cost, low_rate = np.full(count, np.inf), np.full(count, np.inf)
    high_rate = np.zeros(count)
    for vehicle in range(len(day.capacity)):
        fitting = fits[:, vehicle]
        fitting &= _sums(np.where(day.allowed[:, vehicle], 0.0, 1.0)) == 0
        np.minimum(fixed_cost, day.fixed_cost[vehicle], out=fixed_cost, where=fitting)
        np.minimum(low_rate, day.cost_per_distance[vehicle], out=low_rate, where=fitting)
        np.maximum(high_rate, day.cost_per_distance[vehicle], out=high_rate, where=fitting)
    # A leg is charged to the place that it leaves, as in a tail, so that none is counted twice.
    shortest_leg = (day.distance + np.diag(np.full(day.size + 1, np.inf))).min(axis=1)
    soonest = day.processing + day.least_duration.outward
    unavoidable = day.late * np.maximum(0, soonest - day.closes)
    unavoidable += day.cost_per_distance[day.available > 0].min() * shortest_leg
    others_cost = _sums(unavoidable)[::-1].copy()
    return Sets(fits, _sums(day.processing), others_cost, fixed_cost, low_rate, high_rate)


def list_routes(day: Day, sets: Sets, ceiling: float, alarm: Alarm) -> Routes | None:
    """Enough routes for the best plan below the ceiling; None if time or memory ran out."""
    count = len(sets.fits)
    tails, whole = np.zeros(count + 1, np.int64), np.zeros(count, np.int64)
    whole[0] = tails[1] = HOME + 1  # the empty set has the empty tail, and no route
    store = new_store(_LABEL, _MAX_LABELS, _MAX_BENDS)
    routes = Routes(store, tails, whole, np.full(count, np.inf))
    # All types keep the same times, so they share one network, whose travel is the distance.
    network = day.network(int(day.available.argmax()))._replace(travel=day.distance)
    done = _label_sets(network, day.horizon, sets, routes, ceiling, alarm)
    return routes if done else None


def _sums(by_place: Floats) -> Floats:
    sums = np.zeros(1)
    for value in by_place[1:]:
        sums = np.concatenate([sums, sums + value])
    return sums


@kernel
def _label_sets(
    network: Network, horizon: float, sets: Sets, routes: Routes, ceiling: float, alarm: Alarm
) -> bool:
    """Label each set from its subsets, which have lower numbers. False if it gave up."""
    store, tails, whole, least_cost = routes
    end, free_bend = tails[1], 0
    for members in range(1, len(sets.fits)):
        allowance = ceiling - sets.others_cost[members] - sets.fixed_cost[members]
        low_rate, high_rate = sets.low_rate[members], sets.high_rate[members]
        # Each member in turn goes in front of the others. The depot comes last, in front of all.
        for stop in range(len(network.demand) - 1, -1, -1):
            if stop == 0:
                whole[members] = end
            bit = (1 << stop) >> 1
            if members & bit != bit or low_rate == np.inf:
                continue
            first, earliest = end, sets.made_at[members] + network.way[stop]
            last_chance = horizon if stop else sets.made_at[-1]
            for rest in range(tails[members ^ bit], whole[members ^ bit]):
                if alarm[0] or not has_room(store, end, free_bend, store.labels[rest]):
                    return False
                prepend(network, store, stop, rest, earliest, end, free_bend)
                label, tail = store.labels[end], store.labels[rest]
                label.distance = tail.distance + network.travel[stop, tail.stop]
                affordable = allowance - low_rate * label.distance
                if label.constant >= affordable:
                    continue
                label.latest = min(last_chance, time_costing(store.bends, label, affordable, 0.0))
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
