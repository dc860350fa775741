"""A batch once it is timed and costed: its stops, its route, and its vehicle's day."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import NamedTuple

from dockline.model.records import Amounts


@dataclass(frozen=True)
class Cost:
    fixed: float
    travel: float
    earliness: float
    lateness: float
    hours: float = 0.0
    overtime: float = 0.0
    setup: float = 0.0
    skipped: float = 0.0

    @property
    def total(self) -> float:
        return float(sum(vars(self).values()))

    @staticmethod
    def sum(costs: Iterable["Cost"]) -> "Cost":
        parts = [vars(cost) for cost in costs]
        return Cost(*(math.fsum(part[f.name] for part in parts) for f in fields(Cost)))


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
    """One trip. A vehicle's first pays its fixed cost, and its last its hours and overtime."""

    vehicle: str
    ready: float  # when the last of its orders is made
    departure: float
    stops: tuple[Stop, ...]
    return_time: float  # the end of its last service, if it does not return
    load: float
    distance: float
    cost: Cost
    number: int = 1  # what planners call it, and what gives it its colour
    vehicle_number: int = 1  # which vehicle of its type
    trip: int = 1  # of that vehicle
    loading_time: float = 0.0
    loads: Amounts = ()  # one for each of `Scenario.load_names`
    returns: bool = True
    overtime: float = 0.0  # minutes

    @property
    def loading_start(self) -> float:
        return self.departure - self.loading_time


class Shift(NamedTuple):
    """A vehicle's day, from the start of its first loading to its last return."""

    vehicle: str
    vehicle_number: int
    routes: tuple[int, ...]  # positions in the plan's routes
    start: float
    end: float
    overtime: float  # its last minutes
