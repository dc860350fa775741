"""What one driver needs to know: when to leave, what to load, and where to go."""

from dockline.model import Plan, Retailer, Scenario
from dockline.model.route import Shift
from dockline.model.text import count_of, format_number, format_time
from dockline.reports.labels import (
    isolated,
    load_labels,
    mark_of,
    period,
    punctuality,
    shorten,
    window_label,
)
from dockline.reports.summary import Fact
from dockline.reports.tables.table import Kind, Table, time_kind


def day_facts(plan: Plan, shift: Shift) -> list[Fact]:
    scenario, routes = plan.scenario, [plan.routes[position] for position in shift.routes]
    vehicle = scenario.vehicle(shift.vehicle)
    hours = period(scenario, vehicle.shift_start, vehicle.shift_end)
    stops = count_of(sum(len(route.stops) for route in routes), "stop")
    facts = [
        Fact("Day", period(scenario, shift.start, shift.end), f"shift: {hours}"),
        Fact("Length", _length(shift.end - shift.start), "waiting included"),
        Fact("Trips", f"{len(routes):,}", stops),
        Fact("Distance", _distance(scenario, sum(route.distance for route in routes))),
    ]
    return [*facts, Fact("Overtime", _length(shift.overtime))] if shift.overtime else facts


def route_facts(plan: Plan, position: int) -> list[Fact]:
    scenario, route = plan.scenario, plan.routes[position]
    unit = "" if scenario.clock_times else "minute"
    times = {"Orders ready": route.ready}
    times |= {"Load from": route.loading_start} if route.loading_time else {}
    times |= {"Leave": route.departure, "Back" if route.returns else "Finish": route.return_time}
    loads = ((name, *text.partition(" ")[::2]) for name, text in load_labels(plan, route))
    return [
        *(Fact(name, format_time(t, scenario.clock_times), unit) for name, t in times.items()),
        *(Fact(shorten(name, 14), amount, limit) for name, amount, limit in loads),
        Fact("Distance", _distance(scenario, route.distance), count_of(len(route.stops), "stop")),
    ]


def visit_table(plan: Plan, position: int) -> Table:
    scenario, time = plan.scenario, time_kind(plan)
    columns = {"Stop": Kind.COUNT, "Retailer": Kind.TEXT, "Deliver": Kind.NUMBER}
    columns |= {"Window": Kind.TEXT, "Arrive": time, "Serve": time, "Leave": time}
    rows = []
    for number, stop in enumerate(plan.routes[position].stops, 1):
        retailer = scenario.retailer(stop.retailer)
        wait = round(stop.service_start - stop.arrival)
        notes = [f"wait {wait:,} min"] if wait else []
        notes += [punctuality(stop)] if mark_of(stop) else []
        notes += [isolated(text) for text in (retailer.notes, retailer.phone) if text]
        where = isolated(retailer.address) or _coordinates(scenario, retailer)
        who = "\n".join(filter(None, (_name(retailer), where)))
        times = (stop.arrival, stop.service_start, stop.service_end)
        window = window_label(scenario, retailer)
        rows.append((number, who, retailer.demand, window, *times, "\n".join(notes)))
    return Table("Stops", columns | {"Note": Kind.TEXT}, rows)


def loading_table(plan: Plan, position: int) -> Table:
    """The last stop's order goes in first, so that each is by the door when it is wanted."""
    scenario, further = plan.scenario, plan.scenario.load_names
    retailers = [scenario.retailer(stop.retailer) for stop in plan.routes[position].stops]
    rows = [
        (number, _name(r), r.demand, *(dict(r.loads).get(name) for name in further))
        for number, r in enumerate(retailers, 1)
    ]
    columns = {"Stop": Kind.COUNT, "Retailer": Kind.TEXT, "Quantity": Kind.NUMBER}
    for name in map(str.capitalize, further):
        columns[f"{name} load" if name in columns else name] = Kind.NUMBER
    return Table("Loading list: last stop in first", columns, rows[::-1])


def _name(retailer: Retailer) -> str:
    """With the id, which tells two shops of one name apart."""
    name = isolated(shorten(retailer.name, 200))
    return name if retailer.name == retailer.id else f"{name} ({isolated(retailer.id)})"


def _coordinates(scenario: Scenario, retailer: Retailer) -> str:
    if not scenario.geographic or retailer.position is None:
        return ""
    return f"{retailer.position.y:.5f},\u00a0{retailer.position.x:.5f}"


def _distance(scenario: Scenario, distance: float) -> str:
    return format_number(distance, 1) + (" km" if scenario.geographic else "")


def _length(minutes: float) -> str:
    hours, rest = divmod(max(round(minutes), 1), 60)
    return f"{hours} h {rest:02} min" if hours else f"{rest} min"
