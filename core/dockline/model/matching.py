"""Routes and vehicles keep their names from plan to plan: each is known by the stops it shares."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import count

from dockline.model.batch import Batch, numbered, trips_by_vehicle
from dockline.model.kinds import Kinds
from dockline.model.outline import Outline, Trip, Vehicle, outline_of, own_row
from dockline.model.pairing import best_pairs
from dockline.model.plan import Plan
from dockline.model.scenario import Scenario
from dockline.model.underway import begun_of


def numbered_like(plan: Plan, earlier: Plan | Outline, *, vehicles: bool = True) -> Plan:
    """The plan with the earlier one's route numbers and, among alike ones, its vehicles."""
    scenario, earlier = plan.scenario, outline_of(earlier).within(plan.scenario)
    batches = batches_with_vehicles(plan)
    if vehicles:
        begun = begun_of(plan).routes
        held = {scenario.place_of[route.stops[0].retailer] for route in begun}
        batches = on_same_vehicles(Kinds(scenario), batches, earlier, held)
    numbers = route_numbers(scenario, batches, earlier, [route.number for route in plan.routes])
    routes = tuple(
        replace(route, number=k, vehicle=scenario.fleet[b.vehicle].name, vehicle_number=b.number)
        for route, b, k in zip(plan.routes, batches, numbers, strict=True)
    )
    return plan if routes == plan.routes else replace(plan, routes=routes)


def batches_with_vehicles(plan: Plan) -> tuple[Batch, ...]:
    """Every batch with its vehicle's number, even where that vehicle goes only once."""
    routes = zip(plan.batches, plan.routes, strict=True)
    return tuple(batch._replace(number=route.vehicle_number) for batch, route in routes)


def route_numbers(
    scenario: Scenario, batches: Sequence[Batch], earlier: Outline, own: Sequence[int] = ()
) -> list[int]:
    """A new route takes a number that the earlier plan did not use: its `own`, if it can."""
    weights = Counter[tuple[int, int]]()
    for position, batch in enumerate(batches):
        for trip, shared in _shared(scenario, batch, earlier):
            # A tie goes to the route's own number, and else to its vehicle.
            ties = 2 * (trip.number in own[position : position + 1])
            ties += trip.driver == (scenario.fleet[batch.vehicle].name, batch.number)
            weights[position, trip.number] = shared * 4 * len(batches) + ties
    if not (numbers := best_pairs(weights)):
        return list(own or range(1, len(batches) + 1))
    taken = {trip.number for trip in earlier.trips}
    numbers = {k: number for k, number in enumerate(own) if number not in taken} | numbers
    taken.update(numbers.values())
    free = (number for number in count(1) if number not in taken)
    return [numbers.get(position) or next(free) for position in range(len(batches))]


def on_same_vehicles(
    kinds: Kinds, batches: Sequence[Batch], earlier: Outline, held: Collection[int] = ()
) -> tuple[Batch, ...]:
    """Alike vehicles swap their days so that the fewest stops move, and no `held` place does."""
    scenario, result = kinds.listed, list(numbered(batches))
    days = trips_by_vehicle(result)
    weights = Counter[tuple[int, Vehicle]]()
    for day, trips in enumerate(days):
        for batch in (result[position] for position in trips):
            worth = len(scenario.retailers) + 1 if batch.stops[0] in held else 1
            for trip, shared in _shared(scenario, batch, earlier):
                if kinds.could_be(batch.vehicle, *trip.driver):
                    weights[day, trip.driver] += worth * shared
    chosen = best_pairs(weights)
    taken, known = set(chosen.values()), {trip.driver for trip in earlier.trips}
    for day, trips in enumerate(days):
        if day not in chosen:
            free = _vehicles(kinds, result[trips[0]], len(days) + len(known))
            chosen[day] = min((v for v in free if v not in taken), key=known.__contains__)
            taken.add(chosen[day])
        name, number = chosen[day]
        for k in trips:
            result[k] = result[k]._replace(vehicle=scenario.vehicle_of[name], number=number)
    return tuple(result)


def stops_moved(scenario: Scenario, batches: Sequence[Batch], earlier: Outline) -> list[str]:
    """The retailers that are on another vehicle than before, or are skipped now."""
    now = {p: (scenario.fleet[b.vehicle].name, b.number) for b in batches for p in b.stops}
    return [
        retailer
        for retailer, trip in earlier.trip_of.items()
        if retailer in scenario.place_of and now.get(scenario.place_of[retailer]) != trip.driver
    ]


def spare_number(scenario: Scenario, name: str, taken: Collection[int]) -> int:
    return next(number for number in _numbers(scenario, name) if number not in taken)


def _numbers(scenario: Scenario, name: str) -> Iterator[int]:
    """Of a type's vehicles, but for any that the fleet lists apart."""
    return (number for number in count(1) if own_row(name, number) not in scenario.vehicle_of)


def _shared(scenario: Scenario, batch: Batch, earlier: Outline) -> list[tuple[Trip, int]]:
    """The earlier routes that had any of the batch's stops, each with how many."""
    found = (earlier.trip_of.get(scenario.retailers[place - 1].id) for place in batch.stops)
    trips = [trip for trip in found if trip]
    shared = Counter(trip.number for trip in trips)
    return [(trip, shared.pop(trip.number)) for trip in trips if trip.number in shared]


def _vehicles(kinds: Kinds, batch: Batch, enough: int) -> Iterator[Vehicle]:
    """Those that could drive the batch."""
    scenario, rows = kinds.listed, kinds.rows_like(batch.vehicle)
    if len(rows) > 1:
        yield from ((scenario.fleet[row].name, 1) for row in rows)
        return
    vehicle = scenario.fleet[batch.vehicle]
    numbers = _numbers(scenario, vehicle.name)
    for _ in range(enough if vehicle.count is None else min(vehicle.count, enough)):
        yield vehicle.name, next(numbers)
