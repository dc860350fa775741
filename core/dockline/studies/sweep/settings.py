"""What a sweep can vary: the numbers of scenario.toml, the fleet's numbers, and some factors."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

from dockline.model import Point, Retailer, Scenario
from dockline.model.text import count_of
from dockline.studies import changes


class Range(NamedTuple):
    words: str
    allows: Callable[[float], bool]


AMOUNT = Range("a number, 0 or more", lambda value: 0 <= value < math.inf)
POSITIVE = Range("a number above 0", lambda value: 0 < value < math.inf)
AMOUNT_OR_NEVER = Range("a number, 0 or more, or inf for never early", lambda value: value >= 0)
TIME = Range("minutes, or a clock time such as 05:30", AMOUNT.allows)
COUNT = Range("a whole number, or inf for unlimited", lambda v: v == math.inf or v % 1 == 0 <= v)
COORDINATE = Range("a number", math.isfinite)
LATITUDE = Range("degrees from -90 to 90", lambda value: abs(value) <= 90)
LONGITUDE = Range("degrees from -180 to 180", lambda value: abs(value) <= 180)


@dataclass(frozen=True)
class Setting:
    label: str
    range: Range
    now: float  # its value in the scenario
    apply: Callable[[Scenario, float], Scenario]
    caveat: str = ""  # why varying it may do less than a planner expects


def settings_of(scenario: Scenario) -> dict[str, Setting]:
    """By name, in the order that they are applied: a factor acts on a setting's varied value."""
    return _file_settings(scenario) | _depot(scenario) | _fleet(scenario) | _FACTORS


def _file_settings(scenario: Scenario) -> dict[str, Setting]:
    def own(has_own: Callable[[Retailer], bool], factor: str) -> str:
        count = sum(map(has_own, scenario.retailers))
        return (
            f"It does not reach the {count_of(count, 'retailer')} with a value of their own, of "
            f"{len(scenario.retailers):,} in all. Vary {factor} to reach every retailer."
        ) * bool(count)

    by_great_circle = scenario.geographic and scenario.distances is None
    caveats = {
        "unit_processing_time": own(
            lambda r: (r.unit_processing_time, r.processing_time) != (None, None),
            "workstation_speed",
        ),
        "early_penalty": own(lambda r: r.early_penalty is not None, "early_penalty_factor"),
        "late_penalty": own(lambda r: r.late_penalty is not None, "late_penalty_factor"),
        "speed": "" if scenario.durations is None else _FROM_MATRIX,
        "detour_factor": "" if by_great_circle else "It acts only on distances from lat and lon.",
    }
    return {
        name: Setting(label, allowed, getattr(scenario, name), _setter(name), caveats.get(name, ""))
        for name, label, allowed in (
            ("production_start", "Production start", TIME),
            ("unit_processing_time", "Workstation minutes a unit", AMOUNT),
            ("early_penalty", "Early penalty", AMOUNT_OR_NEVER),
            ("late_penalty", "Late penalty", AMOUNT),
            ("speed", "Driving speed", POSITIVE),
            ("detour_factor", "Detour factor", POSITIVE),
        )
    }


def _setter(name: str) -> Callable[[Scenario, Any], Scenario]:
    return lambda scenario, value: replace(scenario, **{name: value})


def _depot(scenario: Scenario) -> dict[str, Setting]:
    """A depot can move only where distances come from positions."""
    position = scenario.depot.position
    if position is None or changes.has_matrix(scenario):
        return {}

    def move(axis: int, scenario: Scenario, value: float) -> Scenario:
        x, y = scenario.depot.position or position
        moved = Point(x, value) if axis else Point(value, y)
        return replace(scenario, depot=replace(scenario.depot, position=moved))

    on_globe = (("lon", LONGITUDE), ("lat", LATITUDE))
    axes = on_globe if scenario.geographic else (("x", COORDINATE), ("y", COORDINATE))
    return {
        f"depot.{name}": Setting(f"Depot {name}", allowed, position[axis], partial(move, axis))
        for axis, (name, allowed) in enumerate(axes)
    }


def _fleet(scenario: Scenario) -> dict[str, Setting]:
    def change(name: str, field: str, scenario: Scenario, value: float) -> Scenario:
        given = value if field != "count" else None if value == math.inf else int(value)
        return changes.change_vehicle_type(scenario, name, **{field: given})

    return {
        f"fleet.{vehicle.name}.{field}": Setting(
            f"{field.replace('_', ' ').capitalize()} of {vehicle.name}",
            allowed,
            math.inf if getattr(vehicle, field) is None else getattr(vehicle, field),
            partial(change, vehicle.name, field),
        )
        for vehicle in scenario.fleet
        for field, allowed in _FLEET_FIELDS.items()
    }


_FROM_MATRIX = "It has no effect, because travel times come from a matrix."
_FLEET_FIELDS = {
    "count": COUNT,
    "capacity": POSITIVE,
    "fixed_cost": AMOUNT,
    "cost_per_distance": AMOUNT,
}
_FACTORS = {
    "demand_factor": Setting("Demand factor", AMOUNT, 1, changes.scale_demand),
    "workstation_speed": Setting(
        "Workstation speed factor", POSITIVE, 1, changes.speed_up_workstation
    ),
    "window_margin": Setting(
        "Minutes added to each end of a window",
        AMOUNT,
        0,
        lambda scenario, minutes: changes.widen_windows(scenario, minutes, minutes),
    ),
    "early_penalty_factor": Setting(
        "Early penalty factor", AMOUNT, 1, lambda s, by: changes.scale_penalties(s, early=by)
    ),
    "late_penalty_factor": Setting(
        "Late penalty factor", AMOUNT, 1, lambda s, by: changes.scale_penalties(s, late=by)
    ),
}
