"""A day to plan, held as the planner gave it: a blank that means "the setting" stays blank."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np

from dockline.model.arrays import Arrays, Bools, Floats, Ints
from dockline.model.fingerprint import fingerprint_of
from dockline.model.geometry import great_circle_distances, plane_distances, shortest_paths
from dockline.model.matrix import Matrix
from dockline.model.records import LOAD_ROUNDING, Amounts, Depot, Point, Retailer, VehicleType
from dockline.model.rules import Rule, rules_of


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """Retailers, fleet and settings. Make a changed copy with `dataclasses.replace`.

    Places are numbered from the depot, 0, through the retailers in their order.
    """

    retailers: tuple[Retailer, ...]
    fleet: tuple[VehicleType, ...]
    depot: Depot = Depot()  # noqa: RUF009 (it is frozen)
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
    workstations: int = 1
    setup_time: float = 0.0
    setup_cost: float = 0.0
    skip_penalty: float = math.inf

    @cached_property
    def arrays(self) -> Arrays:
        """Every number of the problem, with settings applied and travel worked out."""
        return _to_arrays(self)

    @cached_property
    def rules(self) -> frozenset[Rule]:
        """Which of a depot's rules it uses. The paper's day uses none."""
        return rules_of(self.arrays)

    @cached_property
    def quickest(self) -> tuple[Floats, Floats]:
        """By place, the fewest minutes of driving from the depot, and back to it."""
        minutes = self.arrays.duration
        if self.distances is None and self.durations is None:
            return minutes[0], minutes[0]
        return shortest_paths(minutes), shortest_paths(minutes.T)

    @cached_property
    def load_names(self) -> tuple[str, ...]:
        """The further loads that some order has."""
        return tuple(sorted({name for retailer in self.retailers for name, _ in retailer.loads}))

    @property
    def positions(self) -> list[Point | None]:
        """By place. Beside a matrix, some may be missing."""
        return [self.depot.position, *(retailer.position for retailer in self.retailers)]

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
        return fingerprint_of(self)

    def __getstate__(self) -> dict[str, Any]:
        """Pickle the inputs alone: what is derived from them can be a hundred times larger."""
        return {field.name: getattr(self, field.name) for field in fields(self)}


def _to_arrays(scenario: Scenario) -> Arrays:
    retailers, fleet, size = scenario.retailers, scenario.fleet, len(scenario.retailers)

    def by_place(name: str, depot: float = 0) -> Floats:
        """A blank takes the setting of the same name."""
        values = (getattr(retailer, name) for retailer in retailers)
        filled = (getattr(scenario, name) if value is None else value for value in values)
        return np.array([depot, *filled], dtype=np.float64)

    def by_type(name: str) -> Floats:
        return np.array([getattr(vehicle, name) for vehicle in fleet], dtype=np.float64)

    def counts(values: Iterable[int | None]) -> Ints:
        return np.array([size if v is None else min(v, size) for v in values], dtype=np.int64)

    def further(rows: list[Amounts], blank: float) -> Floats:
        table = [[dict(row).get(name, blank) for name in scenario.load_names] for row in rows]
        return np.array(table, dtype=np.float64).reshape(len(rows), len(scenario.load_names))

    distance = _distances(scenario)
    return Arrays(
        demand=by_place("demand"),
        processing=np.array([0, *map(scenario.processing_time, retailers)], dtype=np.float64),
        service=by_place("service_time"),
        opens=by_place("window_start", depot=-math.inf),
        closes=by_place("window_end", depot=math.inf),
        early=by_place("early_penalty"),
        late=by_place("late_penalty"),
        release=by_place("release_time", depot=-math.inf),
        skip=by_place("skip_penalty", depot=math.inf),
        loads=further([(), *(retailer.loads for retailer in retailers)], blank=0),
        allowed=_allowed(scenario),
        distance=distance,
        duration=_durations(scenario, distance),
        capacity=by_type("load_limit"),
        capacities=further([v.capacities for v in fleet], blank=math.inf) * (1 + LOAD_ROUNDING),
        fixed_cost=by_type("fixed_cost"),
        cost_per_distance=by_type("cost_per_distance"),
        available=counts(vehicle.count for vehicle in fleet),
        max_trips=counts(vehicle.max_trips for vehicle in fleet),
        loading_time=by_type("loading_time"),
        shift_start=by_type("shift_start"),
        shift_end=by_type("shift_end"),
        max_duration=by_type("max_duration"),
        overtime_penalty=by_type("overtime_penalty"),
        cost_per_hour=by_type("cost_per_hour"),
        speed_factor=by_type("speed_factor"),
        returns=by_type("returns") > 0,
        production_start=float(scenario.production_start),
        workstations=int(scenario.workstations),
        setup_time=float(scenario.setup_time),
        setup_cost=float(scenario.setup_cost),
    )


def _allowed(scenario: Scenario) -> Bools:
    allowed = np.ones((len(scenario.retailers) + 1, len(scenario.fleet)), dtype=np.bool_)
    rows: dict[object, list[bool]] = {}
    for place, retailer in enumerate(scenario.retailers, 1):
        if any(asks := (retailer.needs, retailer.vehicles)):
            if asks not in rows:
                rows[asks] = [vehicle.may_serve(retailer) for vehicle in scenario.fleet]
            allowed[place] = rows[asks]
    return allowed


def _distances(scenario: Scenario) -> Floats:
    if scenario.distances is not None:
        return np.require(scenario.distances.values, requirements="W")  # one type for the kernels
    points = np.array(scenario.positions, dtype=np.float64)
    if not scenario.geographic:
        return plane_distances(points)
    distances = great_circle_distances(points)
    distances *= scenario.detour_factor
    return distances


def _durations(scenario: Scenario, distance: Floats) -> Floats:
    if scenario.durations is not None:
        return np.require(scenario.durations.values, requirements="W")
    return distance if scenario.speed == 60 else distance * (60 / scenario.speed)
