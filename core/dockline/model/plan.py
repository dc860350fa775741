"""An answer to a scenario: what is made when, and who drives where."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from dockline.model.scenario import Scenario

OPTIMALITY_GAP = 1e-4


class Batch(NamedTuple):
    """A route before it is timed. A list of these, in production order, decides a whole plan."""

    vehicle: int  # position in the fleet
    stops: tuple[int, ...]  # place numbers in visiting order, without the depot


@dataclass(frozen=True)
class Cost:
    fixed: float
    travel: float
    earliness: float
    lateness: float

    @property
    def total(self) -> float:
        return self.fixed + self.travel + self.earliness + self.lateness

    @staticmethod
    def sum(costs: Iterable["Cost"]) -> "Cost":
        parts = [(c.fixed, c.travel, c.earliness, c.lateness) for c in costs]
        return Cost(*(math.fsum(part[k] for part in parts) for k in range(4)))


@dataclass(frozen=True)
class Order:
    """A retailer's order on the workstation."""

    retailer: str
    start: float
    end: float


@dataclass(frozen=True)
class Stop:
    retailer: str
    arrival: float
    service_start: float
    service_end: float
    minutes_early: float
    minutes_late: float


@dataclass(frozen=True)
class Route:
    vehicle: str
    ready: float  # when the last of its orders is made
    departure: float
    stops: tuple[Stop, ...]
    return_time: float
    load: float
    distance: float
    cost: Cost


@dataclass(frozen=True)
class Plan:
    """Orders in time order, and routes in the order that they become ready. Times are minutes."""

    scenario: Scenario = field(repr=False)
    production: tuple[Order, ...]
    routes: tuple[Route, ...]
    method: str = "manual"
    seconds: float = 0.0
    lower_bound: float | None = None  # proven: no plan of the scenario costs less

    @cached_property
    def cost(self) -> Cost:
        return Cost.sum(route.cost for route in self.routes)

    @property
    def gap(self) -> float | None:
        """The most that this plan can cost above the best possible, as a share; None if unknown."""
        return proven_gap(self.cost.total, self.lower_bound)

    @property
    def status(self) -> str:
        """`optimal` when the bound is within 0.01% of the cost, else `feasible`."""
        return "optimal" if is_proven(self.cost.total, self.lower_bound) else "feasible"

    @property
    def stops(self) -> tuple[Stop, ...]:
        return tuple(stop for route in self.routes for stop in route.stops)

    @cached_property
    def batches(self) -> tuple[Batch, ...]:
        place_of, vehicle_of = self.scenario.place_of, self.scenario.vehicle_of
        return tuple(
            Batch(vehicle_of[route.vehicle], tuple(place_of[s.retailer] for s in route.stops))
            for route in self.routes
        )


def proven_gap(cost: float, bound: float | None) -> float | None:
    if bound is None:
        return None
    if cost <= bound:
        return 0.0
    return cost / bound - 1 if bound > 0 else None


def is_proven(cost: float, bound: float | None) -> bool:
    gap = proven_gap(cost, bound)
    return gap is not None and gap <= OPTIMALITY_GAP
