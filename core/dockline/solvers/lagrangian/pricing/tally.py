"""What a round of pricing has shown, subproblem by subproblem: the best arcs, and a bound."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from dockline.model.arrays import Floats
from dockline.solvers.labelling.day import Day
from dockline.solvers.lagrangian.fleet import ROUNDING
from dockline.solvers.lagrangian.pricing.sizes import Sizes
from dockline.solvers.lagrangian.relaxation import Arc, Prices

_BISECTIONS = 24


class Floors:
    """The least reduced cost of a route, by its size and first stop, and by its vehicle type."""

    def __init__(self, day: Day, sizes: Sizes, prices: Prices) -> None:
        places, largest = len(sizes.of_order), max(sizes.room.max(), sizes.of_order.max())
        self.by_size = np.full((largest + 1, places), np.inf)
        self.by_size[sizes.of_order, np.arange(places)] = prices.skip  # as a route of its own
        self._by_vehicle, self._trips = np.zeros(len(day.available)), day.available * day.max_trips
        self._total_size = sizes.total

    def lower(self, vehicle: int, costs: Floats) -> None:
        np.minimum(self.by_size[: len(costs)], costs, out=self.by_size[: len(costs)])
        self._by_vehicle[vehicle] = min(self._by_vehicle[vehicle], costs.min())

    def join(self, other: "Floors") -> None:
        np.minimum(self.by_size, other.by_size, out=self.by_size)
        np.minimum(self._by_vehicle, other._by_vehicle, out=self._by_vehicle)

    def least_sum(self, *, whole: bool) -> float:
        """A bound on the sum of the reduced costs of a whole plan's routes, or of any of them.

        No two routes share a first stop, and their sizes add up to the total. Any price for a unit
        of size turns that into a bound, and bisection finds the best. For part of a plan, that
        price must not be positive. A small fleet may give a better bound by its counts alone.
        """
        sizes, stops = np.arange(len(self.by_size)), np.arange(self.by_size.shape[1])
        by_stop = self.by_size.min(axis=0)
        widest = float(np.abs(by_stop[by_stop < np.inf]).max(initial=0))
        low, high, best = -widest, widest if whole else 0.0, float(self._by_vehicle @ self._trips)
        for _ in range(_BISECTIONS):
            price = (low + high) / 2
            net = self.by_size - price * sizes[:, None]
            size = net.argmin(axis=0)
            gain = np.minimum(0, net[size, stops])
            best = max(best, float(gain.sum() + (price - ROUNDING * abs(price)) * self._total_size))
            low, high = (price, high) if size[gain < 0].sum() < self._total_size else (low, price)
        return best


class Tally:
    """Its figures are read once every subproblem's proof is in."""

    def __init__(self, day: Day, sizes: Sizes, prices: Prices, arcs_each: int = 5) -> None:
        self.prices, self._arcs_each, places = prices, arcs_each, len(sizes.of_order)
        self.proven, self._hoped = Floors(day, sizes, prices), Floors(day, sizes, prices)
        self._least_found = np.full(places, np.inf)  # by first stop
        self._best_by_stop: dict[int, tuple[Arc, float]] = {}
        self._best_by_subproblem: dict[Arc, float] = {}

    @property
    def arcs(self) -> dict[Arc, float]:
        """With their reduced costs: the best from each first stop, and a few by subproblem."""
        return self._best_by_subproblem | dict(self._best_by_stop.values())

    def add_arcs(self, costs: Floats, cutoff: float, arc_from: Callable[[int], Arc]) -> None:
        """`costs` has the reduced cost of a subproblem's best arc from each first stop."""
        for first in np.flatnonzero(costs < np.minimum(self._least_found, cutoff)).tolist():
            self._best_by_stop[first] = arc_from(first), costs[first]
        for first in np.argsort(costs, kind="stable")[: self._arcs_each].tolist():
            if costs[first] < cutoff:
                self._best_by_subproblem[arc_from(first)] = costs[first]
        np.minimum(self._least_found, costs, out=self._least_found, where=costs < cutoff)

    def add_proof(self, vehicle: int, costs: Floats, hoped: Floats) -> None:
        """No route of the subproblem costs less than these, by its size and first stop."""
        self.proven.lower(vehicle, costs)
        self._hoped.lower(vehicle, hoped)

    def join(self, other: "Tally") -> "Tally":
        """Take in what another thread has shown of other subproblems."""
        self.proven.join(other.proven)
        self._hoped.join(other._hoped)
        self._best_by_subproblem |= other._best_by_subproblem
        for first in np.flatnonzero(other._least_found < self._least_found).tolist():
            self._best_by_stop[first] = other._best_by_stop[first]
        np.minimum(self._least_found, other._least_found, out=self._least_found)
        return self

    @cached_property
    def bound(self) -> float:
        """On every plan."""
        return self.prices.total + self.proven.least_sum(whole=True)

    @cached_property
    def base(self) -> float:
        """Every plan costs at least this plus the reduced costs of any of its routes."""
        return self.prices.total + self.proven.least_sum(whole=False)

    @cached_property
    def hope(self) -> float:
        """What the bound would be if no route were cheaper than the arcs found."""
        return self.prices.total + self._hoped.least_sum(whole=True)
