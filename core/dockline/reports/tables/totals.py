"""A plan added up: by part of the cost, by vehicle type, and by driver."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from dockline.model import Plan, Route, Rule, VehicleType
from dockline.model.route import Shift
from dockline.reports.labels import loads_of, vehicle_label
from dockline.reports.summary import cost_parts
from dockline.reports.tables.table import Columns, Kind, Table, time_kind

DAY_RULES = frozenset({Rule.TRIPS, Rule.SHIFTS, Rule.DURATION, Rule.HOURS})


class _Use(NamedTuple):
    vehicle: VehicleType
    routes: list[Route]


def cost_table(plan: Plan) -> Table:
    total = plan.cost.total
    parts = cost_parts(plan) | {"Total": total}
    rows = [(name, part, part / total if total else None) for name, part in parts.items()]
    return Table("Cost", {"Part": Kind.TEXT, "Cost": Kind.COST, "Share": Kind.SHARE}, rows)


def fleet_table(plan: Plan) -> Table:
    """How much of each row of the fleet is used, and how full it runs."""
    scenario = plan.scenario
    uses = {vehicle.name: _Use(vehicle, []) for vehicle in scenario.fleet}
    for route in plan.routes:
        uses[route.vehicle].routes.append(route)

    def full(load: int) -> Any:
        return Kind.SHARE, lambda use: share_full(plan, use.routes, load)

    columns: Columns[_Use] = {
        "Vehicle": (Kind.TEXT, lambda use: use.vehicle.name),
        "Used": (Kind.COUNT, lambda use: sum(route.trip == 1 for route in use.routes)),
        "Limit": (Kind.COUNT, lambda use: use.vehicle.count),
        "Load": (Kind.NUMBER, lambda use: math.fsum(route.load for route in use.routes)),
        "Full": full(0),
    }
    columns |= {f"Full {name}": full(k) for k, name in enumerate(scenario.load_names, 1)}
    if Rule.TRIPS in scenario.rules:
        columns["Trips"] = Kind.COUNT, lambda use: len(use.routes)
    if any(vehicle.type for vehicle in scenario.fleet):
        columns["Type"] = Kind.TEXT, lambda use: use.vehicle.type
    return Table.of("Vehicles", columns, (use for use in uses.values() if use.routes))


def shift_table(plan: Plan) -> Table:
    """Each vehicle's day. It has no rows where a day is simply a route."""
    time, routes = time_kind(plan), plan.routes
    columns: Columns[Shift] = {
        "Vehicle": (Kind.TEXT, lambda s: vehicle_label(plan, routes[s.routes[0]], length=200)),
        "Routes": (Kind.TEXT, lambda s: ", ".join(str(routes[k].number) for k in s.routes)),
        "Stops": (Kind.COUNT, lambda s: sum(len(routes[k].stops) for k in s.routes)),
        "Starts": (time, lambda s: s.start),
        "Ends": (time, lambda s: s.end),
        "Minutes": (Kind.MINUTES, lambda s: s.end - s.start),
        "Minutes of overtime": (Kind.MINUTES, lambda s: s.overtime),
        "Cost": (Kind.COST, lambda s: math.fsum(routes[k].cost.total for k in s.routes)),
    }
    shifts = plan.shifts if plan.scenario.rules & DAY_RULES else ()
    return Table.of("Drivers' days", columns, shifts)


def share_full(plan: Plan, routes: Sequence[Route], load: int) -> float | None:
    """Of the demand, 0, or of a further load; None where it has no limit."""
    loads = [loads_of(plan, route)[load] for route in routes]
    room = math.fsum(room for *_, room in loads)
    return math.fsum(amount for _, amount, _ in loads) / room if 0 < room < math.inf else None


def fullness(plan: Plan, routes: Sequence[Route]) -> float | None:
    """By the load that fills them most."""
    shares = (share_full(plan, routes, k) for k in range(1 + len(plan.scenario.load_names)))
    return max((share for share in shares if share is not None), default=None)
