"""The third pricing, with true times and loads: routes built backwards, smallest tails first.

Only the most promising tails of each size go on. No route through one that was passed over costs
less than its estimate, so the result is a proof at any width, and exact once none is passed over.
"""

import numpy as np

from dockline.model import Arrays
from dockline.model.arrays import Floats
from dockline.solvers.compiled import inline_kernel, inner_kernel, kernel
from dockline.solvers.labelling.alarm import Alarm
from dockline.solvers.labelling.labels import (
    HOME,
    Label,
    Store,
    cost_at,
    has_room,
    never_dearer,
    prepend,
    time_costing,
)
from dockline.solvers.lagrangian.market import Market
from dockline.solvers.lagrangian.tail_space import Tails
from dockline.solvers.lagrangian.waiting import Queue, clear, least_waiting, pop, push
from dockline.solvers.lagrangian.workstation import Potential, potential_at


@kernel
def label_tails(
    arrays: Arrays, market: Market, potential: Potential, tails: Tails, queue: Queue, alarm: Alarm
) -> None:
    """Record the cheapest routes, and a floor under the rest, while time and space last."""
    labels, starts = tails.store.labels, tails.size_starts
    end, free_bend, floor = starts[1], 0, market.cutoff
    for size in range(1, market.room + 1):
        # Queue each way to put a stop in front of a smaller tail, if a head could complete it.
        clear(queue)
        for stop in range(1, len(market.size)):
            after, heads = size - market.size[stop], tails.head_cost[market.room - size, stop]
            if after < 0 or heads[-1] == np.inf:
                continue
            allowance = market.cutoff + market.prize[stop] - heads[-1]
            for rest in range(starts[after], starts[after + 1]):
                tail = labels[rest]
                travel = market.cost_per_distance * arrays.distance[stop, tail.stop]
                if tail.constant + travel >= allowance or tail.memory & tails.bit[tail.stop, stop]:
                    continue
                if alarm[0] or not has_room(tails.store, end, free_bend, tail):
                    return
                _extend(arrays, market, tails.store, stop, rest, end, free_bend)
                estimate = _estimate(tails, heads, labels[end])
                if estimate < market.cutoff and labels[end].load <= market.capacity:
                    floor = min(floor, push(queue, estimate, stop, rest))

        # Keep the most promising of them.
        while end < starts[size] + tails.width:
            stop, rest = pop(queue)
            if not stop:
                break
            if alarm[0] or not has_room(tails.store, end, free_bend, labels[rest]):
                return
            _extend(arrays, market, tails.store, stop, rest, end, free_bend)
            if _admit(market, tails, tails.head_cost[market.room - size, stop, -1], end):
                _close(arrays, market, potential, tails, end)
                end, free_bend = end + 1, labels[end].end_bend

        starts[size + 1] = end
        tails.floor[size] = floor = min(floor, least_waiting(queue))
        for stop in range(len(market.size)):
            tails.found[size, stop] = tails.best_cost[stop]


@inner_kernel
def _extend(
    arrays: Arrays, market: Market, store: Store, stop: int, rest: int, slot: int, free_bend: int
) -> None:
    """Write to `slot` the tail with the stop in front. Its curve includes travel and prizes."""
    tail, label, band = store.labels[rest], store.labels[slot], market.band
    wait = max(0.0, min(tail.work + arrays.processing[stop], band.most_work) - band.start)
    prepend(arrays, store, stop, rest, market.soonest[stop] + wait, slot, free_bend)
    label.constant += (
        market.cost_per_distance * arrays.distance[stop, tail.stop] - market.prize[stop]
    )


@inline_kernel
def _estimate(tails: Tails, heads: Floats, label: Label) -> float:
    """The least reduced cost of any route that ends with this tail, given its heads' by slot."""
    bends, start, width = tails.store.bends, tails.slot_start, tails.slot_width
    rises = bends[label.first_bend].time if label.end_bend > label.first_bend else np.inf
    least = np.inf
    for slot in range(int(min(max(0.0, (rises - start) / width), len(heads) - 1)), len(heads)):
        cost = cost_at(bends, label, start + slot * width)
        if cost + heads[-1] >= least:
            break
        least = min(least, cost + heads[slot])
    return least


@inner_kernel
def _admit(market: Market, tails: Tails, cheapest_head: float, newest: int) -> bool:
    """List the label under its first stop, unless one that is listed there dominates it."""
    labels, bends = tails.store
    label, band = labels[newest], market.band
    label.latest = min(tails.horizon, time_costing(bends, label, market.cutoff - cheapest_head))
    tail, label.memory = labels[label.rest], 1
    for rank, place in enumerate(tails.neighbours[tail.stop]):
        if tail.memory >> rank & 1:
            label.memory |= tails.bit[label.stop, place]

    position = tails.newest[label.stop]
    while position != HOME:
        rival, position = labels[position], tails.older[position]
        if rival.memory & ~label.memory or rival.load > label.load:
            continue
        more_work = rival.work - label.work
        if more_work > 0 and band.start < band.most_work:
            continue  # it might not be made in time
        rate = band.high_rate if more_work > 0 else band.low_rate
        if never_dearer(bends, rival, label, more_work * (rate - band.rate)):
            return False
    tails.older[newest], tails.newest[label.stop] = tails.newest[label.stop], newest
    return True


@inner_kernel
def _close(
    arrays: Arrays, market: Market, potential: Potential, tails: Tails, position: int
) -> None:
    """Record the tail as a whole route at its best ready time, if none from its stop is cheaper.

    The cost is piecewise linear in that time. It turns upwards only at the curve's bends, and
    where the route's work begins at the edge of a period.
    """
    label, bends, band = tails.store.labels[position], tails.store.bends, market.band
    work = min(label.work, band.most_work)  # only a route with a loop can have more
    first = max(band.start, work)
    offset = arrays.production_start + arrays.duration[0, label.stop]
    fixed = market.charge + market.cost_per_distance * arrays.distance[0, label.stop]
    fixed += band.high_rate * (label.work - work) - band.rate * label.work
    ready, bend = first, label.first_bend
    period = int(max(0.0, first - work) / potential.width)
    while first <= band.end:
        cost = fixed + cost_at(bends, label, offset + ready)
        cost += potential_at(potential, ready) - potential_at(potential, ready - work)
        if cost < tails.best_cost[label.stop]:
            tails.best_cost[label.stop], tails.best_ready[label.stop] = cost, ready
            tails.best_label[label.stop] = position
        if ready >= band.end:
            return
        while bend < label.end_bend and bends[bend].time - offset <= ready:
            bend += 1
        while work + period * potential.width <= ready:
            period += 1
        ready = min(band.end, work + period * potential.width)
        if bend < label.end_bend:
            ready = min(ready, bends[bend].time - offset)
