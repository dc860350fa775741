"""The answer in a few figures, with which every export begins."""

from typing import NamedTuple

from dockline.model import Plan
from dockline.model.text import count_of, describe_gap, format_cost, format_number
from dockline.reports.labels import period


class Fact(NamedTuple):
    label: str
    value: str
    note: str = ""


def plan_title(plan: Plan) -> str:
    return plan.scenario.name or "Delivery plan"


def headline(plan: Plan) -> list[Fact]:
    late = [stop.minutes_late for stop in plan.stops if stop.minutes_late]
    early = [stop.minutes_early for stop in plan.stops if stop.minutes_early]
    start, end = plan.production[0].start, max(route.return_time for route in plan.routes)
    unit = "" if plan.scenario.clock_times else "minutes, "
    return [
        Fact("Total cost", format_cost(plan.cost.total), describe_gap(plan)),
        Fact("Vehicles", f"{len(plan.routes):,}", count_of(len(plan.stops), "stop")),
        Fact("Late stops", f"{len(late):,}", _in_all(late)),
        Fact("Early stops", f"{len(early):,}", _in_all(early)),
        Fact("Working day", period(plan.scenario, start, end), f"{unit}first order to last return"),
    ]


def _in_all(minutes: list[float]) -> str:
    return f"{format_number(sum(minutes), 1)} min in all" if minutes else ""
