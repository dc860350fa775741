"""The middle of a shift: how far the floor really is, and what has gone out of service."""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import NamedTuple

from dockline.errors import InputError
from dockline.model import Order, Rule, Scenario
from dockline.model.outline import Outline, Vehicle, own_row
from dockline.model.text import MINUTES_A_DAY, format_time
from dockline.model.underway import orders_begun, trips_begun

_MOMENT = 1e-3  # minutes: how long ago an order that takes no time was begun


class Standing(NamedTuple):
    """Where the day stands: what `solve` needs to plan the rest of it."""

    scenario: Scenario
    start: Outline
    now: float


def on_the_day(scenario: Scenario, minutes: float, start: float, end: float) -> float:
    """On a day that runs past midnight, 01:30 is the next morning's if that is nearer to it."""
    later = minutes + MINUTES_A_DAY
    runs_on = scenario.clock_times and end > MINUTES_A_DAY
    return later if runs_on and minutes < start and later - end < start - minutes else minutes


def last_begun(standing: Standing) -> dict[int, str]:
    """By workstation, the last order that it has begun."""
    return {order.workstation: order.retailer for order in orders_begun(*standing)}


def with_floor_at(standing: Standing, reached: Mapping[int, str | None]) -> Standing:
    """Each of these workstations is really half-way through that order, or has begun none.

    A route whose orders are then not made in time has not been loaded.
    """
    scenario, start, now = standing
    planned, real = last_begun(standing), {o.retailer: o for o in start.production}
    for station, retailer in reached.items():
        if retailer == planned.get(station):
            continue
        line = [order for order in start.production if order.workstation == station]
        done = line[: line.index(real[retailer]) + 1] if retailer else []
        real |= {order.retailer: _put_off(order) for order in line[len(done) :]}
        if done and done[-1].start >= now:
            scenario, sooner = _made_faster(scenario, done, now)
            real |= {order.retailer: order for order in sooner}
        elif done:
            work = done[-1].end - done[-1].start
            began = max(done[-1].start, now - max(work / 2, _MOMENT))
            real[done[-1].retailer] = replace(done[-1], start=began, end=began + work)
    delayed = {o.retailer for o in start.production if real[o.retailer].end > o.end}
    production = tuple(sorted(real.values(), key=lambda order: order.start))
    waiting = [trip.number for trip in start.trips if not delayed.isdisjoint(trip.stops)]
    standing = Standing(scenario, replace(start, production=production), now)
    return with_routes_waiting(standing, waiting)


def with_routes_waiting(standing: Standing, numbers: Collection[int]) -> Standing:
    """These routes have not begun loading after all, and nor have their vehicles' later ones."""
    trips, waiting = [], set()
    for trip in standing.start.trips:
        if trip.number in numbers or trip.driver in waiting:
            waiting.add(trip.driver)
            trip = trip._replace(times=trip.times._replace(departure=math.inf))
        trips.append(trip)
    return standing._replace(start=replace(standing.start, trips=tuple(trips)))


def with_only_work_begun(standing: Standing) -> Standing:
    """An order that takes no time, and no set-up, is bound to nothing until it is loaded."""
    if Rule.SETUPS in standing.scenario.rules:
        return standing
    loaded = {retailer for trip in trips_begun(*standing) for retailer in trip.stops}
    production = tuple(
        order if order.end > order.start or order.retailer in loaded else _put_off(order)
        for order in standing.start.production
    )
    return standing._replace(start=replace(standing.start, production=production))


def with_workstations_out(standing: Standing, numbers: Collection[int]) -> Standing:
    """Each finishes the order that it has begun, and takes no other."""
    return standing._replace(start=replace(standing.start, down=frozenset(numbers)))


def with_vehicle_out(standing: Standing, vehicle: Vehicle) -> Standing:
    """It makes no further trip. One of several becomes a row of its own in the fleet: "van #2"."""
    (scenario, start, now), (name, number) = standing, vehicle
    row, own = scenario.vehicle(name), [trip for trip in start.trips if trip.driver == vehicle]
    made = [trip for trip in trips_begun(*standing) if trip in own]
    label = name if row.count == 1 else own_row(name, number)
    if made == own and own and own[-1].times.services[-1] >= now:
        leaves = format_time(own[-1].times.departure, scenario.clock_times)
        raise InputError(
            f"Route {own[-1].number} has begun with {label}, leaving at {leaves}, and keeps its "
            "vehicle. If it has not been loaded after all, say so first."
        )
    out = replace(row, name=label, count=min(len(made), 1), max_trips=max(len(made), 1))
    rows = [out]
    if label != name:
        if label in scenario.vehicle_of:
            raise InputError(f'The fleet has another vehicle called "{label}". Rename that one.')
        rows = [replace(row, count=row.count and row.count - 1), replace(out, type=name)]
    fleet = tuple(new for old in scenario.fleet for new in (rows if old is row else [old]))
    scenario = replace(scenario, fleet=fleet)
    return Standing(scenario, start.within(scenario), now)


def _put_off(order: Order) -> Order:
    return replace(order, start=math.inf, end=math.inf)


def _made_faster(scenario: Scenario, done: list[Order], now: float) -> tuple[Scenario, list[Order]]:
    """A workstation that is ahead took less time over its orders, so the scenario says so too."""
    work = [order.end - order.start for order in done]
    so_far = sum(work) - work[-1] / 2
    gained = done[-1].start + max(work[-1] / 2, _MOMENT) - now
    if gained >= so_far:
        raise InputError(
            f"The floor cannot have got that far by {format_time(now, scenario.clock_times)}, "
            "even if orders took no time. Give a later time, or an earlier order."
        )
    sooner, saved, minutes = [], 0.0, {}
    for order, planned in zip(done, work, strict=True):
        minutes[order.retailer] = real = planned * (1 - gained / so_far)
        sooner.append(replace(order, start=order.start - saved, end=order.start - saved + real))
        saved += planned - real
    retailers = tuple(
        replace(r, processing_time=minutes[r.id]) if r.id in minutes else r
        for r in scenario.retailers
    )
    return replace(scenario, retailers=retailers), sooner
