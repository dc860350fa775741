"""A round of pricing that proves, by walks or by routes, with its subproblems shared by threads.

Each gives a tally, or None if it was cut short.
"""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial, reduce
from itertools import islice
from typing import TypeVar

from dockline.model import Batch
from dockline.model.arrays import Ints
from dockline.solvers.labelling.alarm import Alarm
from dockline.solvers.lagrangian.pricing.pricer import Pricer
from dockline.solvers.lagrangian.pricing.sizes import Sizes
from dockline.solvers.lagrangian.pricing.subproblem import Group, Subproblem, subproblems
from dockline.solvers.lagrangian.pricing.tail_space import Stops
from dockline.solvers.lagrangian.pricing.tally import Tally
from dockline.solvers.lagrangian.pricing.walks import Walks, cheapest_walks, walk_costs, walk_stops
from dockline.solvers.lagrangian.relaxation import Arc, Prices, Relaxation
from dockline.solvers.lagrangian.workstation import (
    WALK_PERIODS,
    Band,
    bands_by_rate,
    bands_for_walks,
)
from dockline.solvers.run import UnfinishedError

T = TypeVar("T")

_MOST_THREADS = 3  # each may fill about 500 MB
_WIDER, _FINER = 1.8, 0.5
# Shares of a route's cost, by which one rate may misprice a whole band's work.
_FIRST_BAND_ERROR, _LEAST_BAND_ERROR, _WALK_BAND_ERROR = 0.1, 0.03, 0.003
_USUAL_SHARE = 0.6  # of the most work that a vehicle can carry


def threads_for(workers: int) -> int:
    return min(workers, _MOST_THREADS)


def price_walks(
    relaxation: Relaxation, sizes: Sizes, prices: Prices, alarm: Alarm, workers: int = 1
) -> Tally | None:
    """Let walks stand in for routes: each is ready at its band's start, and pays its last rate."""
    tolerance, threads = _WALK_BAND_ERROR * relaxation.route_cost, threads_for(workers)
    bands = partial(bands_for_walks, prices.potential, tolerance=tolerance)

    def price(_: int, groups: Iterable[Group]) -> Tally:
        tally = Tally(relaxation.day, sizes, prices)
        for network, subs in groups:
            walks = cheapest_walks(network, subs[0], alarm)
            if alarm[0]:
                break
            for sub in subs:
                costs = walk_costs(network, sub, walks)
                tally.add_proof(sub.vehicle, costs, costs)
                best_walk = partial(_walk_arc, sub, walks, costs.argmin(axis=0))
                tally.add_arcs(costs.min(axis=0), sub.cutoff, best_walk)
        return tally

    groups = partial(subproblems, relaxation, sizes, prices, relaxation.margin, bands)
    tallies = _share_out(price, groups, threads)
    return None if alarm[0] else reduce(Tally.join, tallies)


class RoutePricing:
    def __init__(
        self, relaxation: Relaxation, sizes: Sizes, alarm: Alarm, workers: int = 1
    ) -> None:
        self.relaxation, self.sizes, self.alarm = relaxation, sizes, alarm
        threads = threads_for(workers)
        self._pricers = [Pricer(relaxation, sizes, alarm) for _ in range(threads)]
        self._band_error = _FIRST_BAND_ERROR

    def sharpen(self) -> None:
        """Spend more on each round, so that its proof comes closer to the routes that it finds."""
        self._band_error = max(self._band_error * _FINER, _LEAST_BAND_ERROR)
        for pricer in self._pricers:
            pricer.width *= _WIDER
            pricer.completions.tolerance *= _FINER

    def price(self, prices: Prices) -> Tally | None:
        def price(thread: int, groups: Iterable[Group]) -> Tally:
            tally = Tally(self.relaxation.day, self.sizes, prices)
            return self._pricers[thread].price(groups, tally)

        groups = partial(self._groups, prices, self.relaxation.margin, self._band_error)
        tallies = _share_out(price, groups, len(self._pricers))
        return None if self.alarm[0] else reduce(Tally.join, tallies)

    def enumerate(self, prices: Prices, gap: float, most: int) -> list[tuple[int, Stops]]:
        """Vehicle types with their routes within the gap. Raises if they are not all there."""
        counts = [0] * len(self._pricers)

        def list_routes(thread: int, groups: Iterable[Group]) -> list[tuple[int, Stops]]:
            found = []
            for vehicle, stops in self._pricers[thread].enumerate(groups):
                found.append((vehicle, stops))
                counts[thread] += len(stops)
                if sum(counts) > most:
                    raise UnfinishedError
            return found

        groups = partial(self._groups, prices, gap, _FINER * self._band_error)  # so that each fits
        parts = _share_out(list_routes, groups, len(counts))
        return [routes for part in parts for routes in part]

    def _groups(self, prices: Prices, cutoff: float, band_error: float) -> Iterator[Group]:
        relaxation, tolerance = self.relaxation, band_error * self.relaxation.route_cost
        potential, total_work = prices.potential, relaxation.day.total_work

        def bands(work: float) -> list[Band]:
            usual = min(_USUAL_SHARE * work, relaxation.route_work)
            return bands_by_rate(potential, total_work, work, usual, tolerance)

        return subproblems(relaxation, self.sizes, prices, cutoff, bands)


def _share_out(
    work: Callable[[int, Iterable[Group]], T], groups: Callable[[], Iterator[Group]], threads: int
) -> list[T]:
    """The threads take the groups in turn, whatever their pace, so that the result repeats."""
    if threads == 1:
        return [work(0, groups())]
    with ThreadPoolExecutor(threads) as pool:
        shares = (islice(groups(), thread, None, threads) for thread in range(threads))
        return list(pool.map(work, range(threads), shares))


def _walk_arc(sub: Subproblem, walks: Walks, best_sizes: Ints, first: int) -> Arc:
    stops = walk_stops(sub, walks, best_sizes[first], first)
    ready = min(sub.band.start + WALK_PERIODS * sub.potential.width, sub.band.end)
    return Arc(Batch(sub.vehicle, stops), ready)
