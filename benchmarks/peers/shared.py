"""What the peers' models share: whole numbers, and a first guess at the production sequence."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dockline.model import Arrays, Batch
from dockline.model.arrays import Floats, Ints
from dockline.model.batch import trips_by_vehicle

# Both libraries count in whole numbers. These are their units in one of ours.
DISTANCE, MINUTE, LOAD, RATE = 100, 100, 1000, 100
MONEY = DISTANCE * RATE
_NEVER = 1000  # the price of a minute at a window that must not be missed


class Whole(NamedTuple):
    """`Arrays` in those units, with the clock at 0 when production starts."""

    demand: Ints
    processing: Ints
    service: Ints
    opens: Ints
    closes: Ints
    late: Ints
    distance: Ints
    duration: Ints
    capacity: Ints
    fixed_cost: Ints
    cost_per_distance: Ints
    horizon: int  # no sensible plan goes on longer; it stands in for a window that never closes


def in_whole_numbers(arrays: Arrays) -> Whole:
    """Loads round up and capacities down, so that what fits there fits here."""
    opens = np.maximum(arrays.opens - arrays.production_start, 0)
    longest_legs = arrays.duration.max(axis=1) / arrays.speed_factor.min() + arrays.service
    longest_legs += arrays.setup_time + arrays.loading_time.max()
    waits = np.concatenate([arrays.release, arrays.shift_start]) - arrays.production_start
    horizon = max(opens.max(), waits.max()) + arrays.processing.sum() + longest_legs.sum() + 1
    closes = np.clip(arrays.closes - arrays.production_start, 0, horizon)
    return Whole(
        demand=rounded_up(arrays.demand * LOAD),
        processing=_rounded(arrays.processing * MINUTE),
        service=_rounded(arrays.service * MINUTE),
        opens=_rounded(opens * MINUTE),
        closes=_rounded(closes * MINUTE),
        late=_rounded(np.where(np.isinf(arrays.late), _NEVER, arrays.late) * MONEY / MINUTE),
        distance=_rounded(arrays.distance * DISTANCE),
        duration=_rounded(arrays.duration * MINUTE),
        capacity=np.floor(arrays.capacity * LOAD).astype(np.int64),
        fixed_cost=_rounded(arrays.fixed_cost * MONEY),
        cost_per_distance=_rounded(arrays.cost_per_distance * RATE),
        horizon=round(horizon * MINUTE),
    )


def _rounded(values: Floats) -> Ints:
    return np.rint(values).astype(np.int64)


def rounded_up(values: Floats) -> Ints:
    return np.ceil(np.round(values, 6)).astype(np.int64)


def most_urgent_first(arrays: Arrays, batches: Sequence[Batch]) -> list[Batch]:
    """In order of the last minute at which each can load with nothing late, on any later trip."""
    due = [0.0] * len(batches)
    for trips in trips_by_vehicle(batches):
        vehicle = batches[trips[0]].vehicle
        back_by = arrays.shift_end[vehicle]
        for trip in reversed(trips):
            path = [0, *batches[trip].stops, 0]
            driving = arrays.duration[path[:-1], path[1:]] / arrays.speed_factor[vehicle]
            offsets = arrays.loading_time[vehicle] + np.cumsum(arrays.service[path[:-1]] + driving)
            due[trip] = back_by = np.min(np.append(arrays.closes[path[1:-1]], back_by) - offsets)
    return [batches[trip] for trip in sorted(range(len(batches)), key=due.__getitem__)]
