"""The pool: enumerated routes, each with its cost as a curve of its ready time.

A route's `earliest` and `latest` are the ready times at which it may still be in a cheaper plan.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from dockline.model import Batch
from dockline.model.arrays import Bools, Floats, Ints
from dockline.solvers.compiled import kernel
from dockline.solvers.labelling.day import Network
from dockline.solvers.labelling.labels import Records, Store, never_dearer, new_store
from dockline.solvers.lagrangian.bits import place_words
from dockline.solvers.lagrangian.pricing.sizes import Sizes
from dockline.solvers.lagrangian.pricing.subproblem import Subproblem, subproblem
from dockline.solvers.lagrangian.pricing.tail import TAIL, cost_from, label_route, write_home
from dockline.solvers.lagrangian.pricing.tail_space import Stops
from dockline.solvers.lagrangian.relaxation import Relaxation
from dockline.solvers.lagrangian.workstation import whole_day

ROUTE = np.dtype(
    [
        ("row", np.int32),  # of the pool's stops
        ("vehicle", np.int32),
        ("first_bend", np.int32),
        ("end_bend", np.int32),
        ("constant", np.float64),
        ("earliest", np.float64),
        ("latest", np.float64),
        ("work", np.float64),
        ("low", np.int64),  # its set of retailers, in two words
        ("high", np.int64),
        ("stops", np.int64),  # how many they are
        # At the prices that it was last given.
        ("credit", np.float64),  # for its retailers and its vehicle
        ("cut_price", np.float64),
        ("reduced_cost", np.float64),
        ("ready", np.float64),  # when it costs that
    ]
)


class Pool(NamedTuple):
    routes: Records
    bends: Records
    stops: Stops

    def only(self, chosen: Bools | Ints) -> "Pool":
        return self._replace(routes=self.routes[chosen])

    def batch(self, position: int) -> Batch:
        route = self.routes[position]
        stops = self.stops[route["row"]]
        return Batch(int(route["vehicle"]), tuple(stops[stops > 0].tolist()))

    def serves(self, place: int) -> Bools:
        low, high = place_words(place + 1)[place]
        serves: Bools = (self.routes["low"] & low | self.routes["high"] & high) != 0
        return serves


def make_pool(relaxation: Relaxation, sizes: Sizes, found: Iterable[tuple[int, Stops]]) -> Pool:
    """From each vehicle type's routes, less those that break a load's limit.

    A curve has up to two bends for each stop, and two for the way home.
    """
    day, (vehicles, stops) = relaxation.day, _distinct(list(found))
    longest = stops.shape[1]
    store = new_store(ROUTE, len(stops), 2 * (int(np.count_nonzero(stops)) + len(stops)))
    routes, free_bend = store.labels, 0
    routes["row"], routes["vehicle"], routes["latest"] = range(len(stops)), vehicles, day.total_work
    words, fits = place_words(day.size + 1), np.ones(len(stops), np.bool_)
    routes["low"], routes["high"] = (sum(word[column] for column in stops.T) for word in words.T)
    routes["stops"] = np.count_nonzero(stops, axis=1)
    for load, limit in day.measures:
        fits &= sum(load[column] for column in stops.T) <= limit[routes["vehicle"]] * (1 + 1e-14)

    free = relaxation.prices(np.zeros_like(relaxation.wanted))
    scratch = new_store(TAIL, longest + 1, (longest + 2) ** 2)
    for vehicle in relaxation.vehicles:
        band = whole_day(free.potential, day.total_work)
        network, sub = day.network(vehicle), subproblem(day, sizes, free, vehicle, band, np.inf)
        write_home(network, sub, scratch)
        own, route = np.flatnonzero(fits & (vehicles == vehicle)), np.zeros(longest, np.int64)
        free_bend = _write_curves(network, sub, store, stops, own, scratch, route, free_bend)
    return Pool(routes[fits], store.bends, stops)


def _distinct(parts: list[tuple[int, Stops]]) -> tuple[Ints, Stops]:
    """A route is found in every band that it may be ready in."""
    longest = max((rows.shape[1] for _, rows in parts), default=1)
    padded = [np.pad(rows, ((0, 0), (0, longest - rows.shape[1]))) for _, rows in parts]
    stops = np.concatenate([np.zeros((0, longest), np.int8), *padded])
    vehicles = np.repeat(np.array([v for v, _ in parts], np.int64), [len(rows) for rows in padded])
    keys = np.hstack([vehicles[:, None].view(np.int8), stops])
    firsts = np.unique(keys.view(f"V{keys.shape[1]}"), return_index=True)[1]
    return vehicles[firsts], stops[firsts]


def without_dominated(pool: Pool, unlimited: Bools) -> Pool:
    """Drop a route if one to the same retailers, on its own type or an unlimited, is no dearer."""
    routes = pool.routes
    pool = pool.only(np.lexsort((routes["constant"], routes["high"], routes["low"])))
    kept = np.zeros(len(routes), np.int64)
    return pool.only(kept[: _undominated(pool.routes, pool.bends, unlimited, kept)])


def costs_at_ready(pool: Pool) -> Floats:
    """What each route costs when it is ready at the time that it was last priced at."""
    routes = pool.routes
    costs: Floats = routes["constant"].copy()
    counts = routes["end_bend"] - routes["first_bend"]
    for rank in range(counts.max(initial=0)):
        bends, ready = pool.bends[routes["first_bend"][counts > rank] + rank], routes["ready"]
        costs[counts > rank] += bends["weight"] * (ready[counts > rank] - bends["time"]).clip(0)
    return costs


@kernel
def _write_curves(
    network: Network,
    sub: Subproblem,
    pool: Store,
    stops: Stops,
    rows: Ints,
    scratch: Store,
    one_route: Ints,
    free_bend: int,
) -> int:
    """Turn each route's tail, a curve of its first arrival, into a curve of its ready time."""
    for row in rows:
        route = pool.labels[row]
        for position in range(route.stops):
            one_route[position] = stops[row, position]
        label_route(network, sub, scratch, one_route, route.stops)
        tail = scratch.labels[route.stops]
        offset, slope = network.minutes[0, tail.stop], -sub.waiting
        route.work = route.earliest = min(tail.work, route.latest)
        flat_until = max(route.work, tail.release, min(tail.rises - offset, route.latest))
        route.constant = sub.charge + network.travel[0, tail.stop]
        route.constant += cost_from(sub, scratch.bends, tail, offset + flat_until)
        route.first_bend = free_bend
        for bend in scratch.bends[tail.first_bend : tail.end_bend]:
            slope, time = slope + bend.weight, max(bend.time - offset, flat_until)
            if slope > 0 and time < route.latest:
                pool.bends[free_bend].time = time
                pool.bends[free_bend].weight = min(slope, bend.weight)
                free_bend += 1
        route.end_bend = free_bend
    return free_bend


@kernel
def _undominated(routes: Records, bends: Records, unlimited: Bools, kept: Ints) -> int:
    """List the routes to keep, and count them. Each set's routes come together, cheapest first."""
    count, first = 0, 0
    for position, route in enumerate(routes):
        if count and (
            routes[kept[first]].low != route.low or routes[kept[first]].high != route.high
        ):
            first = count
        kept[count], needed = position, True
        for rival in kept[first:count]:
            if routes[rival].vehicle == route.vehicle or unlimited[routes[rival].vehicle]:
                needed = needed and not never_dearer(bends, routes[rival], route, 0.0)
        count += needed
    return count
