"""A kernel that prices a position in a route from the two stops beside it alone."""

import math

from dockline.solvers.compiled import inline_kernel
from dockline.solvers.search.day import Day
from dockline.solvers.search.draft import Draft


@inline_kernel
def estimate_penalty(
    day: Day, draft: Draft, place: int, after: int, before: int, ready: float
) -> float:
    """A low estimate of the penalty that a stop adds between two others; 0 only if it fits freely.

    The stops on either side are each taken as one hinge: free until a time, then linear.
    """
    wants, head, tail = day.places[place], draft.stops[after], draft.stops[before]
    there = day.inbound_duration[place, after]
    soonest, wanted = ready + head.elapsed + there, head.leave_from + there
    latest = tail.arrive_by - wants.service - day.duration[place, before]
    if max(soonest, wanted, wants.opens) <= min(latest, wants.closes):
        return 0.0

    with_stop = math.inf
    for corner in (wanted, wants.opens, wants.closes, latest):
        time = max(corner, soonest)
        ours = _outside(time, wants.opens, wants.early, wants.closes, wants.late)
        theirs = _outside(time, wanted, head.haste_rate, latest, tail.delay_rate)
        with_stop = min(with_stop, ours + theirs)

    soonest, latest = ready + head.elapsed, tail.arrive_by - tail.drive
    squeeze = max(0.0, head.leave_from - max(soonest, latest))
    without: float = tail.delay_rate * max(0.0, soonest - latest)
    without += min(head.haste_rate, tail.delay_rate) * squeeze
    return max(1e-9, with_stop - without)


@inline_kernel
def _outside(time: float, opens: float, early: float, closes: float, late: float) -> float:
    return early * max(0.0, opens - time) + late * max(0.0, time - closes)
