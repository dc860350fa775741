"""What the reports say about routes and stops, as plain text that is not yet escaped."""

import math
from unicodedata import bidirectional

from dockline.model import Plan, Retailer, Scenario, Stop
from dockline.model.text import count_of, format_cost, format_number, format_time
from dockline.reports.style import EARLY, LATE, Mark


def shorten(text: str, length: int) -> str:
    line = " ".join(text.split())
    return line if len(line) <= length else line[: length - 1].rstrip() + "…"


def isolated(name: str) -> str:
    """A name for the middle of a line. One in Persian would else drag the numbers after it."""
    right_to_left = not name.isascii() and any(bidirectional(c) in ("R", "AL") for c in name)
    return f"\u2068{name}\u2069" if right_to_left else name


def route_label(plan: Plan, position: int) -> str:
    """`Route 3 · van`, for `plan.routes[2]`."""
    return f"Route {position + 1} · {isolated(shorten(plan.routes[position].vehicle, 20))}"


def period(scenario: Scenario, start: float, end: float) -> str:
    """`08:30 – 09:15`; with an open side, `from 08:30`, `by 09:15` or `any time`."""
    first, last = (format_time(time, scenario.clock_times) for time in (start, end))
    if first and last:
        return f"{first} – {last}"
    return f"from {first}" if first else f"by {last}" if last else "any time"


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


def stop_lines(plan: Plan, position: int, number: int) -> list[str]:
    """The tooltip of a route's stop, counted from 1. It begins with the route's number."""
    scenario, stop = plan.scenario, plan.routes[position].stops[number - 1]
    retailer = scenario.retailer(stop.retailer)
    return [
        f"Route {position + 1}, stop {number}: {isolated(shorten(retailer.name, 60))}",
        f"Served {format_time(stop.service_start, scenario.clock_times)}, {punctuality(stop)}",
        f"Window {window_label(scenario, retailer)}",
        f"Demand {format_number(retailer.demand)}",
    ]


def route_lines(plan: Plan, position: int) -> list[str]:
    """The tooltip of a route. It begins with the route's number."""
    route = plan.routes[position]
    capacity = plan.scenario.vehicle(route.vehicle).capacity
    return [
        route_label(plan, position),
        f"Out {period(plan.scenario, route.departure, route.return_time)}",
        f"{count_of(len(route.stops), 'stop')}, "
        f"load {format_number(route.load)} of {format_number(capacity)}",
        f"Cost {format_cost(route.cost.total)}",
    ]
