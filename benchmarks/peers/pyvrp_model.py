"""A scenario in PyVRP's terms: hard windows, and a fixed time at which each order is ready."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pyvrp

from benchmarks.peers.shared import Whole
from dockline.model import Batch, Scenario
from dockline.model.arrays import Ints


def due_date_releases(numbers: Whole) -> Ints:
    sequence = np.argsort(numbers.closes - numbers.duration[0], kind="stable")
    releases = np.empty_like(numbers.processing)
    releases[sequence] = np.cumsum(numbers.processing[sequence])
    return releases


def problem_data(scenario: Scenario, numbers: Whole, releases: Ints) -> Any:
    # A window that no vehicle can meet would leave no feasible plan at all.
    closes = np.maximum(numbers.closes, releases + numbers.duration[0])
    clients = [
        pyvrp.Client(
            location=place,
            delivery=[numbers.demand[place]],
            service_duration=numbers.service[place],
            tw_early=numbers.opens[place],
            tw_late=closes[place],
            release_time=releases[place],
        )
        for place in range(1, len(closes))
    ]
    fleet = [
        pyvrp.VehicleType(
            num_available=count,
            capacity=[numbers.capacity[vehicle]],
            fixed_cost=numbers.fixed_cost[vehicle],
            unit_distance_cost=numbers.cost_per_distance[vehicle],
            name=str(vehicle),
        )
        for vehicle, count in enumerate(scenario.arrays.available)
        if count
    ]
    locations = [pyvrp.Location(0, 0) for _ in closes]  # the search reads only the matrices
    depots = [pyvrp.Depot(location=0)]
    return pyvrp.ProblemData(
        locations, clients, depots, fleet, [numbers.distance], [numbers.duration]
    )


def to_batches(data: Any, solution: Any) -> list[Batch]:
    return [
        Batch(
            int(data.vehicle_type(route.vehicle_type()).name),
            tuple(activity.idx + 1 for activity in route if activity.is_client()),
        )
        for route in solution.routes()
    ]


def to_solution(data: Any, batches: Iterable[Batch]) -> Any:
    position = {int(vehicle.name): k for k, vehicle in enumerate(data.vehicle_types())}
    routes = [
        pyvrp.Route(data, [place - 1 for place in batch.stops], position[batch.vehicle])
        for batch in batches
    ]
    return pyvrp.Solution(data, routes)
