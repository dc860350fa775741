"""An answer to a scenario: what is made when, and who drives where."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from dockline.model.batch import Batch
from dockline.model.route import Cost, Route, Shift, Stop
from dockline.model.scenario import Scenario

OPTIMALITY_GAP = 1e-4
BOUND_ROUNDING = 1e-9  # the share by which a true bound may seem to pass a cost


@dataclass(frozen=True)
class Order:
    """A retailer's order on a workstation. Its times leave out the set-up."""

    retailer: str
    start: float
    end: float
    workstation: int = 1


@dataclass(frozen=True)
class Skip:
    """An order that is neither made nor delivered."""

    retailer: str
    reason: str
    penalty: float


class SetUp(NamedTuple):
    """A workstation turning to a batch."""

    workstation: int
    start: float
    end: float
    route: int  # position in the plan's routes


@dataclass(frozen=True)
class Plan:
    """Orders in time order, and routes in the order of their batches. Times are minutes."""

    scenario: Scenario = field(repr=False)
    production: tuple[Order, ...]
    routes: tuple[Route, ...]
    method: str = "manual"
    seconds: float = 0.0
    lower_bound: float | None = None  # proven: no plan of the scenario costs less
    skipped: tuple[Skip, ...] = ()
    claimed_bound: float | None = None  # what a plan's file says was proven; nothing rests on it
    now: float | None = None  # when it was made, if mid-shift: what began before then stands
    down: frozenset[int] = frozenset()  # workstations that take no further order since then

    @cached_property
    def cost(self) -> Cost:
        skipped = Cost(0, 0, 0, 0, skipped=math.fsum(skip.penalty for skip in self.skipped))
        return Cost.sum([*(route.cost for route in self.routes), skipped])

    @property
    def gap(self) -> float | None:
        """The most that this plan can cost above the best possible, as a share; None if unknown."""
        return proven_gap(self.cost.total, self.lower_bound)

    @property
    def status(self) -> str:
        """`optimal` when the bound is within 0.01% of the cost, else `feasible`."""
        return "optimal" if is_proven(self.cost.total, self.lower_bound) else "feasible"

    def given_cost(self, cost: float) -> "Plan":
        """Without any bound that a plan of the same scenario, at this cost, shows to be false."""
        bounds = (self.lower_bound, self.claimed_bound)
        kept = tuple(None if b and b > cost * (1 + BOUND_ROUNDING) else b for b in bounds)
        return self if kept == bounds else replace(self, lower_bound=kept[0], claimed_bound=kept[1])

    @property
    def stops(self) -> tuple[Stop, ...]:
        return tuple(stop for route in self.routes for stop in route.stops)

    @cached_property
    def route_of(self) -> dict[str, int]:
        """The position of each served retailer's route, by id."""
        return {stop.retailer: k for k, route in enumerate(self.routes) for stop in route.stops}

    @cached_property
    def shifts(self) -> tuple[Shift, ...]:
        """One for each vehicle used, by route number, so that it keeps its place in a new plan."""
        trips: dict[tuple[str, int], list[int]] = {}
        for position, route in enumerate(self.routes):
            trips.setdefault((route.vehicle, route.vehicle_number), []).append(position)
        shifts = []
        for vehicle, routes in trips.items():
            start, last = self.routes[routes[0]].loading_start, self.routes[routes[-1]]
            shifts.append(Shift(*vehicle, tuple(routes), start, last.return_time, last.overtime))
        return tuple(sorted(shifts, key=lambda s: min(self.routes[k].number for k in s.routes)))

    @cached_property
    def back_before(self) -> tuple[float, ...]:
        """For each route, when its vehicle is back from the trip before; -inf for a first trip."""
        before = {k: j for shift in self.shifts for j, k in pairwise(shift.routes)}
        back = {k: self.routes[j].return_time for k, j in before.items()}
        return tuple(back.get(k, -math.inf) for k in range(len(self.routes)))

    @cached_property
    def setups(self) -> tuple[SetUp, ...]:
        """In time order. In a scenario without set-ups they take no time."""
        minutes = self.scenario.setup_time
        return tuple(
            SetUp(order.workstation, order.start - minutes, order.start, route)
            for order, route in turns_to_batch(self.production, self.route_of)
        )

    @property
    def paths(self) -> list[tuple[int, ...]]:
        """Each route's places: from the depot, and back to it if it returns."""
        trips = zip(self.routes, self.batches, strict=True)
        return [(0, *batch.stops, *[0] * route.returns) for route, batch in trips]

    @cached_property
    def batches(self) -> tuple[Batch, ...]:
        """With a vehicle's number only if it may go again, and stations only if there are some."""
        scenario, batches = self.scenario, []
        station_of = {order.retailer: order.workstation - 1 for order in self.production}
        for route in self.routes:
            vehicle, ids = scenario.vehicle_of[route.vehicle], [s.retailer for s in route.stops]
            stops = tuple(scenario.place_of[name] for name in ids)
            number = route.vehicle_number if scenario.fleet[vehicle].max_trips != 1 else 0
            stations = tuple(station_of[name] for name in ids) if scenario.workstations > 1 else ()
            batches.append(Batch(vehicle, stops, number, stations))
        return tuple(batches)


def turns_to_batch(
    production: Iterable[Order], route_of: dict[str, int]
) -> list[tuple[Order, int]]:
    """Each order that needs a set-up before it, with its route."""
    turns = []
    working_on: dict[int, int] = {}
    for order in production:
        route = route_of.get(order.retailer)
        if route is not None and working_on.get(order.workstation) != route:
            working_on[order.workstation] = route
            turns.append((order, route))
    return turns


def proven_gap(cost: float, bound: float | None) -> float | None:
    if bound is None:
        return None
    if cost <= bound:
        return 0.0
    return cost / bound - 1 if bound > 0 else None


def is_proven(cost: float, bound: float | None) -> bool:
    gap = proven_gap(cost, bound)
    return gap is not None and gap <= OPTIMALITY_GAP
