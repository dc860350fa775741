"""One vehicle's day: its cheapest times, and its trips as costed routes."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from dockline.model.arrays import Arrays
from dockline.model.batch import Batch
from dockline.model.route import Cost, Route, Stop
from dockline.model.scenario import Scenario
from dockline.model.timing import Event, Terms, best_times

ROUNDING_MINUTES = 1e-7  # what arithmetic can add to a time; no stop is early or late by this


class Times(NamedTuple):
    """Of one trip."""

    departure: float
    services: Sequence[float]


def best_day(scenario: Scenario, trips: Sequence[Batch], ready: Sequence[float]) -> list[Route]:
    """A vehicle's batches as routes with their cheapest times. A broken hard rule costs inf."""
    return costed_day(scenario, trips, ready, day_times(scenario.arrays, trips, ready))


def best_route(scenario: Scenario, batch: Batch, ready: float) -> Route:
    """The same for a vehicle with one trip."""
    return best_day(scenario, [batch], [ready])[0]


def day_times(arrays: Arrays, trips: Sequence[Batch], ready: Sequence[float]) -> list[Times]:
    """The cheapest times. Each trip leaves late enough not to wait at its first stop."""
    vehicle = trips[0].vehicle
    loading = float(arrays.loading_time[vehicle])
    events = _events(arrays, trips, ready)
    terms = Terms(
        per_minute=float(arrays.cost_per_hour[vehicle]) / 60,
        ends_by=float(arrays.shift_end[vehicle]),
        longest=float(arrays.max_duration[vehicle]),
        overtime=float(arrays.overtime_penalty[vehicle]),
    )
    times, found, first = best_times(events, terms), [], 0
    for trip in trips:
        services = times[first + 1 : first + 1 + len(trip.stops)]
        just_in_time = services[0] - _drive(arrays, vehicle, 0, trip.stops[0])
        found.append(Times(max(events[first].opens + loading, just_in_time), services))
        first += 1 + len(trip.stops)
    return found


def costed_day(
    scenario: Scenario, trips: Sequence[Batch], ready: Sequence[float], times: Sequence[Times]
) -> list[Route]:
    """A vehicle's batches as routes with the given times, and what those cost."""
    arrays, vehicle, routes = scenario.arrays, scenario.fleet[trips[0].vehicle], []
    start = times[0].departure - vehicle.loading_time
    for k, (trip, timed) in enumerate(zip(trips, times, strict=True)):
        is_last, stops = k == len(trips) - 1, _stops(scenario, trip, timed)
        returns = vehicle.returns or not is_last
        path = (0, *trip.stops, 0) if returns else (0, *trip.stops)
        distance = sum(map(float, arrays.distance[path[:-1], path[1:]]))
        end = stops[-1].service_end
        end += _drive(arrays, trip.vehicle, trip.stops[-1], 0) if returns else 0.0
        over = max(end - vehicle.shift_end, end - start - vehicle.max_duration) if is_last else 0.0
        overtime, places = _beyond_rounding(over), list(trip.stops)
        cost = Cost(
            fixed=0.0 if k else vehicle.fixed_cost,
            travel=vehicle.cost_per_distance * distance,
            earliness=sum(map(_price, (s.minutes_early for s in stops), arrays.early[places])),
            lateness=sum(map(_price, (s.minutes_late for s in stops), arrays.late[places])),
            hours=vehicle.cost_per_hour * (end - start) / 60 if is_last else 0.0,
            overtime=_price(overtime, vehicle.overtime_penalty),
        )
        further = map(math.fsum, arrays.loads[places].T)
        routes.append(
            Route(
                vehicle=vehicle.name,
                ready=ready[k],
                departure=timed.departure,
                stops=stops,
                return_time=end,
                load=math.fsum(arrays.demand[places]),
                distance=distance,
                cost=cost,
                trip=k + 1,
                loading_time=vehicle.loading_time,
                loads=tuple(zip(scenario.load_names, further, strict=True)),
                returns=returns,
                overtime=overtime,
            )
        )
    return routes


def _events(arrays: Arrays, trips: Sequence[Batch], ready: Sequence[float]) -> list[Event]:
    """The day as one chain: each trip's loading and services, and then the day's end."""
    vehicle, events, offset = trips[0].vehicle, [], 0.0
    for k, (trip, made) in enumerate(zip(trips, ready, strict=True)):
        opens = max(made, arrays.shift_start[vehicle], arrays.release[list(trip.stops)].max())
        events.append(Event(offset, opens=float(opens)))
        here, offset = 0, offset + float(arrays.loading_time[vehicle])
        for place in trip.stops:
            offset += float(arrays.service[here]) + _drive(arrays, vehicle, here, place)
            window = (arrays.opens, arrays.early, arrays.closes, arrays.late)
            events.append(Event(offset, *(float(column[place]) for column in window)))
            here = place
        offset += float(arrays.service[here])
        if arrays.returns[vehicle] or k < len(trips) - 1:
            offset += _drive(arrays, vehicle, here, 0)
    return [*events, Event(offset)]


def _stops(scenario: Scenario, trip: Batch, times: Times) -> tuple[Stop, ...]:
    arrays, stops, here, clock = scenario.arrays, [], 0, times.departure
    for place, time in zip(trip.stops, times.services, strict=True):
        stop = Stop(
            retailer=scenario.retailers[place - 1].id,
            arrival=clock + _drive(arrays, trip.vehicle, here, place),
            service_start=time,
            service_end=time + float(arrays.service[place]),
            minutes_early=_beyond_rounding(float(arrays.opens[place]) - time),
            minutes_late=_beyond_rounding(time - float(arrays.closes[place])),
        )
        stops.append(stop)
        here, clock = place, stop.service_end
    return tuple(stops)


def _drive(arrays: Arrays, vehicle: int, origin: int, destination: int) -> float:
    return float(arrays.duration[origin, destination] / arrays.speed_factor[vehicle])


def _price(minutes: float, penalty: float) -> float:
    """An infinite penalty times no minutes is no cost."""
    return float(penalty) * minutes if minutes else 0.0


def _beyond_rounding(minutes: float) -> float:
    return minutes if minutes > ROUNDING_MINUTES else 0.0
