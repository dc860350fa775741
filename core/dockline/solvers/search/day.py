"""The scenario as the search's kernels read it: a record for each place and each vehicle type."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dockline.model.arrays import Arrays, Floats

Records = NDArray[Any]
Record = Any

NEVER = 1e15  # the open side of a window: finite, so that differences of times stay numbers
NEIGHBOURS = 50

_PLACE = ("demand", "processing", "service", "opens", "closes", "early", "late")
_VEHICLE = ("capacity", "fixed_cost", "cost_per_distance", "available")


class Day(NamedTuple):
    places: Records
    vehicles: Records
    distance: Floats
    inbound: Floats  # `distance` transposed: the ways into one place lie side by side in memory
    duration: Floats
    neighbours: NDArray[np.int32]  # for each retailer, the nearest others, nearest first
    production_start: float
    mean_demand: float


def make_day(arrays: Arrays) -> Day:
    places, vehicles = _records(arrays, _PLACE), _records(arrays, _VEHICLE)
    places["opens"] = np.where(arrays.early > 0, np.maximum(arrays.opens, -NEVER), -NEVER)
    places["closes"] = np.where(arrays.late > 0, np.minimum(arrays.closes, NEVER), NEVER)
    # A minute early can save no more than every late penalty, so a higher price is "never early".
    places["early"] = np.minimum(arrays.early, arrays.late.sum() + 1)
    distance = arrays.distance
    inbound = distance if np.array_equal(distance, distance.T) else distance.T.copy()
    return Day(
        places=places,
        vehicles=vehicles,
        distance=distance,
        inbound=inbound,
        duration=arrays.duration,
        neighbours=_nearest(distance, inbound),
        production_start=arrays.production_start,
        mean_demand=float(arrays.demand[1:].mean()) or 1.0,
    )


def _records(arrays: Arrays, fields: tuple[str, ...]) -> Records:
    columns = [getattr(arrays, name) for name in fields]
    return np.rec.fromarrays(columns, names=fields).view(np.ndarray)


def _nearest(distance: Floats, inbound: Floats) -> NDArray[np.int32]:
    size = len(distance) - 1
    count = min(NEIGHBOURS, size - 1)
    neighbours = np.zeros((size + 1, count), dtype=np.int32)
    for place in range(1, size + 1):
        apart = distance[place] + inbound[place]
        apart[[0, place]] = np.inf
        nearest = np.argpartition(apart, count)[:count]
        neighbours[place] = nearest[np.argsort(apart[nearest], kind="stable")]
    return neighbours
