"""What every plan's choice of vehicles must satisfy, whatever its routes."""

import math
from typing import NamedTuple

import numpy as np

from dockline.model import Arrays
from dockline.model.arrays import Floats

ROUNDING = 1e-9  # the share by which a sum is relaxed before it is rounded to a whole number

_COVER_CELLS = 4096


class FleetRules(NamedTuple):
    """Every plan has `weights @ (vehicles used of each type) >= least`."""

    weights: Floats  # by rule and type; at most 1 in size, like a visit to a retailer
    least: Floats


def useful_vehicles(arrays: Arrays) -> list[int]:
    """The types that exist and that no unlimited type can replace, largest first."""
    fixed, rate = arrays.fixed_cost, arrays.cost_per_distance
    useful: list[int] = []
    for vehicle in np.lexsort((rate, fixed, -arrays.capacity)).tolist():
        replaced = any(
            _is_unlimited(arrays, larger)
            and fixed[larger] <= fixed[vehicle]
            and rate[larger] <= rate[vehicle]
            for larger in useful
        )
        if arrays.available[vehicle] and not replaced:
            useful.append(vehicle)
    return useful


def fleet_rules(arrays: Arrays) -> FleetRules:
    """The counts; and enough capacity, enough vehicles and enough fixed cost to hold all demand."""
    types = np.arange(len(arrays.capacity))
    rules = [
        (np.where(types == vehicle, -1.0, 0.0), -float(arrays.available[vehicle]))
        for vehicle in useful_vehicles(arrays)
        if not _is_unlimited(arrays, vehicle)
    ]
    one_each = np.ones(len(types))
    for weights, least in (
        (np.minimum(arrays.capacity, arrays.demand.sum()), arrays.demand.sum()),
        (one_each, math.ceil(cheapest_cover(arrays, one_each))),
        (arrays.fixed_cost, cheapest_cover(arrays, arrays.fixed_cost)),
    ):
        if least > 0:
            rules.append((weights / weights.max(), least / weights.max()))
    return FleetRules(np.array([rule[0] for rule in rules]), np.array([rule[1] for rule in rules]))


def cheapest_cover(arrays: Arrays, price: Floats) -> float:
    """At most the price of any set of vehicles that holds all demand; 0 if none does."""
    vehicles = np.flatnonzero(arrays.available)
    demand = float(arrays.demand.sum()) * (1 - ROUNDING)
    capacity, count = arrays.capacity[vehicles], arrays.available[vehicles]
    if demand == 0:
        return float(price[vehicles].min())
    capacity = np.minimum(capacity, demand)
    if capacity @ count < demand:
        return 0.0
    covers = (_fractional_cover, _whole_cover)
    return max(cover(demand, capacity, price[vehicles], count.tolist()) for cover in covers) * (
        1 - ROUNDING
    )


def _is_unlimited(arrays: Arrays, vehicle: int) -> bool:
    return bool(arrays.available[vehicle] >= len(arrays.demand) - 1)


def _fractional_cover(demand: float, capacity: Floats, price: Floats, count: list[int]) -> float:
    total = 0.0
    for vehicle in sorted(np.flatnonzero(capacity), key=lambda v: price[v] / capacity[v]):
        carried = min(demand, capacity[vehicle] * count[vehicle])
        total += carried * price[vehicle] / capacity[vehicle]
        demand -= carried
    return float(total)


def _whole_cover(demand: float, capacity: Floats, price: Floats, count: list[int]) -> float:
    """A knapsack over cells of demand, with each capacity rounded up to whole cells."""
    cells = np.arange(_COVER_CELLS + 1)
    least = np.where(cells == 0, 0.0, np.inf)
    for room, each, left in zip(capacity / demand * _COVER_CELLS, price, count, strict=True):
        lot = 1  # lots of 1, 2, 4 and so on add up to any number of vehicles
        while left:
            lot = min(lot, left)
            uncovered = np.maximum(0, cells - math.ceil(lot * room))
            least = np.minimum(least, least[uncovered] + lot * each)
            left, lot = left - lot, 2 * lot
    return float(least[-1])
