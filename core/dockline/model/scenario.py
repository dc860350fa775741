"""A day to plan, held as the planner gave it: a blank that means "the setting" stays blank."""

import hashlib
import math
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, NamedTuple

from dockline.model.arrays import Arrays, to_arrays
from dockline.travel.matrix import Matrix

# Loads are sums of binary fractions. This share of slack lets 0.1 + 0.2 fit in 0.3, and no more.
LOAD_ROUNDING = 1e-12


class Point(NamedTuple):
    """A position. In a geographic scenario `x` is the longitude and `y` the latitude."""

    x: float
    y: float


@dataclass(frozen=True, kw_only=True)
class Depot:
    id: str = "depot"
    position: Point | None = None


@dataclass(frozen=True, kw_only=True)
class Retailer:
    """A retailer and its order. Times are minutes; None stands for the scenario's setting."""

    id: str
    name: str = ""
    position: Point | None = None
    demand: float
    unit_processing_time: float | None = None
    processing_time: float | None = None
    service_time: float = 0.0
    window_start: float = -math.inf
    window_end: float = math.inf
    early_penalty: float | None = None
    late_penalty: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", self.name or self.id)


@dataclass(frozen=True, kw_only=True)
class VehicleType:
    name: str
    capacity: float
    fixed_cost: float = 0.0
    cost_per_distance: float = 1.0
    count: int | None = None  # None is unlimited

    @property
    def load_limit(self) -> float:
        """The capacity, with room for rounding: compare loads with this."""
        return self.capacity * (1 + LOAD_ROUNDING)


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """Retailers, fleet and settings. Make a changed copy with `dataclasses.replace`.

    Places are numbered from the depot, 0, through the retailers in their order.
    """

    retailers: tuple[Retailer, ...]
    fleet: tuple[VehicleType, ...]
    depot: Depot = Depot()
    name: str = ""
    production_start: float = 0.0
    unit_processing_time: float = 0.0
    early_penalty: float = 1.0
    late_penalty: float = 1.0
    speed: float = 60.0  # distance units an hour
    detour_factor: float = 1.3  # road over great-circle distance
    geographic: bool = False  # positions are longitude and latitude
    clock_times: bool = False  # times were given, and are shown, as 08:30 and not as 510
    distances: Matrix | None = None  # replaces distances from positions
    durations: Matrix | None = None  # replaces distance / speed

    @cached_property
    def arrays(self) -> Arrays:
        """Every number of the problem, with settings applied and travel worked out."""
        return to_arrays(self)

    @cached_property
    def place_of(self) -> dict[str, int]:
        """Each retailer's place number, by id."""
        return {retailer.id: place for place, retailer in enumerate(self.retailers, 1)}

    @cached_property
    def vehicle_of(self) -> dict[str, int]:
        """Each vehicle type's position in the fleet, by name."""
        return {vehicle.name: number for number, vehicle in enumerate(self.fleet)}

    def retailer(self, retailer_id: str) -> Retailer:
        return self.retailers[self.place_of[retailer_id] - 1]

    def vehicle(self, name: str) -> VehicleType:
        return self.fleet[self.vehicle_of[name]]

    def processing_time(self, retailer: Retailer) -> float:
        """Workstation minutes for the retailer's whole order."""
        if retailer.processing_time is not None:
            return retailer.processing_time
        own = retailer.unit_processing_time
        return retailer.demand * (self.unit_processing_time if own is None else own)

    @cached_property
    def fingerprint(self) -> str:
        """A digest of everything but the name, to tell whether the inputs have changed."""
        inputs = [getattr(self, field.name) for field in fields(self) if field.name != "name"]
        return hashlib.sha256(repr(_canonical(inputs)).encode()).hexdigest()[:20]

    def __getstate__(self) -> dict[str, Any]:
        """Pickle the inputs alone: what is derived from them can be a hundred times larger."""
        return {field.name: getattr(self, field.name) for field in fields(self)}


def _canonical(value: Any) -> Any:
    """Plain lists in which equal numbers, such as 3 and 3.0, are written alike."""
    if isinstance(value, Depot | Retailer | VehicleType):
        value = [getattr(value, field.name) for field in fields(value)]
    if isinstance(value, list | tuple):
        return [_canonical(item) for item in value]
    return float(value) + 0.0 if isinstance(value, int | float) else value
