"""The floor: making ordered batches on the workstations, with no idling."""

from collections.abc import Sequence

from dockline.model.batch import Batch
from dockline.model.begun import NOTHING_BEGUN, Begun
from dockline.model.plan import Order
from dockline.model.scenario import Scenario


def make(
    scenario: Scenario, batches: Sequence[Batch], begun: Begun = NOTHING_BEGUN
) -> tuple[Order, ...]:
    """Every order of the batches, in time order. A workstation follows the visiting order."""
    arrays, production = scenario.arrays, list(begun.orders)
    free = begun.free_from(scenario)
    made = {scenario.place_of[order.retailer] for order in begun.orders}
    last_made = {order.workstation - 1: scenario.place_of[order.retailer] for order in begun.orders}
    for batch in batches:
        set_up = {station for station, place in last_made.items() if place in batch.stops}
        places = [place for place in batch.stops if place not in made]
        if batch.stations:
            station_of = dict(zip(batch.stops, batch.stations, strict=True))
        else:
            station_of = _spread(scenario, places, free, set_up)
        for place in places:
            station = station_of[place]
            start = free[station] + (0.0 if station in set_up else arrays.setup_time)
            free[station] = end = start + float(arrays.processing[place])
            production.append(Order(scenario.retailers[place - 1].id, start, end, station + 1))
            set_up.add(station)
            last_made.pop(station, None)
    return tuple(sorted(production, key=lambda order: order.start))


def _spread(
    scenario: Scenario, places: Sequence[int], free: Sequence[float], set_up: set[int]
) -> dict[int, int]:
    """The longest order first, each to the workstation that can start it soonest."""
    arrays, station_of = scenario.arrays, {}
    starts = [time + (0.0 if k in set_up else arrays.setup_time) for k, time in enumerate(free)]
    for place in sorted(places, key=lambda place: -arrays.processing[place]):
        station_of[place] = station = min(range(len(starts)), key=starts.__getitem__)
        starts[station] += float(arrays.processing[place])
    return station_of
