"""The cheapest service times for one route.

Subtract from each stop's times its offset, the minutes of travel and service that lead up to it.
The shifted service times then need only be non-decreasing, and no earlier than the ready time.
What the stops from some point on must pay is a convex, non-decreasing, piecewise-linear function
of when they may begin, which one backward pass keeps as a heap of (breakpoint, weight).
"""

import heapq
import math
from collections.abc import Sequence

from dockline.model.arrays import Arrays

# Penalties that differ by less than this share are a tie, and a tie goes to the earlier time.
_TIE = 1e-12


def service_times(arrays: Arrays, stops: Sequence[int], ready: float) -> list[float]:
    """When to serve each stop. Of equally cheap timings, this is the earliest at every stop."""
    offsets = stop_offsets(arrays, stops)
    times, shifted = [], ready
    for offset, wanted in zip(offsets, _wanted_times(arrays, stops, offsets), strict=True):
        shifted = max(shifted, wanted)
        times.append(shifted + offset)
    return times


def stop_offsets(arrays: Arrays, stops: Sequence[int]) -> list[float]:
    """Minutes from the departure to each stop, for a vehicle that never waits."""
    offsets, here, elapsed = [], 0, 0.0
    for place in stops:
        elapsed += float(arrays.service[here] + arrays.duration[here, place])
        offsets.append(elapsed)
        here = place
    return offsets


def _wanted_times(arrays: Arrays, stops: Sequence[int], offsets: list[float]) -> list[float]:
    """For each stop, the earliest shifted time that is cheapest for it and the stops after it."""
    breakpoints: list[tuple[float, float]] = []
    wanted = []
    for place, offset in zip(reversed(stops), reversed(offsets), strict=True):
        closes = float(arrays.closes[place]) - offset
        if closes < math.inf:
            heapq.heappush(breakpoints, (closes, float(arrays.late[place])))
        opens = float(arrays.opens[place]) - offset
        wanted.append(_wait_for_opening(breakpoints, opens, float(arrays.early[place])))
    return wanted[::-1]


def _wait_for_opening(breakpoints: list[tuple[float, float]], opens: float, early: float) -> float:
    """Wait for the window until later stops lose as much a minute as this one gains.

    The early penalty cancels the lowest breakpoints, whose weight moves up to the opening.
    """
    if early == 0 or opens == -math.inf:
        return -math.inf
    moved, until = 0.0, opens
    while breakpoints and breakpoints[0][0] < opens:
        time, weight = heapq.heappop(breakpoints)
        if moved + weight >= early * (1 - _TIE):
            heapq.heappush(breakpoints, (time, max(moved + weight - early, 0.0)))
            moved, until = early, time
            break
        moved += weight
    heapq.heappush(breakpoints, (opens, moved))
    return until
