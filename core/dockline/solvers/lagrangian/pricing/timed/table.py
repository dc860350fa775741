"""One table of timed walks, for one band and rate. Every rounding makes walks faster or cheaper."""

from typing import NamedTuple

import numpy as np

from dockline.model.arrays import Floats, Ints
from dockline.solvers.labelling.alarm import Alarm
from dockline.solvers.labelling.day import Network
from dockline.solvers.lagrangian.pricing.packing import pack, unit_for
from dockline.solvers.lagrangian.pricing.slots import stop_costs
from dockline.solvers.lagrangian.pricing.subproblem import Subproblem, soonest
from dockline.solvers.lagrangian.pricing.timed.legs import Legs
from dockline.solvers.lagrangian.pricing.timed.walks import CAPPED, Stops, Walks, extend_walks

_LANES = 16  # slots that the processor takes at once
_WORTH = 0.3  # of a usual prize: a stop is followed until it would pay this for being late


class Table(NamedTuple):
    network: Network
    subs: list[Subproblem]
    width: float  # of a slot; slot 0 of the whole day begins at time 0
    offset: int  # the day's slot that is the table's first
    stops: Stops
    legs: Legs
    walks: Walks


def fill_table(
    network: Network, subs: list[Subproblem], legs: Legs, width: float, slots: int, alarm: Alarm
) -> Table:
    sub, places = subs[0], len(network.way)
    offset, unit = int((sub.band.start + network.way[1:].min()) / width), unit_for(network, sub)
    margin = int(legs.slots.max(initial=0))  # for legs that end after the last slot
    edges = width * np.arange(offset, offset + slots + margin + 1, dtype=np.float64)
    first, last = _slots_followed(network, sub, edges, slots)
    cost = np.add(*stop_costs(network, sub, edges))
    waited = np.minimum.accumulate(cost[:, ::-1], axis=1)[:, ::-1]
    is_tried = legs.are_all | (first < last)  # an estimate leaves out those that are far too late
    stops = Stops(
        size=np.where(is_tried, sub.size, sub.room + 1),
        cost=pack(np.where(np.arange(len(edges) - 1) < last[:, None], cost, waited), unit),
        first=first,
        opens=_slot_of(network.opens, edges).clip(first, last),
        columns=np.cumsum([0, *last + 1 - first]),
    )
    onward = np.empty((sub.room + 1, 2, stops.columns[-1]), np.int32)
    onward[0, 0], onward[0, 1] = pack(_going_home(network, stops, edges), unit), CAPPED
    start_slots = int((sub.band.end - sub.band.start) / width) + 3
    walks = Walks(
        unit=unit,
        onward=onward,
        starts=np.empty((sub.room + 1, places, start_slots), np.int32),
        first_start=_slot_of(sub.band.start + network.minutes[0], edges),
        arriving=np.full((places + 1, 2, len(edges) - 1), CAPPED, np.int32),
        fall=np.zeros(places, np.int32),
        asleep=np.zeros(legs.stop.shape, np.int32),
        awake=np.zeros(places, np.int32),
    )
    extend_walks(stops, legs, walks, alarm)
    return Table(network, subs, width, offset, stops, legs, walks)


def _slots_followed(
    network: Network, sub: Subproblem, edges: Floats, slots: int
) -> tuple[Ints, Ints]:
    """By place, from its soonest arrival until it is too late to be worth a visit; one at least."""
    worth, late = _WORTH * np.median(np.abs(sub.prize[1:])), network.late
    grace = np.divide(worth, late, out=np.full_like(late, np.inf), where=late > 0)
    first = _slot_of(soonest(network, sub), edges[: slots + 1])
    wanted = _slot_of(network.closes + grace, edges) - first
    return first, first - 1 + np.clip(-(-wanted // _LANES) * _LANES, 1, slots - first)


def _going_home(network: Network, stops: Stops, edges: Floats) -> Floats:
    """By place and each of its slots, the last leg and the overtime."""
    place = np.repeat(np.arange(len(stops.first)), np.diff(stops.columns))
    served = edges[stops.first[place] + np.arange(len(place)) - stops.columns[place]]
    overtime = np.maximum(0, served + network.minutes[place, 0] - network.closes[0])
    costs: Floats = network.travel[place, 0] + network.late[0] * overtime
    return costs


def _slot_of(times: Floats, edges: Floats) -> Ints:
    return np.searchsorted(edges[1:-1], times, side="right")
