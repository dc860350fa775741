"""The inputs of the mid-shift page. Each takes where the day stands, and gives it corrected."""

from collections.abc import Callable

import streamlit as st

from dockline.model.outline import Vehicle
from dockline.model.underway import trips_begun
from dockline.reports.labels import driver_label, workstation_label
from dockline.studies import shift
from dockline.studies.changes.orders import drop_retailers
from dockline.studies.shift import Standing
from pages.parts.study.orders import retailer_label, rush_order

_WIDTH = 260
_STATIONS_IN_VIEW = 4


def how_far(standing: Standing) -> Standing:
    """The inputs open on what the plan says, so a day that runs to plan needs no touch."""
    scenario, start, now = standing
    lines: dict[int, dict[str | None, str]] = {}
    for order in sorted(start.production, key=lambda order: order.workstation):
        line = lines.setdefault(order.workstation, {None: "Nothing yet"})
        line[order.retailer] = f"{len(line)}. {start.names[order.retailer]}"
    planned, reached = shift.last_begun(standing), {}
    is_folded = len(lines) > _STATIONS_IN_VIEW
    floor = st.expander("How far the floor is, if not as planned") if is_folded else st.container()
    row = floor.container(horizontal=True, vertical_alignment="bottom")
    for station, line in lines.items():
        reached[station] = row.selectbox(
            f"{workstation_label(scenario, station)} has got to",
            list(line),
            list(line).index(planned.get(station)),
            line.__getitem__,
            key=f"reached {station} {now} {hash(start.production)}",
            help="The last order that it has begun. Any but the plan's counts as half made.",
            width=_WIDTH,
        )
    standing = shift.with_floor_at(standing, reached)
    if due := {trip.number: f"Route {trip.number}" for trip in trips_begun(*standing)}:
        label, none = "Due, but not loaded yet", f"None: {len(due):,} begun as planned"
        waiting = row.multiselect(
            label, sorted(due), [], due.__getitem__, placeholder=none, width=_WIDTH
        )
        standing = shift.with_routes_waiting(standing, waiting)
    return shift.with_only_work_begun(standing)


def _rush_order(standing: Standing) -> Standing:
    return standing._replace(scenario=rush_order(standing.scenario, standing.now)[0])


def _cancellation(standing: Standing) -> Standing:
    names = {r.id: retailer_label(standing.scenario, r.id) for r in standing.scenario.retailers}
    ids = st.multiselect("Cancelled orders", list(names), format_func=names.__getitem__)
    return standing._replace(scenario=drop_retailers(standing.scenario, ids)) if ids else standing


def _vehicle_out(standing: Standing) -> Standing:
    scenario, days = standing.scenario, dict[Vehicle, list[str]]()
    for trip in standing.start.trips:
        if trip.vehicle in scenario.vehicle_of:
            days.setdefault(trip.driver, []).append(str(trip.number))
    labels = {
        vehicle: f"Route{'s' * (len(routes) > 1)} {', '.join(routes)} · "
        + driver_label(scenario, *vehicle)
        for vehicle, routes in days.items()
    }
    labels |= {
        (v.name, 1): f"{v.name}, not in use"
        for v in scenario.fleet
        if v.count == 1 and (v.name, 1) not in days
    }
    label = "Vehicles that make no further trip"
    for vehicle in st.multiselect(label, list(labels), format_func=labels.__getitem__):
        standing = shift.with_vehicle_out(standing, vehicle)
    return standing


def _workstation_out(standing: Standing) -> Standing:
    stations = range(1, standing.scenario.workstations + 1)
    out = st.multiselect(
        "Workstations that take no further order",
        stations,
        [station for station in stations if station in standing.start.down],
        lambda station: f"Workstation {station}",
    )
    return shift.with_workstations_out(standing, out)


WORKSTATION_OUT = "Workstation out"
HAPPENINGS: dict[str, Callable[[Standing], Standing]] = {
    "Rush order": _rush_order,
    "Cancellation": _cancellation,
    "Vehicle out": _vehicle_out,
    WORKSTATION_OUT: _workstation_out,
}
