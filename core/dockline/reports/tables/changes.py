"""The sheet of changes: only what differs from the plan that the floor and the drivers hold."""

from collections.abc import Iterator

from dockline.model import Order, Plan, Route
from dockline.model.outline import Outline, Trip, outline_of
from dockline.model.text import format_number, format_time
from dockline.reports.labels import driver_label, isolated, vehicle_label
from dockline.reports.tables.table import Kind, Table, time_kind
from dockline.studies.moves import Move, moved_stops, out_of_turn, same_vehicle

_MINUTES_WORTH_TELLING = 1.0


def change_tables(held: Plan | Outline, plan: Plan) -> list[Table]:
    """For the floor and for the drivers. One with nothing to tell is left out."""
    held = outline_of(held).within(plan.scenario)
    return [table for table in (_for_floor(held, plan), _for_drivers(held, plan)) if table.rows]


def _for_floor(held: Outline, plan: Plan) -> Table:
    """An order that only starts sooner or later, in the same turn, needs no telling."""
    scenario, old = plan.scenario, {order.retailer: order for order in held.production}
    lines = sorted(plan.production, key=lambda order: order.workstation)
    reordered = out_of_turn(held, plan)

    def news(order: Order, previous: Order | None) -> Iterator[str]:
        when = "first"
        if previous and previous.workstation == order.workstation:
            when = f"after {_name(held, plan, previous.retailer)}"
        if (was := old.get(order.retailer)) is None:
            yield f"New: make it {when}."
            return
        if was.workstation != order.workstation:
            yield f"From workstation {was.workstation}: make it {when}."
        elif order.retailer in reordered:
            yield f"Make it {when}."
        if (number := held.trip_of[order.retailer].number) != route_number(order):
            yield f"It was for route {number}."

    def route_number(order: Order) -> int:
        return plan.routes[plan.route_of[order.retailer]].number

    rows: list[tuple[int, float | None, str, int | None, str]] = [
        (order.workstation, None, _name(held, plan, retailer), None, "Do not make it.")
        for retailer, order in old.items()
        if retailer not in plan.route_of
    ]
    for order, previous in zip(lines, [None, *lines], strict=False):
        if words := " ".join(news(order, previous)):
            name = scenario.retailer(order.retailer).name
            rows.append((order.workstation, order.start, name, route_number(order), words))
    rows.sort(key=lambda row: row[0])
    columns = {"Workstation": Kind.COUNT, "Starts": time_kind(plan), "Order": Kind.TEXT}
    table = Table(
        "Changes for the floor", columns | {"Route": Kind.COUNT, "Change": Kind.TEXT}, rows
    )
    return table.without(["Workstation"] * all(o.workstation == 1 for o in (*old.values(), *lines)))


def _for_drivers(held: Outline, plan: Plan) -> Table:
    old, rows = {trip.number: trip for trip in held.trips}, []
    moves: dict[int, list[Move]] = {}
    for move in moved_stops(held, plan):
        for number in {visit.trip.number for visit in (move.before, move.after) if visit}:
            moves.setdefault(number, []).append(move)
    for route in plan.routes:
        was = old.pop(route.number, None)
        lines = [
            " ".join([*_of_route(plan, was, route), *_of_times(plan, was, route)]),
            *(_of_stop(plan, route, move) for move in moves.get(route.number, ())),
        ]
        rows += [(route.number, vehicle_label(plan, route), line) for line in lines if line]
    rows += [
        (number, driver_label(plan.scenario, *trip.driver), "The route is called off.")
        for number, trip in old.items()
    ]
    columns = {"Route": Kind.COUNT, "Vehicle": Kind.TEXT, "Change": Kind.TEXT}
    return Table("Changes for the drivers", columns, sorted(rows, key=lambda row: row[0]))


def _of_route(plan: Plan, was: Trip | None, route: Route) -> Iterator[str]:
    leaves = format_time(route.departure, plan.scenario.clock_times)
    if was is None:
        yield f"A new route, leaving at {leaves}."
        return
    if not same_vehicle(plan.scenario, was.driver, (route.vehicle, route.vehicle_number)):
        yield f"Take the route over from {driver_label(plan.scenario, *was.driver)}."
    if abs(route.departure - was.times.departure) >= _MINUTES_WORTH_TELLING:
        planned = format_time(was.times.departure, plan.scenario.clock_times)
        yield f"Leave at {leaves}, not {planned}."


def _of_stop(plan: Plan, route: Route, move: Move) -> str:
    name, before, after = isolated(move.name), move.before, move.after
    if after is None or after.trip.number != route.number:
        why = f"it goes on route {after.trip.number}" if after else "it is not delivered today"
        return f"Leave out {name}: {why}."
    time = format_time(after.trip.times.services[after.position], plan.scenario.clock_times)
    if before and before.trip.number == route.number:
        is_moved = move.change == "Another position"
        return f"{name} is now stop {after.position + 1}, at {time}." * is_moved
    source = f", from route {before.trip.number}" if before else ""
    return f"Add {name} as stop {after.position + 1}, at {time}{source}."


def _of_times(plan: Plan, was: Trip | None, route: Route) -> Iterator[str]:
    planned = dict(zip(was.stops, was.times.services, strict=True)) if was else {}
    shifts = [s.service_start - planned[s.retailer] for s in route.stops if s.retailer in planned]
    told = [
        f"up to {format_number(minutes, 0)} min {way}"
        for way, minutes in (("later", max(shifts, default=0)), ("sooner", -min(shifts, default=0)))
        if minutes >= _MINUTES_WORTH_TELLING
    ]
    if told:
        yield f"Stops are {' or '.join(told)}."


def _name(held: Outline, plan: Plan, retailer: str) -> str:
    if retailer in plan.scenario.place_of:
        return isolated(plan.scenario.retailer(retailer).name)
    return isolated(held.names.get(retailer, retailer))
