"""A planner's changes to a plan. Each gives a new plan, timed and costed, or says why it cannot.

Routes, stops and turns are given by their positions, from 0. A vehicle is a name of the fleet and
a number: that of one in use, for a further trip, or 0 for one that is still at home.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

from dockline.errors import InputError
from dockline.model.batch import Batch
from dockline.model.evaluate import evaluate
from dockline.model.matching import batches_with_vehicles, route_numbers, spare_number
from dockline.model.outline import outline_of
from dockline.model.plan import Plan
from dockline.model.underway import begun_of


def move_stop(plan: Plan, retailer: str, route: int, position: int) -> Plan:
    """Make the retailer, skipped or not, the stop at this position of this route."""
    place, batches = take_out(plan, retailer)
    batch = batches[_route_at(plan, route)]
    if not 0 <= position <= len(batch.stops):
        raise InputError(
            f"Route {plan.routes[route].number} has no stop {position + 1}. "
            f"Choose 1 to {len(batch.stops) + 1}."
        )
    stations = batch.stations
    if station := _station_for(plan, retailer, batch):
        stations = (*stations[:position], station - 1, *stations[position:])
    stops = (*batch.stops[:position], place, *batch.stops[position:])
    batches[route] = batch._replace(stops=stops, stations=stations if station else ())
    return _recost(plan, batches)


def move_to_new_route(plan: Plan, retailer: str, vehicle: str, number: int = 0) -> Plan:
    """Give the retailer, skipped or not, a route of its own."""
    place, batches = take_out(plan, retailer)
    alone = _on_vehicle(plan, batches, Batch(0, (place,)), vehicle, number)
    batches.insert(turn_alone(plan, retailer), alone)
    return _recost(plan, batches)


def swap_stops(plan: Plan, retailer: str, other: str) -> Plan:
    """Two served retailers take each other's places, on their routes and on the floor."""
    (one, _), (two, _) = take_out(plan, retailer), take_out(plan, other)
    return _recost(plan, [swapped(batch, one, two) for batch in batches_with_vehicles(plan)])


def swapped(batch: Batch, one: int, two: int) -> Batch:
    return batch._replace(stops=tuple({one: two, two: one}.get(p, p) for p in batch.stops))


def skip_order(plan: Plan, retailer: str) -> Plan:
    place, batches = take_out(plan, retailer)
    name = plan.scenario.retailer(retailer).name
    if math.isinf(plan.scenario.arrays.skip[place]):
        raise InputError(f'"{name}" must be served. Give it a skip penalty, to leave it out.')
    _check_not_begun(plan, retailer, "be skipped")
    return _recost(plan, batches)


def move_batch(plan: Plan, route: int, turn: int) -> Plan:
    """Give the route's batch another turn in production. A vehicle's trips follow that order."""
    batches = list(batches_with_vehicles(plan))
    batches.insert(_route_at(plan, turn), batches.pop(_route_at(plan, route)))
    return _recost(plan, batches)


def change_vehicle(plan: Plan, route: int, vehicle: str, number: int = 0) -> Plan:
    batches, own = list(batches_with_vehicles(plan)), plan.routes[_route_at(plan, route)]
    batch = batches.pop(route)
    changed = _on_vehicle(plan, batches, batch, vehicle, number)
    if changed != batch and own in begun_of(plan).routes:
        raise InputError(f"Route {own.number} has begun loading, and must keep its vehicle.")
    batches.insert(route, changed)
    return _recost(plan, batches)


def change_workstation(plan: Plan, retailer: str, workstation: int) -> Plan:
    """Make the order on this workstation, counted from 1."""
    place, batches = _place(plan, retailer), list(batches_with_vehicles(plan))
    if workstation not in set(range(1, plan.scenario.workstations + 1)) - plan.down:
        raise InputError(f"Workstation {workstation} is not there, or is out. Choose another.")
    if retailer not in plan.route_of:
        raise InputError("A skipped order is not made. Give it a route first.")
    _check_not_begun(plan, retailer, "change its workstation")
    batch = batches[plan.route_of[retailer]]
    pairs = zip(batch.stops, batch.stations, strict=False)
    stations = tuple(workstation - 1 if stop == place else old for stop, old in pairs)
    batches[plan.route_of[retailer]] = batch._replace(stations=stations)
    return _recost(plan, batches)


def take_out(plan: Plan, retailer: str) -> tuple[int, list[Batch]]:
    """The retailer's place, and the batches without it. An empty one stays, to keep positions."""
    place, batches = _place(plan, retailer), list(batches_with_vehicles(plan))
    if (route := plan.route_of.get(retailer)) is not None:
        if plan.routes[route] in begun_of(plan).routes:
            number = plan.routes[route].number
            raise InputError(f"Route {number} has begun loading, and must keep its stops.")
        vehicle, stops, number, stations = batches[route]
        k = stops.index(place)
        rest = (stops[:k] + stops[k + 1 :], number, stations[:k] + stations[k + 1 :])
        batches[route] = Batch(vehicle, *rest)
    return place, batches


def turn_alone(plan: Plan, retailer: str) -> int:
    """An order's own batch comes before its old one; a skipped order's, when it is due to leave."""
    if retailer in plan.route_of:
        return plan.route_of[retailer]
    arrays, place = plan.scenario.arrays, plan.scenario.place_of[retailer]
    due = arrays.closes[place] - arrays.duration[0, place] - arrays.processing[place]
    return sum(route.ready <= due for route in plan.routes)


def _station_for(plan: Plan, retailer: str, batch: Batch) -> int | None:
    """Of the workstations that are set up for the batch: the order's own, or the first one free."""
    ids = {plan.scenario.retailers[place - 1].id for place in batch.stops if batch.stations}
    ends = {o.workstation: o.end for o in plan.production if o.retailer in ids}
    own = [order.workstation for order in plan.production if order.retailer == retailer]
    if batch.stations and own and plan.route_of[retailer] == plan.route_of[min(ids)]:
        return own[0]
    return min(ends.keys() - plan.down, key=lambda k: (k not in own, ends[k]), default=None)


def _on_vehicle(plan: Plan, others: Sequence[Batch], batch: Batch, name: str, number: int) -> Batch:
    vehicle_of = plan.scenario.vehicle_of
    if name not in vehicle_of:
        raise InputError(f'The fleet has no "{name}". Choose one of: {", ".join(vehicle_of)}.')
    taken = {other.number for other in others if other.stops and other.vehicle == vehicle_of[name]}
    own = batch.number if batch.vehicle == vehicle_of[name] and batch.number not in taken else 0
    number = number or own or spare_number(plan.scenario, name, taken)
    return batch._replace(vehicle=vehicle_of[name], number=number)


def _check_not_begun(plan: Plan, retailer: str, what: str) -> None:
    if any(order.retailer == retailer for order in begun_of(plan).orders):
        name = plan.scenario.retailer(retailer).name
        raise InputError(f'The order of "{name}" has begun, so it cannot {what}.')


def _place(plan: Plan, retailer: str) -> int:
    if retailer not in plan.scenario.place_of:
        raise InputError(f'The plan has no retailer "{retailer}". Choose one of its stops.')
    return plan.scenario.place_of[retailer]


def _route_at(plan: Plan, route: int) -> int:
    if not 0 <= route < len(plan.routes):
        raise InputError(f"The plan has no route {route + 1}. Choose 1 to {len(plan.routes)}.")
    return route


def _recost(plan: Plan, batches: Sequence[Batch]) -> Plan:
    """A route left empty is dropped, and begun ones come first."""
    scenario, begun = plan.scenario, begun_of(plan)
    loaded = {scenario.place_of[route.stops[0].retailer] for route in begun.routes}
    batches = sorted((b for b in batches if b.stops), key=lambda b: loaded.isdisjoint(b.stops))
    numbers = route_numbers(scenario, batches, outline_of(plan))
    try:
        edited = evaluate(scenario, batches, begun, numbers)
    except InputError as error:
        raise InputError("That would break a rule, so the plan stays.", *error.problems) from None
    # The bound holds for every plan of the scenario, so for this one too.
    return replace(edited, lower_bound=plan.given_cost(edited.cost.total).lower_bound)
