"""What the reports say about routes and stops, as plain text that is not yet escaped."""

import math
import textwrap
from unicodedata import bidirectional, east_asian_width

from dockline.model import Plan, Retailer, Route, Rule, Scenario, Stop
from dockline.model.route import Shift
from dockline.model.text import count_of, format_cost, format_number, format_time
from dockline.reports.style import EARLY, LATE, Mark


def shorten(text: str, length: int) -> str:
    line = " ".join(text.split())
    return line if len(line) <= length else line[: length - 1].rstrip() + "…"


def text_width(text: str) -> float:
    """Enough pixels for it at a size of 12."""
    wide = sum(east_asian_width(letter) in "WF" for letter in text)
    capitals, narrow = sum(map(str.isupper, text)), sum(letter in " ,.·il" for letter in text)
    return 7 * len(text) + 5 * wide + 1.5 * capitals - 3.5 * narrow


def isolated(name: str) -> str:
    """A name for the middle of a line. One in Persian would else drag the numbers after it."""
    right_to_left = not name.isascii() and any(bidirectional(c) in ("R", "AL") for c in name)
    return f"\u2068{name}\u2069" if right_to_left else name


def vehicle_label(plan: Plan, route: Route, length: int = 20) -> str:
    """`van`, or a plate. Where one of several vans may come back for more, `van #2`."""
    return driver_label(plan.scenario, route.vehicle, route.vehicle_number, length)


def driver_label(scenario: Scenario, vehicle: str, number: int, length: int = 20) -> str:
    """The same, by its name and number. The fleet may have lost it since."""
    name = isolated(shorten(vehicle, length))
    is_one = vehicle not in scenario.vehicle_of or scenario.vehicle(vehicle).count == 1
    return name if is_one or Rule.TRIPS not in scenario.rules else f"{name} #{number}"


def route_label(plan: Plan, position: int) -> str:
    """`Route 3 · van`, for one of `plan.routes`."""
    route = plan.routes[position]
    return f"Route {route.number} · {vehicle_label(plan, route)}"


def shift_label(plan: Plan, shift: Shift) -> str:
    """`Routes 3, 7 · van #2`, for a vehicle's whole day."""
    routes = [plan.routes[position] for position in shift.routes]
    if len(routes) == 1:
        return route_label(plan, shift.routes[0])
    numbers = ", ".join(str(route.number) for route in routes)
    trips = f"Routes {numbers}" if len(routes) <= 3 else count_of(len(routes), "route")
    return f"{trips} · {vehicle_label(plan, routes[0])}"


def workstation_label(scenario: Scenario, number: int) -> str:
    return "Workstation" if scenario.workstations == 1 else f"Workstation {number}"


def period(scenario: Scenario, start: float, end: float) -> str:
    """`08:30 – 09:15`; with an open side, `from 08:30`, `by 09:15` or `any time`."""
    first, last = (format_time(time, scenario.clock_times) for time in (start, end))
    if first and last:
        return f"{first} – {last}"
    return f"from {first}" if first else f"by {last}" if last else "any time"


def working_day(plan: Plan) -> tuple[float, float]:
    """From the first work on the floor to the last return."""
    start = min((setup.start for setup in plan.setups), default=plan.scenario.production_start)
    return start, max((route.return_time for route in plan.routes), default=start)


def window_label(scenario: Scenario, retailer: Retailer) -> str:
    return period(scenario, retailer.window_start, retailer.window_end)


def has_window(retailer: Retailer) -> bool:
    return math.isfinite(retailer.window_start) or math.isfinite(retailer.window_end)


def mark_of(stop: Stop) -> Mark | None:
    return LATE if stop.minutes_late else EARLY if stop.minutes_early else None


def punctuality(stop: Stop) -> str:
    """`12 min late`, `3.5 min early` or `on time`."""
    if (mark := mark_of(stop)) is None:
        return "on time"
    minutes = stop.minutes_late or stop.minutes_early
    amount = format_number(minutes, 1) if minutes >= 0.1 else "under 0.1"
    return f"{amount} min {mark.name.lower()}"


def order_lines(scenario: Scenario, retailer: Retailer) -> list[str]:
    """What a tooltip says of an order, planned or not."""
    loads = (f", {shorten(name, 20)} {format_number(amount)}" for name, amount in retailer.loads)
    texts = (retailer.address, retailer.phone, retailer.notes)
    return [
        f"Window {window_label(scenario, retailer)}",
        f"Demand {format_number(retailer.demand)}{''.join(loads)}",
        *(line for text in texts if text for line in wrapped(text)),
    ]


def wrapped(text: str) -> list[str]:
    """A tooltip does not break its own lines."""
    return textwrap.wrap(shorten(text, 240), 60)


def stop_lines(plan: Plan, position: int, number: int) -> list[str]:
    """The tooltip of a route's stop, counted from 1. It begins with the route's number."""
    scenario, route = plan.scenario, plan.routes[position]
    stop = route.stops[number - 1]
    retailer = scenario.retailer(stop.retailer)
    return [
        f"Route {route.number}, stop {number}: {isolated(shorten(retailer.name, 60))}",
        f"Served {format_time(stop.service_start, scenario.clock_times)}, {punctuality(stop)}",
        *order_lines(scenario, retailer),
    ]


def skip_lines(plan: Plan, number: int) -> list[str]:
    """The tooltip of a skipped order, counted from 1."""
    skip = plan.skipped[number - 1]
    retailer = plan.scenario.retailer(skip.retailer)
    return [
        f"Skipped order {number}: {isolated(shorten(retailer.name, 60))}",
        *wrapped(skip.reason),
        *order_lines(plan.scenario, retailer),
    ]


def route_lines(plan: Plan, position: int) -> list[str]:
    """The tooltip of a route. It begins with the route's number."""
    route = plan.routes[position]
    trip = f", trip {route.trip}" if Rule.TRIPS in plan.scenario.rules else ""
    out = period(plan.scenario, route.departure, route.return_time)
    (_, load), *further = load_labels(plan, route)
    return [
        route_label(plan, position) + trip,
        f"Out {out}{'' if route.returns else ', and does not return'}",
        f"{count_of(len(route.stops), 'stop')}, load {load}",
        *(f"{shorten(name, 20)} {amount}" for name, amount in further),
        f"Cost {format_cost(route.cost.total)}",
    ]


def load_labels(plan: Plan, route: Route) -> list[tuple[str, str]]:
    """`("Load", "6 of 8")`, and then the further loads."""
    return [
        (
            name.capitalize() or "Load",
            format_number(load, 3) + (f" of {format_number(room, 3)}" if room < math.inf else ""),
        )
        for name, load, room in loads_of(plan, route)
    ]


def loads_of(plan: Plan, route: Route) -> list[tuple[str, float, float]]:
    """Each load's name, amount and limit. The first, the demand, has no name."""
    vehicle = plan.scenario.vehicle(route.vehicle)
    limits = dict(vehicle.capacities)
    further = [(name, load, limits.get(name, math.inf)) for name, load in route.loads]
    return [("", route.load, vehicle.capacity), *further]
