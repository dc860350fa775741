"""Changes to the fleet: its rows, their values, trips and shifts."""

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import Any

from dockline.errors import InputError
from dockline.model import Scenario, VehicleType
from dockline.studies.changes import require


def add_vehicle_type(scenario: Scenario, vehicle: VehicleType) -> Scenario:
    if not vehicle.name or vehicle.name in scenario.vehicle_of:
        raise InputError("Give the new vehicle type a name that the fleet does not have yet.")
    return replace(scenario, fleet=(*scenario.fleet, checked(vehicle)))


def remove_vehicle_type(scenario: Scenario, name: str) -> Scenario:
    gone = _vehicle(scenario, name)
    if len(scenario.fleet) == 1:
        raise InputError(f'"{name}" is the only vehicle type. Add another before you remove it.')
    return replace(scenario, fleet=tuple(v for v in scenario.fleet if v is not gone))


def change_vehicle_type(scenario: Scenario, name: str, **values: Any) -> Scenario:
    """Give a type other values, by the names of its fields."""
    return _change_vehicles(scenario, [_vehicle(scenario, name).name], lambda _: values)


def allow_trips(scenario: Scenario, trips: int) -> Scenario:
    """Every vehicle may make at least so many."""
    return _change_vehicles(
        scenario,
        scenario.vehicle_of,
        lambda v: {"max_trips": v.max_trips and max(v.max_trips, trips)},
    )


def lengthen_shifts(scenario: Scenario, minutes: float) -> Scenario:
    """Every shift ends later, and every longest day is longer."""
    require("The lengthening of a shift", minutes)
    return _change_vehicles(
        scenario,
        scenario.vehicle_of,
        lambda v: {"shift_end": v.shift_end + minutes, "max_duration": v.max_duration + minutes},
    )


def checked(vehicle: VehicleType) -> VehicleType:
    """The same vehicle, if a fleet may hold it."""
    require("The capacity", vehicle.capacity, positive=True)
    require("The fixed cost", vehicle.fixed_cost)
    require("The cost per distance", vehicle.cost_per_distance)
    require("The count", vehicle.count or 0)
    if vehicle.type and vehicle.count not in (0, 1):
        raise InputError(f"{vehicle.name} is one vehicle. Give it a count of 0 or 1.")
    if vehicle.shift_end < vehicle.shift_start:
        raise InputError(f"The shift of {vehicle.name} would end before it starts.")
    return vehicle


def _change_vehicles(
    scenario: Scenario, names: Collection[str], values: Callable[[VehicleType], dict[str, Any]]
) -> Scenario:
    fleet = (checked(replace(v, **values(v))) if v.name in names else v for v in scenario.fleet)
    return replace(scenario, fleet=tuple(fleet))


def _vehicle(scenario: Scenario, name: str) -> VehicleType:
    if name not in scenario.vehicle_of:
        known = ", ".join(scenario.vehicle_of)
        raise InputError(f'The fleet has no "{name}". Choose one of: {known}.')
    return scenario.vehicle(name)
