"""From batches to a draft, and back."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from dockline.model import Batch
from dockline.model.arrays import Ints
from dockline.model.batch import trips_by_vehicle
from dockline.solvers.compiled import kernel
from dockline.solvers.search.day import Day, Records, plate_of
from dockline.solvers.search.draft import Draft
from dockline.solvers.search.floor import assign_stations
from dockline.solvers.search.production import open_route, reschedule
from dockline.solvers.search.records import DEPOT, FREE, NONE, PINNED
from dockline.solvers.search.retime import retime_changed
from dockline.solvers.search.routes import attach, measure
from dockline.solvers.search.trips import enlist

_GIVEN = np.dtype([(name, "i8") for name in ("vehicle", "earlier", "plate", "pinned", "width")])


class Trip(NamedTuple):
    """A route of some draft."""

    batch: Batch  # with its number only if its vehicle has a plate
    owner: int  # the same for the trips of one vehicle, and for no others
    middle: float  # of its making
    pinned: int


def lay_out(day: Day, draft: Draft, batches: Sequence[Batch], pinned: Collection[Batch]) -> None:
    """Fill an empty draft. The stops that the batches leave out are loose."""
    held = {batch.stops for batch in pinned}
    given = np.zeros(len(batches), _GIVEN)
    for trips in trips_by_vehicle(batches):
        for earlier, turn in zip([NONE, *trips], trips, strict=False):
            vehicle, stops, number, stations = batches[turn]
            plate = plate_of(len(day.vehicles), vehicle, number)
            used = {
                s
                for place, s in zip(stops, stations, strict=False)
                if not day.places["made"][place]
            }
            width = min(len(used), len(day.floor.stations)) or draft.routes["width"][NONE]
            given[turn] = vehicle, earlier, plate, PINNED if stops in held else FREE, width
    visits = [place for batch in batches for place in (*batch.stops, DEPOT)]
    _fill(day, draft, np.array(visits, np.int64), given)


def trips_of(day: Day, draft: Draft) -> list[Trip]:
    """In production order."""
    if day.uses.stations:
        assign_stations(day, draft, True)
    following, stations = draft.stops["next"].tolist(), draft.stops["station"].tolist()
    slots = draft.sequence[: draft.tally["routes"][0]]
    fields = ["vehicle", "first", "earlier", "plate", "clock", "work", "pinned"]
    trips: dict[int, Trip] = {}
    for slot, route in zip(slots.tolist(), draft.routes[slots][fields].tolist(), strict=True):
        vehicle, place, earlier, plate, clock, work, pinned = route
        stops = []
        while place != DEPOT:
            stops.append(place)
            place = following[place]
        number, plate_type = divmod(plate, len(day.vehicles))
        made_on = tuple(stations[place] for place in stops) if day.uses.stations else ()
        batch = Batch(vehicle, tuple(stops), number if plate_type == vehicle else 0, made_on)
        owner = stops[0] if earlier == NONE else trips[earlier].owner
        trips[slot] = Trip(batch, owner, clock - work / 2, pinned)
    return list(trips.values())


def batches_of(trips: Iterable[Trip]) -> tuple[Batch, ...]:
    """A vehicle with several trips and no plate gets the lowest number that is free."""
    trips = list(trips)
    taken = {(trip.batch.vehicle, trip.batch.number) for trip in trips}
    trips_by, numbers = Counter(trip.owner for trip in trips), {}
    next_in_type = {vehicle: count(1) for vehicle, _ in taken}
    for batch, owner, *_ in trips:
        if not batch.number and trips_by[owner] > 1 and owner not in numbers:
            free = (n for n in next_in_type[batch.vehicle] if (batch.vehicle, n) not in taken)
            numbers[owner] = next(free)
    return tuple(t.batch._replace(number=numbers.get(t.owner, t.batch.number)) for t in trips)


@kernel
def _fill(day: Day, draft: Draft, visits: Ints, given: Records) -> None:
    """`visits` lists each route's stops and then the depot."""
    tally, k = draft.tally[0], 0
    for turn in range(len(given)):
        slot, batch = open_route(draft, turn), given[turn]
        earlier = NONE if batch.earlier == NONE else draft.sequence[batch.earlier]
        enlist(draft, slot, batch.vehicle, earlier, NONE)
        route = draft.routes[slot]
        route.plate, route.pinned, route.width = batch.plate, batch.pinned, batch.width
        while visits[k] != DEPOT:
            attach(draft, route, visits[k], route.last)
            k += 1
        k += 1
        measure(day, draft, slot)
    reschedule(day, draft, 0, tally.routes)
    if day.uses.stations:
        assign_stations(day, draft, False)
    retime_changed(day, draft)
    tally.loose = 0
    for place in range(1, len(draft.stops)):
        if draft.stops[place].route == NONE:
            draft.loose[tally.loose] = place
            tally.loose += 1
