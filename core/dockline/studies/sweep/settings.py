"""What a sweep or a what-if can vary: every declared number of the settings and of the fleet."""

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from dockline.intake.fields import FLEET_FIELDS, SETTINGS, Field, field_named, further_load
from dockline.model import Point, Retailer, Scenario, VehicleType
from dockline.model.text import count_of, format_number
from dockline.studies.changes.day import (
    scale_demand,
    scale_penalties,
    speed_up_workstation,
    widen_windows,
)
from dockline.studies.changes.orders import has_matrix

WHOLE_FLEET = "*"


@dataclass(frozen=True)
class Setting:
    label: str
    field: Field  # which says what values it takes
    now: float  # its value in the scenario
    apply: Callable[[Scenario, float], Scenario]  # for `varied`, which checks what comes of it
    caveat: str = ""  # why varying it may do less than a planner expects
    in_menus: bool = True

    def allows(self, value: float) -> bool:
        field = self.field
        is_whole = field.kind != "count" or value % 1 == 0
        return value == field.infinity or (field.lowest <= value <= field.highest and is_whole)

    @property
    def words(self) -> str:
        """What it allows."""
        field = self.field
        if field.kind == "time":
            return "minutes, or a clock time such as 05:30"
        lowest, highest = (format_number(end, 3) for end in (field.lowest, field.highest))
        words = "a whole number" if field.kind == "count" else "a number"
        if field.highest < 1e4:
            words += f" from {lowest} to {highest}"
        elif field.lowest >= 0:
            words += " above 0" if 0 < field.lowest < 1 else f", {lowest} or more"
        return words if field.infinity is None else f"{words}, or inf"


def settings_of(scenario: Scenario) -> dict[str, Setting]:
    """By name, in the order that they are applied: a factor acts on a setting's varied value."""
    return _file_settings(scenario) | _depot(scenario) | _fleet(scenario) | _FACTORS


def _file_settings(scenario: Scenario) -> dict[str, Setting]:
    def change(field: Field, scenario: Scenario, value: float) -> Scenario:
        values: dict[str, Any] = {field.name: field.to_model(value)}
        return replace(scenario, **values)

    return {
        name: Setting(
            field.label,
            field,
            getattr(scenario, name),
            partial(change, field),
            _caveat(scenario, name),
        )
        for name, field in SETTINGS.items()
        if field.is_numeric and field.attribute
    }


def _caveat(scenario: Scenario, name: str) -> str:
    if name == "speed" and scenario.durations is not None:
        return "It has no effect, because travel times come from a matrix."
    if name == "detour_factor" and not (scenario.geographic and scenario.distances is None):
        return "It acts only on distances from lat and lon."

    def has_own(retailer: Retailer) -> bool:
        is_whole = name == "unit_processing_time" and retailer.processing_time is not None
        return is_whole or getattr(retailer, name, None) is not None

    if not (count := sum(map(has_own, scenario.retailers))):
        return ""
    factor = "workstation_speed" if name == "unit_processing_time" else f"{name}_factor"
    return (
        f"It does not reach the {count_of(count, 'retailer')} with a value of their own, of "
        f"{len(scenario.retailers):,} in all."
    ) + f" Vary {factor} to reach every retailer." * (factor in _FACTORS)


def _depot(scenario: Scenario) -> dict[str, Setting]:
    """A depot can move only where distances come from positions."""
    position = scenario.depot.position
    if position is None or has_matrix(scenario):
        return {}

    def move(axis: int, scenario: Scenario, value: float) -> Scenario:
        x, y = scenario.depot.position or position
        moved = Point(x, value) if axis else Point(value, y)
        return replace(scenario, depot=replace(scenario.depot, position=moved))

    axes = [SETTINGS[f"depot.{name}"] for name in (("lon", "lat") if scenario.geographic else "xy")]
    return {
        field.name: Setting(field.label, field, position[axis], partial(move, axis))
        for axis, field in enumerate(axes)
    }


def _fleet(scenario: Scenario) -> dict[str, Setting]:
    """For the whole fleet, for each type of named vehicles, and for each row."""
    fields = [field for field in FLEET_FIELDS.values() if field.is_numeric and field.attribute]
    fields += [field_named("fleet", f"capacity_{load}") for load in scenario.load_names]
    groups = {WHOLE_FLEET: list(scenario.fleet)}
    for vehicle in scenario.fleet:
        if vehicle.type and vehicle.type not in scenario.vehicle_of:
            groups.setdefault(vehicle.type, []).append(vehicle)
    groups |= {vehicle.name: [vehicle] for vehicle in scenario.fleet}

    def setting(name: str, rows: list[VehicleType], field: Field) -> Setting:
        whose, in_menus = name, field.rule in {None, *scenario.rules} and name != WHOLE_FLEET
        if name == WHOLE_FLEET:
            whose, in_menus = "every vehicle", field.rule is not None
        elif name in scenario.vehicle_of and rows[0].type:
            in_menus = False  # its type is there
        change = partial(_change_rows, field, {row.name for row in rows})
        return Setting(
            f"{field.label} of {whose}", field, _value(rows[0], field), change, "", in_menus
        )

    return {
        f"fleet.{name}.{field.name}": setting(name, rows, field)
        for name, rows in groups.items()
        for field in fields
        if field.name != "count" or name in scenario.vehicle_of
    }


def _value(vehicle: VehicleType, field: Field) -> float:
    load = further_load("fleet", field.name)
    value = dict(vehicle.capacities).get(load) if load else getattr(vehicle, field.name)
    return math.inf if value is None else value


def _change_rows(
    field: Field, names: Collection[str], scenario: Scenario, value: float
) -> Scenario:
    load = further_load("fleet", field.name)

    def values(vehicle: VehicleType) -> dict[str, Any]:
        capacities = dict(vehicle.capacities) | {load: value}
        return {"capacities": capacities} if load else {field.name: field.to_model(value)}

    fleet = (replace(v, **values(v)) if v.name in names else v for v in scenario.fleet)
    return replace(scenario, fleet=tuple(fleet))


def _factor(
    label: str, apply: Callable[[Scenario, float], Scenario], now: float = 1, lowest: float = 0
) -> Setting:
    return Setting(label, Field("", "number", label, lowest=lowest), now, apply)


_FACTORS = {
    "demand_factor": _factor("Demand factor", scale_demand),
    "workstation_speed": _factor("Workstation speed factor", speed_up_workstation, 1, 1e-9),
    "window_margin": _factor(
        "Minutes added to each end of a window", lambda s, by: widen_windows(s, by, by), 0
    ),
    "early_penalty_factor": _factor(
        "Early penalty factor", lambda s, by: scale_penalties(s, early=by)
    ),
    "late_penalty_factor": _factor(
        "Late penalty factor", lambda s, by: scale_penalties(s, late=by)
    ),
}
