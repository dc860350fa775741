"""Why each late stop is late, in minutes that add up to its lateness.

A stop has an earliest time that no plan can beat. Any lateness at that time is unavoidable. Three
delays lie between that time and the planned one: other batches, the rest of its own batch, and
earlier stops. The window's slack absorbs the same share of each, and what is left is lateness.
"""

import math
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from dockline.model.arrays import Arrays, Floats
from dockline.model.plan import Plan, Stop
from dockline.model.text import format_number


class Causes(NamedTuple):
    """Minutes of lateness. None is negative."""

    unavoidable: float  # late even if made first and taken there the quickest way
    other_batches: float  # the workstation makes other vehicles' orders first
    own_batch: float  # the vehicle waits for its other orders
    earlier_stops: float  # driving, waiting and service on the way, beyond the quickest way

    def rounded(self, decimals: int = 1) -> "Causes":
        """For display: rounding the running sum keeps the parts adding up to the rounded whole."""
        sums = [round(minutes, decimals) for minutes in accumulate(self, initial=0.0)]
        return Causes(*(round(after - before, decimals) for before, after in pairwise(sums)))


CAUSE_LABELS = ("Unavoidable", "Waiting for other batches", "Its own batch", "Earlier stops")


@dataclass(frozen=True)
class LateStop:
    retailer: str
    route: int  # position in the plan's routes
    minutes_late: float
    causes: Causes

    def __str__(self) -> str:
        causes = self.causes.rounded()
        parts = [
            f"{label.lower()} {format_number(minutes)}"
            for label, minutes in zip(CAUSE_LABELS, causes, strict=True)
            if minutes
        ]
        if not parts:
            return "under 0.1 min late."
        return f"{format_number(sum(causes))} min late: {', '.join(parts)}."


def explain_lateness(plan: Plan) -> tuple[LateStop, ...]:
    """Every late stop of the plan with its causes, the most late first."""
    if not any(stop.minutes_late for stop in plan.stops):
        return ()
    earliest = earliest_service(plan.scenario.arrays)
    late = [
        LateStop(stop.retailer, route, stop.minutes_late, _causes(plan, route, stop, earliest))
        for route in range(len(plan.routes))
        for stop in plan.routes[route].stops
        if stop.minutes_late
    ]
    return tuple(sorted(late, key=lambda stop: -stop.minutes_late))


def earliest_service(arrays: Arrays) -> Floats:
    """By place, a time before which no plan can serve it.

    The direct road need not be the quickest, so this is Dijkstra's shortest path from the depot.
    A stop on the way adds its service and, as it shares the vehicle, its order's processing.
    """
    times = np.full(len(arrays.demand), math.inf)
    times[0] = arrays.production_start
    settled = np.zeros(len(times), dtype=bool)
    for _ in range(len(times)):
        here = int(np.where(settled, math.inf, times).argmin())
        settled[here] = True
        onward = times[here] + arrays.service[here] + arrays.duration[here] + arrays.processing
        np.minimum(times, onward, out=times)
    return times


def _causes(plan: Plan, route: int, stop: Stop, earliest: Floats) -> Causes:
    arrays, place = plan.scenario.arrays, plan.scenario.place_of[stop.retailer]
    batch_work = math.fsum(arrays.processing[list(plan.batches[route].stops)])
    delay = stop.service_start - float(earliest[place])
    if delay <= 0:
        return Causes(stop.minutes_late, 0.0, 0.0, 0.0)
    # Where an earlier stop is a short cut, its order is already part of the earliest time.
    # Capping the running sums at the whole delay keeps it from being counted again.
    before_batch = max(plan.routes[route].ready - arrays.production_start - batch_work, 0.0)
    before_leaving = before_batch + batch_work - float(arrays.processing[place])
    shares = [min(before_batch / delay, 1.0), min(before_leaving / delay, 1.0)]
    avoidable = min(delay, stop.minutes_late)
    sums = [stop.minutes_late - avoidable * (1 - share) for share in (0.0, *shares, 1.0)]
    return _exact_parts(sums)


def _exact_parts(sums: list[float]) -> Causes:
    """The steps of a running sum, as multiples of its last digit so that adding them is exact."""
    digit = math.ulp(sums[-1])
    exact = accumulate((round(minutes / digit) * digit for minutes in sums), max, initial=0.0)
    return Causes(*(after - before for before, after in pairwise(exact)))
