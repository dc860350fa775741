"""Kernels that choose vehicles."""

import math

from dockline.solvers.compiled import inline_kernel
from dockline.solvers.search.day import Day, Record
from dockline.solvers.search.draft import NONE, Draft


@inline_kernel
def vehicle_cost(day: Day, vehicle: int, distance: float) -> float:
    kind = day.vehicles[vehicle]
    return float(kind.fixed_cost + kind.cost_per_distance * distance)


@inline_kernel
def is_spare(day: Day, draft: Draft, vehicle: int) -> bool:
    return bool(draft.in_use[vehicle] < day.vehicles[vehicle].available)


@inline_kernel
def cheapest_vehicle(day: Day, draft: Draft, load: float, distance: float, own: int) -> int:
    """The cheapest type for a route, among its own and those to spare; NONE if none holds it."""
    cheapest, least = NONE, math.inf
    for vehicle in range(len(day.vehicles)):
        cost = vehicle_cost(day, vehicle, distance)
        holds = load <= day.vehicles[vehicle].capacity
        if holds and cost < least and (vehicle == own or is_spare(day, draft, vehicle)):
            cheapest, least = vehicle, cost
    return cheapest


@inline_kernel
def set_vehicle(draft: Draft, route: Record, vehicle: int) -> None:
    draft.in_use[route.vehicle] -= 1
    draft.in_use[vehicle] += 1
    route.vehicle = vehicle


@inline_kernel
def take_cheapest_vehicle(day: Day, draft: Draft, route: Record) -> None:
    vehicle = cheapest_vehicle(day, draft, route.load, route.distance, route.vehicle)
    if vehicle != NONE:
        set_vehicle(draft, route, vehicle)
