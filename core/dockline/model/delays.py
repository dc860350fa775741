"""What holds each stop up, against making its order first and sending the fastest vehicle at once.

Loading may wait for several things together. Such minutes count once, for the thing that a planner
can change least: the time now, the release, the shift, the earlier trip, and last the floor.
"""

import math
from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple

from dockline.model.arrays import Arrays
from dockline.model.driving import ROUNDING_MINUTES
from dockline.model.plan import Plan
from dockline.model.route import Stop
from dockline.model.rules import Rule


class Causes(NamedTuple):
    """Minutes of lateness. None is negative. `CAUSES` says what each means."""

    unavoidable: float = 0.0
    other_batches: float = 0.0
    own_batch: float = 0.0
    setups: float = 0.0
    workstations: float = 0.0
    mid_shift: float = 0.0
    release: float = 0.0
    shift_start: float = 0.0
    earlier_trip: float = 0.0
    shorter_day: float = 0.0
    loading: float = 0.0
    speed: float = 0.0
    earlier_stops: float = 0.0

    def rounded(self, decimals: int = 1) -> "Causes":
        """For display: rounding the running sum keeps the parts adding up to the rounded whole."""
        sums = [round(minutes, decimals) for minutes in accumulate(self, initial=0.0)]
        return Causes(*(round(after - before, decimals) for before, after in pairwise(sums)))


class Cause(NamedTuple):
    label: str
    meaning: str
    is_basic: bool = False  # it needs none of a depot's rules


CAUSES = (  # in the order of the fields of `Causes`
    Cause("Unavoidable", "It would be this late even if made first and driven straight.", True),
    Cause("Waiting for other batches", "Other vehicles' orders are made first.", True),
    Cause("Its own batch", "The vehicle waits for the rest of its own orders to be made.", True),
    Cause("Set-ups", "The workstation is set up for this batch and for those before it."),
    Cause("Uneven workstations", "One workstation makes more than its share of the batch."),
    Cause("Time gone by", "It had not been made, or not loaded, when the day was planned again."),
    Cause("Release time", "An order on the vehicle may not be loaded sooner."),
    Cause("Shift start", "The driver's shift has not begun."),
    Cause("Earlier trip", "The vehicle is not yet back."),
    Cause("Shorter day", "The vehicle leaves later on purpose, to keep the driver's day short."),
    Cause("Loading", "The vehicle is being loaded."),
    Cause("Slower vehicle", "The fleet's fastest vehicle would drive the same way sooner."),
    Cause("Earlier stops", "Driving to, waiting at and serving the stops before it.", True),
)


class _Floor(NamedTuple):
    """Minutes until a batch is ready, on the workstation that finishes it."""

    other_batches: float
    setups: float
    own_work: float
    even_work: float  # its own work, had the batch been spread evenly


def stop_delays(plan: Plan) -> Iterator[tuple[int, Stop, Causes]]:
    """Each stop with its route's position, and every delay but that of the earlier stops."""
    arrays, floors = plan.scenario.arrays, _floors(plan)
    fastest, since_now = fastest_speed(arrays), _soonest_since_now(plan)
    for position, (route, batch) in enumerate(zip(plan.routes, plan.batches, strict=True)):
        back = plan.back_before[position]
        gates = arrays.release[list(batch.stops)].max(), arrays.shift_start[batch.vehicle], back
        now = since_now[route.stops[0].retailer]
        held = _held_back(plan, position, free=max(now, *gates, route.ready))
        slowness = 1 / arrays.speed_factor[batch.vehicle] - 1 / fastest
        driven = accumulate(arrays.duration[leg] for leg in pairwise((0, *batch.stops)))
        for stop, place, minutes in zip(route.stops, batch.stops, driven, strict=True):
            work = float(arrays.processing[place])
            made = arrays.production_start + work, since_now[stop.retailer]
            times = accumulate((*made, *gates, route.ready), max)
            gone, release, shift, trip, making = (float(b - a) for a, b in pairwise(times))
            delays = _on_the_floor(floors[position], work, making)._replace(
                mid_shift=gone,
                release=release,
                shift_start=shift,
                earlier_trip=trip,
                shorter_day=held,
                loading=route.loading_time,
                speed=float(minutes * slowness),
            )
            yield position, stop, delays


def fastest_speed(arrays: Arrays) -> float:
    return float(arrays.speed_factor[arrays.available > 0].max())


def _soonest_since_now(plan: Plan) -> dict[str, float]:
    """By order, when a plan that was made mid-shift could first load it; -inf if that had begun."""
    soonest = dict.fromkeys(plan.route_of, -math.inf)
    for order in plan.production:
        route = plan.routes[plan.route_of[order.retailer]]
        if plan.now is not None and route.loading_start > plan.now - ROUNDING_MINUTES:
            is_to_make = order.start > plan.now - ROUNDING_MINUTES
            soonest[order.retailer] = plan.now + (order.end - order.start) * is_to_make
    return soonest


def _floors(plan: Plan) -> dict[int, _Floor]:
    scenario, floors = plan.scenario, {}
    set_up: dict[int, list[float]] = {}  # when each workstation's set-ups end
    for setup in plan.setups:
        set_up.setdefault(setup.workstation, []).append(setup.end)
    work: dict[int, list[tuple[float, int, float]]] = {}
    for order in plan.production:
        made = order.end, order.workstation, order.end - order.start
        work.setdefault(plan.route_of[order.retailer], []).append(made)
    for route, orders in work.items():
        ready, station, _ = max(orders)
        setups = scenario.setup_time * bisect_right(set_up[station], ready)
        own = math.fsum(minutes for _, where, minutes in orders if where == station)
        lengths = [minutes for *_, minutes in orders]
        even = max(math.fsum(lengths) / scenario.workstations, *lengths)
        others = max(ready - scenario.production_start - setups - own, 0.0)
        floors[route] = _Floor(others, setups, own, min(even, own))
    return floors


def _on_the_floor(floor: _Floor, work: float, minutes: float) -> Causes:
    """These minutes, shared among what the floor does besides the stop's own `work`."""
    own = max(floor.even_work - work, 0.0)
    uneven = max(floor.own_work - max(floor.even_work, work), 0.0)
    parts = floor.other_batches, own, floor.setups, uneven
    scale = minutes / sum(parts) if any(parts) else 0.0
    return Causes(0.0, *(part * scale for part in parts))


def _held_back(plan: Plan, position: int, free: float) -> float:
    """How much later a trip leaves than its first stop's window asks, where long days cost more."""
    if not plan.scenario.rules & {Rule.HOURS, Rule.DURATION}:
        return 0.0
    route = plan.routes[position]
    first = route.stops[0]
    past_opening = first.arrival - plan.scenario.retailer(first.retailer).window_start
    return max(min(float(route.loading_start - free), past_opening), 0.0)
