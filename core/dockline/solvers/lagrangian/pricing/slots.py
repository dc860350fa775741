"""A subproblem on a grid of time slots. Every rounding makes routes faster or cheaper."""

from typing import NamedTuple

import numpy as np

from dockline.model.arrays import Floats, Ints
from dockline.solvers.labelling.day import Network
from dockline.solvers.lagrangian.pricing.sizes import Sizes
from dockline.solvers.lagrangian.pricing.subproblem import Subproblem, soonest
from dockline.solvers.lagrangian.pricing.walks import Walks
from dockline.solvers.lagrangian.workstation import Band, Potential


class Timetable(NamedTuple):
    edges: Floats  # of the slots, of which the last never ends
    width: float
    size: Ints  # by place
    travel: Floats  # by origin and destination, its cost
    slots_to: Ints  # by origin and destination, the service at the origin included
    departure: Floats  # by slot, the cost of setting out
    arriving: Floats  # by place and slot, the lateness less the prize
    earliness: Floats  # by place and slot
    # By the size before a place, and the place: a head that costs this much would miss the cutoff.
    # That is without the place's earliness, which the walk onwards may have counted.
    affordable: Floats


def make_timetable(
    network: Network, subs: list[Subproblem], sizes: Sizes, walks: Walks
) -> Timetable:
    """For subproblems that share their heads, whose costs therefore leave out the charge."""
    sub, band, slots = subs[0], subs[0].band, sizes.slots
    end = max(band.end + sizes.trip_minutes, network.opens.max())
    width = float(end - band.start) / slots or 1.0
    edges = band.start + width * np.arange(slots + 1)
    arriving, earliness = stop_costs(network, sub, edges)

    onward, places = np.minimum.accumulate(walks.cost), np.arange(len(sub.size))
    affordable = np.full((sub.room, len(places)), -np.inf)
    for each in subs:
        size_left = each.room - sub.size - np.arange(sub.room)[:, None]
        left = each.cutoff - each.charge - onward[size_left.clip(0), places]
        np.maximum(affordable, left, out=affordable, where=size_left >= 0)
    return Timetable(
        edges=edges,
        width=width,
        size=sub.size,
        travel=network.travel,
        slots_to=np.minimum(network.minutes / width, slots).astype(np.int64),
        departure=beyond_rate(sub.potential, band, edges, np.array(band.rate)),
        arriving=arriving,
        earliness=earliness,
        affordable=affordable,
    )


def stop_costs(network: Network, sub: Subproblem, edges: Floats) -> tuple[Floats, Floats]:
    """By place and slot, the least lateness less the prize, and the least earliness."""
    too_late = np.maximum(edges[:-1], soonest(network, sub)[:, None]) - network.closes[:, None]
    too_early = np.maximum(0, network.opens[:, None] - edges[1:])
    too_early[:, -1] = 0
    return (
        network.late[:, None] * np.maximum(0, too_late) - sub.prize[:, None],
        np.where(too_early > 0, network.early[:, None], 0) * too_early,
    )


def beyond_rate(potential: Potential, band: Band, edges: Floats, rate: Floats) -> Floats:
    """By slot, the least that a route pays for the workstation beyond its work at the rate.

    That is the rise, over the route's work, of the potential less the rate. This is concave, so it
    is lowest at an edge of the slot, and highest as near to its peak as the work can begin.
    """
    first, last = np.minimum(edges[:-1], band.end), np.minimum(edges[1:], band.end)
    last[-1] = band.end
    knots = potential.width * np.arange(len(potential.value))
    peak = knots[np.searchsorted(-potential.rate, -rate)]
    begin = np.clip(peak, first - band.most_work, last)
    at_first, at_last, at_begin = (
        np.interp(times, knots, potential.value) - rate * times for times in (first, last, begin)
    )
    return np.where(edges[:-1] <= band.end, np.minimum(at_first, at_last) - at_begin, np.inf)
