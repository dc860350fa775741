"""Walks that keep the time: for days too large to price routes, where a route's length matters.

One table of walks prices work at one rate. The cheapest walk's cost is concave in that rate, so two
tables bound it at every rate between theirs, and hence at every ready time between two *knots*.
"""

import math
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from itertools import groupby, pairwise

import numpy as np

from dockline.model.arrays import Floats
from dockline.solvers.labelling.alarm import Alarm
from dockline.solvers.lagrangian.pricing.sizes import Sizes
from dockline.solvers.lagrangian.pricing.subproblem import subproblems
from dockline.solvers.lagrangian.pricing.tally import Tally
from dockline.solvers.lagrangian.pricing.timed.departures import depart_between
from dockline.solvers.lagrangian.pricing.timed.legs import Short, latest_edge, legs_to, likely_stops
from dockline.solvers.lagrangian.pricing.timed.table import Table, fill_table
from dockline.solvers.lagrangian.relaxation import Prices, Relaxation
from dockline.solvers.lagrangian.workstation import bands_around_knots

_LIKELY_LEGS = 96  # from each stop
_FEWEST_SLOTS = 128
_MOST_INTERVALS = 12
_KNOT_ERROR = 0.17  # of a route's cost: how much more its work may cost at one knot than the next
_ARCS_AN_INTERVAL = 40


class TimedPricing:
    def __init__(self, relaxation: Relaxation, sizes: Sizes, alarm: Alarm, threads: int) -> None:
        self._relaxation, self._sizes, self._alarm = relaxation, sizes, alarm
        self._slots, self._threads = max(sizes.slots, _FEWEST_SLOTS), threads
        self._likely: dict[int, Short] = {}  # by vehicle type

    def estimate(self, multipliers: Floats) -> Tally | None:
        """From the likely legs alone, which is several times as fast. Its bound proves nothing."""
        return self._price(multipliers, self._likely, _LIKELY_LEGS)

    def prove(self, multipliers: Floats) -> Tally | None:
        """From every leg. Both give None if they are cut short."""
        return self._price(multipliers, {}, self._relaxation.day.size)

    def _price(self, multipliers: Floats, next_stops: dict[int, Short], count: int) -> Tally | None:
        relaxation, prices = self._relaxation, self._relaxation.prices(multipliers)
        tables = self._tables(prices, next_stops, count)
        tally = Tally(relaxation.day, self._sizes, prices, _ARCS_AN_INTERVAL)
        for sooner, later in pairwise(_in_order(tables, self._threads)):
            if self._alarm[0]:
                return None
            if sooner.subs[0].vehicle == later.subs[0].vehicle:
                depart_between(sooner, later, relaxation.route_work, tally)
        return tally

    def _tables(
        self, prices: Prices, next_stops: dict[int, Short], count: int
    ) -> Iterator[Callable[[], Table]]:
        """The work to do: for each group of alike vehicle types, a table at each knot in turn."""
        relaxation, rate, slots = self._relaxation, prices.potential.rate, self._slots
        spread = (rate[0] - rate[-1]) * relaxation.route_work / relaxation.route_cost
        intervals = min(_MOST_INTERVALS, math.ceil(spread / _KNOT_ERROR) or 1)
        knots = np.linspace(0, relaxation.day.total_work, intervals + 1)
        bands = bands_around_knots(prices.potential, knots, relaxation.route_work)
        widest_band = max(band.end - band.start for band in bands)  # a table keeps all its slots
        groups = subproblems(relaxation, self._sizes, prices, relaxation.margin, lambda _: bands)
        for vehicle, alike in groupby(groups, lambda group: group[1][0].vehicle):
            network = relaxation.network(vehicle, prices)
            if vehicle not in next_stops:
                next_stops[vehicle] = likely_stops(network, count)
            span = min(2 * knots[1] + self._sizes.trip_minutes, latest_edge(network))
            width = float(max(span, widest_band)) / slots or 1.0
            legs = legs_to(network, next_stops[vehicle], width, slots)
            for _, subs in alike:
                yield partial(fill_table, network, subs, legs, width, slots, self._alarm)


def _in_order(tasks: Iterable[Callable[[], Table]], threads: int) -> Iterator[Table]:
    """Tables are large, so the threads work only a little ahead."""
    if threads == 1:
        yield from (task() for task in tasks)
        return
    with ThreadPoolExecutor(threads) as pool:
        ahead: deque[Future[Table]] = deque()
        for task in tasks:
            ahead.append(pool.submit(task))
            if len(ahead) > threads:
                yield ahead.popleft().result()
        yield from (future.result() for future in ahead)
