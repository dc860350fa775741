"""The scenario as the search's kernels read it: a record for each place and each vehicle type."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dockline.model.arrays import Arrays, Floats

Records = NDArray[Any]
Record = Any

NEVER = 1e15  # the open side of a window: finite, so that differences of times stay numbers
NEIGHBOURS = 50

_PLACE = ("demand", "processing", "service", "opens", "closes", "early", "late", "release")
_VEHICLE = ("capacity", "fixed_cost", "cost_per_distance", "available")


class Day(NamedTuple):
    places: Records
    vehicles: Records
    distance: Floats
    inbound: Floats  # `distance` transposed: the ways into one place lie side by side in memory
    duration: Floats
    inbound_duration: Floats
    neighbours: NDArray[np.int32]  # for each retailer, the nearest others, nearest first
    production_start: float
    mean_demand: float


def make_day(arrays: Arrays, release: Floats | None = None, timely=0.0) -> Day:
    columns = arrays._asdict() | {
        "release": np.full_like(arrays.demand, -NEVER) if release is None else release
    }
    places, vehicles = _records(columns, _PLACE), _records(columns, _VEHICLE)
    places["opens"] = np.where(arrays.early > 0, np.maximum(arrays.opens, -NEVER), -NEVER)
    places["closes"] = np.where(arrays.late > 0, np.minimum(arrays.closes, NEVER), NEVER)
    # A minute early can save no more than every late penalty, so a higher price is "never early".
    places["early"] = np.minimum(arrays.early, arrays.late.sum() + 1)
    distance = arrays.distance
    inbound = _transposed(distance)
    return Day(
        places=places,
        vehicles=vehicles,
        distance=distance,
        inbound=inbound,
        duration=arrays.duration,
        inbound_duration=inbound if arrays.duration is distance else _transposed(arrays.duration),
        neighbours=_nearest(distance, inbound, places, timely),
        production_start=arrays.production_start,
        mean_demand=float(arrays.demand[1:].mean()) or 1.0,
    )


def _records(columns: dict[str, Any], fields: tuple[str, ...]) -> Records:
    return np.rec.fromarrays([columns[name] for name in fields], names=fields).view(np.ndarray)


def _transposed(matrix: Floats) -> Floats:
    return matrix if np.array_equal(matrix, matrix.T) else matrix.T.copy()


def _nearest(distance: Floats, inbound: Floats, places, timely) -> NDArray[np.int32]:
    size = len(distance) - 1
    count = min(NEIGHBOURS, size - 1)
    neighbours = np.zeros((size + 1, count), dtype=np.int32)
    for place in range(1, size + 1):
        apart = distance[place] + inbound[place]
        apart += timely * np.maximum(
            0,
            np.maximum(
                places["opens"] - places["closes"][place], places["opens"][place] - places["closes"]
            ),
        )
        apart[[0, place]] = np.inf
        nearest = np.argpartition(apart, count)[:count]
        neighbours[place] = nearest[np.argsort(apart[nearest], kind="stable")]
    return neighbours
