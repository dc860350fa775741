"""A scenario in PyVRP's terms: hard windows, and a fixed time at which each order is ready.

It is given every rule of a depot but the floor's, for which release times stand in. It has no
overtime past the end of a shift, so that end is a window like any other.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyvrp

from benchmarks.peers.shared import LOAD, MINUTE, MONEY, Whole, rounded_up
from dockline.model import Arrays, Batch, Scenario
from dockline.model.arrays import Ints
from dockline.model.batch import trips_by_vehicle

_BARRED = 10**8  # the distance to a stop that the vehicle may not serve
_NO_LIMIT = 10**12


def due_date_releases(arrays: Arrays, numbers: Whole) -> Ints:
    """When each order is made, if the floor shares out the work evenly and by due date."""
    orders_a_trip = arrays.capacity.mean() / max(arrays.demand[1:].mean(), 1 / LOAD)
    setups = min(1, arrays.workstations / orders_a_trip)  # for each order
    work = numbers.processing + round(setups * arrays.setup_time * MINUTE)
    work[0] = 0
    sequence = np.argsort(numbers.closes - numbers.duration[0], kind="stable")
    releases = np.empty_like(work)
    releases[sequence] = np.cumsum(work[sequence]) // arrays.workstations
    return np.maximum(releases, work)


def problem_data(scenario: Scenario, numbers: Whole, made: Ints) -> Any:
    """Each loading time has a depot of its own. Open routes end at one that is near everywhere."""
    arrays, places = scenario.arrays, len(made)
    types = np.flatnonzero(arrays.available).tolist()
    profile_of = {k: (arrays.speed_factor[k], tuple(arrays.allowed[:, k])) for k in types}
    profiles = list(dict.fromkeys(profile_of.values()))
    loadings = sorted({arrays.loading_time[k] for k in types})
    depots = [pyvrp.Depot(0, service_duration=_minutes(loading)) for loading in loadings]
    extra = int(not arrays.returns[types].all())
    depots += [pyvrp.Depot(places)] * extra
    fleet = []
    for k in types:
        depot = loadings.index(arrays.loading_time[k])
        end = depot if arrays.returns[k] else len(loadings)
        fleet.append(_vehicle_type(arrays, numbers, k, profiles.index(profile_of[k]), depot, end))
    distances = [np.where(allowed, numbers.distance, _BARRED) for _, allowed in profiles]
    for matrix in distances:
        np.fill_diagonal(matrix, 0)
    durations = [rounded_up(arrays.duration / speed * MINUTE) for speed, _ in profiles]
    return pyvrp.ProblemData(
        [pyvrp.Location(0, 0)] * (places + extra),  # the search reads only the matrices
        _clients(arrays, numbers, made),
        depots,
        fleet,
        [np.pad(matrix, (0, extra)) for matrix in distances],
        [np.pad(matrix, (0, extra)) for matrix in durations],
    )


def _clients(arrays: Arrays, numbers: Whole, made: Ints) -> list[Any]:
    released = rounded_up(np.maximum(arrays.release - arrays.production_start, 0) * MINUTE)
    releases = np.maximum(made, released)
    # A window that no vehicle can meet would leave no feasible plan at all.
    soonest = releases + _minutes(arrays.loading_time.min()) + numbers.duration[0]
    closes = np.maximum(np.maximum(numbers.closes, numbers.opens), soonest)
    return [
        pyvrp.Client(
            location=place,
            delivery=[numbers.demand[place], *rounded_up(arrays.loads[place] * LOAD)],
            service_duration=numbers.service[place],
            tw_early=numbers.opens[place],
            tw_late=closes[place],
            release_time=releases[place],
            prize=round(skip * MONEY) if skip < math.inf else 0,
            required=skip == math.inf,
        )
        for place, skip in enumerate(arrays.skip.tolist()[1:], 1)
    ]


def _vehicle_type(
    arrays: Arrays, numbers: Whole, k: int, profile: int, depot: int, end: int
) -> Any:
    limits = {}
    if arrays.shift_end[k] < math.inf:
        limits["tw_late"] = _minutes(arrays.shift_end[k] - arrays.production_start)
    if arrays.max_duration[k] < math.inf:
        limits["shift_duration"] = _minutes(arrays.max_duration[k])
        if arrays.overtime_penalty[k] < math.inf:
            limits["max_overtime"] = _NO_LIMIT
            limits["unit_overtime_cost"] = round(arrays.overtime_penalty[k] * MONEY / MINUTE)
    further = [int(min(limit * LOAD, _NO_LIMIT)) for limit in arrays.capacities[k]]
    return pyvrp.VehicleType(
        num_available=arrays.available[k],
        capacity=[numbers.capacity[k], *further],
        start_depot=depot,
        end_depot=end,
        profile=profile,
        fixed_cost=numbers.fixed_cost[k],
        unit_distance_cost=numbers.cost_per_distance[k],
        unit_duration_cost=round(arrays.cost_per_hour[k] / 60 * MONEY / MINUTE),
        tw_early=_minutes(arrays.shift_start[k] - arrays.production_start),
        reload_depots=[depot] if arrays.max_trips[k] > 1 else [],
        max_reloads=arrays.max_trips[k] - 1,
        name=str(k),
        **limits,
    )


def _minutes(minutes: float) -> int:
    return round(max(minutes, 0) * MINUTE)


def to_batches(data: Any, solution: Any) -> list[Batch]:
    """Each vehicle's trips are in their order."""
    batches: list[Batch] = []
    numbers: dict[int, int] = {}
    for route in solution.routes():
        vehicle = int(data.vehicle_type(route.vehicle_type()).name)
        numbers[vehicle] = numbers.get(vehicle, 0) + 1
        trips: dict[int, list[int]] = {}
        for activity in route:
            if activity.is_client():
                trips.setdefault(activity.trip, []).append(activity.idx + 1)
        batches += (Batch(vehicle, tuple(stops), numbers[vehicle]) for stops in trips.values())
    return batches


def to_solution(data: Any, batches: Sequence[Batch]) -> Any:
    position = {int(vehicle.name): k for k, vehicle in enumerate(data.vehicle_types())}
    routes = []
    for trips in trips_by_vehicle(batches):
        vehicle = position[batches[trips[0]].vehicle]
        depot, visits = data.vehicle_type(vehicle).start_depot, []
        for trip in trips:
            visits.append(pyvrp.Activity(pyvrp.ActivityType.DEPOT, depot))
            visits += (
                pyvrp.Activity(pyvrp.ActivityType.CLIENT, p - 1) for p in batches[trip].stops
            )
        routes.append(pyvrp.Route(data, visits[1:], vehicle))
    return pyvrp.Solution(data, routes)
