"""Reasons, found without solving, why an order or a whole scenario can have no plan."""

import math

import numpy as np

from dockline.model.arrays import Arrays, Bools
from dockline.model.records import LOAD_ROUNDING, Retailer, VehicleType
from dockline.model.rules import Rule
from dockline.model.scenario import Scenario
from dockline.model.text import count_of, format_number, format_time

OFFER_SKIPS = "Or give orders a skip_penalty, to plan what fits."

_MARGIN_MINUTES = 1e-6  # an order is out of reach only if rounding cannot be the cause


def types_at_hand(scenario: Scenario) -> list[VehicleType]:
    """Those of which the fleet has any."""
    return [vehicle for vehicle in scenario.fleet if vehicle.count != 0]


def carriers(arrays: Arrays) -> Bools:
    """By place and vehicle type: the fleet has one, and it may come and holds the order."""
    able: Bools = arrays.allowed & (arrays.available > 0)
    able &= arrays.demand[:, None] <= arrays.capacity
    for loads, capacities in zip(arrays.loads.T, arrays.capacities.T, strict=True):
        able &= loads[:, None] <= capacities
    return able


def oversized_orders(scenario: Scenario) -> list[tuple[Retailer, str]]:
    """Each order that must be served and suits no vehicle, with what to tell the planner.

    It needs no travel, so it can be asked of a scenario that is still being read.
    """
    fleet = sorted(types_at_hand(scenario), key=lambda v: -v.capacity)
    able: dict[object, list[VehicleType]] = {}
    stuck = []
    for retailer in scenario.retailers if fleet else ():
        if (asks := (retailer.needs, retailer.vehicles)) not in able:
            able[asks] = [vehicle for vehicle in fleet if vehicle.may_serve(retailer)]
        skip = scenario.skip_penalty if retailer.skip_penalty is None else retailer.skip_penalty
        if math.isinf(skip) and not any(_holds(vehicle, retailer) for vehicle in able[asks]):
            stuck.append((retailer, why_no_vehicle(scenario, retailer)))
    return stuck


def _holds(vehicle: VehicleType, retailer: Retailer) -> bool:
    return retailer.demand <= vehicle.load_limit and all(
        amount <= dict(vehicle.capacities).get(load, math.inf) * (1 + LOAD_ROUNDING)
        for load, amount in retailer.loads
    )


def why_no_vehicle(scenario: Scenario, retailer: Retailer) -> str:
    """Of an order that suits no vehicle."""
    name, fleet = f'"{retailer.name}"', types_at_hand(scenario)
    able = [vehicle for vehicle in fleet if vehicle.may_serve(retailer)]
    if not able:
        asks = [f"needs {', '.join(retailer.needs)}"] if retailer.needs else []
        asks += [f"takes only {', '.join(retailer.vehicles)}"] if retailer.vehicles else []
        return (
            f"{name} {' and '.join(asks) or 'needs a vehicle'}, but the fleet has no such vehicle. "
            "Add one, or change what the order asks for."
        )
    which = "vehicle" if len(able) == len(fleet) else "vehicle that may serve it"
    remedy = "Split the order, or add a larger vehicle."
    for load, amount in (("", retailer.demand), *retailer.loads):
        holds = {v: dict(v.capacities).get(load, math.inf) if load else v.capacity for v in able}
        largest = max(able, key=holds.__getitem__)
        if amount > holds[largest]:
            return (
                f"{name} orders {format_number(amount, 6)}{load and ' of '}{load}, but the largest "
                f"{which} ({largest.name}) holds {format_number(holds[largest], 6)}. {remedy}"
            )
    return f"{name} has loads that no one {which} holds all at once. {remedy}"


def orders_out_of_reach(scenario: Scenario) -> dict[int, str]:
    """By place, why some orders break a hard limit on time even if nothing goes before them."""
    arrays = scenario.arrays
    if not scenario.rules & {Rule.NEVER_LATE, Rule.SHIFTS, Rule.DURATION}:
        return {}
    there, back = (minutes[:, None] / arrays.speed_factor for minutes in scenario.quickest)
    back *= arrays.returns
    made = arrays.production_start + arrays.setup_time + arrays.processing
    loaded = np.maximum(np.maximum(made, arrays.release)[:, None], arrays.shift_start)
    arrives = loaded + arrays.loading_time + there
    served = np.maximum(arrives, np.where(np.isinf(arrays.early), arrays.opens, -np.inf)[:, None])
    after = arrays.service[:, None] + back
    length = arrays.loading_time + there + after
    over = np.maximum(served + after - arrays.shift_end, length - arrays.max_duration)
    late = (served - arrays.closes[:, None] > _MARGIN_MINUTES) & np.isinf(arrays.late)[:, None]
    too_long = (over > _MARGIN_MINUTES) & np.isinf(arrays.overtime_penalty)
    able, reasons = carriers(arrays), {}
    able[0] = False
    for place in map(int, np.flatnonzero(able.any(1) & ~(able & ~late & ~too_long).any(1))):
        name, clock = f'"{scenario.retailers[place - 1].name}"', scenario.clock_times
        if late[place, able[place]].all():
            reasons[place] = (
                f"{name} must not be served after {format_time(arrays.closes[place], clock)}, but "
                f"no vehicle can be there before "
                f"{format_time(served[place, able[place]].min(), clock)}."
            )
        else:
            reasons[place] = f"No vehicle can serve {name} within its shift and its longest day."
    return reasons


def why_no_plan_exists(scenario: Scenario) -> list[str]:
    """What counting, or a look at each order alone, shows. A plan may not exist even so."""
    if shortfall := fleet_shortfall(scenario):
        return [shortfall]
    reasons = orders_out_of_reach(scenario)
    stuck = [why for place, why in reasons.items() if scenario.arrays.skip[place] == math.inf]
    remedy = f"Widen the windows or the shifts, or start production sooner. {OFFER_SKIPS}"
    return ["No plan exists: hard rules leave some orders out.", *stuck, remedy] if stuck else []


def fleet_shortfall(scenario: Scenario) -> str | None:
    """Why the counted fleet cannot carry the orders that must be served, if counting shows it."""
    arrays = scenario.arrays
    due = np.flatnonzero(np.isinf(arrays.skip))[1:]
    if len(due) and not types_at_hand(scenario):
        return "No plan exists: the fleet has no vehicles. Give a vehicle type a count above 0."
    able = carriers(arrays)[due]
    unlimited = np.array([None in (v.count, v.max_trips) for v in scenario.fleet], dtype=bool)
    counted = able.any(axis=1) & ~able[:, unlimited].any(axis=1)  # has only counted vehicles
    fleet = able[counted].any(axis=0)
    if not fleet.any():
        return None
    which = "the orders" if counted.all() else "the orders that only counted vehicles can carry"
    remedy = f"Raise a count in the fleet, add a vehicle type, or drop some orders. {OFFER_SKIPS}"
    trips = (arrays.available * arrays.max_trips)[fleet]
    loads = [("", arrays.demand, arrays.capacity)]
    loads += zip(scenario.load_names, arrays.loads.T, arrays.capacities.T, strict=True)
    for name, amounts, capacities in loads:
        orders, limits = amounts[due[counted]], capacities[fleet]
        if (total := math.fsum(orders)) > (room := math.fsum(limits * trips)):
            return (
                f"No plan exists: {which} add up to {format_number(total, 6)}{name and ' of '}"
                f"{name}, but the counted fleet holds {format_number(room, 6)}. {remedy}"
            )
        if (alone := int((orders > limits.max() / 2).sum())) > trips.sum():
            noun = "trip" if Rule.TRIPS in scenario.rules else "vehicle"
            return (
                f"No plan exists: no two of the {alone} largest orders fit in one vehicle, and the "
                f"counted fleet has {count_of(int(trips.sum()), noun)} for them. {remedy}"
            )
    return None
