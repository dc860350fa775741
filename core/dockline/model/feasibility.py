"""Reasons, found without solving, why a scenario can have no plan."""

import math

from dockline.model.scenario import Retailer, Scenario, VehicleType
from dockline.model.text import count_of, format_number


def largest_vehicle(scenario: Scenario) -> VehicleType | None:
    """The largest type of which the fleet has any."""
    return max((v for v in scenario.fleet if v.count != 0), key=lambda v: v.capacity, default=None)


def oversized_orders(scenario: Scenario) -> list[tuple[Retailer, str]]:
    """Each order that fits no vehicle, with what to tell the planner."""
    largest = largest_vehicle(scenario)
    if largest is None:
        return []
    return [
        (
            retailer,
            f'"{retailer.name}" orders {format_number(retailer.demand, 6)}, but the largest '
            f"vehicle ({largest.name}) holds {format_number(largest.capacity, 6)}. "
            "Split the order, or add a larger vehicle.",
        )
        for retailer in scenario.retailers
        if retailer.demand > largest.load_limit
    ]


def fleet_shortfall(scenario: Scenario) -> str | None:
    """Why the counted fleet cannot carry the orders, if counting alone shows it."""
    fleet = [vehicle for vehicle in scenario.fleet if vehicle.count != 0]
    if not fleet:
        return "No plan exists: the fleet has no vehicles. Give a vehicle type a count above 0."
    # Orders too large for every unlimited type have only the counted vehicles that are larger.
    unlimited = max((v.load_limit for v in fleet if v.count is None), default=-math.inf)
    counted = [(v.load_limit, v.count) for v in fleet if v.count and v.load_limit > unlimited]
    orders = [r.demand for r in scenario.retailers if r.demand > unlimited]
    if not counted or not orders:
        return None
    which = "the orders" if unlimited < 0 else "the orders that only counted vehicles can carry"
    remedy = "Raise a count in the fleet, add a vehicle type, or drop some orders."
    total, room = math.fsum(orders), math.fsum(limit * count for limit, count in counted)
    if total > room:
        return (
            f"No plan exists: {which} add up to {format_number(total, 6)}, but the counted fleet "
            f"holds {format_number(room, 6)}. {remedy}"
        )
    half = max(limit for limit, _ in counted) / 2
    alone, vehicles = sum(order > half for order in orders), sum(count for _, count in counted)
    if alone > vehicles:
        return (
            f"No plan exists: no two of the {alone} largest orders fit in one vehicle, and the "
            f"counted fleet has {count_of(vehicles, 'vehicle')} for them. {remedy}"
        )
    return None
