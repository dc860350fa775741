"""A scenario as flat arrays: the form that the evaluator and every solver read."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dockline.travel.geometry import great_circle_distances, plane_distances

if TYPE_CHECKING:
    from dockline.model.scenario import Scenario

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]


class Arrays(NamedTuple):
    """Shared by every user of the scenario, so never written to."""

    # By place: 0 is the depot, which has no order and no window.
    demand: Floats
    processing: Floats
    service: Floats
    opens: Floats  # may be -inf
    closes: Floats  # may be inf
    early: Floats  # may be inf
    late: Floats
    # By origin and destination. Neither symmetry nor the triangle inequality may be assumed.
    distance: Floats
    duration: Floats
    # By vehicle type.
    capacity: Floats  # with room for rounding, so `load <= capacity` is the whole test
    fixed_cost: Floats
    cost_per_distance: Floats
    available: Ints  # an unlimited type has one vehicle for each retailer

    production_start: float


def to_arrays(scenario: Scenario) -> Arrays:
    retailers, fleet, size = scenario.retailers, scenario.fleet, len(scenario.retailers)

    def by_place(values: Iterable[float | None], *, depot: float = 0, blank: float = 0) -> Floats:
        return np.array([depot, *(blank if v is None else v for v in values)], dtype=np.float64)

    distance = _distances(scenario)
    return Arrays(
        demand=by_place(r.demand for r in retailers),
        processing=by_place(scenario.processing_time(r) for r in retailers),
        service=by_place(r.service_time for r in retailers),
        opens=by_place((r.window_start for r in retailers), depot=-math.inf),
        closes=by_place((r.window_end for r in retailers), depot=math.inf),
        early=by_place((r.early_penalty for r in retailers), blank=scenario.early_penalty),
        late=by_place((r.late_penalty for r in retailers), blank=scenario.late_penalty),
        distance=distance,
        duration=_durations(scenario, distance),
        capacity=np.array([v.load_limit for v in fleet], dtype=np.float64),
        fixed_cost=np.array([v.fixed_cost for v in fleet], dtype=np.float64),
        cost_per_distance=np.array([v.cost_per_distance for v in fleet], dtype=np.float64),
        available=np.array(
            [size if v.count is None else min(v.count, size) for v in fleet], dtype=np.int64
        ),
        production_start=float(scenario.production_start),
    )


def _distances(scenario: Scenario) -> Floats:
    if scenario.distances is not None:
        return np.require(scenario.distances.values, requirements="W")  # one type for the kernels
    positions = [scenario.depot.position, *(r.position for r in scenario.retailers)]
    points = np.array(positions, dtype=np.float64)
    if not scenario.geographic:
        return plane_distances(points)
    distances = great_circle_distances(points)
    distances *= scenario.detour_factor
    return distances


def _durations(scenario: Scenario, distance: Floats) -> Floats:
    if scenario.durations is not None:
        return np.require(scenario.durations.values, requirements="W")
    return distance if scenario.speed == 60 else distance * (60 / scenario.speed)
