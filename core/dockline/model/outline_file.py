"""Reading the decisions of a plan's JSON file, with no scenario to hold them against."""

import json
import math
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from typing import Any

from dockline.errors import InputError, Problem
from dockline.model.batch import Batch, numbered
from dockline.model.driving import Times
from dockline.model.outline import Outline, Trip
from dockline.model.plan import Order

FORMATS = (1, 2)
_MOST_FAULTS = 50
_REQUIRED = object()


def outline_from_json(content: str | bytes, file: str = "plan") -> Outline:
    """The plan's decisions, whatever scenario it was for. Routes and vehicles all get numbers."""
    with problems_of(file):
        document = parse(content)
        production, trips = decisions(document)
        made = Counter(order.retailer for order in production)
        served = Counter(retailer for trip in trips for retailer in trip.stops)
        if odd := [name for name in served | made if not served[name] == made[name] == 1]:
            raise InputError(
                f'The order of "{odd[0]}" is not made once and delivered once. '
                "Export the plan again, or fix it."
            )
        rows = {trip.vehicle: row for row, trip in enumerate(trips)}
        batches = numbered([Batch(rows[t.vehicle], (), t.vehicle_number) for t in trips])
        numbers = own_numbers(trips) or range(1, len(trips) + 1)
        trips = [
            trip._replace(vehicle_number=batch.number, number=number)
            for trip, batch, number in zip(trips, batches, numbers, strict=True)
        ]
        production.sort(key=lambda order: order.start)
        return Outline(tuple(production), tuple(trips), workstations_out(document))


@contextmanager
def problems_of(file: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        messages = [problem.message for problem in error.problems[:_MOST_FAULTS]]
        if (more := len(error.problems) - _MOST_FAULTS) > 0:
            messages.append(f"And {more:,} more.")
        raise InputError(*(Problem(message, file) for message in messages)) from None


def parse(content: str | bytes) -> dict[str, Any]:
    remedy = "Use a file that Dockline exported as JSON."
    try:
        document = json.loads(content, parse_int=float)
    except (ValueError, RecursionError) as error:
        raise InputError(f"This is not JSON ({error}). {remedy}") from None
    if not isinstance(document, dict):
        raise InputError(f"This is not a plan. {remedy}")
    if (version := document.get("format", 1)) not in FORMATS:
        shown = f"{version:g}" if isinstance(version, float) else repr(version)
        raise InputError(
            f"The plan has format {shown}, and this Dockline reads up to format {FORMATS[-1]}. "
            "Upgrade Dockline to open it."
        )
    return document


def decisions(document: dict[str, Any]) -> tuple[list[Order], list[Trip]]:
    """The orders, and the routes in the order of their batches."""
    production = [
        Order(
            value_of(order, "retailer", str),
            value_of(order, "start", float),
            value_of(order, "end", float),
            value_of(order, "workstation", int, 1),
        )
        for order in value_of(document, "production", list)
    ]
    trips = []
    for entry in value_of(document, "routes", list):
        stops = value_of(entry, "stops", list)
        services = [value_of(stop, "service_start", float) for stop in stops]
        trips.append(
            Trip(
                vehicle=value_of(entry, "vehicle", str),
                vehicle_number=value_of(entry, "vehicle_number", int, 0),
                number=value_of(entry, "number", int, 0),
                stops=tuple(value_of(stop, "retailer", str) for stop in stops),
                times=Times(value_of(entry, "departure", float), services),
                loading_time=value_of(entry, "loading_time", float, None),
            )
        )
    if all(order.workstation == 1 for order in production):
        made = {order.retailer: order.end for order in production}
        trips.sort(key=lambda trip: max((made.get(name, 0) for name in trip.stops), default=0))
    again = sorted((t for t in trips if t.vehicle_number), key=lambda trip: trip[:2])
    if any(a[:2] == b[:2] and a.times.departure > b.times.departure for a, b in pairwise(again)):
        trips.sort(key=lambda trip: trip.times.departure)
    return production, trips


def own_numbers(trips: list[Trip]) -> list[int]:
    """The routes' numbers, or an empty list unless each has one of its own."""
    numbers = [trip.number for trip in trips]
    return numbers if len({0, *numbers}) > len(trips) else []


def workstations_out(document: dict[str, Any]) -> frozenset[int]:
    key = "workstations_out"
    return frozenset(
        value_of({key: number}, key, int) for number in value_of(document, key, list, [])
    )


def value_of(entry: Any, key: str, kind: type, default: Any = _REQUIRED) -> Any:
    value = entry.get(key) if isinstance(entry, dict) else None
    if isinstance(entry, dict) and key not in entry and default is not _REQUIRED:
        return default
    if kind is int and isinstance(value, float) and value.is_integer() and value >= 1:
        return int(value)
    if type(value) is not kind or (isinstance(value, float) and not math.isfinite(value)):
        wanted = {str: "text", float: "a number", int: "a whole number from 1", list: "a list"}
        shown = json.dumps(entry, ensure_ascii=False)[:80]
        raise InputError(
            f'"{key}" must be {wanted[kind]} in {shown}. Export the plan again, or fix it.'
        )
    return value
