"""The cheapest way to split all retailers into routes and make them one after another.

A state is the set of orders made so far, which fixes the time, and the counted vehicles used.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np

from dockline.model import Arrays, Batch
from dockline.model.arrays import Floats, Ints
from dockline.solvers.compiled import inline_kernel, kernel
from dockline.solvers.exact.routes import Routes, Sets
from dockline.solvers.labelling.alarm import Alarm
from dockline.solvers.labelling.labels import Records, cost_at, stops_of

_MAX_STATES = 2**24  # about 270 MB
_STEP = np.dtype([("cost", np.float64), ("label", np.int32), ("vehicle", np.int32)])


class UnfinishedError(Exception):
    """Time or memory ran out, so nothing is proven."""


class _Counter(NamedTuple):
    """Vehicles used, as one number with a digit for each counted type."""

    place_value: Ints  # by vehicle type; 0 for one that is not counted
    states: int


def best_sequence(
    arrays: Arrays, sets: Sets, routes: Routes, ceiling: float, alarm: Alarm
) -> tuple[Batch, ...] | None:
    """The best plan, if it costs less than the ceiling.

    Counting a type multiplies the states, so one is counted only once a plan has overused it.
    """
    to_finish = np.zeros_like(sets.load)
    _cost_to_finish(arrays, sets, routes, to_finish, alarm)
    counted: set[int] = set()
    while True:
        counter = _counter_for(arrays, counted)
        steps = np.zeros((len(sets.load), counter.states), _STEP)
        steps["cost"] = np.inf
        _step_forward(arrays, sets, routes, counter, to_finish, ceiling, steps, alarm)
        if alarm[0]:
            raise UnfinishedError
        if steps["cost"][-1].min() == np.inf:
            return None
        batches = _trace_back(routes, counter, steps)
        used = Counter(batch.vehicle for batch in batches)
        overused = {vehicle for vehicle in used if used[vehicle] > arrays.available[vehicle]}
        if not overused:
            return batches
        counted |= overused


def _counter_for(arrays: Arrays, counted: set[int]) -> _Counter:
    place_value, states = np.zeros_like(arrays.available), 1
    for vehicle in sorted(counted):
        place_value[vehicle] = states
        states *= int(arrays.available[vehicle]) + 1
        if states << (len(arrays.demand) - 1) > _MAX_STATES:
            raise UnfinishedError
    return _Counter(place_value, states)


def _trace_back(routes: Routes, counter: _Counter, steps: Records) -> tuple[Batch, ...]:
    made, used, batches = len(steps) - 1, int(steps["cost"][-1].argmin()), []
    while made:
        step = steps[made, used]
        batch = Batch(int(step["vehicle"]), stops_of(routes.store, step["label"]))
        batches.append(batch)
        made -= sum(1 << (stop - 1) for stop in batch.stops)
        used -= counter.place_value[batch.vehicle]
    return tuple(reversed(batches))


@inline_kernel
def _best_route(
    arrays: Arrays, sets: Sets, routes: Routes, members: int, vehicle: int, ready: float
) -> tuple[float, int]:
    """The cost and the label of the set's cheapest route with that vehicle and ready time."""
    least, best = np.inf, -1
    if arrays.available[vehicle] and sets.load[members] <= arrays.capacity[vehicle]:
        for position in range(routes.whole[members], routes.tails[members + 1]):
            label = routes.store.labels[position]
            cost = arrays.cost_per_distance[vehicle] * label.distance
            cost += cost_at(routes.store.bends, label, ready)
            if cost < least:
                least, best = cost, position
    return arrays.fixed_cost[vehicle] + least, best


@kernel
def _cost_to_finish(
    arrays: Arrays, sets: Sets, routes: Routes, to_finish: Floats, alarm: Alarm
) -> None:
    """For each set already made, the least cost of the other orders if no type is counted."""
    everyone = len(to_finish) - 1
    for made in range(everyone - 1, -1, -1):
        least = np.inf
        members = waiting = everyone ^ made
        while members and not alarm[0]:
            after = to_finish[made | members]
            if after + routes.least_cost[members] < least:
                ready = sets.made_at[made | members]
                for vehicle in range(len(arrays.capacity)):
                    cost, _ = _best_route(arrays, sets, routes, members, vehicle, ready)
                    least = min(least, after + cost)
            members = (members - 1) & waiting
        to_finish[made] = least


@kernel
def _step_forward(
    arrays: Arrays,
    sets: Sets,
    routes: Routes,
    counter: _Counter,
    to_finish: Floats,
    ceiling: float,
    steps: Records,
    alarm: Alarm,
) -> None:
    """Find the cheapest last step into each state from which the ceiling might be beaten."""
    everyone = len(to_finish) - 1
    steps[0, 0].cost = 0.0
    for made in range(everyone):
        for used in range(counter.states):
            so_far = steps[made, used].cost
            members = waiting = everyone ^ made
            while members and so_far < np.inf and not alarm[0]:
                affordable = ceiling - so_far - to_finish[made | members]
                if routes.least_cost[members] < affordable:
                    ready = sets.made_at[made | members]
                    for vehicle, value in enumerate(counter.place_value):
                        count = arrays.available[vehicle]
                        if value and used // value % (count + 1) == count:
                            continue
                        cost, label = _best_route(arrays, sets, routes, members, vehicle, ready)
                        step = steps[made | members, used + value]
                        if cost < affordable and so_far + cost < step.cost:
                            step.cost, step.label, step.vehicle = so_far + cost, label, vehicle
                members = (members - 1) & waiting
