"""Invented scenarios for experiments and benchmarks. The same arguments give the same scenario."""

import random

from dockline.errors import InputError
from dockline.model import Depot, Point, Retailer, Scenario, VehicleType

# The share of the day for which the workstation is occupied.
LOADS = {"easy": 0.4, "busy": 0.8, "rush": 1.0}

# Name, capacity, fixed cost and cost per distance. A smaller fleet takes the first few.
_VEHICLES = (
    ("van", 60.0, 70.0, 1.0),
    ("truck", 120.0, 120.0, 1.15),
    ("rigid", 90.0, 98.0, 1.05),
    ("trailer", 200.0, 175.0, 1.4),
)
_SIDE = 100.0  # of the square that holds the retailers, with the depot at its centre
_FIRST_OPENING = 40


def paper_scenario(retailers: int, types: int, seed: int) -> Scenario:
    """A three-hour morning for the paper's experiment, whose own instances are not published.

    As in the paper, vehicle types differ in capacity and fixed cost alone.
    """
    if not 1 <= types <= len(_VEHICLES):
        raise InputError(f"The number of vehicle types is {types}. Give 1 to {len(_VEHICLES)}.")
    fleet = tuple(
        VehicleType(name=name, capacity=capacity, fixed_cost=fixed_cost)
        for name, capacity, fixed_cost, _ in _VEHICLES[:types]
    )
    return _scenario(f"paper-n{retailers:02}-k{types}-s{seed}", retailers, fleet, 180, 0.7)


def day_scenario(retailers: int, load: str, seed: int) -> Scenario:
    """An eight-hour day with four vehicle types, and a workstation as occupied as `LOADS` says."""
    if load not in LOADS:
        raise InputError(f'There is no load "{load}". Choose one of: {", ".join(LOADS)}.')
    fleet = tuple(
        VehicleType(name=name, capacity=capacity, fixed_cost=fixed_cost, cost_per_distance=rate)
        for name, capacity, fixed_cost, rate in _VEHICLES
    )
    return _scenario(f"{load}-n{retailers:04}-s{seed}", retailers, fleet, 480, LOADS[load])


def _scenario(
    name: str, size: int, fleet: tuple[VehicleType, ...], minutes: int, load: float
) -> Scenario:
    if size < 1:
        raise InputError(f"The number of retailers is {size}. Give 1 or more.")
    draw = random.Random(name)
    demands = [float(draw.randint(5, 35)) for _ in range(size)]
    efforts = [draw.uniform(0.5, 1.5) for _ in range(size)]
    pace = load * minutes / sum(d * effort for d, effort in zip(demands, efforts, strict=True))
    retailers = tuple(
        _retailer(draw, number, demand, round(pace * effort, 6), minutes)
        for number, (demand, effort) in enumerate(zip(demands, efforts, strict=True), 1)
    )
    return Scenario(
        name=name,
        retailers=retailers,
        fleet=fleet,
        depot=Depot(position=Point(_SIDE / 2, _SIDE / 2)),
        early_penalty=0.5,
        late_penalty=2.0,
    )


def _retailer(
    draw: random.Random, number: int, demand: float, unit_time: float, minutes: int
) -> Retailer:
    opens = float(_FIRST_OPENING + 5 * draw.randint(0, minutes // 5))
    return Retailer(
        id=f"R{number}",
        position=Point(round(draw.uniform(0, _SIDE), 1), round(draw.uniform(0, _SIDE), 1)),
        demand=demand,
        unit_processing_time=unit_time,
        service_time=draw.choice([5.0, 10.0, 15.0]),
        window_start=opens,
        window_end=opens + draw.choice([30, 60, 120]),
    )
