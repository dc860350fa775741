"""What a day has begun, which planning it again must leave as it is."""

import math
from dataclasses import dataclass

from dockline.model.arrays import Arrays
from dockline.model.plan import Order, turns_to_batch
from dockline.model.route import Route
from dockline.model.scenario import Scenario


@dataclass(frozen=True)
class Begun:
    now: float = -math.inf  # nothing else starts before it
    orders: tuple[Order, ...] = ()  # in time order; they keep their workstations and times
    routes: tuple[Route, ...] = ()  # loaded or on the road; they keep vehicle, stops and times
    together: tuple[tuple[str, ...], ...] = ()  # begun orders that must share a batch
    down: frozenset[int] = frozenset()  # workstations, from 1, that take no further order

    def free_from(self, scenario: Scenario) -> list[float]:
        """When each workstation can turn to something new; inf for one that is down."""
        free = [max(scenario.production_start, self.now)] * scenario.workstations
        for order in self.orders:
            free[order.workstation - 1] = max(free[order.workstation - 1], order.end)
        return [math.inf if k in self.down else time for k, time in enumerate(free, 1)]

    def arrays(self, scenario: Scenario) -> Arrays:
        """The scenario's numbers with what has begun as hard rules, for timing and for search.

        A begun order is a release time and may not be skipped. A begun route's stops have hard
        windows at their planned times.
        """
        arrays, place_of = scenario.arrays, scenario.place_of
        if self == NOTHING_BEGUN:
            return arrays
        names = ("processing", "release", "skip", "opens", "closes", "early", "late")
        arrays = arrays._replace(**{name: getattr(arrays, name).copy() for name in names})
        arrays.release[1:] = arrays.release[1:].clip(min=self.now)
        for order in self.orders:
            place = place_of[order.retailer]
            arrays.processing[place], arrays.skip[place] = 0.0, math.inf
            arrays.release[place] = max(arrays.release[place], order.end)
        for route in self.routes:
            for stop in route.stops:
                place = place_of[stop.retailer]
                arrays.release[place] = route.loading_start
                arrays.opens[place] = arrays.closes[place] = stop.service_start
                arrays.early[place] = arrays.late[place] = math.inf
        return arrays

    def sunk_cost(self, scenario: Scenario) -> float:
        """What those arrays leave out: begun routes' penalties, and the set-ups so far."""
        batch_of = {order.retailer: -k for k, order in enumerate(self.orders, 1)}
        batch_of |= {retailer: k for k, group in enumerate(self.together) for retailer in group}
        setups = len(turns_to_batch(self.orders, batch_of))
        penalties = sum(route.cost.earliness + route.cost.lateness for route in self.routes)
        return float(penalties + setups * scenario.setup_cost)


NOTHING_BEGUN = Begun()
